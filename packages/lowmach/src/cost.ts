// The time that a case is expected to take, fitted to cavities, channels and the room.
import type { Boundary, Problem } from '@vcycle/core';
import { degreeFor, fixedCells, type LowMachOptions, pressureDegree } from './options';

const START_SECONDS = 0.1;
/** For each unknown of the finest grid, with the grids before it. An outlet's long cells slow the cycle. */
const SECONDS_PER_UNKNOWN = { closed: 4e-5, open: 8e-5 };
/** The nodes across a square: on the first grid that has an error bar, and times accuracy^(−1/order). */
const NODES_ACROSS = { least: 60, factor: 15 };
/** That order where some corner is singular. */
const ROUGH_ORDER = 5;
/** A mesh file's fourth grid, the first with a bar, divides each cell into this many. */
const FEWEST_DIVISIONS = 16;

/** A velocity that is the same all along a boundary jumps at its ends. */
const jumps = ({ condition }: Boundary) =>
  'velocity' in condition && !!condition.velocity?.some(({ constant }) => !!constant);

export function expectedSeconds(problem: Problem, options: LowMachOptions): number {
  const { physics, domain, solve } = problem;
  const boundaries = [...problem.boundaries.values()];
  const degree = degreeFor(problem, options);
  const low = pressureDegree(degree);
  const parts = Object.keys(problem.written.domain.parts ?? {}).length;
  const open = boundaries.some(({ condition }) => condition.type === 'outlet');
  const rough = parts > 0 || domain.shape === 'mesh' || boundaries.some(jumps);
  const order = Math.min(2 * low + 2, rough ? ROUGH_ORDER : Infinity);
  const elongation = domain.shape === 'box' ? Math.max(...domain.size) / Math.min(...domain.size) : 2;

  let nodes = (fixedCells(problem) ?? 0) * degree ** 2;
  if (solve.accuracy !== undefined) {
    const across = Math.max(NODES_ACROSS.least, NODES_ACROSS.factor * solve.accuracy ** (-1 / order));
    nodes = Math.max(FEWEST_DIVISIONS * nodes, across ** 2 * (1 + parts) * Math.sqrt(elongation));
  }
  const fields = (physics.model === 'low-mach' || 'heat' in physics ? 3 : 2) + (low / degree) ** 2;
  return START_SECONDS + SECONDS_PER_UNKNOWN[open ? 'open' : 'closed'] * fields * nodes;
}
