// Fully developed laminar flow through a rectangle of a box's face: ∇²w is constant, w is each wall's own speed, and
// ∂w/∂n is 0 on a slip face. It is Poiseuille's flow for still walls, plus Couette's for each wall that slides.
import type { FacePatch, Point, Problem } from '../case/problem';
import { axesAlong } from '../case/volume';
import { memoised } from '../memoised';
import { sumOf } from '../sums';
import { type Datum, wallVelocity } from './walls';

/** One direction across the duct: its length, and whether its low and high ends are walls. */
interface DuctWidth {
  readonly length: number;
  readonly walls: readonly boolean[];
}

interface DuctProfile {
  /** By the distances from the low ends. */
  readonly at: (place: Point) => number;
  readonly mean: number;
}

/** Poiseuille's terms fall as n⁻³ at worst, and Couette's as 1/n. Off the wall both also fall by e^(−kη). */
const MOST_TERMS = { poiseuille: 400, couette: 20_000, mean: 2000 };
const NEGLIGIBLE_DECAY = 25;
/** A wall's speed is taken as constant over each of this many steps. */
const WALL_STEPS = 1024;

/** A slip face is a mirror, so the gap is twice as wide. With two, there is no gap. */
function gapOf({ length, walls }: DuctWidth): { width: number; fromWall: (at: number) => number } {
  const count = walls.filter(Boolean).length;
  return {
    width: count === 0 ? Infinity : (2 * length) / count,
    fromWall: (at) => Math.min(walls[0] ? at : Infinity, walls[1] ? length - at : Infinity),
  };
}

function poiseuille(widths: readonly DuctWidth[]): DuctProfile {
  const gaps = widths.map(gapOf);
  const narrow = gaps[0].width <= gaps[1].width ? 0 : 1;
  const [a, b] = [gaps[narrow].width, gaps[1 - narrow].width];
  if (a === Infinity) return { at: () => 1, mean: 1 };
  // w = ξ(1 − ξ) − Σ 8/(nπ)³ sin(nπξ) cosh(nπ(η − b/2)/a)/cosh(nπb/2a), over odd n
  const last = 2 * MOST_TERMS.poiseuille * Math.PI;
  let mean = 1 / 6;
  for (let k = Math.PI; k < last; k += 2 * Math.PI)
    mean -= ((32 / k ** 5) * Math.tanh((k * b) / (2 * a)) * a) / b;
  function at(place: Point): number {
    const [xi, eta] = [narrow, 1 - narrow].map((axis) => gaps[axis].fromWall(place[axis]) / a);
    if (eta <= 0) return 0;
    let sum = xi * (1 - xi);
    for (let k = Math.PI; k < last && k * eta < NEGLIGIBLE_DECAY; k += 2 * Math.PI) {
      const decay = (Math.exp(-k * eta) + Math.exp(-k * (b / a - eta))) / (1 + Math.exp((-k * b) / a));
      sum -= (8 / k ** 3) * Math.sin(k * xi) * decay;
    }
    return sum;
  }
  return { at, mean };
}

