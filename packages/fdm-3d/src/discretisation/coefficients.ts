// The coefficients of each place on an axis, in the order of the entries in kernels/box.ts.
import type { Axis } from '@vcycle/core';
import { cellsOf, lengthOf, type GridLine, widthOf } from './line';

export interface AxisRules {
  readonly viscosity: number;
  /** At the low and the high end: whether the velocity along the face is given. */
  readonly sticks: readonly boolean[];
  /** Whether the high end is an outlet. */
  readonly outlet: boolean;
  readonly scheme: 'collocated' | 'upwind' | 'quadratic';
  /** Whether the friction of walls is corrected for wide cells, as on the coarse levels of the tuned cycle. */
  readonly correctsWalls: boolean;
  /** Whether the pressure's correction includes the drag of the walls. */
  readonly drag: boolean;
}

/** The halo and the padding: no weight, and nothing to divide by 0. */
export const PADDING_RECORD = [1, 0, 1, 1, 1, 1];

/** Between plates it is 12, but too little only slows a sweep, and too much makes it overshoot. */
const DRAG = 9;

/**
 * With 1, a face's value lies on a parabola, which is Leonard's QUICK (1979). With 4/3, the difference of two faces is
 * of third order on a uniform grid: van Leer's κ = 1/3.
 */
const CURVATURE = 4 / 3;

/**
 * For the face at `at`, between nodes `low` and `low + 1`: the weights of kernels/accurate.ts that give its value
 * less the low node's, from one more node upstream. Only nodes from `first` to `last` hold values.
 */
function faceWeights(nodes: Axis, low: number, at: number, [first, last]: readonly number[]): number[] {
  const gap = nodes[low + 1] - nodes[low];
  const weight = (at - nodes[low]) / gap;
  const curvature = CURVATURE * (at - nodes[low]) * (at - nodes[low + 1]);
  const before = low > first ? nodes[low] - nodes[low - 1] : Infinity;
  const after = low + 1 < last ? nodes[low + 2] - nodes[low + 1] : Infinity;
  const [up, down] = [curvature / (gap + before), curvature / (gap + after)];
  return [weight + up / gap, -up / before, weight - down / gap, down / after];
}

const UPWIND = [0, 0, 1, 0];
const fromHighNode = ([up, before, down, after]: number[]) => [up - 1, before, down - 1, after];

/** Between two walls, the gap is the line's length. A slip face is a mirror. */
function wallGap(line: GridLine, sticks: readonly boolean[]): number {
  return (2 * lengthOf(line)) / sticks.filter(Boolean).length;
}

export function cellRecord(line: GridLine, cell: number, rules: AxisRules): number[] {
  const { centres, faces } = line;
  const { viscosity, sticks, scheme, correctsWalls, drag } = rules;
  const cells = cellsOf(line);
  const width = widthOf(line, cell);
  const [low, high] = [cell - 1, cell].map((face, end) => {
    const gap = centres[face + 1] - centres[face];
    if (face > 0 && face < cells) {
      const known = [sticks[0] ? 0 : 1, sticks[1] ? cells + 1 : cells];
      const weights = scheme === 'quadratic' ? faceWeights(centres, face, faces[face], known) : UPWIND;
      return { diffusion: viscosity / gap, slope: 1 / gap, gap, weights };
    }
    // Wide cells let too much through a duct. This much nearer, the wall gives a parabola's drag on any grid.
    const nearer = correctsWalls ? width ** 2 / (3 * wallGap(line, sticks)) : 0;
    return { diffusion: sticks[end] ? viscosity / (gap - nearer) : 0, slope: 0, gap: 0, weights: UPWIND };
  });
  return [
    ...[width, 1, high.diffusion, low.diffusion, high.slope, low.slope, high.gap, low.gap],
    ...high.weights,
    ...fromHighNode(low.weights),
    drag ? (DRAG * viscosity) / wallGap(line, sticks) ** 2 : 0,
    ((cell === 1 ? low.diffusion : 0) + (cell === cells ? high.diffusion : 0)) / width,
  ];
}

/** The length of the control volume of the velocity on a cell's high face. */
export function faceLength(line: GridLine, cell: number): number {
  return cell < cellsOf(line) ? line.centres[cell + 1] - line.centres[cell] : widthOf(line, cell);
}

export function faceRecord(line: GridLine, cell: number, { viscosity, outlet, scheme }: AxisRules): number[] {
  const { centres, faces } = line;
  const cells = cellsOf(line);
  const length = faceLength(line, cell);
  // The outlet's equation has no diffusion along the stream.
  if (cell === cells)
    return outlet ? [length, 1, 0, 0, 1, 0, 0, 0, ...UPWIND, ...fromHighNode(UPWIND)] : PADDING_RECORD;
  const [low, high] = [cell - 1, cell].map((node) =>
    scheme === 'quadratic' ? faceWeights(faces, node, centres[node + 1], [0, cells]) : UPWIND,
  );
  const weight = scheme === 'collocated' ? 1 : widthOf(line, cell) / (2 * length);
  return [
    ...[
      length,
      1,
      viscosity / widthOf(line, cell + 1),
      viscosity / widthOf(line, cell),
      weight,
      1 - weight,
      0,
      0,
    ],
    ...high,
    ...fromHighNode(low),
  ];
}
