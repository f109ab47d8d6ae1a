import {
  type CountedGrid,
  countedGrid,
  countedSequence,
  type Discretisation,
  type Problem,
  type Snapshot,
} from '@vcycle/core';
import type { ConformalOptions } from '../options';
import { possibleExtras } from '../solution/extras';
import { type AnnulusSolution, annulusSolution } from '../solution/solution';
import { conformalBytes, conformalSystem } from '../solver/system';
import { type Bearing, bearingOf } from './bearing';
import { AnnulusChart } from './chart';
import { gradingFor, paperGrading } from './grid';

/** Around and across. */
const FIRST_CELLS = [16, 8];

function restoreSolution(bearing: Bearing, { numbers, arrays }: Snapshot): AnnulusSolution {
  const { around, across, legendre, count, cells } = numbers;
  const { psi, omega, bernoulli } = arrays;
  const chart = new AnnulusChart(bearing, { around, across, legendre: legendre === 1 }, [count, cells]);
  return annulusSolution(chart, { psi, omega, bernoulli, reynoldsFraction: numbers.share });
}

function paperNote({ solve }: Problem): string {
  const start = solve.cells
    ? 'The last grid starts from Stokes flow.'
    : 'Each grid starts from the one before.';
  return `The iteration is that of Chou (2000), with no acceleration. ${start}`;
}

export function conformalDiscretisation(
  problem: Problem,
  options: ConformalOptions,
): Discretisation<CountedGrid, AnnulusSolution> {
  const bearing = bearingOf(problem);
  const graded = options.grid === 'paper' ? paperGrading(bearing) : gradingFor(bearing);
  const grading = problem.solve.grading === 'uniform' ? { around: 0, across: 0 } : graded;
  const isPaper = options.iteration === 'paper';
  const sequence = countedSequence(FIRST_CELLS, problem.solve.cells, ([around, across]) =>
    countedGrid([around, across], {
      unknowns: 2 * around * (across + 1),
      bytes: conformalBytes(bearing, around, across),
    }),
  );
  const { requested } = sequence;
  return {
    ...sequence,
    order: options.stencil === 5 ? 4 : 2,
    notes: isPaper ? [paperNote(problem)] : [],
    extras: possibleExtras(bearing),
    samples: {
      'pressure on the inner cylinder': { along: 'inner', fields: ['p'] },
      'pressure on the outer cylinder': { along: 'outer', fields: ['p'] },
    },
    open(runtime, { counts, spacing }, given) {
      const chart = new AnnulusChart(bearing, grading, counts);
      const isRequested = spacing === requested?.spacing;
      // A guess on this very grid is an interrupted solve, or the solution at another Reynolds number.
      const guess = isPaper && isRequested && given?.chart.count !== chart.count ? undefined : given;
      return conformalSystem(runtime, { chart, guess, isRequested }, options);
    },
    restore: (snapshot) => restoreSolution(bearing, snapshot),
    warmStart({ numbers, arrays }) {
      const fraction = numbers.reynolds < bearing.reynolds ? numbers.reynolds / bearing.reynolds : 1;
      return restoreSolution(bearing, { numbers: { ...numbers, share: fraction }, arrays });
    },
  };
}
