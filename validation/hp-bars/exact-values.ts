// The quantities of a flow that is known in closed form.
import { memoised, solveByBisection, sumOf } from '@vcycle/core';
import { derivative, type Expression, minus, power, sum, valueAt } from './expressions';
import type { Flow, References } from './flow';
import { boundaryPoints, domainPoints, greatest, type QuadraturePoint } from './quadrature';
import { FORMULAS, hasOutlet, type Quantity } from './quantities';
import type { Point } from './region';

export interface ExactFlow extends Flow {
  readonly velocity: readonly Expression[];
  /** Any level will do if the flow has no outlet. */
  readonly pressure: Expression;
  readonly streamfunction?: Expression;
}

/** Two Gauss rules, whose difference is the uncertainty. */
const POINTS = [12, 16];
const ROUNDING = 2e-14;

const integral = (points: readonly QuadraturePoint[], f: (point: QuadraturePoint) => number) =>
  sumOf(points.map((point) => point.weight * f(point)));
const meanOf = (points: readonly QuadraturePoint[], field: Expression) =>
  integral(points, ({ at }) => valueAt(field, at)) / integral(points, () => 1);
const inner = (a: Point, b: Point) => sumOf(a.map((part, axis) => part * b[axis]));
const unit = (vector: readonly (number | string)[]) =>
  vector.map((part) => +part / Math.hypot(...vector.map(Number)));

function valuesOf(flow: ExactFlow, count: number): Record<string, number> {
  const { velocity, boundaries, physics } = flow;
  const viscosity = 'viscosity' in physics ? Number(physics.viscosity) : NaN;
  const domain = memoised((own: number) => domainPoints(flow, own));
  const gradient = velocity.map((part) => velocity.map((_, axis) => derivative(part, axis)));
  const [u, v, w] = velocity;
  const p = hasOutlet(boundaries) ? flow.pressure : sum(flow.pressure, -meanOf(domain(count), flow.pressure));
  const spin = (a: number, b: number) => minus(gradient[b][a], gradient[a][b]);
  const squared = (part: Expression) => power(part, 2);
  const vorticity = flow.depth
    ? power(sum(...[spin(0, 1), spin(1, 2), spin(2, 0)].map(squared)), 0.5)
    : spin(0, 1);
  const fields: Record<string, Expression> = {
    u,
    v,
    w,
    p,
    vorticity,
    streamfunction: flow.streamfunction ?? [],
  };
  const on = (name: string) => boundaryPoints(flow, name, count);

  /** ∫ (p n − 2 μ D n) · lever. */
  const load = (name: string, lever: (at: Point) => Point) =>
    integral(on(name), ({ at, normal }) => {
      const [slopes, arm] = [gradient.map((row) => row.map((part) => valueAt(part, at))), lever(at)];
      const friction = slopes.map((row, k) => arm[k] * inner(row, normal) + normal[k] * inner(row, arm));
      return valueAt(p, at) * inner(normal, arm) - viscosity * sumOf(friction);
    });

  /** On a floor at y = 0, along which the shear is −vorticity. */
  function reversal(name: string, sign: number): number {
    const shear = (x: number) => -sign * valueAt(vorticity, [x, 0]);
    const xs = on(name)
      .map(({ at }) => at[0])
      .sort((a, b) => a - b);
    const turns = [...xs.keys()].filter((k) => k > 0 && shear(xs[k - 1]) < 0 && shear(xs[k]) > 0);
    const k = turns[sign < 0 ? 0 : turns.length - 1];
    return solveByBisection(shear, 0, xs[k - 1], xs[k]);
  }

  const values: Record<string, number> = {};
  function valueOf(quantity: Quantity): number {
    if ('probe' in quantity) return valueAt(fields[quantity.probe], quantity.at.map(Number));
    if ('mean' in quantity)
      return meanOf(quantity.over ? on(quantity.over) : domain(count), fields[quantity.mean]);
    if ('max' in quantity) return greatest(flow, (at) => valueAt(fields[quantity.max], at), count);
    if ('min' in quantity) return -greatest(flow, (at) => -valueAt(fields[quantity.min], at), count);
    if ('force' in quantity) return load(quantity.force, () => unit(quantity.direction));
    if ('torque' in quantity) {
      const [a, b, c] = unit(quantity.axis ?? [0, 0, 1]);
      return load(quantity.torque, (at) => {
        const [x, y, z = 0] = at.map((part, axis) => part - Number(quantity.about[axis]));
        return [b * z - c * y, c * x - a * z, a * y - b * x];
      });
    }
    if ('flowRate' in quantity)
      return integral(on(quantity.flowRate), ({ at, normal }) =>
        inner(
          velocity.map((part) => valueAt(part, at)),
          normal,
        ),
      );
    if ('separation' in quantity) return reversal(quantity.separation, -1);
    if ('reattachment' in quantity) return reversal(quantity.reattachment, 1);
    return 'formula' in quantity ? FORMULAS[quantity.formula](values.a, values.b) : NaN;
  }
  for (const [name, quantity] of Object.entries(flow.quantities)) values[name] = valueOf(quantity);
  return values;
}

/** The flows have sizes of about 1, which sets the rounding. */
export function exactValues(flow: ExactFlow): References {
  const [coarse, fine] = POINTS.map((count) => valuesOf(flow, count));
  return Object.fromEntries(
    Object.entries(fine)
      .filter(([, value]) => Number.isFinite(value))
      .map(([name, value]) => [
        name,
        { value, error: Math.abs(value - coarse[name]) + ROUNDING * (1 + Math.abs(value)) },
      ]),
  );
}
