import { type Case, type Problem, readCase, sumOf } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { withGeometry } from '../src/index';
import {
  type CellMesh,
  cellMeshOf,
  edgesOf,
  refined,
  type Refinement,
  singularVertices,
  topologyOf,
} from '../src/meshing/index';
import { blockOfCell } from '../src/meshing/cell-mesh';
import { cellsOf, vertexPoints } from '../src/meshing/refinement/cells';
import { halved } from '../src/meshing/refinement/halving';
import { halvingsOf } from '../src/meshing/refinement/halving-patterns';
import { tripleProduct } from '../src/meshing/refinement/pattern';
import { digits } from '../src/solid/reference';
import { readAnyMeshFile } from '../src/solid/index';
import { areaVector, meanOf, minus, norm, pointAt, range } from '../src/solid/vectors';
import { expectSound, facesOf, measure } from './cell-meshes';
import { disc, type Domain, polygon, problemOn, rectangle } from './domains';
import { gmshFile } from './sample-files';
import { bent, block, type Recipe } from './sample-solids';

const NONE = new Int32Array();
const wall = { type: 'wall' } as const;
const PERIODIC = {
  left: { type: 'periodic', with: 'right' },
  right: { type: 'periodic', with: 'left' },
} as const;

function seeded(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const meshed = (problem: Problem, cells?: number[]) => ({
  problem,
  mesh: cellMeshOf(problem, { across: 2, cells, refinements: 0, cornerLayers: 0 }),
});
const generated = (domain: Domain, given: Case['boundaries'] = {}, cells?: number[]) =>
  meshed(
    problemOn(domain, { boundaries: { default: wall, ...given }, solve: { grading: 'uniform' } }),
    cells,
  );

/** Its floor slides, so the rim of that is singular. */
function solid(recipe: Recipe, given: Case['boundaries'] = {}) {
  const read = readAnyMeshFile(gmshFile(block(recipe), 2.2));
  const problem = readCase({
    physics: { model: 'incompressible', viscosity: 1 },
    domain: { shape: 'mesh', file: 'm' },
    boundaries: { default: wall, floor: { type: 'wall', velocity: [1, 0, 0] }, ...given },
  });
  return meshed(withGeometry(problem, () => read));
}

/** The edges of each cell, as pairs of vertices. */
const edgesByCell = ({ blocks }: CellMesh) =>
  blocks.flatMap(({ shape, count, vertices }) =>
    range(count).map((cell) =>
      edgesOf(shape).map((ends) => ends.map((k) => vertices[(cell * vertices.length) / count + k])),
    ),
  );
const countsOf = ({ blocks }: CellMesh) =>
  Object.fromEntries(blocks.map(({ shape, count }) => [shape, count]));
const halving = (edges: number[][]): Refinement => ({ edges: Int32Array.from(edges.flat()), corners: NONE });

/** Of each boundary with flat faces. */
function areasOf(mesh: CellMesh): number[] {
  const faces = facesOf(mesh);
  const areaOf = (face: number) => {
    const corners = (faces.get(face)?.corners ?? []).map(([x, y, z = 0]) => [x, y, z]);
    return corners.length === 2 ? norm(minus(corners[0], corners[1])) : norm(areaVector(corners)) / 2;
  };
  return [...mesh.boundaries.values(), ...mesh.periodic.map((pair) => pair.faces)].map((own) =>
    [...own].reduce((sum, face) => sum + areaOf(face), 0),
  );
}

const STEP = polygon([
  [0, 0],
  [2, 0.2],
  [2, 1],
  [1, 0.9],
  [1.1, 2],
  [0, 2],
]);
const lid = (...velocity: number[]) => ({ top: { type: 'wall' as const, velocity } });
const SAMPLES = {
  'a periodic grid': () => generated({ shape: 'box', size: [1, 1] }, PERIODIC, [7, 6]),
  'a grid one cell wide': () => generated({ shape: 'box', size: [1, 2] }, PERIODIC, [1, 2]),
  triangles: () => generated({ shape: 'outline', edges: STEP }),
  'a cavity': () => generated({ shape: 'box', size: [1, 1, 1] }, lid(1, 0, 0), [2, 2, 1]),
  tetrahedra: () => solid({ size: [2, 1, 2], kind: 'tetrahedron', seed: 1 }, PERIODIC),
  prisms: () => solid({ size: [2, 1, 2], kind: 'prism', seed: 2 }),
  pyramids: () => solid({ size: [1, 1, 2], kind: 'pyramid', seed: 3 }),
  'all solid shapes': () => solid({ size: [2, 1, 2], kind: 'mixed', seed: 3 }, PERIODIC),
};

describe('local refinement', () => {
  it.each(Object.entries(SAMPLES))('keeps %s sound under random marks', (_, make) => {
    const { problem, mesh: first } = make();
    const [random, areas, { volumes }] = [seeded(4), areasOf(first), measure(first, 2)];
    let [mesh, roots] = [first, Int32Array.from(volumes.keys())];
    for (let generation = 0; generation < 3; generation++) {
      const all = edgesByCell(mesh).flat();
      const edges = Int32Array.from(
        range(mesh.dimensions === 2 ? 5 : 1).flatMap(() => all[Math.floor(random() * all.length)]),
      );
      const corners = Int32Array.from([
        ...singularVertices(mesh, problem).filter(() => generation !== 1 && random() < 0.5),
        Math.floor(random() * mesh.vertexCount),
      ]);
      const before = vertexPoints(mesh);
      const finer = refined(mesh, { edges, corners }, problem);
      roots = finer.parents.map((parent) => roots[parent]);
      ({ mesh } = finer);
      const after = vertexPoints(mesh);
      expect(Math.max(...before.map((x, k) => Math.abs(x - after[k])))).toBeLessThan(1e-13);
    }
    const left = [...volumes];
    const children = expectSound(mesh, 1e-12, 2).volumes;
    children.forEach((volume, cell) => (left[roots[cell]] -= volume));
    expect(Math.max(...left.map(Math.abs))).toBeLessThan(1e-6);
    areasOf(mesh).forEach((area, k) => {
      expect(area).toBeCloseTo(areas[k], 10);
    });
    for (const [name, cells] of first.regions)
      expect([...(mesh.regions.get(name) ?? [])]).toEqual(
        range(roots.length).filter((k) => cells.includes(roots[k])),
      );
  });

  it('fills a tetrahedron and a pyramid whichever edges are halved, in any order', () => {
    const random = seeded(1);
    for (const shape of ['tetrahedron', 'pyramid'] as const)
      for (let marks = 1; marks < 64; marks++) {
        // The opposite edges of a pyramid's base go together.
        const classes = shape === 'pyramid' ? [0, 1, 2, 1, 3, 0, 4, 5] : range(6);
        const ranks = range(6).map((k) => ((marks >> k) & 1) * random());
        const ways = halvingsOf(
          shape,
          classes.map((k) => ranks[k]),
        );
        expect(ways.length).toBeGreaterThan(0);
        for (const { places, children } of ways) {
          const volumes = children.map(({ corners }) => {
            const [a, b, c, ...rest] = corners.map((k) => places[k]);
            return rest.length * tripleProduct(a, b, c, rest[rest.length - 1]);
          });
          expect(Math.min(...volumes)).toBeGreaterThan(0);
          expect(sumOf(volumes)).toBe(shape === 'pyramid' ? 2 : 1);
        }
      }
  });

  it('does not fold the children of a flat pyramid with a warped base', () => {
    const { corners } = topologyOf('pyramid');
    const places = Float64Array.from([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1, 0.1, 0.1, 0.25]);
    const mesh = {
      dimensions: 3,
      blocks: [{ shape: 'pyramid', first: 0, count: 1, vertices: Int32Array.from(corners.keys()) }],
    } as const;
    const cells = cellsOf(mesh, places, places);
    const { shapes, starts, vertices, points } = halved(cells, edgesOf('pyramid').flat(), []).cells;
    shapes.forEach((_, cell) => {
      const own = Array.from(vertices.subarray(starts[cell], starts[cell + 1]), (k) => pointAt(points, k));
      for (const [a, b, c] of digits(own.length === 4 ? '012' : '012 130 321 203'))
        expect(tripleProduct(own[a], own[b], own[c], own[own.length - 1])).toBeGreaterThan(0);
    });
  });

  it.each([
    ['a periodic grid', 20, 0.1],
    ['triangles', 20, 0.15],
    ['tetrahedra', 10, 0.005],
  ] as const)(
    'keeps the cells of %s in shape, and few, on the way into a point',
    (name, generations, least) => {
      const { problem, mesh: first } = SAMPLES[name]();
      const [random, target] = [seeded(2), [0.31, 0.23, first.dimensions === 3 ? 0.4 : 0]];
      let mesh = first;
      for (let generation = 0; generation < generations; generation++) {
        const points = vertexPoints(mesh);
        const gaps = edgesByCell(mesh).map((edges) => ({
          edges,
          gap: norm(minus(meanOf(edges.flat().map((vertex) => pointAt(points, vertex))), target)),
        }));
        const nearest = gaps.sort((a, b) => a.gap - b.gap).slice(0, 2);
        ({ mesh } = refined(
          mesh,
          halving(nearest.flatMap(({ edges }) => edges.filter(() => random() < 0.5))),
          problem,
        ));
      }
      const points = vertexPoints(mesh);
      const { volumes } = measure(mesh, 1);
      const shapes = edgesByCell(mesh).map((edges, cell) => {
        const longest = Math.max(
          ...edges.map(([a, b]) => norm(minus(pointAt(points, a), pointAt(points, b)))),
        );
        return (2 * volumes[cell]) / longest ** mesh.dimensions;
      });
      expect(Math.min(...shapes)).toBeGreaterThan(least);
      expect(Math.max(...volumes) / Math.min(...volumes)).toBeGreaterThan(10 * volumes.length);
      if (name !== 'a periodic grid') expect(mesh.blocks).toHaveLength(1);
    },
  );

  it('runs a sheet through thin cells, and ends it among square ones', () => {
    for (const [height, counts] of [
      [1, { quadrilateral: 16 }],
      [8, { triangle: 3, quadrilateral: 8 }],
    ] as const) {
      const { problem, mesh } = generated({ shape: 'box', size: [1, height] }, {}, [1, 8]);
      const across = edgesByCell(mesh)[0].filter((_, k) => k % 2 === 0);
      expect(countsOf(refined(mesh, halving(across), problem).mesh)).toEqual(counts);
    }
  });

  it('follows a curved shape, tells where children lie in their parents, and says when the order holds', () => {
    for (const [kind, order] of [
      ['tetrahedron', 2],
      ['hexahedron', 2],
      ['pyramid', undefined],
    ] as const) {
      const { problem, mesh: first } = solid({ size: [1, 1, 2], kind, order: 2, map: bent });
      const { mesh } = refined(first, halving(edgesByCell(first)[0]), problem);
      const finer = refined(mesh, halving(edgesByCell(mesh)[0].slice(0, 1)), problem);
      expect(finer.mesh.order).toBe(order);
      expect(measure(finer.mesh, 3).volume).toBeCloseTo(2, 6);
      const [place, inParent, own, expected] = [
        [0.2, 0.3, 0.1],
        ...range(3).map(() => new Float64Array(3)),
      ] as const;
      for (const block of finer.mesh.blocks) {
        const [map, places] = [finer.mesh.mapAt(block, [place]), finer.placesAt(block, [place])];
        for (let cell = block.first; cell < block.first + block.count; cell++) {
          map(cell, own);
          places(cell, inParent);
          mesh.mapAt(blockOfCell(mesh, finer.parents[cell]), [[...inParent]])(finer.parents[cell], expected);
          expect(norm(minus([...own], [...expected]))).toBeLessThan(1e-12);
        }
      }
    }
  });

  it('refuses what is not an edge or a vertex', () => {
    const { problem, mesh } = SAMPLES['a periodic grid']();
    expect(() => refined(mesh, halving([[0, mesh.vertexCount - 1]]), problem)).toThrow('No edge joins');
    expect(() => refined(mesh, { edges: NONE, corners: Int32Array.of(-1) }, problem)).toThrow('no vertex');
  });
});

describe('layers at singular corners and edges', () => {
  function layered({ problem, mesh: first }: ReturnType<typeof meshed>, layers: number) {
    let mesh = first;
    for (let layer = 0; layer < layers; layer++)
      ({ mesh } = refined(mesh, { edges: NONE, corners: singularVertices(mesh, problem) }, problem));
    const points = vertexPoints(mesh);
    return { mesh, points, singular: Array.from(singularVertices(mesh, problem), (k) => pointAt(points, k)) };
  }

  it('are thin across a re-entrant edge and long along it', () => {
    const step = generated({ shape: 'outline', edges: STEP, extrude: 1 });
    const [before, after] = [layered(step, 0), layered(step, 3)];
    expect(after.singular).toEqual(before.singular);
    expect(new Set(after.singular.map(([x, y]) => `${x} ${y}`))).toEqual(new Set(['1 0.9']));
    const reach = ({ mesh, points }: typeof before) =>
      Math.min(
        ...range(mesh.vertexCount)
          .map((k) => Math.hypot(points[3 * k] - 1, points[3 * k + 1] - 0.9))
          .filter((gap) => gap > 1e-9),
      );
    expect(reach(before) / reach(after)).toBeCloseTo(64, 8);
  });

  it('keep hexahedra where edges meet, and shrink no faster there', () => {
    const { mesh, points, singular } = layered(SAMPLES['a cavity'](), 2);
    expect(Object.keys(countsOf(mesh))).toEqual(['hexahedron']);
    expect(singular.every(([x, y, z]) => y === 1 && x * (1 - x) * z * (1 - z) === 0)).toBe(true);
    expect(
      Math.max(
        ...points.filter((y, k) => k % 3 === 1 && y < 1 - 1e-9 && points[k - 1] + points[k + 1] === 0),
      ),
    ).toBeCloseTo(1 - 0.5 / 16, 12);
  });

  it('follow a curved rim after its edges are halved', () => {
    const domain: Domain = {
      shape: 'outline',
      edges: rectangle(0, 0, 2, 2),
      holes: [disc('pin', [1, 1], 0.4)],
      extrude: 1,
    };
    const { problem, mesh } = generated(domain, { pin: { type: 'wall', velocity: [0, 0, 1] } });
    const before = layered({ problem, mesh }, 0).singular;
    const rim = new Set(singularVertices(mesh, problem));
    const along = edgesByCell(mesh).flatMap((edges) =>
      edges.filter((ends) => ends.every((end) => rim.has(end))),
    );
    const { singular } = layered({ problem, mesh: refined(mesh, halving(along), problem).mesh }, 1);
    expect([before.length >= 16, singular.length]).toEqual([true, 2 * before.length]);
    for (const [x, y, z] of singular)
      expect([Math.hypot(x - 1, y - 1), z * (1 - z)]).toEqual([expect.closeTo(0.4, 12), 0]);
  });

  it('stop before coordinates lose their digits', () => {
    const cavity = generated({ shape: 'box', size: [1, 1] }, lid(1, 0), [2, 2]);
    const { mesh, singular } = layered(cavity, 30);
    expect(singular).toEqual([
      [0, 1, 0],
      [1, 1, 0],
    ]);
    expect(mesh.vertexCount).toBe(layered(cavity, 17).mesh.vertexCount);
    expect(mesh.vertexCount).toBeGreaterThan(layered(cavity, 15).mesh.vertexCount);
  });
});
