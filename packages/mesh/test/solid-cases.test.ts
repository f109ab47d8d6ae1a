import { type Case, narrowFeatures, type Problem, readCase, sumOf } from '@vcycle/core';
import {
  conditionForNames,
  flowModel,
  type FlowModel,
  singularitiesOf,
  velocityAt,
} from '@vcycle/core/model';
import { describe, expect, it } from 'vitest';
import { meshOf, sectionOf, solidOf, withGeometry } from '../src/index';
import { describeSolid, readAnyMeshFile } from '../src/solid/index';
import { gmshFile } from './sample-files';
import { bent, block, type Recipe } from './sample-solids';

/** The least λ of the singular places, where the velocity goes as r^λ. */
const leastExponent = (model: FlowModel) =>
  Math.min(...singularitiesOf(model, () => 0).map(({ exponent = Infinity }) => exponent));

const physics = { model: 'incompressible', viscosity: 1 } as const;
const [wall, slip, outlet] = [{ type: 'wall' }, { type: 'slip' }, { type: 'outlet' }] as const;
const developed = { type: 'inlet', profile: 'developed', flowRate: 6 } as const;
const duct = { left: developed, right: outlet, default: wall };

function onFile(content: Uint8Array, more: Partial<Case>, domain = {}): Problem {
  const problem = readCase({
    physics,
    domain: { shape: 'mesh', file: 'm', ...domain },
    boundaries: duct,
    ...more,
  });
  return withGeometry(problem, () => readAnyMeshFile(content));
}
const solid = (recipe: Partial<Recipe>, more: Partial<Case> = {}, domain = {}) =>
  onFile(gmshFile(block({ size: [2, 2, 2], kind: 'mixed', seed: 3, ...recipe }), 4.1), more, domain);
const generated = (domain: Case['domain'], boundaries: Case['boundaries'], more: Partial<Case> = {}) =>
  withGeometry(readCase({ physics, domain, boundaries, ...more }));
const edgesOf = (problem: Problem) => singularitiesOf(flowModel(problem), () => 0.1);
const lengthOf = (problem: Problem) =>
  sumOf(edgesOf(problem).map(({ at, to = at }) => Math.hypot(...at.map((part, axis) => to[axis] - part))));
const close = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 9) as number);
const meanOf = (problem: Problem, name: string) =>
  flowModel(problem).conditions.get(name)?.developed?.meanVelocity;

