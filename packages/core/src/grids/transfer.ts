import type { Runtime } from '../runtime/runtime';
import { coreKernels } from '../runtime/vectors';
import type { Transfer } from '../solvers/roles';
import type { TensorGrid } from './coarsening';
import { PlaneLayout } from './layout';
import type { Axis } from './stencils';

/** For each target node of an axis in turn, `width` source nodes and their weights. */
interface AxisMap {
  readonly width: number;
  readonly nodes: number[];
  readonly weights: number[];
}

function axisMaps(fine: Axis, coarse: Axis): Record<'inject' | 'restrict' | 'prolong', AxisMap> {
  const [inject, prolong, restrict] = [1, 2, 3].map((width): AxisMap => ({ width, nodes: [], weights: [] }));
  for (let node = 0, next = 0; node < fine.length; node++) {
    if (fine[node] === coarse[next]) {
      inject.nodes.push(node);
      inject.weights.push(1);
      prolong.nodes.push(next, next);
      prolong.weights.push(1, 0);
      next++;
    } else {
      const weight = (fine[node] - coarse[next - 1]) / (coarse[next] - coarse[next - 1]);
      prolong.nodes.push(next - 1, next);
      prolong.weights.push(1 - weight, weight);
    }
  }
  for (let k = 0; k < coarse.length; k++) {
    const node = inject.nodes[k];
    const droppedBefore = k > 0 && inject.nodes[k - 1] < node - 1;
    const droppedAfter = k < coarse.length - 1 && inject.nodes[k + 1] > node + 1;
    restrict.nodes.push(droppedBefore ? node - 1 : node, node, droppedAfter ? node + 1 : node);
    restrict.weights.push(
      droppedBefore ? prolong.weights[2 * node - 1] : 0,
      1,
      droppedAfter ? prolong.weights[2 * node + 2] : 0,
    );
  }
  return { inject, restrict, prolong };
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
  const mapsX = axisMaps(fine.x, coarse.x);
  const mapsY = axisMaps(fine.y, coarse.y);

  function tables(kind: keyof typeof mapsX, source: PlaneLayout, target: PlaneLayout) {
    const { width, nodes, weights } = mapsX[kind];
    const places = arena.integers(width * target.stride);
    const placeWeights = arena.doubles(places.length);
    for (let entry = 0; entry < nodes.length; entry++) {
      const term = entry % width;
      const slot = term * target.stride + target.place((entry - term) / width);
      places[slot] = source.place(nodes[entry]);
      placeWeights[slot] = weights[entry];
    }
    const rows = arena.integers(fields * target.rows * width);
    const rowWeights = arena.doubles(rows.length);
    for (let field = 0; field < fields; field++) {
      rows.set(
        mapsY[kind].nodes.map((row) => field * source.rows + row),
        field * target.rows * width,
      );
      rowWeights.set(mapsY[kind].weights, field * target.rows * width);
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
