// The recorded arithmetic of an integral on one cell: what a quadrature point adds to each node's equations.
import { range } from '../arrays';
import {
  add,
  dot,
  ExpressionGraph,
  frozen,
  mul,
  POINTWISE,
  type Scalar,
  scaled,
  sub,
  sum,
  type Term,
  transposed,
  UNIFORM,
  type Vector,
} from '../pointwise/expression';
import type { Signature } from '../pointwise/coupling';
import { combination, edgesOf, type Integrand, metricOf, type PointState } from '../pointwise/form';
import { matrixOf, multiply } from '../reference/dense';
import { axesOf, type Element, matricesOf, pointSetAt } from '../reference/element';
import type { Coordinates } from '../reference/lagrange';
import type { Rule } from '../reference/quadrature';

/** A pointwise function that may use the Laplacians within a cell, as residual-based stabilisation does. Faces and pyramids have none. */
export type SecondOrderFunction = (point: PointState & { readonly laplacians: Vector }) => Integrand & {
  /** For each field, what multiplies the Laplacian of its test function. */
  readonly laplacianWeights?: Vector;
  /** A further integrand, with no test function, whose integral over each cell is kept. */
  readonly indicator?: Scalar;
};

/** What is known of a linear simplex. */
export interface SimplexState extends Pick<PointState, 'parameters' | 'steps'> {
  /** For each node, the unknown fields and then the known ones. */
  readonly nodal: readonly Vector[];
  readonly shapeGradients: readonly Vector[];
  readonly volume: Scalar;
  /** At each point of the rule. */
  readonly data: readonly Vector[];
}

/** For a scheme on linear simplices that is no integral, such as one that limits the fluxes between nodes. */
export type SimplexFunction = (cell: SimplexState) => {
  /** For each node, what the cell adds to its equations. */
  readonly terms: readonly Vector[];
  readonly indicator?: Scalar;
};

export type LocalFunction =
  { readonly integrand: SecondOrderFunction } | { readonly simplexFunction: SimplexFunction };

export interface LocalTerms extends Required<ReturnType<SimplexFunction>> {
  readonly graph: ExpressionGraph;
  /** Of the first node its place, and of each other its offset from that. */
  readonly places: readonly Term[][];
  readonly nodal: readonly Term[][];
  readonly parameters: readonly Term[];
  /** The inputs that change from point to point: the data, and the entries of the tables, with their values at each point. */
  readonly data: readonly Term[];
  readonly entries: readonly Term[];
  readonly tables: readonly (readonly number[])[];
  /** For each unknown field, the linear functionals of it on which the terms depend; and those of each shape function. */
  readonly functionals: readonly Term[][];
  readonly shapes: readonly Vector[];
}

/** The shape functions at some points, or their derivatives along up to two axes. An entry that rounding has moved off a whole number is put back. */
function shapeTable(element: Element, points: readonly Coordinates[], axes: readonly number[]): number[][] {
  const at = (places: readonly Coordinates[], axis?: number) =>
    matrixOf(
      places.map((place) =>
        matricesOf(element, pointSetAt(element, place), axis).reduce(
          (products, { values }) => [...values].flatMap((later) => products.map((own) => own * later)),
          [1],
        ),
      ),
    );
  // A shape function's derivative is a sum of shape functions, which can be differentiated again.
  const { columns, values } =
    axes.length < 2 ? at(points, axes.at(0)) : multiply(at(points, axes[0]), at(element.nodes, axes[1]));
  const tidy = (value: number) =>
    Math.abs(value - Math.round(value)) < 1e-12 ? Math.round(value) + 0 : value;
  return range(columns).map((node) => points.map((_, point) => tidy(values[point * columns + node])));
}

/** Σ weight × value over the nodes, where the weights add up to 0. Differences from the first node keep the digits. */
const differenced = (weights: Vector, values: Vector) =>
  dot(
    weights.slice(1),
    values.slice(1).map((value) => sub(value, values[0])),
  );

