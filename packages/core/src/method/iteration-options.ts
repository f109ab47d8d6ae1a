// The two options by which a method that follows a paper offers that paper's own iteration.
import type { Problem } from '../case/problem';
import type { Diagnostic } from '../input-error';
import type { GridReport, Method } from './method';

export type IterationOptions = Readonly<{ iteration: 'tuned' | 'paper'; accelerate: boolean }>;

export const ITERATION_OPTIONS: Method<IterationOptions>['options'] = {
  iteration: {
    description:
      "tuned is the fastest iteration that was found; paper is the paper's own, to compare with it",
    default: 'tuned',
    allowed: ['tuned', 'paper'],
  },
  accelerate: {
    description:
      "Whether the tuned iteration combines its steps by Anderson acceleration. The paper's never does",
    default: true,
    allowed: [true, false],
  },
};

/** Refuses a case that asks for the paper's iteration and for acceleration, or gives `paperOnly` options without it. */
export function iterationRefusal(
  { solve, diagnose }: Problem,
  { iteration }: IterationOptions,
  paperOnly: readonly string[] = [],
): Diagnostic | undefined {
  if (iteration === 'paper')
    return solve.options.accelerate === true
      ? diagnose(
          ['solve', 'options', 'accelerate'],
          "the paper's iteration has no acceleration",
          'Remove this option, or give iteration: tuned.',
        )
      : undefined;
  const unused = paperOnly.find((name) => name in solve.options);
  return unused === undefined
    ? undefined
    : diagnose(
        ['solve', 'options', unused],
        "only the paper's iteration has this option",
        'Remove it, or add iteration: paper.',
      );
}

/** Says, where the paper's iteration has failed, that it was that one. Core's own message would speak of retries. */
export function withPaperFailure<Report extends GridReport>(report: Report): Report {
  if (report.reason !== 'stalled' && report.reason !== 'diverged') return report;
  const message = `The paper's iteration ${report.reason}. It has none of the safeguards of the default: remove iteration: paper, or try a finer grid or a lower Reynolds number.`;
  return { ...report, message };
}
