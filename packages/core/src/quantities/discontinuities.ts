// Jumps and kinks of an integrand that lie inside cells, where a quadrature rule loses its order.
import type { Point } from '../case/problem';
import { type Formula, operationNamed } from '../expression/compile';
import { applyStencil, stencilAt } from '../grids/stencils';
import { memoised } from '../memoised';
import type { BoundaryPoint, Solution } from '../method/solution';
import { cross, distance } from '../plane';
import { gaussRule, integrate } from '../quadrature';
import { sumOf } from '../sums';
import { inner } from '../vectors';
import type { FieldIntegrand } from './integrand';
import { forEachPoint, localPart, pointOf, type QuadratureRule } from './rules';
import { shearOn } from './wall-shear';

type BranchEvaluator = (variables: readonly number[]) => number;

export interface Breaks {
  /** The order of convergence that they leave, if there are any. */
  readonly order?: number;
  /** What to add to the rule's sum, and about the most that it can then err by. */
  readonly correction: number;
  readonly error: number;
}

const JUMPS = ['<', '<=', '>', '>=', '==', '!='];
/** A rule's weights rise and fall within about this many points. */
const WINDOW = 4;
/** Of the integrand's size on a face. */
const TOLERANCE = 1e-11;

const gaussOf = memoised(gaussRule);

/** A formula that records which side of each test, `abs`, `min` and `max` it takes, or that keeps to the sides it is given. */
function withBranches(formula: Formula | undefined) {
  const state = { taken: [] as number[], held: undefined as readonly number[] | undefined, jumps: false };
  const folded = formula?.fold?.<BranchEvaluator>(
    (name) => {
      const slot = formula.variables?.indexOf(name) ?? 0;
      return (variables) => variables[slot];
    },
    (name, operands) => {
      const [a, b = () => 0, c = () => 0] = operands.map((own) =>
        typeof own === 'number' ? () => own : own,
      );
      const apply = operationNamed(name);
      const isTest = JUMPS.includes(name);
      if (!isTest && !['abs', 'min', 'max'].includes(name))
        return (variables) => apply(a(variables), b(variables), c(variables));
      state.jumps ||= isTest;
      const slot = state.taken.push(0) - 1;
      return (variables) => {
        const first = a(variables);
        const second = name === 'abs' ? -first : b(variables);
        const result = apply(first, second, 0);
        const side = state.held?.[slot] ?? (state.taken[slot] = isTest ? result : Number(result === first));
        return isTest ? side : side ? first : second;
      };
    },
  );
  return { state, evaluate: typeof folded === 'function' ? folded : () => 0 };
}
type Branches = ReturnType<typeof withBranches>;

/** The ranges of a plane boundary's points that are the Gauss points of one face, if all of them are. */
function facesOf(points: readonly BoundaryPoint[] = []): [number, number][] | undefined {
  if (points.at(0)?.at.length !== 2 || points[0].piece === undefined) return undefined;
  const starts = [...points.keys()].filter((k) => k === 0 || points[k].piece !== points[k - 1].piece);
  const faces = starts.map((start, k): [number, number] => [start, starts.at(k + 1) ?? points.length]);
  const isGauss = ([start, end]: [number, number]) => {
    if (end - start < 2) return false;
    const { points: places, weights } = gaussOf(end - start);
    const expected = ((places[1] - places[0]) * points[start].weight) / weights[0];
    return Math.abs(distance(points[start].at, points[start + 1].at) / expected - 1) < 0.2;
  };
  return faces.every(isGauss) ? faces : undefined;
}

