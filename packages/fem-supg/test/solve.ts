import { type Case, planSolve, readCase, type Run, type RunOptions, runPlan } from '@vcycle/core';
import { type PlaneMesh, withGeometry } from '@vcycle/mesh';
import { supg } from '../src/index';

export async function run(input: Case, options: RunOptions & { mesh?: PlaneMesh } = {}): Promise<Run> {
  const { mesh } = options;
  const problem = withGeometry(readCase(input), mesh && (() => ({ mesh })));
  return runPlan(await planSolve(problem, [supg]), { threads: 1, ...options });
}

export const valuesOf = ({ result }: Run) =>
  Object.fromEntries(Object.entries(result.quantities).map(([name, { value }]) => [name, value ?? NaN]));

export const fluid = (viscosity: number, more: object = {}) =>
  ({ model: 'incompressible', viscosity, ...more }) as const;

/** Schäfer and Turek's steady case. */
export const CYLINDER = {
  physics: fluid(1e-3),
  domain: {
    shape: 'outline',
    edges: [
      { from: [0, 0], name: 'walls' },
      { from: [2.2, 0], name: 'outlet' },
      { from: [2.2, 0.41], name: 'walls' },
      { from: [0, 0.41], name: 'inlet' },
    ],
    holes: [{ name: 'cylinder', circle: { centre: [0.2, 0.2], radius: 0.05 } }],
  },
  boundaries: {
    inlet: { type: 'inlet', profile: 'developed', meanVelocity: 0.2 },
    outlet: { type: 'outlet' },
    default: { type: 'wall' },
  },
  quantities: { drag: { force: 'cylinder', direction: [1, 0], scale: 500 } },
} satisfies Case;
