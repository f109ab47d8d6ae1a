// The developed channel with the same model, by finite volumes across it, on so many nodes that its error is about 4e-5.
import { cellAt, clamp, type TurbulenceValues } from '@vcycle/core';
import type { EndSpeeds, Opening } from '@vcycle/core/model';
import { BETA, BETA_STAR, besideWall, frictionRatio, GAMMA, SIGMA, sublayerOmega } from '../equations/wilcox';

/** In wall units: where the first node lies, and how far out ω is the sublayer's. */
const [FIRST_NODE, SUBLAYER] = [0.01, 0.1];
const GROWTH = 1.01;
const LEAST_CELLS = 400;
const RELAXATION = 0.7;
const [TOLERANCE, MOST_ITERATIONS] = [1e-8, 4000];

/** Distances from a wall, out to `reach`. */
function nodesFromWall(first: number, reach: number): number[] {
  const nodes = [0, first];
  for (let y = first; y < reach; nodes.push(y)) y += 1 / (1 / ((GROWTH - 1) * y) + LEAST_CELLS / (4 * reach));
  return nodes.map((y) => (y * reach) / nodes[nodes.length - 1]);
}

/** Solves −(D a′)′ + sink × a = source, where a is not `fixed`, with no flux through the ends. D is for each cell. */
function diffused(
  y: Float64Array,
  diffusivity: (cell: number) => number,
  terms: (node: number) => { sink: number; source: number; fixed?: number },
): Float64Array {
  const last = y.length - 1;
  const [ratios, values] = [new Float64Array(y.length), new Float64Array(y.length)];
  // `slack` is 1 less the ratio, kept apart because it is lost to rounding where the ends are free.
  for (let node = 0, below = 0, slack = 1; node <= last; node++) {
    const above = node < last ? diffusivity(node) / (y[node + 1] - y[node]) : 0;
    const width = (y[Math.min(last, node + 1)] - y[Math.max(0, node - 1)]) / 2;
    const { sink, source, fixed } = terms(node);
    const rest = below * slack + sink * width;
    ratios[node] = fixed === undefined ? above / (above + rest) : 0;
    values[node] = fixed ?? (source * width + (node > 0 ? below * values[node - 1] : 0)) / (above + rest);
    [below, slack] = [above, fixed === undefined ? rest / (above + rest) : 1];
  }
  for (let node = last - 1; node >= 0; node--) values[node] += ratios[node] * values[node + 1];
  return values;
}

/** For a width of 1. */
function solveChannel(mean: number, [start, end]: EndSpeeds, viscosity: number, speed: number) {
  const friction = speed * frictionRatio(speed / viscosity);
  const unit = Math.min(viscosity / friction, 0.05);
  const both = start !== undefined && end !== undefined;
  const half = nodesFromWall(FIRST_NODE * unit, both ? 0.5 : 1);
  const mirrored = half.map((place) => 1 - place).reverse();
  const y = Float64Array.from(both ? [...half, ...mirrored.slice(1)] : start === undefined ? mirrored : half);
  const last = y.length - 1;
  const distances = y.map((place) =>
    Math.min(start === undefined ? 1 : place, end === undefined ? 1 : 1 - place),
  );
  const wallSpeed = (node: number) => (node === 0 ? start : node === last ? end : undefined);
  const first = (node: number) =>
    besideWall({ k: 3 * friction ** 2, omega: 0 }, distances[node] || half[1] / 100, friction, viscosity);
  const [k, omega] = [y.map((_, node) => first(node).k), y.map((_, node) => first(node).omega)];
  const meanOf = (values: Float64Array) =>
    values.reduce(
      (sum, value, node) => (node ? sum + ((value + values[node - 1]) * (y[node] - y[node - 1])) / 2 : 0),
      0,
    );

  let u: Float64Array = new Float64Array(y.length);
  for (let iteration = 0, change = Infinity; change > TOLERANCE && iteration < MOST_ITERATIONS; iteration++) {
    const eddy = k.map((value, node) => value / omega[node]);
    const mixing = (sigma: number) => (cell: number) =>
      viscosity + (sigma * (eddy[cell] + eddy[cell + 1])) / 2;
    const couette = diffused(y, mixing(1), (node) => ({
      sink: 0,
      source: 0,
      fixed: wallSpeed(node),
    }));
    const poiseuille = diffused(y, mixing(1), (node) => ({
      sink: 0,
      source: 1,
      fixed: distances[node] ? undefined : 0,
    }));
    const gradient = (mean - meanOf(couette)) / meanOf(poiseuille);
    u = couette.map((value, node) => value + gradient * poiseuille[node]);
    const strain = (node: number) =>
      node % last === 0 ? 0 : ((u[node + 1] - u[node - 1]) / (y[node + 1] - y[node - 1])) ** 2;
    const newOmega = diffused(y, mixing(SIGMA), (node) => ({
      sink: 2 * BETA * omega[node],
      source: GAMMA * strain(node) + BETA * omega[node] ** 2,
      fixed:
        distances[node] < SUBLAYER * unit
          ? sublayerOmega(viscosity, distances[node] || half[1] / 100)
          : undefined,
    }));
    const newK = diffused(y, mixing(SIGMA), (node) => ({
      sink: BETA_STAR * omega[node],
      source: eddy[node] * strain(node),
      fixed: distances[node] ? undefined : 0,
    }));
    change = 0;
    for (let node = 0; node <= last; node++) {
      change = Math.max(
        change,
        Math.abs(newK[node] - k[node]) / friction ** 2,
        Math.abs(newOmega[node] / omega[node] - 1),
      );
      k[node] += RELAXATION * (newK[node] - k[node]);
      omega[node] += RELAXATION * (newOmega[node] - omega[node]);
    }
  }
  return { y, u, k, g: omega.map((value) => value ** -0.5) };
}

function interpolated(y: Float64Array, values: Float64Array, place: number): number {
  const cell = cellAt(y, place);
  const fraction = clamp((place - y[cell]) / (y[cell + 1] - y[cell]), 0, 1);
  return values[cell] + fraction * (values[cell + 1] - values[cell]);
}

/** By the fraction of the way across. */
export interface Channel {
  readonly speed: (place: number) => number;
  readonly turbulence?: (place: number) => Pick<TurbulenceValues, 'k' | 'omega'>;
}

/** `viscosity` is kinematic. A channel with no wall, or no shear, has a uniform speed and no turbulence of its own. */
export function developedChannel(
  { length, meanVelocity: mean, endsAt }: Pick<Opening, 'length' | 'meanVelocity' | 'endsAt'>,
  viscosity: number,
): Channel {
  const speed = Math.max(...endsAt(0).map((wall = mean) => Math.abs(mean - wall)));
  if (speed === 0) return { speed: () => mean };
  const { y, u, k, g } = solveChannel(mean, endsAt(0), viscosity / length, speed);
  return {
    speed: (s) => interpolated(y, u, s),
    turbulence: (s) => ({ k: interpolated(y, k, s), omega: interpolated(y, g, s) ** -2 / length }),
  };
}
