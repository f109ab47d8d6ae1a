import type { Runtime } from '../runtime/runtime';
import { coreKernels } from '../runtime/vectors';
import type { Transfer } from '../solvers/roles';
import type { TensorGrid } from './coarsening';
import { PlaneLayout } from './layout';
import { type Axis, cellAt } from './stencils';

/** For each target node of an axis, its sources as [node, weight]. */
type AxisMap = [node: number, weight: number][][];

function axisMaps(fine: Axis, coarse: Axis): Record<'inject' | 'restrict' | 'prolong', AxisMap> {
  const restrict: AxisMap = [];
  const prolong: AxisMap = [];
  fine.forEach((x, node) => {
    const cell = cellAt(coarse, x);
    const share = (x - coarse[cell]) / (coarse[cell + 1] - coarse[cell]);
    prolong.push([
      [cell, 1 - share],
      [cell + 1, share],
    ]);
    if (share === 0 || share === 1) {
      restrict.push([
        [node, 0],
        [node, 1],
        [node, 0],
      ]);
    }
  });
  prolong.forEach(([[left, leftWeight], [right, rightWeight]], node) => {
    if (leftWeight === 0 || rightWeight === 0) return;
    restrict[left][2] = [node, leftWeight];
    restrict[right][0] = [node, rightWeight];
  });
  return { inject: restrict.map(([, centre]) => [centre]), restrict, prolong };
}

/**
 * Transfers between a grid and the next of `coarsenedGrids`, for `fields` fields in a `PlaneLayout`.
 * States are injected, and corrections are bilinear. Residuals go by the transpose of that, so the
 * equations must be integrals over the nodes' cells: multiplied by the cells' areas.
 */
export function tensorTransfer(
  runtime: Runtime,
  fine: TensorGrid,
  coarse: TensorGrid,
  fields: number,
): Transfer {
  const { arena } = runtime;
  const kernels = coreKernels(runtime);
  const [fineLayout, coarseLayout] = [fine, coarse].map(({ x, y }) => new PlaneLayout(x.length, y.length));
  const alongX = axisMaps(fine.x, coarse.x);
  const alongY = axisMaps(fine.y, coarse.y);

  function tables(kind: keyof typeof alongX, source: PlaneLayout, target: PlaneLayout) {
    const width = alongX[kind][0].length;
    const rows = arena.integers(fields * target.rows * width);
    const rowWeights = arena.doubles(rows.length);
    const places = arena.integers(width * target.stride);
    const placeWeights = arena.doubles(places.length);
    for (let term = 0; term < width; term++) {
      for (let row = 0; row < fields * target.rows; row++) {
        const entry = alongY[kind][row % target.rows][term];
        rows[row * width + term] = Math.floor(row / target.rows) * source.rows + entry[0];
        rowWeights[row * width + term] = entry[1];
      }
      for (let i = 0; i < target.columns; i++) {
        const entry = alongX[kind][i][term];
        places[term * target.stride + target.place(i)] = source.place(entry[0]);
        placeWeights[term * target.stride + target.place(i)] = entry[1];
      }
    }
    return {
      span: runtime.span(fields * target.rows, target.columns / 2),
      rows,
      rowWeights,
      places,
      placeWeights,
    };
  }

  const injection = tables('inject', fineLayout, coarseLayout);
  const restriction = tables('restrict', fineLayout, coarseLayout);
  const prolongation = tables('prolong', coarseLayout, fineLayout);
  return {
    restrictState(from, to) {
      const { span, rows, places, placeWeights } = injection;
      kernels.inject(span, from, fineLayout.stride, to, coarseLayout.stride, rows, places, placeWeights);
    },
    restrictResidual(from, to) {
      const { span, rows, rowWeights, places, placeWeights } = restriction;
      kernels.restrict(
        span,
        from,
        fineLayout.stride,
        to,
        coarseLayout.stride,
        rows,
        rowWeights,
        places,
        placeWeights,
      );
    },
    addCorrection(from, to) {
      const { span, rows, rowWeights, places, placeWeights } = prolongation;
      kernels.addProlonged(
        span,
        from,
        coarseLayout.stride,
        to,
        fineLayout.stride,
        rows,
        rowWeights,
        places,
        placeWeights,
      );
    },
  };
}
