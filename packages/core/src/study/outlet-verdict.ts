// Error bars for the outlet condition that the case states, where the method has another.
import type { Plan } from '../method/plan';
import { listOf, roughly } from '../wording';
import { allowedError } from './bars';
import type { GridRecord } from './records';
import type { Verdict } from './verdict';

/** A grid's record, with the `outletErrors` of its readings. A checkpoint turns NaN into null. */
export interface OutletRecord extends GridRecord {
  readonly outletErrors?: readonly (number | null)[];
}

/** A bound that two more grids have cut by this factor is made of their own error. */
const FALLING = 0.6;
/** Refining ends when the grid's part of a bar is this fraction of the outlet's. */
const SMALL_PART = 0.25;

/** The grids' own error is in each bound, so the limits that the last three point to take its place if they are less. */
function trendOf(records: readonly OutletRecord[], index: number, order: number) {
  const [first, middle, last] = [-3, -2, -1].map((back) => ({
    spacing: records.at(back)?.spacing ?? NaN,
    size: records.at(back)?.outletErrors?.at(index) ?? NaN,
  }));
  const limit = (coarse: typeof last, fine: typeof last) =>
    Math.abs(fine.size + (fine.size - coarse.size) / ((coarse.spacing / fine.spacing) ** order - 1));
  const extrapolated = Math.max(limit(first, middle), limit(middle, last));
  const bound = extrapolated < last.size ? extrapolated : last.size;
  return { bound: Number.isNaN(bound) ? Infinity : bound, falling: last.size < FALLING * first.size };
}

/** Widens the bar of reading number `index` by the outlet's part, or withdraws it where that part is too large. */
export function withOutlet(
  plan: Plan,
  records: readonly OutletRecord[],
  index: number,
  verdict: Verdict,
): Verdict {
  const { problem, method, capable } = plan;
  if (verdict.error === null || records.at(-1)?.outletErrors?.at(index) === undefined) return verdict;
  const { bound, falling } = trendOf(records, index, plan.discretisation.order);
  if (bound === 0) return verdict;
  const { value, error } = verdict;
  const { scale } = records[records.length - 1].readings[index];
  const within = [...problem.quantities.values()].at(index)?.within;
  const allowed = allowedError({ value, scale }, error, problem.solve.accuracy ?? 0, within);
  if (error + bound <= allowed) return { ...verdict, error: error + bound, met: true };

  const decides = !falling && (bound > allowed ? error <= bound : error <= SMALL_PART * bound);
  const unreachable = verdict.unreachable || decides;
  if (bound <= error || (bound <= allowed && !decides))
    return { ...verdict, error: error + bound, met: false, unreachable };
  const others = capable.filter((name) => name !== method.name);
  const remedies = [
    'move the outlet downstream',
    ...(others.length > 0 ? [`use ${listOf(others, 'or')}`] : []),
    ...(Number.isFinite(bound) ? [`accept that with "within: ${roughly(2 * bound)}"`] : []),
  ];
  const size = Number.isFinite(bound) ? `by up to ${roughly(bound)}` : 'beyond any bound';
  const reason = `the flow at the outlet ${falling ? 'may not have' : 'has not'} developed, so ${method.name}'s own outlet condition may change it ${size} (${listOf(remedies, 'or')})`;
  return { ...verdict, error: null, met: false, unreachable, reason };
}
