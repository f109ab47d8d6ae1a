// Solves a drawn case by every method that takes it, and finds where their error bars do not overlap.
import { readCase } from '@vcycle/core';
import { withGeometry } from '../../mesh/dist/index';
import { type Case, InputError, type Result, solve } from '../src/index';
import { ALL_METHODS } from './methods';
import { caseOf, type Choices, extruded } from './random-cases';

const PLANE_METHODS = [
  'dcmg',
  'homotopy',
  'edg-multigrid',
  'conformal',
  'supg',
  'lowmach',
  'curvilinear',
  'hp',
];

export interface Agreement {
  readonly methods: readonly string[];
  /** The pairs of bars that were set side by side. */
  readonly compared: number;
  readonly faults: readonly string[];
}

/** Asking first is quicker than a refusal, which searches for advice. */
function takes(name: string, flow: Case): boolean {
  const [method] = ALL_METHODS.filter((each) => each.name === name);
  const defaults = Object.fromEntries(Object.entries(method.options).map(([key, own]) => [key, own.default]));
  return !('refusal' in method.assess(withGeometry(readCase(flow)), defaults));
}

export async function agreementOn(drawn: Choices, maxUnknowns: number): Promise<Agreement> {
  const solid = extruded(drawn);
  const tried = [
    ...PLANE_METHODS.map((method) => [method, caseOf(drawn)] as const),
    ...['dgs', 'hp'].map((method) => [method, solid] as const),
  ];
  const results: Result[] = [];
  for (const [method, flow] of tried) {
    // Enough for the four grids that a bar takes.
    const limit = maxUnknowns * (method === 'dgs' ? 10 : method === 'hp' && flow !== solid ? 0.5 : 1);
    try {
      if (flow && takes(method, flow))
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
