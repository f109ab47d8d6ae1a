import { formatWithError, type Result, withThousands } from '@vcycle/core';
import { coloursFor, printable } from './text';

/** The quantities, each to the digits that its bar supports, under a line that says how the run ended. */
export function summary({ status, method, unknowns, seconds, quantities, extras, grids }: Result): string {
  const { bold, dim, green, red } = coloursFor(process.stdout);
  const finest = grids.at(-1);
  const how = finest
    ? `${method}, ${finest.grid} grid, ${withThousands(unknowns)} unknowns`
    : `${method}, no grid solved`;
  const headline = status === 'converged' ? green(status) : red(status.replaceAll('-', ' ').toUpperCase());
  const figures = [
    ...Object.entries(quantities),
    ...Object.entries(extras ?? {}).filter(([, { value }]) => value !== null),
  ];
  const width = Math.max(...figures.map(([name]) => name.length));
  const lines = figures.map(([name, { value, error, at, note }]) => {
    const remark = note
      ? `no error bar: ${note}`
      : at && `at (${at.map((coordinate) => Number(coordinate.toPrecision(4))).join(', ')})`;
    return `  ${printable(name).padEnd(width)} = ${bold(formatWithError(value, error))}${remark ? `  ${dim(printable(remark))}` : ''}\n`;
  });
  return `${headline}: ${how}, ${seconds.toFixed(2)} s\n${lines.join('')}`;
}
