// A table of runs, as a spreadsheet in any locale saves it.
import { decodeText, InputError, parseOverride } from '@vcycle/core';
import { CsvError, parse } from 'csv-parse/sync';
import type { SweepPoint } from './points';

const DECIMAL_COMMA = /^[-+]?\d*,\d+(e[-+]?\d+)?$/i;
/** A number whose marks may group its thousands. */
const GROUPED = /^[-+]?[1-9]\d{0,2}(?:([,.])\d{3})+(?:[,.]\d+)?$/;

/** What a spreadsheet writes for a formula that failed, in any language. It would pass for a comment. */
const FAILED_FORMULA = /^(#[^\s,;]+[!?]|#N\/?[AVD])(?=[\t,;]|$)/gm;

interface TableRow {
  readonly record: string[];
  readonly info: { readonly lines: number };
}

/** Excel may name the separator in a first line. A single column shows none, and may still have decimal commas. */
function layoutOf(text: string): { separator: string | undefined; firstLine: number } {
  const named = /^sep=(.)\n/.exec(text)?.[1];
  const header = /^(?!#).*\S.*$/m.exec(text)?.[0] ?? '';
  return { separator: named ?? /[,;\t]/.exec(header.replace(/"[^"]*"/g, ''))?.[0], firstLine: named ? 2 : 1 };
}

function rowsOf(text: string, file: string): TableRow[] {
  const { separator = ';', firstLine } = layoutOf(text);
  try {
    const rows = parse(text.replace(FAILED_FORMULA, '"$1"'), {
      delimiter: separator,
      from_line: firstLine,
      info: true,
      trim: true,
      comment: '#',
      comment_no_infix: true,
      relax_column_count: true,
    }) as unknown as TableRow[];
    return rows.filter(({ record }) => record.some((cell) => cell.trim() !== ''));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const suggestion = 'Check the quotes here. Save a workbook as CSV first.';
    throw new InputError({ file, line: Number(error.lines), message: 'this is not valid CSV', suggestion });
  }
}

export function readTable(content: Uint8Array, file: string): SweepPoint[] {
  const text = decodeText(content);
  if (text.startsWith('PK\x03\x04'))
    throw new InputError({ file, message: 'is a workbook', suggestion: 'Save it as CSV.' });
  const rows = rowsOf(text, file);
  if (rows.length < 2)
    throw new InputError({
      file,
      message: 'has no runs',
      suggestion: 'Put the names in the first row, and a run in each row below.',
    });
  const names = rows[0].record.map((name) => name.trim());
  // Where semicolons separate the cells, a comma is the decimal mark. Elsewhere a point is.
  const groupingMark = layoutOf(text).separator === ';' ? '.' : ',';

  function valueOf(name: string, written: string, line: number): unknown {
    const refuse = (message: string, suggestion?: string) =>
      new InputError({ file, line, key: name, message, suggestion });
    const cell = written.trim().replace(/^−/, '-');
    if (cell === '') throw refuse('has no value', 'Fill in every cell.');
    if (cell.startsWith('#')) throw refuse(`${cell} is not a value`, 'Mend the formula in the spreadsheet.');
    const marks = GROUPED.test(cell) ? cell.replace(/[^,.]/g, '') : '';
    if (marks.length > 1 || marks === groupingMark)
      throw refuse(
        `in ${cell}, a mark may be for decimals or for thousands`,
        'Write the number with no grouping, or with one more decimal.',
      );
    try {
      return parseOverride(`value=${DECIMAL_COMMA.test(cell) ? cell.replace(',', '.') : cell}`)[1];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw refuse(error.diagnostics[0].message, error.diagnostics[0].suggestion);
    }
  }

  return rows.slice(1).map(({ record, info: { lines: line } }) => {
    const stray = record.findIndex((cell, column) => cell.trim() !== '' && !names.at(column));
    if (stray >= 0)
      throw new InputError({
        file,
        line,
        message: `column ${stray + 1} has a value, and no name in the first row`,
        suggestion: 'If that is from a decimal comma, write a point or quote the number.',
      });
    const values = names.flatMap((name, column) =>
      name === '' ? [] : [[name, valueOf(name, record.at(column) ?? '', line)] as const],
    );
    return { values, row: `${file}:${line}` };
  });
}
