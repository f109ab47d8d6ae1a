// The linear operator L on every level: Newton's linearisation, with upwind convection. Its smoothers solve for ψ and
// ω along whole grid lines, first those along x and then those along y.
import { type GridHierarchy, onOneThread, type TensorGrid, tensorTransfer } from '@vcycle/core';
import { type VorticityLevel, vorticityLevel } from '../../box/level';
import { type Lines, linesOf, wallEquations, type WallFormula } from '../discretisation/lines';

export interface LinearisedHierarchy extends GridHierarchy {
  /** Makes L that of the flow `state`. The finest level reads it in place, so it must not change meanwhile. */
  freeze(state: Float64Array): void;
}

export interface LinearisedSettings {
  /** Finest first. */
  readonly grids: readonly TensorGrid[];
  readonly wallFormula: WallFormula;
  /** If set, lines are relaxed in their natural order with this factor (SOR). Otherwise alternate lines are, in full. */
  readonly relaxation?: number;
}

function linearisedLevel(
  level: VorticityLevel,
  { wallFormula, relaxation }: LinearisedSettings,
  flow: () => Float64Array,
  scratch: Float64Array,
) {
  const { kernels, convection } = level;
  const { plane } = level.layout;
  const directions = linesOf(level, wallFormula);
  const walls = wallEquations(level, directions, wallFormula);

  function relax({ groups, shape, orientation }: Lines, state: Float64Array, rhs: Float64Array): void {
    const signed = (orientation * convection.reynolds) / 4;
    if (relaxation === undefined) {
      for (let colour = 2; colour > 0; colour--)
        kernels.relaxLines(groups, ...shape, colour, plane, signed, flow(), state, rhs, scratch);
      return;
    }
    const [along, across, last, lines] = shape;
    const inner = onOneThread(lines - 1);
    kernels.relaxLinesInOrder(
      inner,
      along,
      across,
      last,
      relaxation,
      plane,
      signed,
      flow(),
      state,
      rhs,
      scratch,
    );
  }

  return {
    operator: {
      size: 2 * plane,
      residual(state: Float64Array, rhs: Float64Array, out: Float64Array) {
        const [{ groups, shape }] = directions;
        kernels.lineResidual(groups, ...shape, plane, convection.reynolds / 4, flow(), state, rhs, out);
        walls(state, rhs, out);
      },
    },
    smoother: {
      smooth(state: Float64Array, rhs: Float64Array, sweeps: number) {
        walls(state, rhs);
        for (let pass = 0; pass < 2 * sweeps; pass++) {
          relax(directions[pass % 2], state, rhs);
          walls(state, rhs);
        }
      },
    },
  };
}

export function linearisedHierarchy(
  finest: VorticityLevel,
  settings: LinearisedSettings,
): LinearisedHierarchy {
  const { runtime, sticks, convection, layout } = finest;
  const { grids } = settings;
  const coarser = grids.slice(1).map((grid) => vorticityLevel(runtime, grid, sticks, convection));
  const transfers = coarser.map(({ grid }, k) => tensorTransfer(runtime, grids[k], grid, 2));
  const scratch = runtime.arena.doubles(3 * (layout.columns + 3) * (layout.rows + 3));
  const flows = [scratch, ...coarser.map((level) => runtime.arena.doubles(2 * level.layout.plane))];
  return {
    levels: [finest, ...coarser].map((level, k) => linearisedLevel(level, settings, () => flows[k], scratch)),
    transfers,
    freeze(state) {
      flows[0] = state;
      transfers.forEach((transfer, k) => {
        transfer.restrictState(flows[k], flows[k + 1]);
      });
    },
  };
}
