// What crosses the boundary, what the sources make, and what is left over, of mass, heat and each scalar.
import { isCovered, scalarsOf } from '../case/problem';
import type { FieldName } from '../case/types';
import type { BoundaryPoint, Solution } from '../method/solution';
import { conditionsOf, velocityAt } from '../model/conditions';
import type { MeasurementContext } from '../quantities/integrand';
import { areaAt, normalVelocityOn, overRanks, valueOn } from '../quantities/rules';
import { sumOf } from '../sums';
import { inner } from '../vectors';

/** Rates on the finest grid, with no error bar. They are per depth in the plane, and totals round an axis. */
export interface Balance {
  /** Each boundary's net rate counts in one of these, unless it crosses that boundary both ways. */
  in: number;
  out: number;
  /** By sources, less sinks. */
  produced: number;
  /** in − out + produced. In a steady flow it is error, and in a transient one also what is being stored. */
  leftOver: number;
  /** What enters through each boundary. Periodic pairs cancel, and are left out. */
  boundaries: Record<string, number>;
}

export interface Balances {
  /** Of volume, if the density is 0. */
  mass: Balance;
  /** If fluid enters, the heat that it carries counts from `referenceTemperature`, which is that of the coldest inflow. */
  heat?: Balance & { referenceTemperature?: number };
  scalars?: Record<string, Balance>;
}

/** A wall whose velocity has less than this fraction across it slides along itself. */
const LEAK = 1e-4;
/** A boundary with less than this fraction of the greatest inflow does not set the reference temperature. */
const LEAST_INFLOW = 1e-6;

/** A boundary whose net rate is below this fraction of all that crosses it adds to both `in` and `out`. */
const BOTH_WAYS = 0.5;
/** A rate below this fraction of the greatest in its balance is not shown. */
const NOISE = 1e-9;

type AtPoint = (point: BoundaryPoint) => number;

interface BalanceBoundary {
  readonly name: string;
  readonly points: () => readonly BoundaryPoint[];
  /** At each point, the volume that enters per time. There are none where no fluid can cross. */
  readonly inflows: readonly number[];
}

/** Each boundary that is not periodic. Where names overlap, a point counts under the smallest. */
function sidesOf(
  { problem, time = problem.time?.end }: MeasurementContext,
  solution: Solution,
): BalanceBoundary[] {
  const { shape, physics } = problem;
  const named = [...problem.boundaries].filter(([, own]) => !isCovered(own));
  const own = new Map<string, readonly BoundaryPoint[]>();
  if ((shape?.surface?.faces ?? shape?.curves)?.some(({ names }) => names.length > 1)) {
    const seen = new Set<string>();
    const rules = named.map(([name]) => [name, solution.boundary(name)] as const);
    const isNew = ({ at, normal }: BoundaryPoint) => seen.size < seen.add([...at, ...normal].join()).size;
    for (const [name, points] of rules.sort((a, b) => a[1].length - b[1].length))
      own.set(name, points.filter(isNew));
  }
  return named.flatMap(([name, { condition }]) => {
    if (condition.type === 'periodic') return [];
    const points = () => own.get(name) ?? own.set(name, solution.boundary(name)).get(name) ?? [];
    const given =
      condition.type === 'wall' && physics.model !== 'compressible' && conditionsOf(problem).get(name);
    const leaks = ({ at, normal }: BoundaryPoint) => {
      const velocity = given ? velocityAt(given, at, time) : [];
      return Math.abs(inner(velocity, normal)) > LEAK * Math.hypot(...velocity);
    };
    const isOpen = given
      ? given.permeable && points().some(leaks)
      : !['wall', 'slip'].includes(condition.type);
    const inflow = (point: BoundaryPoint) => -areaAt(problem, point) * normalVelocityOn(solution, point);
    return { name, points, inflows: isOpen ? points().map(inflow) : [] };
  });
}