describe('a case on a solid mesh', () => {
  it('takes its dimensions from the file, and is scaled far from the origin', () => {
    const problem = solid({ order: 2, map: (point) => point.map((x) => x + 1e4) }, {}, { scale: 1e-3 });
    expect(problem.dimensions).toBe(3);
    expect(flowModel(problem).scales).toMatchObject({ origin: close([10.001, 10.001, 10.001]) });
    expect(meanOf(problem, 'left')).toBeCloseTo(6 / 4e-6, 2);
    expect(edgesOf(problem)).toEqual([]);
  });

  it.each<[Partial<Case>, RegExp]>([
    [{ quantities: { a: { probe: 'u', at: [1, 1] } } }, /at: needs 3 values[^]*is a 3D mesh/],
    [{ quantities: { a: { separation: 'floor' } } }, /not one x/],
    [{ boundaries: { ...duct, right: wall } }, /inflow of 6 has no way out/],
    [{ boundaries: { ...duct, unnamed: developed } }, /needs a flat inlet/],
    [{ boundaries: { ...duct, floor: { ...wall, rotation: 1 } } }, /needs an axis/],
    [
      {
        boundaries: {
          ...duct,
          floor: { ...wall, rotation: { speed: 1, axis: [1, 0, 0], about: [0, 0, 0] } },
        },
      },
      /across itself/,
    ],
    [{ boundaries: { left: { type: 'periodic', with: 'floor' }, default: wall } }, /no translation/],
    [{ boundaries: { left: { type: 'periodic', with: 'right' }, default: slip } }, /moving as a whole/],
    [{ boundaries: { ...duct, middle: slip } }, /the only condition is wall/],
    [{ boundaries: { ...duct, middle: wall } }, /baffle middle .* into pieces/],
  ])('is refused with %j', (more, message) => {
    expect(() => flowModel(solid({}, more))).toThrow(message);
  });

  it('follows curved faces, for its flows, its points and its period', () => {
    const curved = { order: 2, map: bent };
    const inlet = (u: string): Partial<Case> => ({
      boundaries: { default: { type: 'inlet', velocity: [u, 'sin(z) - y', 'x*y'] } },
    });
    expect(flowModel(solid(curved, inlet('x'))).closed).toBe(true);
    expect(() => solid(curved, inlet('0.99*x'))).toThrow(/inflow of 0.08 /);
    const { shape } = solid(curved, { boundaries: { default: wall } });
    expect([0.01, 0, -0.01].map((x) => !shape?.whyOutside(bent([x, 0.5, 1.3])))).toEqual([true, true, false]);
    const periodic = solid(curved, {
      boundaries: { right: { type: 'periodic', with: 'left' }, default: wall },
    });
    expect(flowModel(periodic).conditions.get('left')?.shift).toEqual(close([2, 0, 0]));
    expect(() => flowModel(solid(curved))).toThrow(/needs a flat inlet/);
  });

  it('has parts, a wall that rotates, and the edges where its velocity jumps', () => {
    const rotation = { speed: 2, axis: [0, 0, -5], about: [1, 1, 0] };
    const problem = solid(
      {},
      { boundaries: { lid: { ...wall, rotation }, default: wall } },
      { parts: { lid: 'z > 1.999' } },
    );
    const model = flowModel(problem);
    expect(velocityAt(conditionForNames(model, ['lid']), [2, 1, 2])).toEqual(close([0, -2, 0]));
    expect(edgesOf(problem).filter(({ boundaries }) => boundaries.includes('lid'))).toHaveLength(4);
    expect([lengthOf(problem), leastExponent(model)]).toEqual(close([8, 0]));
  });

  it.each([1, 2])('of order %i is slit along a baffle, whose rim is singular', (order) => {
    const sample = block({ size: [3, 2, 2], kind: 'tetrahedron', order });
    const isKept = ({ group, nodes }: (typeof sample.elements)[number]) =>
      group !== 4 || nodes.every((node) => sample.points[node][0] <= 2);
    const content = gmshFile({ ...sample, elements: sample.elements.filter(isKept) }, 4.1);
    const [open, slit] = [duct, { ...duct, middle: wall }].map((boundaries) =>
      onFile(content, { boundaries }),
    );
    const [before, after] = [open, slit].map((problem) =>
      describeSolid(solidOf(problem) ?? expect.unreachable()),
    );
    expect(after.nodes - before.nodes).toBe(2 * order * (2 * order + 1));
    expect(after.boundaries.middle.area).toBeCloseTo(8, 6);
    expect([lengthOf(slit), leastExponent(flowModel(slit))]).toEqual(close([2, 0.5]));
    expect(slit.shape?.whyOutside([1, 1, 1])).toMatch(/in the baffle middle/);
    expect(slit.shape?.whyOutside([1, 1, 1.001])).toBeUndefined();
  });

  it('shows a narrow jet on a slanted face', () => {
    const jet: Case['boundaries'][string] = {
      type: 'inlet',
      velocity: ['exp(-1e4*((y - 0.7)^2 + (z - 1.2)^2))', 0, 0],
    };
    const problem = solid({ map: ([x, y, z]) => [x + y / 2, y, z] }, { boundaries: { ...duct, left: jet } });
    expect(narrowFeatures(problem).map(({ at }) => at.map((part) => part.toFixed(2)))).toEqual([
      ['0.35', '0.70', '1.20'],
    ]);
  });
});

