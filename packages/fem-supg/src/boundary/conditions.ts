// The case's conditions as what each rim prescribes: a velocity, no flow across it, a pressure, or nothing.
import { type Boundary, briefPoint, type Eddies, InputError, type Point, type Problem } from '@vcycle/core';
import { pointOf, type Triangulation } from '@vcycle/mesh/triangles';

export type RimCondition =
  | {
      readonly kind: 'velocity';
      readonly at: (point: Point) => Point;
      readonly uniform: boolean;
      /** Of a developed turbulent inlet. */
      readonly eddies?: (point: Point) => Pick<Eddies, 'k' | 'omega'>;
    }
  | { readonly kind: 'outlet'; readonly pressure: number }
  | { readonly kind: 'slip' | 'periodic' };

/** As a share of its size: how far a mesh file's nodes may be from the circle or the line that they stand for. */
const MISFIT = 1e-3;

/** For each rim, the next along the boundary, and the one before. */
export function neighbouringRims({ rims }: Triangulation): { next: number[]; previous: number[] } {
  const starting = new Map<number, number[]>();
  rims.forEach(({ nodes }, rim) => starting.set(nodes[0], [...(starting.get(nodes[0]) ?? []), rim]));
  const next = rims.map(({ nodes }) => starting.get(nodes[nodes.length - 1])?.pop() ?? -1);
  const previous = next.map(() => -1);
  next.forEach((after, rim) => (previous[after] = rim));
  return { next, previous };
}

/** The centre of the circle that best fits the points (Kåsa 1976), if they do lie on it. */
function centreOf(points: readonly Point[]): Point | undefined {
  const mean = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const offsets = points.map(([x, y]) => [x - mean[0], y - mean[1]]);
  const moment = (i: number, j: number) => offsets.reduce((sum, [x, y]) => sum + x ** i * y ** j, 0);
  const [xx, xy, yy] = [moment(2, 0), moment(1, 1), moment(0, 2)];
  const [ofX, ofY] = [moment(3, 0) + moment(1, 2), moment(2, 1) + moment(0, 3)];
  const determinant = xx * yy - xy * xy;
  if (points.length < 5 || determinant <= 1e-10 * (xx + yy) ** 2) return undefined;
  const centre = [(yy * ofX - xy * ofY) / (2 * determinant), (xx * ofY - xy * ofX) / (2 * determinant)];
  const radii = offsets.map(([x, y]) => Math.hypot(x - centre[0], y - centre[1]));
  const spread = Math.sqrt((xx + yy) / points.length);
  return radii.every((radius) => Math.abs(radius - radii[0]) <= MISFIT * spread)
    ? [mean[0] + centre[0], mean[1] + centre[1]]
    : undefined;
}

/** A straight channel. At each end it has a wall's speed or, where none is given, no slope. */
export interface Channel {
  readonly width: number;
  readonly mean: number;
  readonly start: number | undefined;
  readonly end: number | undefined;
}

/** The developed flow along a channel, as functions of the share s of its width. */
export type Developed = (channel: Channel) => {
  readonly speed: (s: number) => number;
  readonly eddies?: (s: number) => Pick<Eddies, 'k' | 'omega'>;
};

function parabola({ mean, start, end }: Channel): (s: number) => number {
  if (start === undefined) return (s) => (end === undefined ? mean : end + 1.5 * (mean - end) * (1 - s * s));
  if (end === undefined) return (s) => start + 1.5 * (mean - start) * s * (2 - s);
  return (s) => start * (1 - s) + end * s + (6 * mean - 3 * (start + end)) * s * (1 - s);
}

/** The boundary whose condition holds on each rim. */
export function rimBoundaries(problem: Problem, { rims }: Triangulation): Boundary[] {
  const owners = new Map(
    [...problem.boundaries.values()].flatMap((boundary) =>
      (boundary.curves ?? []).map((curve) => [curve, boundary]),
    ),
  );
  return rims.map(({ source }) => owners.get(source) as Boundary);
}

