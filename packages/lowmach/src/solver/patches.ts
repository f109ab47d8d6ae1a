// Heuveline's patches: the cells around each vertex, with their velocities and temperatures, and the pressures
// that are not on the patch's rim.
import type { Space } from '../discretisation/space';
import { type CellTable, padded } from './cell-table';

/** Lists, each from `starts[k]` to before `starts[k + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

export interface Patches {
  /** Those on the cells' sides that are not fixed, and padding. */
  readonly unknowns: Lists;
  /** The cells that touch each patch. */
  readonly cells: Lists;
  /** Whether each has its rim. */
  readonly rims: readonly boolean[];
}

/**
 * Patches of Q2/Q1 need the velocities and temperatures on their rim, and so do those with a cell that is stretched
 * more than this. The others smooth well without them, and their inverses cost over twenty times less.
 */
const RIM_ASPECT = 7;

export function isStretched({ velocity: { basis, ofCell }, x, y }: Space, cell: number): boolean {
  const { degree } = basis;
  const first = cell * (degree + 1) ** 2;
  const chord = (from: number, to: number) =>
    Math.hypot(
      x[ofCell[first + to]] - x[ofCell[first + from]],
      y[ofCell[first + to]] - y[ofCell[first + from]],
    );
  const aspect = chord(degree + 1, 2 * degree + 1) / chord(1, degree * (degree + 1) + 1);
  return Math.max(aspect, 1 / aspect) > RIM_ASPECT;
}

/** For each corner of a cell, the slots that belong to the patch around it. */
function slotsByCorner({ space, slotOf, inner }: CellTable, rim: boolean): Int32Array[] {
  const [high, low] = [space.velocity.basis.degree, space.pressure.basis.degree];
  const firstPressure = slotOf.length - (low + 1) ** 2;
  return [0, 1, 2, 3].map((corner) =>
    slotOf.filter((slot, k) => {
      const [degree, node] = k < firstPressure ? [high, k % (high + 1) ** 2] : [low, k - firstPressure];
      const [i, j] = [node % (degree + 1), Math.floor(node / (degree + 1))];
      const onRim = i === (corner & 1 ? 0 : degree) || j === (corner & 2 ? 0 : degree);
      return slot >= inner && (!onRim || (k < firstPressure && rim));
    }),
  );
}

/** The pressure node at each corner of each cell, and for each pressure node the corners that it is. */
function cornersOf({ space: { pressure, cells } }: CellTable): Lists & { nodes: Int32Array } {
  const { degree } = pressure.basis;
  const places = [0, degree, degree * (degree + 1), degree * (degree + 2)];
  const nodes = new Int32Array(4 * cells);
  for (let k = 0; k < nodes.length; k++)
    nodes[k] = pressure.ofCell[(k >> 2) * (degree + 1) ** 2 + places[k & 3]];
  const [starts, items] = [new Int32Array(pressure.count + 2), new Int32Array(nodes.length)];
  for (const node of nodes) starts[node + 2]++;
  for (let k = 2; k < starts.length; k++) starts[k] += starts[k - 1];
  for (let k = 0; k < nodes.length; k++) items[starts[nodes[k] + 1]++] = k;
  return { nodes, starts, items };
}

export function patchesOf(table: CellTable): Patches {
  const { space, slots } = table;
  const [without, withRim] = [false, true].map((rim) => slotsByCorner(table, rim));
  const rimmed = Array.from(
    { length: space.cells },
    (_, cell) => space.velocity.basis.degree === 2 || isStretched(space, cell),
  );
  const rims: boolean[] = [];
  const { nodes, starts, items } = cornersOf(table);
  const unknowns = new Int32Array(nodes.length * (withRim[0].length + 3));
  const [unknownStarts, cellStarts, cells]: number[][] = [[0], [0], []];
  /** The last vertex to list each unknown and each cell. No vertex lists a fixed unknown. */
  const [listedUnknown, listedCell] = [space.size, space.cells].map((length) =>
    new Int32Array(length).fill(-1),
  );
  for (const unknown of table.fixed) listedUnknown[unknown] = space.pressure.count;
  let filled = 0;

  function addCell(vertex: number, corner: number, rim: boolean): void {
    const cell = corner >> 2;
    const own = (rim ? withRim : without)[corner & 3];
    for (let n = 0; n < own.length; n++) {
      const unknown = table.unknowns[cell * slots + own[n]];
      if (listedUnknown[unknown] >= vertex) continue;
      listedUnknown[unknown] = vertex;
      unknowns[filled++] = unknown;
    }
    if (!rim) cells.push(cell);
    for (let other = 4 * cell; rim && other < 4 * cell + 4; other++) {
      for (let k = starts[nodes[other]]; k < starts[nodes[other] + 1]; k++) {
        if (listedCell[items[k] >> 2] !== vertex) cells.push(items[k] >> 2);
        listedCell[items[k] >> 2] = vertex;
      }
    }
  }

  for (let vertex = 0; vertex < space.pressure.count; vertex++) {
    if (starts[vertex] === starts[vertex + 1]) continue;
    let rim = false;
    for (let k = starts[vertex]; k < starts[vertex + 1]; k++) rim ||= rimmed[items[k] >> 2];
    for (let k = starts[vertex]; k < starts[vertex + 1]; k++) addCell(vertex, items[k], rim);
    rims.push(rim);
    unknowns.fill(space.size, filled, (filled = padded(filled)));
    unknownStarts.push(filled);
    cellStarts.push(cells.length);
  }
  return {
    unknowns: { starts: Int32Array.from(unknownStarts), items: unknowns.subarray(0, filled) },
    cells: { starts: Int32Array.from(cellStarts), items: Int32Array.from(cells) },
    rims,
  };
}

const MOST_RUNS = 16;

/**
 * Cuts the patches into runs, and groups those that touch no common vertex, so that threads can share a group.
 * A group lists each run's first patch and one past its last. None of this depends on the threads.
 */
export function independentRuns(table: CellTable, { cells }: Patches, shortest: number): number[][] {
  const patches = cells.starts.length - 1;
  const count = Math.min(MOST_RUNS, 4 * Math.floor(patches / shortest / 4));
  if (count === 0) return [[0, patches]];
  const { nodes } = cornersOf(table);
  const touchedBy = new Int32Array(table.space.pressure.count);
  const groups: { members: number; runs: number[] }[] = [];
  for (let run = 0; run < count; run++) {
    const [first, last] = [run, run + 1].map((k) => Math.floor((k * patches) / count));
    let neighbours = 0;
    for (let k = cells.starts[first]; k < cells.starts[last]; k++) {
      for (let corner = 4 * cells.items[k]; corner < 4 * cells.items[k] + 4; corner++)
        neighbours |= touchedBy[nodes[corner]] |= 1 << run;
    }
    const group =
      groups.find(({ members }) => !(members & neighbours)) ??
      groups[groups.push({ members: 0, runs: [] }) - 1];
    group.members |= 1 << run;
    group.runs.push(first, last);
  }
  return groups.map(({ runs }) => runs);
}
