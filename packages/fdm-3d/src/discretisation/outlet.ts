// The velocity through the outlet obeys (7) of Fuchs and Zhao (1984): the momentum equation with no streamwise
// diffusion, and one pressure gradient for the whole face, which (11), the balance of flow, sets.
// Without inertia, that is the developed profile. To the rest of a sweep, these velocities are boundary values.
import { sumOverRanks } from '@vcycle/core';
import type { CellBox } from './cell-box';
import type { DgsEquations } from './equations';
import { lengthOf, widthOf } from './line';
import { countOf, includes } from './parallel/partition';

export interface OutletEquation {
  /** The density in the outlet's equation. */
  density(): number;
  /** Takes from the outlet's residuals what the pressure gradient balances. */
  project(residuals: Float64Array): void;
  /** Makes the outflow right by adding a smooth profile. */
  balance(state: Float64Array): void;
  relax(state: Float64Array, rhs: Float64Array): void;
}

export function outletOf(equations: DgsEquations, { layout, kernels, box }: CellBox): OutletEquation {
  const { runtime, flow } = equations;
  const [columns, rows, last] = layout.cells;
  const [ones, areas, profile, residuals] = [0, 1, 2, 3].map(() => runtime.arena.doubles(layout.plane));
  const sum = runtime.arena.doubles(1);
  const here = includes(layout.owned[2], last);
  const ownRows = layout.ownCells(1);
  const [pairs, eachRow] = [layout.plane / 2, countOf(ownRows)].map((count) =>
    runtime.span(here ? count : 0, 0),
  );
  const first = 2 * layout.field + layout.offset(2, last);

  const [acrossX, acrossY] = [0, 1].map((axis) => {
    const line = layout.lines[axis];
    const [low, high] = [0, 1].map((end) => flow.faces[2 * axis + end].sticks);
    return line.centres.map(
      (at) => (low ? at : lengthOf(line) + at) * ((high ? 1 : 2) * lengthOf(line) - at),
    );
  });
  let [area, profileFlow] = [0, 0];
  for (let j = 1; j <= rows; j++) {
    for (let i = 1; i <= columns; i++) {
      const side = widthOf(layout.lines[0], i) * widthOf(layout.lines[1], j);
      area += side;
      profileFlow += side * (acrossX[i] * acrossY[j]);
      if (!includes(ownRows, j)) continue;
      const place = layout.offset(0, i) + layout.offset(1, j);
      ones[place] = 1;
      areas[place] = side;
      profile[place] = acrossX[i] * acrossY[j];
    }
  }

  function sumOf(values: Float64Array, start: number, weights: Float64Array): number {
    kernels.sumPlane(pairs, values, start, weights, sum);
    return sumOverRanks(layout.partition?.communicator, sum[0]);
  }
  const density = () => (flow.outlet?.condition === 'parabolic' ? equations.density : 0);

  function balance(state: Float64Array): void {
    kernels.addToPlane(
      pairs,
      state,
      first,
      profile,
      (equations.outflow - sumOf(state, first, areas)) / profileFlow,
    );
  }

  return {
    density,
    balance,
    project(out) {
      kernels.addToPlane(pairs, out, first, areas, -sumOf(out, first, ones) / area);
    },
    relax(state, rhs) {
      const { rate, upwinding } = equations;
      if (columns * rows > 1) {
        kernels.outletResidual(eachRow, box, state, rhs, residuals, density(), rate, upwinding);
        const drop = -sumOf(residuals, 0, ones) / area;
        for (const colour of [0, 1])
          kernels.relaxOutlet(eachRow, box, colour, state, rhs, density(), rate, upwinding, drop);
      }
      balance(state);
    },
  };
}