/** `through` gives what enters at each of a boundary's points. */
function balanceOf(
  solution: Solution,
  sides: readonly BalanceBoundary[],
  through: (side: BalanceBoundary) => number[],
  produced = 0,
): Balance {
  const parts = sides.map((side) => {
    const rates = through(side);
    // Adding 0 turns −0 into 0.
    const [net, gross] = [rates, rates.map(Math.abs)].map((own) => overRanks(solution, sumOf(own)) + 0);
    const crossing = Math.abs(net) < BOTH_WAYS * gross ? gross : Math.abs(net);
    return { net, entering: (crossing + net) / 2, leaving: (crossing - net) / 2 };
  });
  return {
    in: sumOf(parts.map(({ entering }) => entering)),
    out: sumOf(parts.map(({ leaving }) => leaving)),
    produced,
    leftOver: sumOf(parts.map(({ net }) => net)) + produced,
    boundaries: Object.fromEntries(sides.map(({ name }, k) => [name, parts[k].net])),
  };
}

/** Undefined for a method with no velocity. A compressible flow has that of mass alone. All ranks must call this together. */
export function balancesOf(context: MeasurementContext, solution: Solution): Balances | undefined {
  const { problem, fields } = context;
  const { physics } = problem;
  if (!fields.includes('u') || !fields.includes('v') || physics.model === 'radiation-diffusion')
    return undefined;
  const sides = sidesOf(context, solution);
  const valueOf = (name: FieldName) => (point: BoundaryPoint) => valueOn(context, solution, name)(point);
  const carried = ({ points, inflows }: BalanceBoundary, perVolume: AtPoint) =>
    inflows.map((inflow, k) => inflow && inflow * perVolume(points()[k]));
  const transported = (perVolume: AtPoint, flux: AtPoint) => (side: BalanceBoundary) => {
    const flows = carried(side, perVolume);
    return side.points().map((point, k) => areaAt(problem, point) * flux(point) + (flows.at(k) ?? 0));
  };
  const density = physics.model === 'incompressible' ? () => physics.density : valueOf('density');
  const massOf = (side: BalanceBoundary) => carried(side, (point) => density(point) || 1);
  const balances: Balances = { mass: balanceOf(solution, sides, massOf) };

  const heat = physics.model === 'low-mach' ? physics : physics.model === 'incompressible' && physics.heat;
  if (heat && solution.heatFlux && fields.includes('T')) {
    const temperature = valueOf('T');
    const { boundaries: masses, in: inflow } = balances.mass;
    const inlets = sides.filter(({ name }) => masses[name] > LEAST_INFLOW * inflow);
    const bulks = inlets.map((side) => {
      const weighted = carried(side, (point) => (density(point) || 1) * temperature(point));
      return Number((overRanks(solution, sumOf(weighted)) / masses[side.name]).toPrecision(12));
    });
    const reference = bulks.length > 0 ? Math.min(...bulks) : 0;
    const through = transported(
      (point) => density(point) * heat.specificHeat * (temperature(point) - reference),
      (point) => solution.heatFlux?.(point) ?? 0,
    );
    balances.heat = {
      ...balanceOf(solution, sides, through, solution.totalSource?.('T')),
      ...(bulks.length > 0 && { referenceTemperature: reference }),
    };
  }
  const scalars = scalarsOf(problem).map(([name]): [string, Balance] => {
    const through = transported(valueOf(name), (point) =>
      point.solid ? 0 : (solution.scalarFlux?.(name, point) ?? 0),
    );
    return [name, balanceOf(solution, sides, through, solution.totalSource?.(name))];
  });
  return scalars.length > 0 && solution.scalarFlux
    ? { ...balances, scalars: Object.fromEntries(scalars) }
    : balances;
}

/** For showing: those in which anything moves, each with its name, and with rates that are noise beside the rest as 0. */
export function activeBalances({ balances }: { balances?: Balances }): [string, Balance][] {
  const all = [
    ...Object.entries({ mass: balances?.mass, heat: balances?.heat }),
    ...Object.entries(balances?.scalars ?? {}),
  ];
  return all.flatMap(([name, own]): [string, Balance][] => {
    const size = own ? Math.max(own.in, own.out, Math.abs(own.produced)) : 0;
    if (!own || size === 0) return [];
    const shown = (rate: number) => (Math.abs(rate) < NOISE * size ? 0 : rate);
    const boundaries = Object.fromEntries(
      Object.entries(own.boundaries).map(([side, rate]) => [side, shown(rate)]),
    );
    return [
      [name, { ...own, in: shown(own.in), out: shown(own.out), produced: shown(own.produced), boundaries }],
    ];
  });
}
