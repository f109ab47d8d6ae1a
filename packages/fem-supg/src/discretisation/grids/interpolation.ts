// Interpolation between spaces. They are nested but for green cells and curved sides, so it is by nodal values.
import { type Interpolation, type Runtime, sparseTransfer, type Transfer } from '@vcycle/core';
import { HALFWAY_WEIGHTS, type Refined, type Triangulation } from '@vcycle/mesh/triangles';
import type { Constraints } from '../boundary/constraints';
import type { Space } from '../space';

export const isRefined = (mesh: Triangulation): mesh is Refined => 'coarser' in mesh;

/** For each middle node, the slot of `cells` in which some cell has it. */
export function slotsOfMiddles({ points, cells }: Triangulation): Int32Array {
  const slots = new Int32Array(points.length / 2).fill(-1);
  for (let slot = 3; slot < cells.length; slot += slot % 6 === 5 ? 4 : 1) slots[cells[slot]] = slot;
  return slots;
}

/**
 * From a linear space to a quadratic one on the same mesh, or from either to its like on the next finer mesh. A
 * fine dof's node is a node of the coarse space, or the middle of a linear side, or new.
 */
export function interpolationBetween(coarse: Space, fine: Space): Interpolation {
  const { cells } = coarse.mesh;
  const known = coarse.dofs.length;
  const slots = coarse.degree === 1 ? slotsOfMiddles(coarse.mesh) : undefined;
  const origins = isRefined(fine.mesh) ? fine.mesh.origins : undefined;
  const rowStarts = new Int32Array(fine.count + 1);
  const most = (slots ? 2 : 5) * fine.count;
  const [columns, weights] = [new Int32Array(most), new Float64Array(most)];
  let filled = 0;
  function add(node: number, weight: number): void {
    columns[filled] = coarse.dofs[node];
    weights[filled++] = weight;
  }

  for (let dof = 0; dof < fine.count; rowStarts[++dof] = filled) {
    const node = fine.nodes[dof];
    if (node < known && coarse.dofs[node] >= 0) {
      add(node, 1);
    } else if (slots) {
      add(cells[slots[node] - 3], 0.5);
      add(cells[slots[node] - (slots[node] % 6 === 5 ? 5 : 2)], 0.5);
    } else if (origins) {
      const origin = origins[node - known];
      const halfway = HALFWAY_WEIGHTS[origin % 36];
      for (let k = 0; k < 6; k++)
        if (halfway[k] !== 0) add(cells[(origin - (origin % 36)) / 6 + k], halfway[k]);
    }
  }
  return {
    rowStarts,
    columns: columns.subarray(0, filled),
    weights: weights.subarray(0, filled),
    coarseCount: coarse.count,
  };
}

/** Transfers of the flow that leave what the boundary fixes alone. An aggregated level has no constraints of its own. */
export function flowTransfer(
  runtime: Runtime,
  interpolation: Interpolation,
  fine: Constraints | undefined,
  coarse: Constraints | undefined,
): Transfer {
  const plain = sparseTransfer(runtime, interpolation, { components: 3, states: true });
  return {
    restrictState: (state, out) => {
      plain.restrictState(state, out);
    },
    restrictResidual(residual, out) {
      plain.restrictResidual(residual, out);
      coarse?.project(out);
    },
    addCorrection(correction, state) {
      const add = () => {
        plain.addCorrection(correction, state);
      };
      if (fine) fine.holding(state, add);
      else add();
    },
  };
}
