import type { Case } from '@vcycle/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeMesh, gmshText, meshOf, type PlaneMesh, readMeshFile } from '../src/index';
import { refine, triangulate } from '../src/triangles/index';
import { planeMeshOf } from '../src/triangles/triangulation';
import { problemOn } from './domains';
import { gmsh, plot3d, rectangle, type Sample } from './sample-files';

const read = (content: Buffer | string) => (readMeshFile(Buffer.from(content)) as { mesh: PlaneMesh }).mesh;
const wall = { type: 'wall' } as const;
const near = (value: number) => expect.closeTo(value, 6) as number;

function caseOn(sample: Sample, boundaries: Case['boundaries'] = {}, more: Partial<Case> = {}) {
  const stated = { boundaries: { default: wall, ...boundaries }, ...more };
  return problemOn({ shape: 'mesh', file: 'm' }, stated, read(gmsh(sample, 4.1)));
}

/** Four by four squares, whose node (i, j) is 5 j + i. */
const SQUARE = rectangle(4, 4);
const path = (...nodes: number[]) => nodes.slice(1).map((node, k) => [nodes[k], node]);
const withEdges = (edges: Sample['edges']): Sample => ({ ...SQUARE, edges: { ...SQUARE.edges, ...edges } });
const PLATE = withEdges({ plate: path(7, 12, 17) });

/** The cells to the right of x = 2 get copies of these nodes. */
function doubled(nodes: number[]): Sample {
  const isRight = (cell: number[]) => cell.some((node) => node % 5 > 2);
  return {
    points: [...SQUARE.points, ...nodes.map((node) => SQUARE.points[node])],
    cells: SQUARE.cells.map((cell) =>
      cell.map((node) => (isRight(cell) && nodes.includes(node) ? 25 + nodes.indexOf(node) : node)),
    ),
    edges: {},
  };
}

