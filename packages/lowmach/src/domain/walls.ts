// The conditions on each border as functions of place, in the case's units.
import {
  boundaryFormulas,
  briefPoint,
  clamp,
  distance,
  type Formula,
  InputError,
  type Point,
  type Problem,
} from '@vcycle/core';
import { type Border, tangentOf } from './blocks';

export interface Wall extends Border {
  /** `held` has a velocity, `slip` has none across it, and `open` has a pressure. */
  readonly kind: 'held' | 'slip' | 'open';
  /** Whether it fixes u, v and the temperature. */
  readonly fixes: readonly boolean[];
  /** False if its data may have a jump or a kink. */
  readonly smooth: boolean;
  /** Whether it has a velocity, and whether it has a heat flux, that may differ from 0. */
  readonly moves: boolean;
  readonly heats: boolean;
  readonly pressure: number;
  velocity(at: Point): Point;
  temperature(at: Point): number;
  heatFlux(at: Point): number;
}

/** The formula's value, which must be finite. */
export function checked(problem: Problem, path: readonly (string | number)[], formula: Formula | undefined) {
  return (at: Point): number => {
    const value = formula?.at(at) ?? 0;
    if (Number.isFinite(value)) return value;
    throw new InputError(
      problem.diagnose(path, `has no value at ${briefPoint(at)}`, 'Check the expression.'),
    );
  };
}

/** Poiseuille's profile across the straight inlet that holds `loop[index]`. A slip side is a line of symmetry. */
function developed(problem: Problem, loop: readonly Border[], index: number, mean: number): Wall['velocity'] {
  const { boundary } = loop[index];
  const border = (k: number) => loop[(k + loop.length) % loop.length];
  let [first, last] = [index, index];
  while (last - first < loop.length - 1 && border(first - 1).boundary === boundary) first--;
  while (last - first < loop.length - 1 && border(last + 1).boundary === boundary) last++;
  const [start, end] = [border(first).at(0), border(last).at(1)];
  const width = distance(start, end);
  const [alongX, alongY] = [0, 1].map((axis) => (end[axis] - start[axis]) / width);
  const strays = (share: number) => {
    const [x, y] = tangentOf(loop[index], share);
    return !(Math.hypot(x - alongX, y - alongY) < 1e-3);
  };
  if ([0, 0.3, 1].some(strays))
    throw new InputError(
      problem.diagnose([...boundary.path, 'profile'], 'needs a straight inlet', 'Give a velocity instead.'),
    );
  const [freeStart, freeEnd] = [first - 1, last + 1].map((k) => border(k).boundary.condition.type === 'slip');
  return ([x, y]) => {
    const s = ((x - start[0]) * alongX + (y - start[1]) * alongY) / width;
    const half = 1.5 * (1 - (freeStart ? s : 1 - s) ** 2);
    const speed = mean * (freeStart && freeEnd ? 1 : freeStart || freeEnd ? half : 6 * s * (1 - s));
    return [-speed * alongY, speed * alongX];
  };
}

function velocityOf(problem: Problem, loop: readonly Border[], index: number): Wall['velocity'] {
  const { condition, path } = loop[index].boundary;
  if (condition.type === 'inlet' && !condition.velocity)
    return developed(problem, loop, index, condition.meanVelocity ?? 0);
  if (condition.type === 'wall' && condition.rotation && problem.domain.shape === 'annulus') {
    const { rotation } = condition;
    const { innerRadius, offset = 0 } = problem.domain;
    const inner = [0, 0.5].every((at) => Math.hypot(...loop[index].at(at)) < (1 + 1e-9) * innerRadius);
    return ([x, y]) => [-rotation * y, rotation * (inner ? x : x - offset)];
  }
  const given = 'velocity' in condition ? condition.velocity : undefined;
  const [u, v] = [0, 1].map((axis) => checked(problem, [...path, 'velocity', axis], given?.[axis]));
  return (at) => [u(at), v(at)];
}

export function wallsOf(problem: Problem, loop: readonly Border[]): Wall[] {
  return loop.map((border, index) => {
    const { condition, path } = border.boundary;
    const kind = condition.type === 'outlet' ? 'open' : condition.type === 'slip' ? 'slip' : 'held';
    const temperature = 'temperature' in condition ? condition.temperature : undefined;
    const [alongX, alongY] = tangentOf(border, 0.5).map(Math.abs);
    const across = [alongY > alongX, alongY <= alongX];
    return {
      ...border,
      kind,
      fixes: [...across.map((normal) => kind === 'held' || (kind === 'slip' && normal)), !!temperature],
      smooth: boundaryFormulas(border.boundary).every(({ smooth }) => smooth),
      moves:
        condition.type === 'inlet' ||
        (condition.type === 'wall' && !!(condition.velocity ?? condition.rotation)),
      heats: condition.type === 'wall' && !!condition.heatFlux,
      pressure: condition.type === 'outlet' ? (condition.pressure ?? 0) : 0,
      velocity: velocityOf(problem, loop, index),
      temperature: checked(problem, [...path, 'temperature'], temperature),
      heatFlux: checked(
        problem,
        [...path, 'heatFlux'],
        'heatFlux' in condition ? condition.heatFlux : undefined,
      ),
    };
  });
}

/** The place a share of the way along a wall, but just inside its ends where its data may jump there. */
export function placeOn(wall: Wall, share: number): Point {
  return wall.at(wall.smooth ? share : clamp(share, 1e-9, 1 - 1e-9));
}
