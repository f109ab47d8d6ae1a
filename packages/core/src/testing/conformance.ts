import { readCase } from '../case/resolve';
import type { Case, FieldName } from '../case/types';
import { InputError } from '../input-error';
import type { Method, OptionValue } from '../method/method';
import { planSolve } from '../method/plan';
import { type Run, type RunOptions, runPlan } from '../study/run';
import { extruded, heatedFlow, radiatingSlab, supersonicExpansion } from './cases';
import { type Manufactured, manufacturedFlow } from './manufactured';

/** Give `name` and `run` to any test runner. `run` rejects, with the figures, if the check fails. */
export interface Check {
  readonly name: string;
  readonly run: () => Promise<void>;
}

export interface ConformanceOptions {
  readonly options?: Readonly<Record<string, OptionValue>>;
  /** The default is `manufacturedFlow()`. */
  readonly manufactured?: Manufactured;
  /** A grid on which the method is in its asymptotic range. Grids twice and four times as fine are used too. */
  readonly cells?: readonly number[];
  /** What the error bar is tried at. */
  readonly accuracy?: number;
}

/** An observed order may fall this far short of the stated one. */
const ORDER_SHORTFALL = 0.3;

export function ensure(holds: boolean, complaint: string): asserts holds {
  if (!holds) throw new Error(complaint);
}

/** Those of the suite's cases that the method does not refuse, by name. */
export async function acceptedCases(
  method: Method,
  options?: ConformanceOptions['options'],
): Promise<Record<string, Manufactured>> {
  const open = manufacturedFlow({ walls: 'open' });
  const cases = {
    sliding: manufacturedFlow(),
    slip: manufacturedFlow({ walls: 'slip' }),
    open,
    'open-3d': extruded(open),
    heated: heatedFlow(),
    supersonic: supersonicExpansion(),
    radiation: radiatingSlab(),
  };
  const accepted: Record<string, Manufactured> = {};
  for (const [name, manufactured] of Object.entries(cases)) {
    const problem = readCase({ ...manufactured.case, solve: { options } });
    try {
      await planSolve(problem, [method]);
      accepted[name] = manufactured;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return accepted;
}

/** What every method must show, on a problem whose solution is known. */
export function methodConformance(method: Method, settings: ConformanceOptions = {}): Check[] {
  const { options, manufactured = manufacturedFlow(), cells = [32, 32], accuracy = 1e-2 } = settings;
  const { points } = manufactured;
  const exact = Object.entries(manufactured.exact) as [FieldName, (point: readonly number[]) => number][];

  async function solve(
    solveSection: Case['solve'],
    more: Partial<Case> = {},
    how?: RunOptions,
  ): Promise<Run> {
    const problem = readCase({ ...manufactured.case, ...more, solve: { ...solveSection, options } });
    return runPlan(await planSolve(problem, [method]), how);
  }

  const solved = new Map<number, Promise<Run>>();
  async function onGrid(factor: number): Promise<Run> {
    const pending =
      solved.get(factor) ??
      solve({ cells: cells.map((count) => factor * count), tolerance: 1e-10 }, {}, { threads: 2 });
    solved.set(factor, pending);
    const run = await pending;
    ensure(
      run.result.status === 'converged',
      `The solve ended as ${run.result.status}: ${run.result.message ?? ''}`,
    );
    return run;
  }

  const valuesOf = ({ solution }: Run, name: FieldName) =>
    points.map((point) => solution?.field(name).at(point) ?? NaN);
  const distance = (a: number[], b: number[]) => Math.hypot(...a.map((value, k) => value - b[k]));

  async function convergesAtItsOrder(): Promise<void> {
    const runs = [await onGrid(2), await onGrid(4)];
    const { fields, discretisation } = runs[0].plan;
    for (const [name, truth] of exact.filter(([field]) => fields.includes(field))) {
      const [coarse, fine] = runs.map((run) => distance(valuesOf(run, name), points.map(truth)));
      const order = Math.log2(coarse / fine);
      ensure(
        order >= discretisation.order - ORDER_SHORTFALL,
        `${name} has order ${order}, with errors ${coarse} and ${fine}.`,
      );
    }
  }

  async function cyclesDoNotGrow(): Promise<void> {
    const [coarse, fine] = [await onGrid(1), await onGrid(4)].map(({ result }) => result.work.cycles);
    ensure(
      fine > 0 && fine <= 1.25 * coarse + 2,
      `A grid four times as fine takes ${fine} cycles instead of ${coarse}.`,
    );
  }

  async function barsCoverTheTruth(): Promise<void> {
    const { fields } = (await onGrid(1)).plan;
    const probed = exact.filter(([name]) => fields.includes(name));
    const at = [...points[1]];
    const quantities = Object.fromEntries(probed.map(([name]) => [name, { probe: name, at }]));
    const { result } = await solve({ accuracy }, { quantities });
    ensure(result.status === 'converged', `The solve ended as ${result.status}: ${result.message ?? ''}`);
    for (const [name, truth] of probed) {
      const { value, error } = result.quantities[name];
      ensure(
        value !== null && error !== null && Math.abs(value - truth(at)) <= error,
        `${name} = ${value ?? 'null'} ± ${error ?? 'null'} misses ${truth(at)}.`,
      );
    }
  }

  function ensureAgreement(other: Run, reference: Run, tolerance: number): void {
    for (const name of reference.plan.fields) {
      // A field of the walls alone has no value at these points.
      const [expected, found] = [reference, other].map((run) =>
        valuesOf(run, name).map((value) =>
          ['nusselt', 'wallShear'].includes(name) && Number.isNaN(value) ? 0 : value,
        ),
      );
      const difference = distance(found, expected);
      ensure(difference <= tolerance * Math.hypot(...expected), `${name} differs by ${difference}.`);
    }
  }

  async function checkpointOpensWhole(): Promise<void> {
    const first = await onGrid(1);
    const again = await runPlan(first.plan, { resume: [{ bytes: first.checkpoint() }] });
    ensure(again.history.length === first.history.length, 'Resuming a finished run solved again.');
    ensureAgreement(again, first, 0);
  }

  async function threadsDoNotMatter(): Promise<void> {
    const shared = await onGrid(4);
    ensureAgreement(await runPlan(shared.plan, { threads: 1 }), shared, 1e-7);
  }

  return [
    { name: 'converges at its stated order', run: convergesAtItsOrder },
    { name: 'takes no more cycles on a finer grid', run: cyclesDoNotGrow },
    { name: 'gives error bars that cover the exact solution', run: barsCoverTheTruth },
    { name: 'restores a checkpoint whole', run: checkpointOpensWhole },
    { name: 'gives the same answer on one thread and two', run: threadsDoNotMatter },
  ];
}
