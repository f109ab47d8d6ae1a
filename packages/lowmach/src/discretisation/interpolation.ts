// Interpolation between any two grids on the same blocks, whatever their cells and degrees.
import type { Interpolation } from '@vcycle/core';
import { interpolated, interpolationAt, range } from '@vcycle/fem';
import { placeIn } from './mesh';
import { type MixedSpace, PARTS, partsOf } from './space';

/** With `sidesOnly`, the rows of the nodes inside the cells of `to` are empty. */
export function interpolationBetween(
  from: MixedSpace,
  to: MixedSpace,
  part: (typeof PARTS)[number],
  sidesOnly = false,
): Interpolation {
  const { blocks, nodeCount, degree } = to[part];
  const [{ element, points }] = blocks;
  /** For each line, each of its cells and each node along that: the cell of `from` that holds it, and where. */
  const along = to.mesh.subdivision.map((cuts, line) => {
    const other = from.mesh.subdivision[line];
    let cell = 0;
    return range(cuts.length - 1).map((own) =>
      element.bases[0].nodes.map(([x]) => {
        const place = placeIn(cuts, own, x);
        while (cell < other.length - 2 && place > other[cell + 1]) cell++;
        return { cell, x: (place - other[cell]) / (other[cell + 1] - other[cell]) };
      }),
    );
  });
  const [cells, references] = [new Int32Array(nodeCount).fill(-1), new Float64Array(2 * nodeCount)];
  to.mesh.cells.forEach(({ block, column, row }, cell) => {
    const { lines } = to.domain.blocks[block];
    const [inS, inT] = [along[lines[0]][column], along[lines[1]][row]];
    for (let j = 0, at = cell * element.nodes.length; j <= degree; j++) {
      for (let i = 0; i <= degree; i++, at++) {
        if (sidesOnly && i % degree > 0 && j % degree > 0) continue;
        cells[points[at]] = from.mesh.cellAt(block, inS[i].cell, inT[j].cell);
        references[2 * points[at]] = inS[i].x;
        references[2 * points[at] + 1] = inT[j].x;
      }
    }
  });
  return interpolationAt(from[part], { cells, references });
}

/** Returns a function that overwrites a state of one space with that of the other. */
export function stateTransfer(
  from: MixedSpace,
  to: MixedSpace,
): (state: Float64Array, out: Float64Array) => void {
  const matrices = PARTS.map((part) => interpolationBetween(from, to, part));
  return (state, out) => {
    PARTS.forEach((part, k) => interpolated(matrices[k], partsOf(from, state)[part], partsOf(to, out)[part]));
  };
}
