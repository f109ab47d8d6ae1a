// Fits the coarse mesh to a flow: its cells to the residuals, and its layers to the friction.
import { distance, sumOf } from '@vcycle/core';
import { periodicImages, pointOf, refine, type Triangulation } from '@vcycle/mesh/triangles';
import type { TurbulentFlow } from '../turbulent-flow';
import { EVEN_ROWS, type Layout, layoutOf } from './layout';
import type { TurbulentSolution } from '../../solution/turbulent-solution';

/** A cell is split if its indicator is this many times the mean, but no more than this fraction of them are. */
const MARKED = { overMean: 1.5, fraction: 0.2 };

function marksOf({ layout: { coarse, patches }, data }: TurbulentSolution): Uint8Array {
  const sums = new Float64Array(coarse.cells.length / 6);
  const perPatch = data.indicators.length / patches.owners.length;
  data.indicators.forEach((value, cell) => (sums[patches.owners[Math.floor(cell / perPatch)]] += value));
  const mean = sumOf(sums) / sums.length;
  const threshold = Math.max(
    MARKED.overMean * mean,
    sums.toSorted()[Math.floor((1 - MARKED.fraction) * sums.length)],
  );
  return Uint8Array.from(sums, (value) => Number(value > threshold));
}

/** For each wall node, from the strongest friction within a side's length of it, or the mean on all walls if that is more. */
function thinnestRows(coarse: Triangulation, solution: TurbulentSolution, flow: TurbulentFlow): Float64Array {
  const { viscosity: nu, units, walls } = flow;
  const images = periodicImages(coarse);
  const rules = coarse.rims.map((_, rim) => (walls[rim] ? solution.onRim(rim) : []));
  const frictions = rules.map((rule) => rule.map((point) => solution.frictionVelocity(point) / units.speed));
  const length = rules.flat().reduce((sum, { weight }) => sum + weight, 0);
  const mean = rules.reduce(
    (sum, rule, rim) =>
      rule.reduce((part, { weight }, k) => part + (weight / length) * frictions[rim][k], sum),
    0,
  );
  // With no friction to speak of, rows are alike.
  const strongest = new Float64Array(images.length).fill(Math.max(mean || 0, nu));
  coarse.rims.forEach(({ nodes }, rim) => {
    for (let k = 1; k < nodes.length && walls[rim]; k += 2) {
      const [start, middle] = [pointOf(coarse.points, nodes[k - 1]), pointOf(coarse.points, nodes[k])];
      const reach = 2 * distance(start, middle);
      const most = rules[rim].reduce(
        (max, { at }, n) => (distance(at, middle) < reach ? Math.max(max, frictions[rim][n]) : max),
        0,
      );
      for (const end of [images[nodes[k - 1]], images[nodes[k + 1]]])
        strongest[end] = Math.max(strongest[end], most);
    }
  });
  return Float64Array.from(images, (image) => (EVEN_ROWS * units.length * nu) / strongest[image]);
}

export function adapted(solution: TurbulentSolution, flow: TurbulentFlow): Layout {
  if (solution.data.reached < 1) return solution.layout;
  const marks = marksOf(solution);
  const coarse = marks.includes(1) ? refine(solution.layout.coarse, marks) : solution.layout.coarse;
  return layoutOf(coarse, flow, thinnestRows(coarse, solution, flow));
}
