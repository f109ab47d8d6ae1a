// Where shocks stand on an airfoil, so that the next mesh can have more cells there, and the entropy that they leave.
import { difference, dot, unitVector } from '@vcycle/core';
import type { Shocks } from '@vcycle/mesh';
import { forEachSide, pointAt } from '../discretisation/mesh/polygon-mesh';
import type { NodalFlow } from './nodal-flow';
import { GAMMA, type FreeStream } from '../discretisation/flow/free-stream';

/** A supersonic pocket that stays below this Mach number ends in a shock too weak to matter. */
const LEAST_MACH = 1.02;
/** A focus is at one of so many places, so that it comes to rest, and a symmetric flow keeps a symmetric mesh. */
const PLACES = 64;
/** The level of the first mesh that may be focused. */
export const FIRST_FOCUSED = 1;

/** p − p∞ where the flow has this Mach number and the free stream's entropy, as just outside a wall layer. */
function pressureAt(local: number, { mach, pressure }: FreeStream): number {
  const [free, here] = [mach, local].map((each) => 1 + ((GAMMA - 1) / 2) * each * each);
  return pressure * ((free / here) ** (GAMMA / (GAMMA - 1)) - 1);
}

/** Where the wall's pressure rises through the sonic one behind a strong pocket. A surface that had a shock keeps one. */
function shocksOf({ cells, stream, arrays, shocks }: NodalFlow): Shocks {
  const block = cells.blocks?.at(0);
  if (!block || stream.mach >= 1) return {};
  const { places, nodes } = block;
  const [sonic, strong] = [1, LEAST_MACH].map((mach) => pressureAt(mach, stream));
  function shockOn(side: number, before: number | undefined): number | undefined {
    const wall = Array.from(places, (place, i) => ({
      arc: side * place,
      pressure: arrays.flow[4 * nodes[i]],
    }))
      .filter(({ arc }) => arc >= 0 && arc <= 1)
      .sort((a, b) => a.arc - b.arc);
    const fastest = wall.findLastIndex(({ pressure }) => pressure < (before === undefined ? strong : sonic));
    const after = wall.findIndex(({ pressure }, k) => k > fastest && pressure >= sonic);
    if (fastest < 0 || after < 0) return before;
    const [from, to] = [wall[after - 1], wall[after]];
    const arc = from.arc + ((to.arc - from.arc) * (sonic - from.pressure)) / (to.pressure - from.pressure);
    return Math.abs(arc - (before ?? Infinity)) < 1 / PLACES ? before : Math.ceil(arc * PLACES) / PLACES;
  }
  return { upper: shockOn(1, shocks.upper), lower: shockOn(-1, shocks.lower) };
}

export const isFocused = ({ upper, lower }: Shocks = {}) => (upper ?? lower) !== undefined;

/**
 * The shocks that the mesh of a level is focused on, given the last solution. A sequence that is plain on the first
 * level that could be focused stays plain, and so does one in which a mesh has failed.
 */
export function focusAfter(last: NodalFlow, level: number): Shocks | undefined {
  if (last.level === level) return last.shocks;
  const goesOn = level === last.level + 1 && (level === FIRST_FOCUSED || isFocused(last.shocks));
  return goesOn ? shocksOf(last) : undefined;
}

/** A rise in pressure from one node to the next by less than this fraction is no shock. */
const LEAST_RISE = 2e-3;

/** Whether supersonic gas is compressed along some edge within its Mach cone. In an expansion, none is. */
function hasShock({ cells, stream, arrays: { flow } }: NodalFlow, mach: Float64Array): boolean {
  let found = false;
  forEachSide(cells, (from, to) => {
    const rise = (flow[4 * to] - flow[4 * from]) / (stream.pressure + flow[4 * from]);
    if (found || mach[from] < LEAST_MACH || rise < LEAST_RISE) return;
    const [edge, velocity] = [
      difference(pointAt(cells, to), pointAt(cells, from)),
      [flow[4 * from + 1], flow[4 * from + 2]],
    ];
    found = dot(unitVector(edge), unitVector(velocity)) > Math.sqrt(1 - mach[from] ** -2);
  });
  return found;
}

/** The false entropy at a node is put at `safety` times the entropy's range within `reach` cells. */
const FALSE_ENTROPY = { reach: 8, safety: 1.5 };

/**
 * A captured shock makes too much or too little entropy, by its place in its cells and most where it meets a wall. That
 * travels along the streamlines in streaks which finer meshes make thinner but no weaker. This is the flow without such
 * a streak's entropy, at the same pressure and total enthalpy; undefined if it has no shock. Viscosity wipes streaks out.
 */
export function withFalseEntropy(solution: NodalFlow, mach: Float64Array): Float64Array | undefined {
  const { cells, stream, arrays } = solution;
  if (!hasShock(solution, mach)) return undefined;
  if (stream.viscosity > 0) return arrays.flow;
  const flow = arrays.flow.slice();
  // s / cp
  const entropy = mach.map(
    (_, node) =>
      Math.log(flow[4 * node + 3]) - (1 - 1 / GAMMA) * Math.log1p(flow[4 * node] / stream.pressure),
  );
  const [least, most] = [entropy, entropy.slice()];
  for (let pass = 0; pass < FALSE_ENTROPY.reach; pass++) {
    const [low, high] = [least.slice(), most.slice()];
    forEachSide(cells, (from, to) => {
      least[to] = Math.min(least[to], low[from]);
      most[to] = Math.max(most[to], high[from]);
    });
  }
  for (let node = 0; node < mach.length; node++) {
    const cooling = -Math.expm1(FALSE_ENTROPY.safety * (least[node] - most[node]));
    const faster = Math.sqrt(1 + (2 * cooling) / ((GAMMA - 1) * (mach[node] || 1) ** 2));
    [faster, faster, 1 - cooling].forEach((factor, k) => (flow[4 * node + 1 + k] *= factor));
  }
  return flow;
}
