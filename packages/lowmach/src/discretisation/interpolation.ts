// Values at the nodes of one lattice from those of another on the same blocks, whatever their cells and degrees.
import type { Interpolation } from '@vcycle/core';
import type { Lattice } from './lattice';

interface Stencil {
  /** Whether the place is where two cells meet, in the lattice that it belongs to. */
  readonly onSide: boolean;
  readonly first: number;
  readonly weights: Float64Array;
}

/** Places closer than this, as a share of a cell, are the same node. */
const SAME_NODE = 1e-12;
const COPY = Float64Array.of(1);

function stencilsAlong(from: Lattice, to: Lattice, line: number): Stencil[] {
  const { basis } = from;
  const cuts = from.division[line];
  let cell = 0;
  return Array.from(to.places[line], (place, k) => {
    while (cell < cuts.length - 2 && place > cuts[cell + 1]) cell++;
    const local = (place - cuts[cell]) / (cuts[cell + 1] - cuts[cell]);
    const node = basis.nodes.findIndex((own) => Math.abs(own - local) < SAME_NODE);
    return {
      onSide: k % to.basis.degree === 0,
      first: cell * basis.degree + Math.max(0, node),
      weights: node < 0 ? basis.values(local) : COPY,
    };
  });
}

/** The rows of the nodes inside the cells of `to` are empty. */
export function interpolationOnSides(from: Lattice, to: Lattice): Interpolation {
  const starts = new Int32Array(to.count + 1);
  const most = to.count * (from.basis.degree + 1) ** 2;
  const [columns, weights] = [new Int32Array(most), new Float64Array(most)];
  let filled = 0;
  let node = 0;

  function addRow(alongS: Stencil, alongT: Stencil, sources: Int32Array, width: number): void {
    for (let j = 0; (alongS.onSide || alongT.onSide) && j < alongT.weights.length; j++) {
      for (let i = 0; i < alongS.weights.length; i++) {
        columns[filled] = sources[(alongT.first + j) * width + alongS.first + i];
        weights[filled++] = alongS.weights[i] * alongT.weights[j];
      }
    }
    starts[++node] = filled;
  }

  // The blocks number their nodes in turn, so each node is met first in its order.
  const stencils = to.places.map((_, line) => stencilsAlong(from, to, line));
  to.blocks.forEach(({ lines }, block) => {
    const [alongS, alongT, nodes] = [stencils[lines[0]], stencils[lines[1]], to.ofBlock[block]];
    for (let j = 0, k = 0; j < alongT.length; j++) {
      for (let i = 0; i < alongS.length; i++)
        if (nodes[k++] === node)
          addRow(alongS[i], alongT[j], from.ofBlock[block], from.places[lines[0]].length);
    }
  });
  return {
    rowStarts: starts,
    columns: columns.subarray(0, filled),
    weights: weights.subarray(0, filled),
    coarseCount: from.count,
  };
}

/** Overwrites `out`, [stencil][row], with each stencil applied along each row of `values`: so it also transposes. */
function alongRows(
  stencils: readonly Stencil[],
  values: Float64Array,
  columns: number,
  out: Float64Array,
): void {
  const rows = values.length / columns;
  for (let i = 0; i < stencils.length; i++) {
    const { first, weights } = stencils[i];
    for (let row = 0; row < rows; row++) {
      let sum = 0;
      for (let k = 0; k < weights.length; k++) sum += weights[k] * values[row * columns + first + k];
      out[i * rows + row] = sum;
    }
  }
}

/** Overwrites each of `outs` with the same one of `fields`, on the other lattice. */
export function interpolate(from: Lattice, to: Lattice, fields: Float64Array[], outs: Float64Array[]): void {
  const stencils = to.places.map((_, line) => stencilsAlong(from, to, line));
  const widest = (lattice: Lattice, axis: number) =>
    lattice.blocks.reduce((most, { lines }) => Math.max(most, lattice.places[lines[axis]].length), 0);
  const [given, halfway, found] = [
    [from, from],
    [to, from],
    [to, to],
  ].map(([inS, inT]) => new Float64Array(widest(inS, 0) * widest(inT, 1)));
  to.blocks.forEach(({ lines: [inS, inT] }, block) => {
    const [sources, targets] = [from.ofBlock[block], to.ofBlock[block]];
    const rows = from.places[inT].length;
    fields.forEach((values, field) => {
      const out = outs[field];
      for (let k = 0; k < sources.length; k++) given[k] = values[sources[k]];
      alongRows(stencils[inS], given.subarray(0, sources.length), from.places[inS].length, halfway);
      alongRows(stencils[inT], halfway.subarray(0, rows * stencils[inS].length), rows, found);
      for (let k = 0; k < targets.length; k++) out[targets[k]] = found[k];
    });
  });
}
