import { cellCounts, type Discretisation, type Grid, type Problem, type Snapshot } from '@vcycle/core';
import { type Bearing, bearingOf } from './bearing';
import { Chart } from './chart';
import { possibleExtras } from '../solution/extras';
import { gradingFor } from './grid';
import type { ConformalOptions } from '../method';
import { type AnnulusSolution, annulusSolution } from '../solution/solution';
import { conformalBytes, conformalSystem } from '../solver/system';

interface SizedGrid extends Grid {
  /** Around and across. */
  readonly cells: readonly number[];
}

const FIRST_CELLS = [16, 8];

function sizedGrid(bearing: Bearing, cells: readonly number[]): SizedGrid {
  const [around, across] = cells;
  return {
    cells,
    label: `${around}×${across}`,
    spacing: (around * across) ** -0.5,
    unknowns: 2 * around * (across + 1),
    bytes: conformalBytes(bearing, around, across),
  };
}

export function conformalDiscretisation(
  problem: Problem,
  options: ConformalOptions,
): Discretisation<SizedGrid, AnnulusSolution> {
  const bearing = bearingOf(problem);
  const { cells: requested, grading: asked } = problem.solve;
  const grading = asked === 'uniform' ? { around: 0, across: 0 } : gradingFor(bearing);
  const restore = ({
    numbers: { share: reynoldsFraction, count, cells, around, across },
    arrays: { psi, omega, bernoulli },
  }: Snapshot) =>
    annulusSolution(new Chart(bearing, { around, across }, [count, cells]), {
      psi,
      omega,
      bernoulli,
      reynoldsFraction,
    });
  return {
    order: options.stencil === 5 ? 4 : 2,
    extras: possibleExtras(bearing),
    samples: {
      'pressure on the inner cylinder': { along: 'inner', fields: ['p'] },
      'pressure on the outer cylinder': { along: 'outer', fields: ['p'] },
    },
    requested: requested && sizedGrid(bearing, requested),
    grid(level) {
      const cells = cellCounts(level, FIRST_CELLS, requested);
      return cells && sizedGrid(bearing, cells);
    },
    open(runtime, { cells }, guess) {
      const isRequested = cells.every((count, k) => count === requested?.[k]);
      return conformalSystem(
        runtime,
        { chart: new Chart(bearing, grading, cells), guess, isRequested },
        options,
      );
    },
    restore,
    warmStart: ({ numbers, arrays }) =>
      restore({
        numbers: {
          ...numbers,
          share: numbers.reynolds < bearing.reynolds ? numbers.reynolds / bearing.reynolds : 1,
        },
        arrays,
      }),
  };
}
