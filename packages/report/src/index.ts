import { type Run, sampleCurves } from '@vcycle/core';
import { historyCsv, quantitiesCsv, samplesCsv, seriesCsv } from './csv';
import { cellErrorsOf } from './errors/places';
import type { FileContent } from './file-content';
import { reportPage } from './page/page';
import { fieldFiles } from './pieces';
import { seriesFiles } from './series';
import { boundaryVtu } from './solid/boundary-file';

export type { FileContent };
export { type Comparison, comparisonFiles } from './studies/comparison';
export { type Sweep, sweepFiles } from './studies/sweep';
export type { StudyRun } from './studies/runs';

/**
 * The files that present a run, by name. Those that a run has nothing for are left out. Ranks that share the solution
 * must call this together: those in `pieces/` are each rank's own, and the others are the same on all.
 */
export function reportFiles(run: Run): Map<string, FileContent> {
  const { plan, result, solution, history, series } = run;
  const curves = solution ? sampleCurves(plan, solution) : [];
  // The page reads fields, which a rank cannot do later on its own.
  const page = solution?.split && reportPage(run, curves);
  const files = new Map<string, FileContent>([
    ['report.html', () => [page ?? reportPage(run, curves)]],
    ['history.csv', () => [historyCsv(history)]],
    ['quantities.csv', () => [quantitiesCsv(result)]],
    ...seriesFiles(run),
    ...(solution ? fieldFiles(solution, plan.fields, () => cellErrorsOf(run)) : []),
  ]);
  if (solution?.nodalTraction && plan.problem.dimensions === 3)
    files.set('boundaries.vtu', () => boundaryVtu(solution, plan));
  if (curves.length > 0) files.set('samples.csv', () => [samplesCsv(curves)]);
  if (series) files.set('series.csv', () => [seriesCsv(series)]);
  return files;
}