/** Along a face the fields are polynomials, so one with a break is integrated adaptively. */
function alongFaces(
  solution: Solution,
  of: FieldIntegrand,
  { state, evaluate }: Branches,
  rule: QuadratureRule,
  weights: Float64Array,
  faces: readonly [number, number][],
): Breaks {
  const shear = of.fields.indexOf('wallShear');
  let [correction, count] = [0, 0];
  for (const [start, end] of faces) {
    const points = rule.points?.slice(start, end) ?? [];
    if (rule.sizes[start] === 0) continue;
    const gauss = gaussOf(end - start);
    const densities = weights.slice(start, end).map((weight, k) => weight / gauss.weights[k]);
    const coordinates = [0, 1].map((axis) => Float64Array.from(points, ({ at }) => at[axis]));
    const columns = of.fields.map((name) => rule.values(name).subarray(start, end));
    const tractions = shear < 0 ? [] : points.map((point) => solution.traction(point));
    const signed = Float64Array.from(tractions, (traction, k) => cross(points[k].normal, traction));
    const swirling = Float64Array.from(tractions, (traction) => traction.at(2) ?? 0);
    const sample = (place: number) => {
      const stencil = stencilAt(gauss.points, place, end - start);
      const read = (values: Float64Array) => applyStencil(stencil, values);
      const [point, values] = [coordinates.map(read), columns.map(read)];
      if (shear >= 0) values[shear] = Math.hypot(read(signed), read(swirling));
      return {
        point,
        values,
        sign: shear >= 0 && read(signed) > 0,
        term: read(densities) * of.at(point, values),
      };
    };
    const samples = [0, ...gauss.points, 1].map(sample);
    const sides = samples.map(({ point, values, sign }) => {
      evaluate(of.variablesAt(point, values));
      return `${sign} ${state.taken.join()}`;
    });
    if (new Set(sides).size === 1) continue;
    const terms = samples.slice(1, -1).map(({ term }, k) => term * gauss.weights[k]);
    const size = Math.max(...samples.map(({ term }) => Math.abs(term)));
    const exact = integrate((place) => sample(place).term, 0, 1, TOLERANCE * size, 2 * (end - start));
    if (Number.isFinite(exact)) correction += exact - sumOf(terms);
    count++;
  }
  return { order: count > 0 ? 2 : undefined, correction, error: 0 };
}

/** Where one point and the next take different sides, the rule may err by half a weight times what the side changes. */
function betweenPoints(
  solution: Solution,
  of: FieldIntegrand,
  { state, evaluate }: Branches,
  rule: QuadratureRule,
  weights: Float64Array,
): Breaks {
  const { points = [] } = rule;
  const columns = of.fields.map((name) => rule.values(name));
  const shear = of.fields.indexOf('wallShear');
  function bySide(point: Point, values: readonly number[], sides: readonly number[]): number {
    const value = of.at(point, values);
    state.held = sides;
    const other = evaluate(of.variablesAt(point, values));
    state.held = undefined;
    return Math.abs(other - value);
  }
  const byTurn = (point: Point, values: readonly number[]) =>
    2 * Math.abs(of.at(point, values) - of.at(point, values.with(shear, 0)));
  const turns = (a: BoundaryPoint, b: BoundaryPoint) =>
    a.piece === b.piece && inner(shearOn(solution, a), shearOn(solution, b)) < 0;

  const before = [...state.taken];
  let [last, error, count] = [-1, 0, 0];
  forEachPoint(rule, of.fields, (k, point, values) => {
    evaluate(of.variablesAt(point, values));
    const { taken } = state;
    const changed = last >= 0 && taken.some((side, n) => side !== before[n]);
    if (changed || (last >= 0 && shear >= 0 && turns(points[last], points[k]))) {
      const [place, earlier] = [pointOf(rule, last), columns.map((column) => column[last])];
      const changes = changed
        ? [bySide(point, values, before), bySide(place, earlier, taken)]
        : [byTurn(point, values), byTurn(place, earlier)];
      const weight = Math.max(...weights.subarray(Math.max(0, k - WINDOW), k + WINDOW).map(Math.abs));
      const least = Math.min(...changes.filter(Number.isFinite));
      if (least < Infinity) error += (weight * least) / 2;
      count++;
    }
    for (let n = 0; n < taken.length; n++) before[n] = taken[n];
    last = k;
  });
  return { order: count > 0 ? (state.jumps ? 1 : 2) : undefined, correction: 0, error };
}

/** On this rank's part of a rule, with these weights. The wall shear has a kink where it turns. */
export function breaksIn(
  solution: Solution,
  formula: Formula | undefined,
  of: FieldIntegrand,
  rule: QuadratureRule,
  weights: Float64Array,
): Breaks {
  if (of.smooth && !of.fields.includes('wallShear')) return { correction: 0, error: 0 };
  const [local, branches, faces] = [localPart(solution), withBranches(formula), facesOf(rule.points)];
  return faces
    ? alongFaces(local, of, branches, rule, weights, faces)
    : betweenPoints(local, of, branches, rule, weights);
}
