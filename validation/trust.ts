// Writes docs/validation.md: the benchmarks, and how the bars fare on random flows.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { formatWithError, solve } from 'vcycle';
import { against, inProject, median } from '../bench/measure';
import { type Benchmark, BENCHMARKS } from './published';
import { type JudgedBar, randomStudy, type Study } from './random-study';
import { verdict } from './table';

const PAGE = inProject('docs/validation.md');
/** The page is kept as it is from this heading on. */
const KEPT = '## The physics of hp';

const table = ([head, ...rows]: string[][]) =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

export const BENCHMARK_HEADS = ['case', 'quantity', 'reference', 'method', 'value and bar', 'covers'];

export async function benchmarkRows(benchmarks: readonly Benchmark[]): Promise<string[][]> {
  const rows = [];
  for (const { name, source, input, set, values, methods } of benchmarks) {
    for (const [method, accuracy] of Object.entries(methods)) {
      const start = performance.now();
      const { status, quantities, unknowns } = await solve(input, { set, method, accuracy });
      process.stderr.write(
        `${name}, ${method}: ${status}, ${unknowns} unknowns, ${((performance.now() - start) / 1000).toFixed(1)} s\n`,
      );
      for (const [quantity, [known, within]] of Object.entries(values)) {
        const { value, error } = quantities[quantity];
        const covers = status === 'converged' && Math.abs((value ?? NaN) - known) <= (error ?? NaN) + within;
        const reference = `${known} ± ${within.toExponential()} (${source})`;
        rows.push([
          name,
          quantity,
          reference,
          `\`${method}\``,
          formatWithError(value, error),
          covers ? 'yes' : '**no**',
        ]);
      }
    }
  }
  return rows;
}

const missesOf = (bars: readonly JudgedBar[]) => bars.filter(({ ratio }) => ratio < 1);
const medianOf = (bars: readonly JudgedBar[]) => median(bars.map(({ ratio }) => ratio));

function studyText({ cases, judged, unjudged, failed }: Study): string {
  const row = (name: string, bars: readonly JudgedBar[]) => [
    name,
    `${bars.length}`,
    `${bars.filter(({ independent }) => independent).length}`,
    `${missesOf(bars).length}`,
    medianOf(bars).toFixed(1),
  ];
  const rows = [...new Set(judged.map(({ method }) => method))].sort().map((name) =>
    row(
      `\`${name}\``,
      judged.filter(({ method }) => method === name),
    ),
  );
  const remarks = [
    ...missesOf(judged).map(
      ({ description, ratio }) => `The error in ${description} is ${(1 / ratio).toFixed(2)} times its bar.`,
    ),
    ...failed.map((label) => `The solve of ${label} failed, and said so.`),
  ];
  return `${cases} laminar cases were drawn at random: boxes in any units, bearings, wavy channels, skewed cavities, heated boxes, obstacles,
steps, pulsing pipes and three-dimensional boxes. Each was solved to a random accuracy.

Each bar was then judged against a better solution, whose own bar is at most a third as wide. That solution is by another method if one can reach
it, and otherwise by the same method. For ${unjudged.length} bars there was no such solution.

${table([['method', 'bars', 'judged by another method', 'missed', 'median bar / error'], ...rows, row('all', judged)])}

${remarks.map((remark) => `- ${remark}`).join('\n')}`;
}

export async function trustPage(): Promise<void> {
  const rows = await benchmarkRows(BENCHMARKS);
  const study = await randomStudy();
  const page = `# Validation

This page checks vcycle's values and error bars against published results, exact solutions and random problems.
Each [method's page](methods.md) also compares it with its own paper, and [the page on error bars](error-bars.md#how-often-the-bars-hold)
has the random study of \`hp\`. \`npm run validate -- trust\` writes the next two sections.

## Benchmarks

A published value has an uncertainty of its own. The last column says whether the range of vcycle's error bar overlaps that of the reference.
In the table, psi is the strength of the main vortex, Nu the Nusselt number and Ra the Rayleigh number.

${table([BENCHMARK_HEADS, ...rows])}

## Random flows

${studyText(study)}

${KEPT}${readFileSync(PAGE, 'utf8').split(KEPT)[1]}`;
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  console.log(`\nWrote ${PAGE}`);
  const { judged } = study;
  verdict(
    rows.every((row) => row.at(-1) === 'yes'),
    'every bar covers its benchmark',
  );
  verdict(
    missesOf(judged).length <= 0.01 * judged.length,
    'the bar covers the truth in 99 % of random cases',
  );
  console.log(`\n  The median bar is ${against(medianOf(judged), '≤', 5)} times the error.`);
}