export function rimConditions(
  problem: Problem,
  mesh: Triangulation,
  profileOf: Developed = (channel) => ({ speed: parabola(channel) }),
): RimCondition[] {
  const { rims, points } = mesh;
  const boundaries = rimBoundaries(problem, mesh);
  const { next, previous } = neighbouringRims(mesh);
  const refuse = (rim: number, key: string, message: string, suggestion: string) => {
    const place = briefPoint(pointOf(points, rims[rim].nodes[1]));
    return new InputError(
      problem.diagnose([...boundaries[rim].path, key], `${message} at ${place}`, suggestion),
    );
  };

  /** The rims that join up with this one under the same boundary, in order, and the nodes of theirs that are on the true curve. */
  function runThrough(rim: number): { run: number[]; corners: Point[] } {
    const joins = (other: number) => other !== rim && boundaries[other] === boundaries[rim];
    let first = rim;
    while (joins(previous[first])) first = previous[first];
    const run = [first];
    for (let last = next[first]; last !== first && boundaries[last] === boundaries[rim]; last = next[last])
      run.push(last);
    const nodes = run.flatMap((member) =>
      rims[member].nodes.filter((_, k) => rims[member].trace ?? k % 2 === 0),
    );
    return { run, corners: [...new Set(nodes)].map((node) => pointOf(points, node)) };
  }

  function developed(rim: number, mean: number): RimCondition {
    const { run, corners } = runThrough(rim);
    const [from, to] = [corners[0], corners[corners.length - 1]];
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const width = Math.hypot(dx, dy);
    if (corners.some(([x, y]) => Math.abs((x - from[0]) * dy - (y - from[1]) * dx) > MISFIT * width ** 2))
      throw refuse(
        rim,
        'profile',
        'a developed profile needs a straight inlet, and this one bends',
        'Give a velocity.',
      );
    const inward = [-dy / width, dx / width];
    const speedBeside = (other: number, point: Point) => {
      const { condition } = boundaries[other];
      if (condition.type === 'slip' || condition.type === 'periodic') return undefined;
      if (condition.type !== 'wall' || !condition.velocity) return 0;
      return condition.velocity.reduce((sum, { at }, axis) => sum + at(point) * inward[axis], 0);
    };
    const { speed, eddies } = profileOf({
      width,
      mean,
      start: speedBeside(previous[run[0]], from),
      end: speedBeside(next[run[run.length - 1]], to),
    });
    const shareAt = ([x, y]: Point) => ((x - from[0]) * dx + (y - from[1]) * dy) / width ** 2;
    return {
      kind: 'velocity',
      uniform: false,
      at: (point) => inward.map((part) => part * speed(shareAt(point))),
      eddies: eddies && ((point) => eddies(shareAt(point))),
    };
  }

  function rotating(rim: number, rate: number): RimCondition {
    const centre = centreOf(runThrough(rim).corners);
    if (!centre)
      throw refuse(rim, 'rotation', 'only a circle can rotate, and the boundary is none', 'Give a velocity.');
    return {
      kind: 'velocity',
      uniform: false,
      at: ([x, y]) => [rate * (centre[1] - y), rate * (x - centre[0])],
    };
  }

  return boundaries.map(({ condition }, rim): RimCondition => {
    if (condition.type === 'outlet') return { kind: 'outlet', pressure: condition.pressure ?? 0 };
    if (condition.type !== 'wall' && condition.type !== 'inlet')
      return { kind: condition.type === 'periodic' ? 'periodic' : 'slip' };
    if (condition.type === 'wall' && condition.rotation) return rotating(rim, condition.rotation);
    if (condition.type === 'inlet' && !condition.velocity) return developed(rim, condition.meanVelocity ?? 0);
    const { velocity } = condition;
    return {
      kind: 'velocity',
      uniform: velocity?.every(({ constant }) => constant !== undefined) ?? true,
      at: (point) => velocity?.map(({ at }) => at(point)) ?? [0, 0],
    };
  });
}
