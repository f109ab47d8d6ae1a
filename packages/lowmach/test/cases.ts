import {
  type Case,
  planSolve,
  type Problem,
  readCase,
  type Run,
  type RunOptions,
  runPlan,
} from '@vcycle/core';
import { domainOf } from '../src/discretisation/domain/domain';
import { subdivisionOf } from '../src/discretisation/mesh';
import { type MixedSpace, mixedSpace } from '../src/discretisation/space';
import plugin from '../src/index';
import type { LowMachOptions } from '../src/options';

export const DEFAULTS: LowMachOptions = {
  degree: 'auto',
  smoother: 'auto',
  layers: 0,
  ratio: 0.35,
  iteration: 'tuned',
  gradDiv: true,
};

export function spaceFor(written: Case, degree: number, counts: readonly number[]): MixedSpace {
  const domain = domainOf(readCase(written), DEFAULTS);
  return mixedSpace(domain, subdivisionOf(domain, counts), degree);
}

export async function solveCase(written: Case | Problem, options: RunOptions = {}): Promise<Run> {
  const problem = 'written' in written ? written : readCase(written);
  return runPlan(await planSolve(problem, plugin.methods), { threads: 1, ...options });
}

/** Heuveline's Table I, with the references of Le Quéré et al. (2005). */
export const EXPERIMENTS = {
  E1: { Ra: 1e5, epsilon: 0.01, sutherland: false, Nu: 4.521649, pressure: 0.999963 },
  E2: { Ra: 1e6, epsilon: 0.6, sutherland: false, Nu: 8.85978, pressure: 0.856338 },
  E3: { Ra: 1e6, epsilon: 0.6, sutherland: true, Nu: 8.6866, pressure: 0.924487 },
  E4: { Ra: 1e7, epsilon: 0.6, sutherland: true, Nu: 16.241, pressure: 0.92263 },
};

export function hotCavity(
  experiment: { Ra: number; epsilon: number; sutherland: boolean },
  solve: Case['solve'],
): Case {
  const { Ra, epsilon, sutherland } = experiment;
  return {
    parameters: {
      Ra,
      epsilon,
      mu: '1.68e-5*(600/273)^1.5*(273 + 110.5)/(600 + 110.5)',
      L: '(Ra*mu^2/(0.71*9.81*(101325/(287*600))^2*2*epsilon))^(1/3)',
      unit: '0.71/(1004.5*mu*2*epsilon*600)',
    },
    physics: {
      model: 'low-mach',
      gasConstant: 287,
      specificHeat: 1004.5,
      prandtl: 0.71,
      gravity: [0, -9.81],
      pressure: 101325,
      temperature: 600,
      viscosity: sutherland
        ? { sutherland: { reference: 1.68e-5, temperature: 273, constant: 110.5 } }
        : 'mu',
    },
    domain: { shape: 'box', size: ['L', 'L'] },
    boundaries: {
      left: { type: 'wall', temperature: '600*(1 + epsilon)' },
      right: { type: 'wall', temperature: '600*(1 - epsilon)' },
      default: { type: 'wall' },
    },
    quantities: {
      Nu: { heatFlow: 'left', scale: 'unit' },
      cold: { heatFlow: 'right', scale: 'unit' },
      pressure: { mean: 'thermodynamicPressure', scale: '1/101325' },
    },
    solve,
  };
}

export function valuesOf({ result }: Run): Record<string, number> {
  if (result.status !== 'converged') throw new Error(result.message);
  return Object.fromEntries(
    Object.entries(result.quantities).map(([name, { value }]) => [name, value ?? NaN]),
  );
}
