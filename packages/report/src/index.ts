import { type Run, sampleCurves } from '@vcycle/core';
import { historyCsv, quantitiesCsv, samplesCsv, seriesCsv } from './csv';
import type { FileContent } from './file-content';
import { reportPage } from './page/page';
import { seriesFiles } from './series';
import { vtu } from './vtu';

export type { FileContent };
export { comparisonFiles } from './studies/comparison';
export { sweepFiles } from './studies/sweep';

/** The files that present a run, by name. Those that a run has nothing for are left out. */
export function reportFiles(run: Run): Map<string, FileContent> {
  const { plan, result, solution, history, series } = run;
  const curves = solution ? sampleCurves(plan, solution) : [];
  const files = new Map<string, FileContent>([
    ['report.html', () => [reportPage(run, curves)]],
    ['history.csv', () => [historyCsv(history)]],
    ['quantities.csv', () => [quantitiesCsv(result)]],
    ...seriesFiles(run),
  ]);
  if (solution) files.set('fields.vtu', () => vtu(solution, plan.fields));
  if (curves.length > 0) files.set('samples.csv', () => [samplesCsv(curves)]);
  if (series) files.set('series.csv', () => [seriesCsv(series)]);
  return files;
}
