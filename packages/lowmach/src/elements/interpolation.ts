// Values at the nodes of one lattice from those of another on the same blocks, whatever their cells and degrees.
import type { Basis } from './basis';
import type { Lattice } from './lattice';

/** Sparse rows: row i has its entries from `starts[i]` to before `starts[i + 1]`. */
export interface Interpolation {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

interface Stencil {
  readonly first: number;
  readonly weights: Float64Array;
}

/** Places closer than this, as a share of a cell, are the same node. */
const SAME_NODE = 1e-12;
const COPY = Float64Array.of(1);

function stencilsAlong(cuts: Float64Array, basis: Basis, places: Float64Array): Stencil[] {
  let cell = 0;
  return Array.from(places, (place) => {
    while (cell < cuts.length - 2 && place > cuts[cell + 1]) cell++;
    const local = (place - cuts[cell]) / (cuts[cell + 1] - cuts[cell]);
    const node = basis.nodes.findIndex((own) => Math.abs(own - local) < SAME_NODE);
    return { first: cell * basis.degree + Math.max(0, node), weights: node < 0 ? basis.values(local) : COPY };
  });
}

/** Calls `use` once for each node of `to`, in order, with the nodes of the block that it takes its value from. */
function eachNode(
  from: Lattice,
  to: Lattice,
  use: (node: number, alongS: Stencil, alongT: Stencil, sources: Int32Array, columns: number) => void,
): void {
  const stencils = to.places.map((places, line) => stencilsAlong(from.division[line], from.basis, places));
  let next = 0;
  to.blocks.forEach(({ lines }, block) => {
    const [alongS, alongT, nodes] = [stencils[lines[0]], stencils[lines[1]], to.ofBlock[block]];
    const columns = from.places[lines[0]].length;
    for (let j = 0, k = 0; j < alongT.length; j++) {
      for (let i = 0; i < alongS.length; i++)
        if (nodes[k++] === next) use(next++, alongS[i], alongT[j], from.ofBlock[block], columns);
    }
  });
}

export function interpolation(from: Lattice, to: Lattice): Interpolation {
  const starts = new Int32Array(to.count + 1);
  const most = to.count * (from.basis.degree + 1) ** 2;
  const [columns, weights] = [new Int32Array(most), new Float64Array(most)];
  let filled = 0;
  eachNode(from, to, (node, alongS, alongT, sources, width) => {
    for (let j = 0; j < alongT.weights.length; j++) {
      for (let i = 0; i < alongS.weights.length; i++) {
        columns[filled] = sources[(alongT.first + j) * width + alongS.first + i];
        weights[filled++] = alongS.weights[i] * alongT.weights[j];
      }
    }
    starts[node + 1] = filled;
  });
  return { starts, columns: columns.subarray(0, filled), weights: weights.subarray(0, filled) };
}

/** Overwrites each of `outs` with the same one of `fields`, on the other lattice. */
export function interpolate(from: Lattice, to: Lattice, fields: Float64Array[], outs: Float64Array[]): void {
  eachNode(
    from,
    to,
    (node, { first: column, weights: alongS }, { first: row, weights: alongT }, sources, width) => {
      for (let field = 0; field < fields.length; field++) {
        const values = fields[field];
        let sum = 0;
        for (let j = 0; j < alongT.length; j++) {
          const start = (row + j) * width + column;
          for (let i = 0; i < alongS.length; i++) sum += alongS[i] * alongT[j] * values[sources[start + i]];
        }
        outs[field][node] = sum;
      }
    },
  );
}