describe('arcs and extrusions', () => {
  const bend = {
    shape: 'outline',
    edges: [
      { from: [1, 0], name: 'left' },
      { from: [3, 0], through: [1.8, 2.4], name: 'outer' },
      { from: [0, 3], name: 'right' },
      { from: [0, 1], through: [0.6, 0.8], name: 'inner' },
    ],
  } satisfies Case['domain'];
  const lens = { name: 'lens', edges: [{ from: [1, 1.5], through: [1.25, 1.25] }, { from: [1.5, 1.5] }] };

  it('gives the ends the area of the section', () => {
    const problem = generated(
      { ...bend, holes: [lens], extrude: 2 },
      { back: developed, front: outlet, default: wall },
    );
    expect(meanOf(problem, 'back')).toBeCloseTo(6 / (2 * Math.PI - Math.PI / 32), 9);
    expect(sectionOf(problem).curves).toHaveLength(6);
    expect(
      [
        [2, 1, 2],
        [2, 1, 2.1],
        [1.25, 1.4, 1],
      ].map((point) => !problem.shape?.whyOutside(point)),
    ).toEqual([true, false, false]);
    expect(lengthOf(problem)).toBeCloseTo(4, 9);
    expect(leastExponent(flowModel(problem))).toBeCloseTo(0.544, 3);
    expect(conditionForNames(flowModel(problem), ['lens']).type).toBe('wall');
  });

  it('turns a circle about its own axis, between periodic ends', () => {
    const boundaries: Case['boundaries'] = {
      inner: { ...wall, rotation: 3 },
      outer: wall,
      back: { type: 'periodic', with: 'front' },
    };
    const model = flowModel(
      generated({ shape: 'annulus', innerRadius: 1, outerRadius: 2, extrude: 5 }, boundaries),
    );
    expect(velocityAt(conditionForNames(model, ['inner']), [1, 0, 4])).toEqual(close([0, 3, 0]));
    expect(model.conditions.get('front')?.shift).toEqual(close([0, 0, -5]));
    expect(leastExponent(model)).toBe(Infinity);
  });

  it('pairs sides that bend alike, and not mirror images', () => {
    const wavy = (x: string) =>
      flowModel(
        generated(
          { shape: 'mapped', x, y: 'eta', extrude: 1 },
          { left: { type: 'periodic', with: 'right' }, default: wall },
        ),
      );
    expect(wavy('2*xi + eta*(1 - eta)').conditions.get('left')?.shift).toEqual(close([2, 0, 0]));
    expect(() => wavy('2*xi + (2*xi - 1)*eta*(1 - eta)')).toThrow(/no translation/);
  });

  it('keeps the parts of an extruded box off its ends', () => {
    const problem = generated({ shape: 'box', size: [2, 1], extrude: 3, parts: { left: 'x < 0.5' } }, duct);
    expect(meanOf(problem, 'left')).toBeCloseTo(6 / (3 * 2), 9);
  });

  it.each<[Case['domain'], RegExp]>([
    [
      { ...bend, edges: bend.edges.with(1, { from: [3, 0], through: [0.5, 0.5], name: 'outer' }) },
      /crosses or touches itself/,
    ],
    [
      { ...bend, edges: bend.edges.with(1, { from: [3, 0], through: [4, -1], name: 'outer' }) },
      /edges.1.through: no arc/,
    ],
    [{ ...bend, holes: [{ name: 'pin', circle: { centre: [0.8, 0.8], radius: 0.2 } }] }, /pin crosses/],
    [{ ...bend, holes: [{ ...lens, name: 'front' }], extrude: 1 }, /has a boundary of that name/],
    [{ ...bend, parts: { high: 'z > 0.5' }, extrude: 1 }, /cannot depend on z/],
  ])('refuses %j', (domain, message) => {
    expect(() => generated(domain, duct)).toThrow(message);
  });

  it('scales and extrudes a plane mesh, which a vector of three does not fit', () => {
    const square = new TextEncoder().encode(
      'NDIME= 2\nNELEM= 2\n5 0 1 2\n5 0 2 3\nNPOIN= 4\n0 0\n1 0\n1 1\n0 1\nNMARK= 0\n',
    );
    const boundaries = { back: developed, front: outlet, default: wall };
    expect(Math.max(...meshOf(onFile(square, { boundaries: { default: wall } }, { scale: 3 })).points)).toBe(
      3,
    );
    expect(meanOf(onFile(square, { boundaries }, { scale: 3, extrude: 1 }), 'back')).toBeCloseTo(6 / 9, 9);
    expect(() => onFile(square, { boundaries: { default: { ...wall, velocity: [0, 0, 1] } } })).toThrow(
      /is a plane mesh/,
    );
  });
});
