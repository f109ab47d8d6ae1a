import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lossOf } from '../src/slurm/endings';
import { nextRun } from '../src/sweep/workers';
import { combinations, parseVariation, type SweepPoint } from '../src/sweep/points';
import { readTable } from '../src/sweep/table';

const valuesOf = (points: SweepPoint[]) => points.map(({ values }) => values.map(([, value]) => value));
const table = (text: string, encoding: BufferEncoding = 'utf8') =>
  valuesOf(readTable(Buffer.from(text, encoding), 'runs.csv'));

describe('--vary', () => {
  it.each<[string, unknown[]]>([
    ['Re=100, 4e2,1/3', [100, 400, '1/3']],
    ['a=-0.3:0.3:0.1', [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
    ['a=5:0:-2,7', [5, 3, 1, 7]],
    [
      'solve.cells=[8,8],[16, 16]',
      [
        [8, 8],
        [16, 16],
      ],
    ],
    ['title="a, b",max(1, 2)', ['a, b', 'max(1, 2)']],
  ])('reads %s', (text, values) => {
    expect(valuesOf(parseVariation(text)).flat()).toEqual(values);
  });

  it.each([
    ['Re', /NAME=VALUES/],
    ['Re=1,,2', /empty value/],
    ['Re=1,000', /part of a number/],
    ['Re=1:5', /needs a step/],
    ['Re=5:1:1', /never lead/],
    ['Re=1:1:0', /never lead/],
    ['Re=0:1:1e-9', /limit/],
  ])('refuses %s', (text, message) => {
    expect(() => parseVariation(text)).toThrow(message);
  });

  it('combines lists with the last varying fastest, and takes a name once', () => {
    expect(valuesOf(combinations(['a=1,2', 'b=3,4'].map(parseVariation))).join(' ')).toBe('1,3 1,4 2,3 2,4');
    expect(() => combinations(['a=1', 'a=2'].map(parseVariation))).toThrow(/twice/);
  });
});

describe('--table', () => {
  it('reads the same numbers however a spreadsheet saves them', () => {
    const number = fc.integer({ min: -1e6, max: 1e6 }).map((hundredths) => hundredths / 100);
    const style = fc.record({
      separator: fc.constantFrom(',', ';', '\t'),
      mark: fc.constantFrom('.', ','),
      ending: fc.constantFrom('\n', '\r\n', '\r'),
      encoding: fc.constantFrom<BufferEncoding>('utf8', 'utf16le'),
      opening: fc.constantFrom('', '\uFEFF'),
      quoted: fc.boolean(),
      padded: fc.boolean(),
    });
    fc.assert(
      fc.property(fc.array(fc.tuple(number, number), { minLength: 1 }), style, (rows, how) => {
        const cell = (value: unknown) => {
          const text = String(value).replace('.', how.mark);
          return how.quoted || text.includes(how.separator) ? `"${text}"` : text;
        };
        const lines = [['a', 'b'], ...rows, ...(how.padded ? [['', '']] : [])].map((row) =>
          [...row.map(cell), ...(how.padded ? [''] : [])].join(how.separator),
        );
        expect(table(how.opening + lines.join(how.ending), how.encoding)).toEqual(rows);
      }),
      { seed: 11 },
    );
  });

  it('reads a named separator, and one column with decimal commas', () => {
    expect(table('sep=|\na|b\n1|[2, 3]\n')).toEqual([[1, [2, 3]]]);
    expect(table('a\n0,5\n1,5E+02\n')).toEqual([[0.5], [150]]);
  });

  it.each([
    ['a,b\n1,\n', /runs.csv:2: b: has no value/],
    ['a,b\n\n1,2,5\n', /runs.csv:3: column 3 has a value/],
    ['a,b\n"1,000",2\n', /decimals or for thousands/],
    ['a;b\n1.000;2\n', /decimals or for thousands/],
    ['a\n1,000\n', /decimals or for thousands/],
    ['a,b\n"1,2\n', /not valid CSV/],
    ['a,b\n', /no runs/],
    ['a,b\n#DIV/0!,2\n3,4\n', /runs.csv:2: a: #DIV.0! is not a value/],
    ['a;b\n1;#NV\n', /runs.csv:2: b: #NV is not a value/],
  ])('refuses %j', (text, message) => {
    expect(() => table(text)).toThrow(message);
  });
});

it('gives a worker the next run, or else the middle of the longest free range', () => {
  const taken = (pattern: string) => Array.from(pattern, (sign) => sign === 'x');
  expect([
    nextRun(taken('x...'), 0),
    nextRun(taken('xx.x....'), 0),
    nextRun(taken('.xx'), 2),
    nextRun(taken('xx'), 1),
  ]).toEqual([1, 6, 0, undefined]);
});

it.each([
  ['OUT_OF_MEMORY', '', 'out-of-memory'],
  [undefined, 'error: Detected 1 oom_kill event in StepId=7.batch', 'out-of-memory'],
  [undefined, '*** JOB 7 ON n1 CANCELLED AT 2020-01-01T00:00:00 DUE TO TIME LIMIT ***', 'timed-out'],
  [undefined, '*** JOB 7 ON n1 CANCELLED AT 2020-01-01T00:00:00 ***', 'cancelled'],
  [undefined, undefined, 'cancelled'],
  ['NODE_FAIL', '*** JOB 7 ON n1 CANCELLED AT 2020-01-01T00:00:00 DUE TO NODE FAILURE ***', 'failed'],
])('knows from the state %s and the log "%s" that a job was %s', (state, log, cause) => {
  expect(lossOf(state, log, '7_0.log').cause).toBe(cause);
});
