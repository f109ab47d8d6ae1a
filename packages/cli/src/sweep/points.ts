// The runs that `--vary` and `--table` ask for.
import { InputError, type Override, parseOverride, withThousands } from '@vcycle/core';

export const MOST_RUNS = 100_000;

/** The values of one run. */
export interface SweepPoint {
  readonly values: readonly Override[];
  /** The file and line of its row, if a table gave it. */
  readonly row?: string;
}

const NUMBER = String.raw`\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*`;
const RANGE = new RegExp(`^${NUMBER}:${NUMBER}(?::${NUMBER})?$`, 'i');

const tooMany = (count: number) =>
  `gives ${withThousands(count)} runs, and the limit is ${withThousands(MOST_RUNS)}`;

/** Splits at the commas that are outside brackets and quotes. */
function listItems(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:\\.|[^"\\])*"|'[^']*'|./gs)) {
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    if (token === ',' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim());
}

/** Reads NAME=a,b,c, where each value is YAML or a range, from:to:step. */
export function parseVariation(text: string): SweepPoint[] {
  const equals = text.indexOf('=');
  const name = text.slice(0, Math.max(0, equals)).trim();
  const refuse = (
    message: string,
    suggestion = 'For example: --vary Re=100,400,1000 or --vary Re=100:1000:100',
  ) => new InputError({ key: `--vary ${text}`, message, suggestion });
  if (name === '') throw refuse('is not of the form NAME=VALUES');

  function range(from: number, to: number, step: number): number[] {
    if (Number.isNaN(step)) throw refuse('a range needs a step');
    const steps = (to - from) / step;
    if (!(steps >= 0) || step === 0) throw refuse(`steps of ${step} never lead from ${from} to ${to}`);
    const count = Math.floor(steps + 1e-9) + 1;
    if (count > MOST_RUNS) throw refuse(tooMany(count));
    // So that 0.1 + 2 × 0.1 is 0.3, and −0.3 + 3 × 0.1 is 0.
    const tidy = (value: number) =>
      Math.abs(value) < 1e-9 * Math.abs(step) ? 0 : Number(value.toPrecision(14));
    return Array.from({ length: count }, (_, k) => tidy(from + k * step));
  }

  const values = listItems(text.slice(equals + 1)).flatMap((item) => {
    if (item === '') throw refuse('has an empty value');
    if (/^0\d/.test(item))
      throw refuse(
        `${item} looks like a part of a number`,
        'Commas separate the values, so write 1000 and 0.05 without one.',
      );
    const bounds = RANGE.exec(item);
    return bounds
      ? range(Number(bounds[1]), Number(bounds[2]), Number(bounds[3]))
      : [parseOverride(`${name}=${item}`)[1]];
  });
  return values.map((value) => ({ values: [[name, value]] }));
}

/** Every combination of one point from each list. The last list varies fastest. */
export function combinations(lists: readonly (readonly SweepPoint[])[]): SweepPoint[] {
  const names = lists.flatMap(([first]) => first.values.map(([name]) => name.replace(/^parameters\./, '')));
  const repeated = names.find((name, k) => names.indexOf(name) < k);
  if (repeated !== undefined)
    throw new InputError({
      key: repeated,
      message: 'is varied twice',
      suggestion: 'Give all its values in one list.',
    });
  const count = lists.reduce((product, list) => product * list.length, 1);
  if (count > MOST_RUNS) throw new InputError({ message: `The sweep ${tooMany(count)}.` });
  return lists.reduce<SweepPoint[]>(
    (points, list) =>
      points.flatMap((point) =>
        list.map((more) => ({ values: [...point.values, ...more.values], row: point.row ?? more.row })),
      ),
    [{ values: [] }],
  );
}

export const valueText = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));

export const describePoint = ({ values }: SweepPoint) =>
  values.map(([name, value]) => `${name} = ${valueText(value)}`).join(', ');
