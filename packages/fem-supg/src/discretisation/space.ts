// Numbers the unknowns of a mesh, and finds which of them are coupled.
import { memoised, oncePerObject, type SparsePattern } from '@vcycle/core';
import { periodicImages, type Triangulation } from '@vcycle/mesh/triangles';

export type Degree = 1 | 2;

/** A "dof" is a node that has unknowns. Periodic images share one, and with linear elements middles have none. */
export interface Space extends SparsePattern {
  readonly mesh: Triangulation;
  readonly degree: Degree;
  readonly count: number;
  /** The dof of each node, or −1. */
  readonly dofs: Int32Array;
  /** A node of each dof. */
  readonly nodes: Int32Array;
  /** The mesh's cells, in falling order of their highest dofs. */
  readonly order: Int32Array;
  /** The 3 or 6 dofs of each cell, in that order. */
  readonly cellDofs: Int32Array;
}

/** Which slots of `members` hold each number. */
function slotsOf(members: Int32Array, count: number): { starts: Int32Array; slots: Int32Array } {
  const starts = new Int32Array(count + 2);
  for (let slot = 0; slot < members.length; slot++) starts[members[slot] + 2]++;
  for (let k = 2; k < starts.length; k++) starts[k] += starts[k - 1];
  const slots = new Int32Array(members.length);
  for (let slot = 0; slot < members.length; slot++) slots[starts[members[slot] + 1]++] = slot;
  return { starts, slots };
}

function patternOf(cellDofs: Int32Array, perCell: number, count: number): SparsePattern {
  const { starts, slots } = slotsOf(cellDofs, count);
  const rowStarts = new Int32Array(count + 1);
  const columns = new Int32Array(count + cellDofs.length * (perCell - 1));
  const lastRows = new Int32Array(count).fill(-1);
  for (let row = 0, filled = 0; row < count; rowStarts[++row] = filled) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const first = slots[k] - (slots[k] % perCell);
      for (let slot = first; slot < first + perCell; slot++) {
        const column = cellDofs[slot];
        if (lastRows[column] === row) continue;
        lastRows[column] = row;
        let place = filled++;
        for (; place > rowStarts[row] && columns[place - 1] > column; place--)
          columns[place] = columns[place - 1];
        columns[place] = column;
      }
    }
  }
  return { rowStarts, columns: columns.slice(0, rowStarts[count]) };
}

/**
 * Numbers dofs in fronts that end at the leftmost corner (Cuthill and McKee 1969, reversed), which keeps neighbours near in
 * memory and suits the incomplete factors. Nodes with the same entry in `images` share a dof.
 */
export function numberedSpace(mesh: Triangulation, degree: Degree, images: Int32Array): Space {
  const { points, cells } = mesh;
  const perCell = 3 * degree;
  const cellCount = cells.length / 6;
  const members = new Int32Array(perCell * cellCount);
  for (let cell = 0; cell < cellCount; cell++)
    for (let k = 0; k < perCell; k++) members[perCell * cell + k] = images[cells[6 * cell + k]];
  const { starts, slots } = slotsOf(members, images.length);
  const height = (node: number) => points[2 * node] + 0.01 * points[2 * node + 1];
  const start = mesh.rims
    .map(({ nodes }) => nodes[0])
    .reduce((best, node) => (height(node) < height(best) ? node : best));

  const [dofs, nodes] = [new Int32Array(images.length).fill(-1), new Int32Array(images.length)];
  const [order, cellDofs] = [new Int32Array(cellCount), new Int32Array(members.length)];
  const reached = new Uint8Array(cellCount);
  let [count, ordered, unreached] = [0, 0, 0];
  for (let dof = 0; ordered < cellCount; dof++) {
    if (dof === count) {
      while (reached[unreached]) unreached++;
      nodes[count] = count === 0 ? images[start] : members[perCell * unreached];
      dofs[nodes[count]] = count++;
    }
    for (let k = starts[nodes[dof]]; k < starts[nodes[dof] + 1]; k++) {
      const cell = (slots[k] / perCell) | 0;
      if (reached[cell]) continue;
      reached[cell] = 1;
      for (let n = 0; n < perCell; n++) {
        const node = members[perCell * cell + n];
        if (dofs[node] < 0) nodes[(dofs[node] = count++)] = node;
        cellDofs[perCell * ordered + n] = dofs[node];
      }
      order[ordered++] = cell;
    }
  }
  for (let slot = 0; slot < cellDofs.length; slot++) cellDofs[slot] = count - 1 - cellDofs[slot];
  const reversed = images.map((image) => (dofs[image] < 0 ? -1 : count - 1 - dofs[image]));
  const pattern = patternOf(cellDofs, perCell, count);
  return {
    ...pattern,
    mesh,
    degree,
    count,
    dofs: reversed,
    nodes: nodes.slice(0, count).reverse(),
    order,
    cellDofs,
  };
}

const spacesOn = oncePerObject((mesh: Triangulation) =>
  memoised((degree: Degree) => numberedSpace(mesh, degree, periodicImages(mesh))),
);

/** The space of the flow on a mesh. Finer meshes need it again, so it is kept. */
export function spaceOf(mesh: Triangulation, degree: Degree): Space {
  return spacesOn(mesh)(degree);
}
