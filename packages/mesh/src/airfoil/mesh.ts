// The meshes of the `airfoil` domain: a C of quadrilaterals, and behind a blunt trailing edge a strip of them.
import { distance, growingCounts, InputError, type Point, type Problem } from '@vcycle/core';
import { assemble } from '../assemble';
import { PlaneDraft } from '../draft';
import { partsOf } from '../geometry/geometry';
import { geometryOf } from '../geometry/shape';
import { type PlaneMesh, withParts } from '../mesh';
import type { CMap, Shocks } from './c-map';

/** Nodes in rows. On every mesh, a block's node at one place and height is about the same point. */
export interface NodeBlock {
  readonly columns: number;
  readonly rows: number;
  readonly nodes: Int32Array;
  /** Of each column, increasing. Round the section it is the fraction of the surface from the nose, negative below. */
  readonly places: Float64Array;
  /** Of each row, increasing. */
  readonly heights: Float64Array;
}

export interface AirfoilMeshes {
  /** For the user, and without making the mesh. */
  describe(size: number): { label: string; nodes: number };
  /** It has 8 × `size` cells round the airfoil, and more at shocks. The first block's first row holds the wall. Throws an InputError. */
  mesh(size: number): { mesh: PlaneMesh; blocks: readonly NodeBlock[] };
  /** The family that has more cells at these shocks. */
  focusedOn(shocks: Shocks): AirfoilMeshes;
  /** The family that has as many cells, graded to the nose's least radius of curvature. */
  focusedOnNose(): AirfoilMeshes;
  /** The size of mesh number `level`, from 0. Two levels on, it is twice as large. */
  sizeAt(level: number): number;
  /** The size that the case fixes by `solve.cells` or `solve.refine`. */
  readonly requested?: number;
}

/** That of `refine: 0`. */
export const USUAL_SIZE = 16;

function countsOf({ cells }: CMap, size: number) {
  const [upper, lower, wake, outward] = [cells.upper, cells.lower, cells.wake, cells.outward].map((count) =>
    Math.round(count * size),
  );
  return { upper, lower, wake, outward, base: Math.ceil(cells.base * size) };
}

function nodeCountOf(map: CMap, size: number): number {
  const { upper, lower, wake, outward, base } = countsOf(map, size);
  return (upper + lower + 2 * wake + 1) * (outward + 1) + (base - 1) * (wake + 1);
}

function build(problem: Problem, map: CMap, size: number): ReturnType<AirfoilMeshes['mesh']> {
  const { upper, lower, wake, outward, base } = countsOf(map, size);
  const draft = new PlaneDraft(
    (_, message) => {
      const suggestion = 'Check the coordinates of the section, or bring a mesh.';
      return new InputError(problem.diagnose(['domain'], `cannot be meshed: ${message}`, suggestion));
    },
    nodeCountOf(map, size),
  );
  function add([x, y]: Point): number {
    draft.addPoint(x, y);
    return draft.nodeCount - 1;
  }
  function blockOf(
    places: Float64Array,
    heights: Float64Array,
    nodeAt: (i: number) => (j: number) => number,
  ): NodeBlock {
    const [columns, rows] = [places.length, heights.length];
    const nodes = new Int32Array(columns * rows);
    for (let i = 0; i < columns; i++) {
      const inColumn = nodeAt(i);
      for (let j = 0; j < rows; j++) nodes[i + columns * j] = inColumn(j);
    }
    for (let i = 1; i < columns; i++)
      for (let k = i; k < columns * (rows - 1); k += columns)
        draft.addCell([nodes[k - 1], nodes[k], nodes[k + columns], nodes[k + columns - 1]], 4, 0);
    return { columns, rows, nodes, places, heights };
  }
  function name(boundary: string, { nodes }: NodeBlock, first: number, stride: number, edges: number): void {
    for (let k = first; k < first + stride * edges; k += stride)
      draft.edges.push({ name: boundary, from: nodes[k], to: nodes[k + stride], offset: 0 });
  }

  // The C runs from the wake's end along the lower surface, and back along the upper one.
  const [nose, last] = [lower + wake, lower + upper + 2 * wake];
  const columns = Array.from({ length: last + 1 }, (_, i) => {
    const [steps, surface] = i < nose ? [nose - i, lower] : [i - nose, upper];
    return map.column(i < nose ? -1 : 1, steps < surface ? steps / surface : 1 + (steps - surface) / wake);
  });
  const feet: number[] = [];
  const arcs = Float64Array.from(columns, ({ arc }, i) => (i < nose ? -arc : arc));
  const fractions = (cells: number) => Float64Array.from({ length: cells + 1 }, (_, k) => k / cells);
  const heights = fractions(outward).map((fraction) =>
    distance(columns[nose].at(fraction), columns[nose].foot),
  );
  const around = blockOf(arcs, heights, (i) => {
    const column = columns[i];
    feet.push(base === 0 && i >= nose + upper ? feet[last - i] : add(column.foot));
    return (j) => (j === 0 ? feet[i] : add(column.at(j / outward)));
  });
  name('airfoil', around, wake, 1, lower + upper);
  name('farfield', around, around.columns * outward, 1, last);
  for (const end of [0, last]) name('farfield', around, end, around.columns, outward);
  const blocks = [around];
  if (base > 0) {
    const strip = blockOf(arcs.slice(nose + upper), fractions(base), (i) => {
      const across = map.acrossWake(1 + i / wake);
      return (j) => (j === 0 ? feet[wake - i] : j === base ? feet[nose + upper + i] : add(across(j / base)));
    });
    name('airfoil', strip, 0, strip.columns, base);
    name('farfield', strip, wake, strip.columns, base);
    blocks.push(strip);
  }
  return { mesh: withParts(assemble(draft), partsOf(problem)), blocks };
}

/** The family of meshes of a problem that has passed through `withGeometry`. Throws an InputError. */
export function airfoilMeshes(problem: Problem): AirfoilMeshes {
  const geometry = geometryOf(problem);
  if (!('map' in geometry && geometry.map)) throw new TypeError('The domain is not an airfoil.');
  const { cells, refine } = problem.solve;
  if (cells)
    throw new InputError(
      problem.diagnose(
        ['solve', 'cells'],
        "an airfoil's mesh has proportions of its own",
        `Give solve.refine: 0 has ${8 * USUAL_SIZE} cells round the airfoil, and each step doubles them.`,
      ),
    );
  const meshesOn = (map: CMap): AirfoilMeshes => ({
    describe(size) {
      const { upper, lower, wake, outward } = countsOf(map, size);
      return { label: `${upper + lower + 2 * wake}×${outward}`, nodes: nodeCountOf(map, size) };
    },
    mesh: (size) => build(problem, map, size),
    focusedOn: (shocks) => meshesOn(map.focusedOn(shocks)),
    focusedOnNose: () => meshesOn(map.focusedOnNose()),
    sizeAt: (level) => growingCounts(level + 1, [4])[0],
    requested: refine === undefined ? undefined : USUAL_SIZE * 2 ** refine,
  });
  return meshesOn(geometry.map);
}
