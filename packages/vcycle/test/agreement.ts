// Solves a drawn case by every method that takes it, and finds where their error bars do not overlap.
import { InputError, type Result, solve } from '../src/index';
import { caseOf, type Choices, extruded } from './random-cases';

const PLANE_METHODS = ['dcmg', 'homotopy', 'edg-multigrid', 'conformal', 'supg', 'lowmach', 'curvilinear'];

export interface Agreement {
  readonly methods: readonly string[];
  /** The pairs of bars that were set side by side. */
  readonly compared: number;
  readonly faults: readonly string[];
}

export async function agreementOn(drawn: Choices, maxUnknowns: number): Promise<Agreement> {
  const tried = [
    ...PLANE_METHODS.map((method) => [method, caseOf(drawn)] as const),
    ['dgs', extruded(drawn)] as const,
  ];
  const results: Result[] = [];
  for (const [method, flow] of tried) {
    const limit = method === 'dgs' ? 10 * maxUnknowns : maxUnknowns;
    try {
      if (flow)
        results.push(
          await solve({ ...flow, solve: { method, accuracy: 1e-9, maxUnknowns: limit } }, { threads: 1 }),
        );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  const faults = results.flatMap(({ status, method, message = '' }) =>
    status === 'stalled' || status === 'diverged' ? `${method}: ${message}` : [],
  );
  let compared = 0;
  for (const [k, first] of results.entries()) {
    for (const second of results.slice(k + 1)) {
      for (const [name, a] of Object.entries(first.quantities)) {
        const b = second.quantities[name];
        if (a.value === null || a.error === null || b.value === null || b.error === null) continue;
        compared++;
        if (Math.abs(a.value - b.value) > a.error + b.error)
          faults.push(
            `${name}: ${first.method} ${a.value} ± ${a.error}, ${second.method} ${b.value} ± ${b.error}`,
          );
      }
    }
  }
  return { methods: results.map(({ method }) => method), compared, faults };
}
