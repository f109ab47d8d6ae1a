// Which blocks of a level's Jacobian are stored, beside the diagonal.
import type { Arena } from '@vcycle/core';
import type { EdgeLayout } from './levels/layout';

/** Rows as in `EdgeLayout`: with no diagonal, and ending in the entry for the next node of the line. */
export interface JacobianPattern extends Pick<EdgeLayout, 'rowStarts' | 'columns' | 'transposes'> {
  /** Set if it has only the lines: for each entry of the layout, its entry here, or −1. */
  readonly places?: Int32Array;
}

/** Linear cycles multiply by the whole Jacobian. FAS needs only its block tridiagonal part along the lines. */
export function jacobianPattern(
  arena: Arena,
  layout: EdgeLayout,
  multigrid: 'linear' | 'fas',
): JacobianPattern {
  if (multigrid === 'linear') return layout;
  const { count, lineStarts } = layout;
  const entries = 2 * (count - (lineStarts.length - 1));
  const [rowStarts, columns, transposes] = [count + 1, entries, entries].map((size) => arena.integers(size));
  const places = arena.integers(layout.columns.length).fill(-1);
  for (let line = 0, filled = 0; line + 1 < lineStarts.length; line++) {
    for (let node = lineStarts[line]; node + 1 < lineStarts[line + 1]; node++, filled += 2) {
      const ahead = layout.rowStarts[node + 1] - 1;
      places[ahead] = transposes[filled + 1] = filled;
      places[layout.transposes[ahead]] = transposes[filled] = filled + 1;
      columns[filled] = node + 1;
      columns[filled + 1] = node;
      rowStarts[node + 1] = filled + 1;
    }
    rowStarts[lineStarts[line + 1]] = filled;
  }
  return { rowStarts, columns, transposes, places };
}
