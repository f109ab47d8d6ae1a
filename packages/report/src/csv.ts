import type { HistoryRow, Result, SampledCurve, Series } from '@vcycle/core';

type CsvCell = string | number | null | undefined;

function cell(value: CsvCell): string {
  if (typeof value !== 'string') return Number.isFinite(value) ? String(value) : '';
  // A spreadsheet runs a cell that starts like a formula, unless an apostrophe marks it as text.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csv(rows: CsvCell[][]): string {
  return rows.map((row) => `${row.map(cell).join()}\n`).join('');
}

export function historyCsv(history: readonly HistoryRow[]): string {
  const timed = history.some(({ time }) => time !== undefined);
  const rows = history.map(({ grid, iteration, residual, continuation = 1, time }) => [
    grid.replaceAll('×', 'x'),
    iteration,
    residual,
    continuation,
    ...(timed ? [time] : []),
  ]);
  return csv([['grid', 'iteration', 'residual', 'continuation', ...(timed ? ['time'] : [])], ...rows]);
}

export function seriesCsv({ times, quantities }: Series): string {
  const columns = [...quantities.values()];
  return csv([
    ['time', ...quantities.keys()],
    ...times.map((time, k) => [time, ...columns.map((values) => values[k])]),
  ]);
}

export function quantitiesCsv({ quantities, status }: Result): string {
  const rows = Object.entries(quantities).map(([name, { value, error, order }]) => [
    name,
    value,
    error,
    order,
    status,
  ]);
  return csv([['quantity', 'value', 'error', 'order', 'status'], ...rows]);
}

export function samplesCsv(curves: readonly SampledCurve[]): string {
  const fields = [...new Set(curves.flatMap(({ values }) => [...values.keys()]))];
  const rows = curves.flatMap(({ name, distance, points, values }) =>
    points.map((point, k) => [name, distance[k], ...point, ...fields.map((field) => values.get(field)?.[k])]),
  );
  return csv([
    ['sample', 'distance', ...['x', 'y', 'z'].slice(0, curves[0].points[0].length), ...fields],
    ...rows,
  ]);
}
