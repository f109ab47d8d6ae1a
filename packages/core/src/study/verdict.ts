// Error bars from the grids so far, and whether they are good enough.
import type { Plan } from '../method/plan';
import { type Estimate, estimate, GRIDS_NEEDED } from '../quantities/estimate';
import type { GridRecord, Reading } from './records';

export interface Verdict extends Estimate {
  /** Whether the bar is as small as the case asks. */
  readonly met: boolean;
  /** Whether finer grids are no use. */
  readonly hopeless: boolean;
  /** Why there is no bar. */
  readonly reason?: string;
}

/** A value that its bar cannot tell from zero needs a bar of this share of accuracy × its field's scale. */
const ZERO_SHARE = 0.01;
/** Rounding, as a share of a quantity's scale. */
const ROUNDING = 1e-12;
/** A quantity with no bar after this many grids is given up. */
const MOST_GRIDS_WITHOUT_BAR = 8;
/** So is one that has not existed on this many. */
const MOST_GRIDS_WITHOUT_VALUE = 5;

/** A bar below this share of the scale, which this many more grids have not halved, is made of rounding. */
const AT_ROUNDING = { share: 1e-8, grids: 3 };

/** The error that a reading may have, where its value is uncertain by `uncertainty`. */
export function allowedError(
  { value, scale }: Pick<Reading, 'value' | 'scale'>,
  uncertainty: number,
  accuracy: number,
  within = 0,
): number {
  const zero = Math.abs(value) <= uncertainty ? ZERO_SHARE * accuracy * scale : 0;
  return Math.max(accuracy * Math.abs(value), within, zero);
}

const isSlowAndLaminar = (physics: Plan['problem']['physics']) =>
  physics.model === 'low-mach' || (physics.model === 'incompressible' && !physics.turbulence);

function estimateOf(
  { discretisation, problem }: Plan,
  records: readonly GridRecord[],
  index: number,
): Estimate {
  const lastUnsound = records.findLastIndex(({ readings }) => {
    const reading = readings.at(index);
    return !reading || reading.doubt !== undefined || Number.isNaN(reading.value);
  });
  const sequence = records.slice(lastUnsound + 1).map(({ spacing, readings }) => {
    const { value, noise, scale } = readings[index];
    return { spacing, value, noise: noise + ROUNDING * Math.max(scale, Math.abs(value)) };
  });
  if (sequence.length === 0)
    return { value: records.at(-1)?.readings[index].value ?? NaN, error: null, order: null };
  const { extra } = records[records.length - 1].readings[index];
  const name = extra ?? [...problem.quantities.keys()].at(index);
  const own = name === undefined ? undefined : discretisation.convergenceOf?.(name, extra !== undefined);
  const { order, erratic = false, highOrderElements, slowTerms, certain } = own ?? discretisation;
  return estimate(sequence, {
    order,
    erratic,
    highOrderElements,
    slowTerms,
    certain,
    laminar: isSlowAndLaminar(problem.physics),
    extrapolate: problem.solve.accuracy !== undefined,
  });
}

/** The verdict on reading number `index`. */
export function judge(plan: Plan, records: readonly GridRecord[], index: number): Verdict {
  const { solve, quantities } = plan.problem;
  const found = estimateOf(plan, records, index);
  const last = records.at(-1)?.readings[index];
  if (!last) return { ...found, met: false, hopeless: false, reason: 'no grid was solved' };
  if (found.error !== null) {
    const within = [...quantities.values()].at(index)?.within;
    const allowed = allowedError({ ...last, value: found.value }, found.error, solve.accuracy ?? 0, within);
    const met = found.error <= allowed;
    const small = found.error <= AT_ROUNDING.share * Math.max(last.scale, Math.abs(last.value));
    const earlier =
      !met && small ? estimateOf(plan, records.slice(0, -AT_ROUNDING.grids), index).error : null;
    return { ...found, met, hopeless: earlier !== null && found.error > earlier / 2 };
  }

  const lasted = (grids: number, holds: (count: number) => boolean) =>
    records.length >= grids && records.slice(-grids).every((_, back) => holds(records.length - back));
  const hopeless =
    last.doubt?.lasting === true ||
    lasted(MOST_GRIDS_WITHOUT_VALUE, (count) => Number.isNaN(records[count - 1].readings.at(index)?.value)) ||
    lasted(
      MOST_GRIDS_WITHOUT_BAR,
      (count) =>
        !records[count - 1].readings.at(index)?.doubt?.passing &&
        estimateOf(plan, records.slice(0, count), index).error === null,
    );
  const unsettled = Number.isNaN(last.value)
    ? 'it has no value'
    : records.length < GRIDS_NEEDED
      ? `a bar needs ${GRIDS_NEEDED} grids, and the run has ${records.length}`
      : 'the grids so far do not show it converging';
  return { ...found, met: false, hopeless, reason: last.doubt?.reason ?? unsettled };
}

/** The verdicts that decide when to stop: on the quantities, or with none, on the size of the main field. */
export function decidingVerdicts(plan: Plan, records: readonly GridRecord[]): Verdict[] {
  return Array.from({ length: Math.max(1, plan.problem.quantities.size) }, (_, index) =>
    judge(plan, records, index),
  );
}
