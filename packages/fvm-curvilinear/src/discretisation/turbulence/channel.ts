// Developed turbulent flow in a channel or a pipe. These are the method's own discrete equations with nothing varying
// along the flow, so the profile passes down a straight duct unchanged.
import { sumOf } from '@vcycle/core';
import { C_1, C_2, C_MU, KARMAN, limitedYPlus, SIGMA_EPSILON, SIGMA_K, velocityPlus } from './model';

export interface DevelopedDuct {
  /** Of the cells, from one side to the other. */
  readonly widths: readonly number[];
  /** The radius, or 1, at the faces between and beside them. */
  readonly depths: readonly number[];
  /** The speed of each side that is a wall. One at least is. */
  readonly walls: readonly (number | undefined)[];
  readonly meanVelocity: number;
  /** Kinematic. */
  readonly viscosity: number;
  readonly wallDistance: number;
}

export interface KEpsilonProfile {
  readonly velocity: readonly number[];
  readonly k: readonly number[];
  readonly epsilon: readonly number[];
}

const TOLERANCE = 1e-11;
const MOST_ITERATIONS = 5000;

/** Solves Σ conductance × (x − neighbour's) + sink × x = source. Face n lies before cell n. `fixed` gives known cells. */
function diffusion(
  conductances: readonly number[],
  sinks: readonly number[],
  sources: readonly number[],
  fixed: ReadonlyMap<number, number> = new Map(),
): number[] {
  const [factors, values] = [[0], [0]];
  for (const [n, sink] of sinks.entries()) {
    const pivot = conductances[n] * (1 - factors[n]) + conductances[n + 1] + sink;
    factors.push(fixed.has(n) ? 0 : conductances[n + 1] / pivot);
    values.push(fixed.get(n) ?? (sources[n] + conductances[n] * values[n]) / pivot);
  }
  for (let n = sinks.length - 1; n > 0; n--) values[n] += factors[n] * values[n + 1];
  return values.slice(1);
}

/** Undefined if the iteration does not settle. */
export function developedChannel(channel: DevelopedDuct): KEpsilonProfile | undefined {
  const { widths, depths, walls, meanVelocity, viscosity, wallDistance } = channel;
  const count = widths.length;
  const volumes = widths.map((width, n) => (width * (depths[n] + depths[n + 1])) / 2);
  const atFaces = (cells: readonly number[]) =>
    depths.map((_, n) => {
      const [before, after] = [Math.max(n - 1, 0), Math.min(n, count - 1)];
      return (
        cells[before] + ((cells[after] - cells[before]) * widths[before]) / (widths[before] + widths[after])
      );
    });
  const sides = [0, count - 1].flatMap((cell, side) =>
    walls[side] === undefined ? [] : [{ cell, face: side * count, speed: walls[side] }],
  );
  const flowOf = (velocity: readonly number[]) => sumOf(velocity.map((u, n) => u * volumes[n]));

  let k = widths.map(() => 0.01 * Math.max(...sides.map(({ speed }) => (meanVelocity - speed) ** 2)));
  let epsilon = k.map((energy) => (2 * energy ** 1.5) / sumOf(widths));
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const eddy = k.map((energy, n) => (C_MU * energy ** 2) / epsilon[n]);
    const faces = atFaces(eddy);
    const conductances = (prandtl: number) =>
      depths.map((depth, n) =>
        n > 0 && n < count ? (2 * depth * (viscosity + faces[n] / prandtl)) / (widths[n - 1] + widths[n]) : 0,
      );
    const lawAt = (cell: number) => {
      const scale = C_MU ** 0.25 * Math.sqrt(k[cell]);
      const yPlus = limitedYPlus(
        (scale * widths[cell]) / (2 * viscosity),
        (scale * wallDistance) / viscosity,
      );
      const drag = scale / velocityPlus(yPlus, Math.log(yPlus));
      return { scale, drag, shear: scale ** 2 / (KARMAN * viscosity * yPlus) };
    };

    const [friction, wallForce] = [widths.map(() => 0), widths.map(() => 0)];
    for (const { cell, face, speed } of sides) {
      friction[cell] += depths[face] * lawAt(cell).drag;
      wallForce[cell] += depths[face] * lawAt(cell).drag * speed;
    }
    const [byGradient, byWalls] = [volumes, wallForce].map((force) =>
      diffusion(conductances(1), friction, force),
    );
    const gradient = (meanVelocity * sumOf(volumes) - flowOf(byWalls)) / flowOf(byGradient);
    const velocity = byGradient.map((u, n) => byWalls[n] + gradient * u);

    const between = atFaces(velocity);
    const production = eddy.map((value, n) => value * ((between[n + 1] - between[n]) / widths[n]) ** 2);
    for (const { cell, speed } of sides)
      production[cell] = lawAt(cell).drag * Math.abs(velocity[cell] - speed) * lawAt(cell).shear;
    // Each step is one in time, of about k / ε.
    const rates = k.map((energy, n) => (volumes[n] * (epsilon[n] + production[n])) / energy);
    const before = [k, epsilon];
    const step = (
      old: readonly number[],
      prandtl: number,
      productionFactor: number,
      destructionFactor: number,
      fixed?: Map<number, number>,
    ) =>
      diffusion(
        conductances(prandtl),
        rates.map(
          (rate, n) => productionFactor * rate + (destructionFactor * volumes[n] * epsilon[n]) / before[0][n],
        ),
        rates.map(
          (rate, n) => productionFactor * old[n] * (rate + (volumes[n] * production[n]) / before[0][n]),
        ),
        fixed,
      );
    k = step(k, SIGMA_K, 1, 1);
    const onWalls = new Map(sides.map(({ cell }) => [cell, lawAt(cell).scale ** 2 * lawAt(cell).shear]));
    epsilon = step(epsilon, SIGMA_EPSILON, C_1, C_2, onWalls);
    if (
      [k, epsilon].every((now, which) =>
        now.every((value, n) => Math.abs(value / before[which][n] - 1) < TOLERANCE),
      )
    )
      return { velocity, k, epsilon };
  }
  return undefined;
}