/** The harmonic w = Σ cₙ Xₙ(ξ) Yₙ(η) that has `speeds` along one wall, and is 0 on the others. η is the distance from it. */
function couette(
  widths: readonly DuctWidth[],
  across: number,
  end: number,
  speeds: readonly number[],
): DuctProfile {
  const [{ length: a, walls }, { length: b, walls: facing }] = [widths[1 - across], widths[across]];
  // X = sin(kξ + phase). The wall opposite reflects each term: with −1 if it is a wall, and with 1 if it slips.
  const [phase, reflection] = [walls[0] ? 0 : Math.PI / 2, facing[1 - end] ? -1 : 1];
  const integral = (k: number, from: number, to: number) =>
    k === 0 ? to - from : (Math.cos(k * from + phase) - Math.cos(k * to + phase)) / k;
  const steps = speeds.flatMap((speed, n) => {
    const rise = speed - (speeds[n - 1] ?? 0);
    return rise === 0 ? [] : { rise, from: (n * a) / speeds.length };
  });
  const term = memoised((n: number) => {
    const k = ((n + walls.filter(Boolean).length / 2) * Math.PI) / a;
    const c = ((k === 0 ? 1 : 2) / a) * sumOf(steps.map(({ rise, from }) => rise * integral(k, from, a)));
    return { k, c, norm: 1 + reflection * Math.exp(-2 * k * b) };
  });
  const linear = (eta: number) => (reflection < 0 ? 1 - eta / b : 1);
  let mean = 0;
  for (let n = 0; n < MOST_TERMS.mean; n++) {
    const { k, c, norm } = term(n);
    const decay = (-Math.expm1(-k * b) * (1 + reflection * Math.exp(-k * b))) / (k * b * norm);
    mean += ((c * integral(k, 0, a)) / a) * (k === 0 ? linear(b / 2) : decay);
  }
  function at(place: Point): number {
    const [xi, eta] = [place[1 - across], end ? b - place[across] : place[across]];
    if (term(MOST_TERMS.couette).k * eta < NEGLIGIBLE_DECAY / 4)
      return speeds[Math.min(speeds.length - 1, Math.max(0, Math.floor((xi / a) * speeds.length)))];
    let sum = 0;
    for (let n = 0; n < MOST_TERMS.couette && term(n).k * eta < NEGLIGIBLE_DECAY; n++) {
      const { k, c, norm } = term(n);
      const decay = (Math.exp(-k * eta) + reflection * Math.exp(-k * (2 * b - eta))) / norm;
      sum += c * Math.sin(k * xi + phase) * (k === 0 ? linear(eta) : decay);
    }
    return sum;
  }
  return { at, mean };
}

/**
 * The component across the face of a developed flow with this mean, inwards. The patch's perimeter is a wall, but where it
 * meets a face that only slips or is an outlet. Also says whether any of those walls slides along the flow.
 */
export function ductFlow(
  problem: Problem,
  patch: FacePatch,
  mean: number,
  followsWalls = true,
): Datum & { besideMovingWall: boolean } {
  const { face, low, high } = patch;
  const [normal, across, inward] = [face >> 1, axesAlong(face), face % 2 ? -1 : 1];
  const all = [...problem.boundaries.values()].flatMap((boundary) =>
    (boundary.patches ?? []).map((own) => ({ ...own, boundary, type: boundary.condition.type })),
  );
  const sides = across.map((axis) =>
    [low, high].map((corner, end) => {
      const slack = 1e-9 * (high[axis] - low[axis]);
      const beside = all.filter(
        (other) => other.face === 2 * axis + end && Math.abs(other.low[axis] - corner[axis]) <= slack,
      );
      const wall = beside.length === 0 || beside.some(({ type }) => type === 'wall' || type === 'inlet');
      return { beside, wall };
    }),
  );
  const widths = across.map((axis, k) => ({
    length: high[axis] - low[axis],
    walls: sides[k].map(({ wall }) => wall),
  }));
  const couetteFlows = sides.flatMap((pair, k) =>
    pair.flatMap(({ beside }, end) => {
      const along = across[1 - k];
      const speeds = Array.from({ length: WALL_STEPS }, (_, n) => {
        const at = low[along] + ((n + 0.5) * widths[1 - k].length) / WALL_STEPS;
        const point = (end ? high : low)
          .with(along, at)
          .with(normal, low[normal] + inward * 1e-10 * widths[k].length);
        const wall = beside.find((other) =>
          [along, normal].every((axis) => other.low[axis] <= point[axis] && point[axis] <= other.high[axis]),
        );
        return wall ? inward * wallVelocity(wall.boundary, problem)[normal].at(point) : 0;
      });
      return followsWalls && speeds.some((speed) => speed !== 0) ? couette(widths, k, end, speeds) : [];
    }),
  );
  const pushed = poiseuille(widths);
  const factor = (mean - sumOf(couetteFlows.map((part) => part.mean))) / pushed.mean;
  function at(point: Point): number {
    const place = across.map((axis) => point[axis] - low[axis]);
    return inward * couetteFlows.reduce((sum, part) => sum + part.at(place), factor * pushed.at(place));
  }
  return {
    at,
    smooth: true,
    uses: across.map((axis) => 'xyz'[axis]),
    besideMovingWall: couetteFlows.length > 0,
  };
}
