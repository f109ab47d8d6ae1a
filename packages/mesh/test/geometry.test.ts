import type { Case } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { edgeConditions, type PlaneMesh } from '../src/index';
import { triangulate } from '../src/triangles/index';
import { planeMeshOf } from '../src/triangles/triangulation';
import { disc, type Domain, polygon, problemOn, rectangle } from './domains';

type Holes = Extract<Domain, { shape: 'outline' }>['holes'];
const withHoles = (holes: Holes): Domain => ({ shape: 'outline', edges: rectangle(0, 0, 4, 2), holes });
const block = (name: string, x: number, y: number, size: number) => ({
  name,
  edges: rectangle(x, y, size, size, name),
});

describe('an outline', () => {
  it.each<[Holes, RegExp]>([
    [[disc('rod', [1, 0.2], 0.5)], /hole rod crosses or touches the outline near \(1, 0\)/],
    [[disc('rod', [1, 0.5], 0.5)], /hole rod crosses or touches the outline/],
    [[disc('rod', [9, 1], 0.5)], /hole rod lies outside the outline/],
    [[disc('a', [1, 1], 0.5), disc('b', [1.8, 1], 0.5)], /hole b crosses or touches the hole a/],
    [[disc('a', [1, 1], 0.5), disc('b', [1.1, 1], 0.1)], /hole b lies inside the hole a/],
    [[block('step', 1, 0, 1)], /hole step crosses or touches the outline/],
    [[block('a', 1, 0.5, 1), block('b', 1.5, 0.7, 1)], /hole b crosses or touches the hole a/],
    [[block('a', 1, 0.5, 1), block('b', 1.2, 0.7, 0.2)], /hole b lies inside the hole a/],
  ])('refuses the holes %j', (holes, message) => {
    expect(() => problemOn(withHoles(holes))).toThrow(message);
  });

  it.each([
    [
      [
        [0, 0],
        [1, 1],
        [1, 0],
        [0, 1],
      ],
      /crosses or touches itself near \(0.5, 0.5\)/,
    ],
    [
      [
        [0, 0],
        [2, 0],
        [1, 0],
      ],
      /itself/,
    ],
    [
      [
        [0, 0],
        [1, 0],
        [1, 0],
      ],
      /no area/,
    ],
  ])('refuses the corners %j', (corners, message) => {
    expect(() => problemOn({ shape: 'outline', edges: polygon(corners) })).toThrow(message);
  });

  it('takes a probe on a curved wall, and none a little way into it', () => {
    const probed = (radius: number, angle: number) => () =>
      problemOn(withHoles([disc('rod', [1, 1], 0.5)]), {
        quantities: { p: { probe: 'p', at: [1 + radius * Math.cos(angle), 1 + radius * Math.sin(angle)] } },
      });
    for (const angle of [0, 0.003, 1, Math.PI, 5]) {
      expect(probed(0.5, angle)).not.toThrow();
      expect(probed(0.499999, angle)).toThrow(/outside the domain/);
    }
  });

  it('needs no condition for a boundary that a part has taken whole', () => {
    const domain: Domain = { shape: 'mapped', x: 'xi', y: 'eta', parts: { sides: 'y < 0.99999' } };
    const problem = problemOn(domain, { boundaries: { sides: { type: 'wall' }, top: { type: 'slip' } } });
    expect([...problem.boundaries.keys()].sort()).toEqual(['sides', 'top']);
  });
});

describe('a mesh file', () => {
  const square = planeMeshOf(triangulate(problemOn({ shape: 'box', size: [1, 1] }), [2, 2]));
  const edgesOf = (...names: string[]) =>
    Int32Array.from(names.flatMap((name) => [...(square.boundaries.get(name) ?? [])]));
  const grouped: PlaneMesh = {
    ...square,
    boundaries: new Map([
      ['all', edgesOf('left', 'right', 'top', 'bottom')],
      ['lid', edgesOf('top')],
      ['one', edgesOf('left', 'bottom')],
      ['other', edgesOf('right', 'bottom')],
    ]),
  };
  const on = (boundaries: Case['boundaries'], more: Partial<Case> = {}) =>
    problemOn({ shape: 'mesh', file: 'square.msh' }, { boundaries, ...more }, grouped);
  const wall = { type: 'wall' } as const;

  it('gives an edge in several groups the condition of the smallest', () => {
    const conditions = edgeConditions(on({ all: wall, lid: { type: 'slip' } }));
    const slipping = [...conditions].filter(([, { condition }]) => condition.type === 'slip');
    expect(slipping.map(([edge]) => edge).sort()).toEqual([...edgesOf('top')].sort());
    expect(conditions.size).toBe(8);
  });

  it('refuses what does not fit its boundaries', () => {
    expect(() => on({ one: wall, other: { type: 'slip' }, lid: wall })).toThrow(
      /one and other share the edge/,
    );
    expect(() => on({ lid: wall })).toThrow(/no condition is given for all, one and other/);
    expect(() => on({ all: wall, lidd: wall })).toThrow(/Did you mean lid/);
    expect(() => on({ all: wall, lid: { type: 'inlet', velocity: [0, -2] } })).toThrow(
      /inflow of 2 has no way out/,
    );
    expect(() => on({ all: wall }, { quantities: { q: { flowRate: 'exit' } } })).toThrow(/no boundary exit/);
    expect(() => on({ all: wall }, { quantities: { q: { probe: 'u', at: [1.1, 0] } } })).toThrow(/outside/);
  });
});
