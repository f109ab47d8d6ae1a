// A sweep's runs as plain data, which a thread or a cluster's node can be handed.
import { InputError, type Override, type Plan, type Result } from '@vcycle/core';
import type { CaseFile } from '../case-files';
import { type CaseRequest, prepareJob } from '../job';
import { keyOf } from '../output/study-folder';
import { describePoint, type SweepPoint } from './points';

/** What all the runs share. */
export interface SweepCase {
  readonly source: CaseFile;
  readonly request: Pick<CaseRequest, 'overrides' | 'method' | 'accuracy' | 'home'>;
}

export interface SweepTask {
  readonly key: string;
  readonly values: readonly Override[];
}

/** Why a run has no result of its own. */
export interface LostRun {
  readonly cause: 'interrupted' | 'cancelled' | 'timed-out' | 'out-of-memory' | 'failed';
  readonly message: string;
}

export interface PlannedRun extends SweepTask {
  readonly point: SweepPoint;
  /** What stands in for its result if it is lost. */
  readonly blank: Result;
}

/** Is told of each run as it ends. */
export type OnOutcome = (key: string, outcome: Result | LostRun) => void;

const meshes: NonNullable<CaseRequest['meshes']> = new Map();

async function planOf({ source, request }: SweepCase, values: readonly Override[]): Promise<Plan> {
  return (await prepareJob(source, { ...request, meshes, overrides: [...request.overrides, ...values] }))
    .plan;
}

/** Throws if the task is no longer the one that was planned. */
export async function planTask(sweep: SweepCase, { key, values }: SweepTask): Promise<Plan> {
  const plan = await planOf(sweep, values);
  if (keyOf(plan) !== key)
    throw new Error('The mesh file or the installed methods have changed since the sweep began.');
  return plan;
}

function blankResult({ problem, method, options }: Plan): Result {
  const none = { value: null, error: null, order: null };
  return {
    format: 1,
    status: 'interrupted',
    title: problem.title,
    parameters: { ...problem.parameters },
    method: method.name,
    options: { ...options },
    accuracy: problem.solve.accuracy ?? null,
    unknowns: 0,
    quantities: Object.fromEntries([...problem.quantities.keys()].map((name) => [name, none])),
    work: { cycles: 0, convergenceFactor: null, workUnits: 0 },
    grids: [],
    notes: [...problem.notes],
    seconds: 0,
    case: problem.written,
  };
}

/** Checks every run before any is solved. Throws an InputError that names the first bad one. */
export async function planRuns(sweep: SweepCase, points: readonly SweepPoint[]): Promise<PlannedRun[]> {
  const runs = [];
  for (const point of points) {
    try {
      const plan = await planOf(sweep, point.values);
      runs.push({ key: keyOf(plan), values: point.values, point, blank: blankResult(plan) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `This is in the run with ${describePoint(point)}${point.row ? `, from ${point.row}` : ''}.`;
      throw new InputError(...error.diagnostics, { message });
    }
  }
  return runs;
}