describe('a curve inside a mesh', () => {
  it('is open, with the same fingerprint, until its group is a wall', () => {
    const [open, closed] = [caseOn(PLATE), caseOn(PLATE, { plate: wall })];
    expect([open.boundaries.has('plate'), closed.boundaries.get('plate')?.curves?.length]).toEqual([
      false,
      4,
    ]);
    expect(open.notes).toContainEqual(expect.stringMatching(/plate has no condition/));
    expect(open.shape?.fingerprint).toBe(caseOn(SQUARE).shape?.fingerprint);
    expect(closed.shape?.fingerprint).not.toBe(open.shape?.fingerprint);
  });

  it('takes the default if the boundary edges of its group do', () => {
    const sample = withEdges({ walls: [...path(20, 21), ...path(7, 12, 17)], lid: path(20, 21) });
    const edges = (boundaries: Case['boundaries']) =>
      meshOf(caseOn(sample, boundaries)).boundaries.get('walls');
    expect([edges({})?.length, edges({ lid: wall })?.length]).toEqual([5, 1]);
    expect(() => edges({ default: { type: 'slip' } })).toThrow(
      /walls lies inside the mesh at \(2, .*not slip/,
    );
  });

  it.each([
    [PLATE, { type: 'outlet' }, /boundaries.plate: plate lies inside .*not outlet/],
    [PLATE, { type: 'periodic', with: 'floor' }, /not periodic/],
    [withEdges({ plate: path(7, 12) }), wall, /single edge/],
    [withEdges({ plate: path(2, 7, 12, 17, 22) }), wall, /baffle plate at \(2, .*into 2 pieces/],
    [withEdges({ plate: path(6, 7, 12, 11, 6) }), wall, /into 2 pieces/],
  ] as const)('is refused where it cannot be honoured: %#', (sample, plate, message) => {
    expect(() => meshOf(caseOn(sample, { plate }))).toThrow(message);
  });

  it('holds no probe once it is a baffle', () => {
    const probe = (x: number) =>
      caseOn(PLATE, { plate: wall }, { quantities: { p: { probe: 'p', at: [x, 1.5] } } });
    expect(() => probe(2)).toThrow(/in the baffle plate/);
    expect(probe(2 + 1e-6).quantities.size).toBe(1);
  });

  it('survives conversion to Gmsh', () => {
    const mesh = read(gmsh(PLATE, 2.2));
    expect(read([...gmshText(mesh)].join(''))).toEqual(mesh);
  });

  it('of any shape, size and origin gives a sound mesh with two faces, also when refined', () => {
    const inner = [6, 7, 8, 11, 12, 13, 16, 17, 18].flatMap((node) =>
      [1, 5, -1, -5].flatMap((step) =>
        step > 0 || node % 5 === 1 || node < 10 ? [[node, node + step]] : [],
      ),
    );
    let accepted = 0;
    const property = fc.property(
      fc.uniqueArray(fc.constantFrom(...inner), {
        minLength: 2,
        maxLength: 9,
        selector: (edge) => edge.toSorted().join(),
      }),
      fc.constantFrom([1, 0], [1e-4, 0], [1, 1e5]),
      (plate, [size, origin]) => {
        const points = SQUARE.points.map(([x, y]) => [origin + size * x, size * y, 0]);
        let problem;
        try {
          problem = caseOn({ ...withEdges({ plate }), points }, { plate: wall });
          meshOf(problem);
        } catch (error) {
          expect(String(error)).toMatch(/single edge|pieces/);
          return;
        }
        accepted++;
        // Both are assembled afresh, which checks that their cells fit.
        const meshes = [
          read([...gmshText(meshOf(problem))].join('')),
          planeMeshOf(refine(triangulate(problem))),
        ];
        meshes.map(describeMesh).forEach(({ area, boundaries }, level) => {
          expect(area / size ** 2).toEqual(near(16));
          expect(boundaries.plate.edges).toBe(2 * plate.length * 2 ** level);
          expect(boundaries.plate.length / size).toEqual(near(2 * plate.length));
        });
      },
    );
    fc.assert(property, { seed: 5, numRuns: 150 });
    expect(accepted).toBeGreaterThan(20);
  });
});

describe('a seam', () => {
  it.each([
    ['no node', [2, 7, 12, 17, 22]],
    ['nodes and no edge', [7, 17]],
  ])('whose sides share %s leaves two pieces', (_, nodes) => {
    expect(() => meshOf(caseOn(doubled(nodes)))).toThrow(/2 pieces.*coincide at \(2, /);
  });

  it('leaves one piece if periodic boundaries join its sides', () => {
    const edges = { left: path(0, 5, 10, 15, 20), right: path(4, 9, 14, 19, 24) };
    const problem = caseOn({ ...doubled([7, 17]), edges }, { left: { type: 'periodic', with: 'right' } });
    // The three shared nodes are parted.
    expect(meshOf(problem).points.length / 2).toBe(30);
  });

  it('that ends in the fluid gets a warning, unless both sides have a name', () => {
    const sample = doubled([12]);
    expect(caseOn(sample).notes[0]).toMatch(/4 boundary edges coincide, from \(2, 1.5\) to \(2, 2.5\)/);
    const edges = { crack: [...path(7, 12, 17), ...path(7, 25, 17)] };
    expect(read(gmsh({ ...sample, edges }, 4.1)).notes).toEqual([]);
  });

  it('is found at a hanging node', () => {
    const { points, cells } = rectangle(3, 3, () => false);
    const halves = [
      [5, 6, 17, 16],
      [16, 17, 10, 9],
    ];
    const sample = {
      points: [...points, [1, 1.5, 0], [2, 1.5, 0]],
      cells: [...cells.toSpliced(4, 1), ...halves],
    };
    expect(caseOn({ ...sample, edges: {} }).notes[0]).toMatch(/6 boundary edges coincide, from \(1, 1.25\)/);
  });

  it('is found between blocks that do not match along a curve, and not across a thin gap', () => {
    const arc = (columns: number, inner: number, width: number) => ({
      columns,
      rows: 2,
      at: (i: number, j: number) =>
        [Math.cos, Math.sin].map((f) => (inner + j * width) * f(i / (columns - 1))),
    });
    expect(read(plot3d([arc(6, 1, 0.3), arc(9, 1.3, 0.3)])).notes).toEqual([
      expect.stringMatching(/coincide/),
    ]);
    expect(read(plot3d([arc(6, 1, 1e-5)])).notes).toEqual([]);
  });
});