export function localTerms(
  local: LocalFunction,
  element: Element,
  rule: Rule,
  signature: Signature,
): LocalTerms {
  const { dimensions, fields, known = 0 } = signature;
  const graph = new ExpressionGraph();
  const inputsOf = (count: number, dependence = POINTWISE) => range(count).map(() => graph.input(dependence));
  const places = element.nodes.map(() => inputsOf(dimensions));
  const nodal = element.nodes.map(() => inputsOf(fields + known));
  const parameters = inputsOf(signature.parameters, UNIFORM);
  const [entries, columns]: [Term[], (readonly number[])[]] = [[], []];
  /** A number, if it is the same at all points. */
  function tabulated(values: readonly number[]): Scalar {
    if (values.every((value) => value === values[0])) return values[0];
    columns.push(values);
    return entries[entries.push(graph.input(POINTWISE)) - 1];
  }
  const tableOf = (...axes: number[]) => shapeTable(element, rule.points, axes).map(tabulated);

  const axes = range(element.dimensions);
  const offsetBy = (weights: Vector) => combination(weights.slice(1), places.slice(1));
  const slopes = axes.map((axis) => tableOf(axis));
  const { duals, measure, normal } = metricOf(slopes.map(offsetBy));
  const shapeGradients = transposed(slopes).map((own) => combination(own, duals));
  const cornerAlong = (axis: number) =>
    places[element.nodeAt(axes.map((k) => (k === axis ? element.degree : 0)))];
  const steps = axesOf(element.shape).flatMap((own) =>
    edgesOf(own.map((axis) => scaled(1 / element.degree, cornerAlong(axis)))),
  );
  const inputs = { graph, places, nodal, parameters };

  if ('simplexFunction' in local) {
    if (element.nodes.length !== element.dimensions + 1)
      throw new TypeError('A simplex function needs linear simplices.');
    const data = rule.points.map(() => inputsOf(signature.data));
    const volume = mul(add(...rule.weights), measure);
    const { terms, indicator = 0 } = local.simplexFunction({
      nodal,
      shapeGradients,
      volume,
      steps,
      parameters,
      data,
    });
    return {
      ...{ ...inputs, terms, indicator, entries, tables: [[]], data: data.flat() },
      functionals: range(fields).map((field) => nodal.map((own) => own[field])),
      shapes: nodal.map((_, node) => nodal.map((__, other) => Number(node === other))),
    };
  }

  // ∇²φ = Σ ∇ξₐ·∇ξᵦ (∂²φ/∂ξₐ∂ξᵦ − ∇φ · ∂²x/∂ξₐ∂ξᵦ)
  const pairs =
    element.dimensions < dimensions || element.shape === 'pyramid'
      ? []
      : axes.flatMap((a) => range(a + 1).map((b) => [a, b]));
  const products = pairs.map(([a, b]) => mul(a === b ? 1 : 2, dot(duals[a], duals[b])));
  const seconds = pairs.map((pair) => tableOf(...pair));
  const reference = nodal.map((_, node) =>
    dot(
      products,
      seconds.map((own) => own[node]),
    ),
  );
  const shapeLaplacians = reference.map((own, node) =>
    sub(own, dot(shapeGradients[node], offsetBy(reference))),
  );

  const shapeValues = tableOf();
  const shapes = shapeValues.map((value, node) => [value, ...shapeGradients[node], shapeLaplacians[node]]);
  // Each is a term of its own, by which the Jacobian can be taken.
  const functionals = transposed(nodal).map((values) =>
    transposed(shapes).map((weights, k) =>
      frozen(k === 0 ? dot(weights, values) : differenced(weights, values)),
    ),
  );
  const data = inputsOf(signature.data);
  const integrand = local.integrand({
    ...{ normal, parameters, data, steps },
    values: functionals.map(([value]) => value),
    gradients: functionals.map((own) => own.slice(1, -1)),
    laplacians: functionals.map((own) => own[dimensions + 1]),
    position: sum(places[0], offsetBy(shapeValues)),
  });
  const volume = mul(tabulated(rule.weights), measure);
  const weights = integrand.sources.map((source, k) => [
    source,
    ...integrand.fluxes[k],
    integrand.laplacianWeights?.[k] ?? 0,
  ]);
  const isUsed = (_: Scalar, k: number) => shapes.some((own) => own[k] !== 0);
  return {
    ...{ ...inputs, data, entries },
    terms: shapes.map((shape) => weights.map((own) => dot(own, scaled(volume, shape)))),
    indicator: mul(volume, integrand.indicator ?? 0),
    tables: rule.points.map((_, point) => columns.map((column) => column[point])),
    functionals: functionals.slice(0, fields).map((own) => own.filter(isUsed) as Term[]),
    shapes: shapes.map((shape) => shape.filter(isUsed)),
  };
}
