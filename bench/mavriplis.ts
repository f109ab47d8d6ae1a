// The iterations of Mavriplis (2002) as he ran them, on his cases or the nearest that are public.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Case, finish, runPlan, Runtime, type SolveReport, type Work } from '@vcycle/core';
import type { LevelEquations } from '../packages/fvm-agglomeration/src/discretisation/equations';
import { flowSolver } from '../packages/fvm-agglomeration/src/solver/nonlinear';
import {
  equationsOf,
  INVISCID,
  type Options,
  planOf,
  RADIATION,
  timed,
  TRANSONIC_TURBULENT,
} from './agglomeration-cases';
import { inProject, succeeds } from './measure';

const ALONE = { krylov: false } as const;
const ITERATIONS = {
  'FAS, 3 stages': { ...ALONE, multigrid: 'fas' },
  'FAS, 5 stages': { ...ALONE, multigrid: 'fas', stages: 5 },
  'linear, Jacobi': { ...ALONE, relaxation: 'jacobi' },
  'linear, Gauss-Seidel': ALONE,
  'linear, 2 cycles': { ...ALONE, cycles: 2 },
  'linear, 20 cycles': { ...ALONE, cycles: 20 },
  'Newton-Krylov, FAS': { multigrid: 'fas' },
  'Newton-Krylov, linear': {},
} satisfies Record<string, Options>;
type IterationName = keyof typeof ITERATIONS;

/** Tables II and III: a cycle's cost in inviscid residuals. A step's first linear cycle includes the Jacobians. */
const EULER_COSTS = { 3: 8.92, 5: 9.86, firstLinear: 5.7, furtherLinear: 3.28 };
const VISCOUS_COSTS = { 3: 10.4, 5: 11.3, firstLinear: 6.3, furtherLinear: 3.3 };

export interface PaperFlow {
  readonly title: string;
  readonly written: Case;
  readonly options: Options;
  readonly iterations: readonly IterationName[];
  readonly costs: typeof EULER_COSTS;
  /** Table IV: the rate of a step whose linear system is solved in full. */
  readonly fullRate: number;
  readonly directions?: 20;
}

const onMesh = (physics: Case['physics'], file: string, farfield: string): Case => ({
  physics,
  domain: { shape: 'mesh', file },
  boundaries: { [farfield]: { type: 'farfield' }, default: { type: 'wall' } },
});
const ALL = Object.keys(ITERATIONS) as IterationName[];

/** SU2_MESHES names a folder with the meshes of SU2's NACA 0012 and RAE 2822 tutorials. */
export function paperAirfoils(): PaperFlow[] {
  const euler = { options: { levels: 4, lines: false }, iterations: ALL, costs: EULER_COSTS, fullRate: 0.78 };
  // The paper's triangles are not stretched, and it relaxes them by points. Some of our quadrilaterals are.
  const own = {
    ...euler,
    title: 'NACA 0012, inviscid, on our mesh',
    written: INVISCID,
    options: { levels: 4 },
  };
  const folder = process.env.SU2_MESHES;
  if (folder === undefined) {
    console.log(
      '\nThe meshes nearest to the paper need SU2_MESHES, a folder with mesh_NACA0012_inv.su2 and mesh_RAE2822_turb.su2.',
    );
    return [own];
  }
  return [
    own,
    {
      ...euler,
      title: "NACA 0012, inviscid, on SU2's triangles",
      written: onMesh(INVISCID.physics, join(folder, 'mesh_NACA0012_inv.su2'), 'farfield'),
    },
    {
      title: "RAE 2822, turbulent, on SU2's mesh",
      written: onMesh(TRANSONIC_TURBULENT, join(folder, 'mesh_RAE2822_turb.su2'), 'FARFIELD'),
      options: { levels: 4 },
      iterations: ALL,
      costs: VISCOUS_COSTS,
      fullRate: 0.76,
    },
  ];
}

/** On the mesh that THREE_ELEMENT_MESH names, whose stowed chord is THREE_ELEMENT_CHORD. */
export function paperThreeElements(): PaperFlow | undefined {
  const { THREE_ELEMENT_MESH: file, THREE_ELEMENT_CHORD: chord = '1' } = process.env;
  if (file === undefined) {
    console.log('\nThe three-element airfoil needs THREE_ELEMENT_MESH, with a boundary called farfield.');
    return undefined;
  }
  const physics = {
    ...TRANSONIC_TURBULENT,
    mach: 0.2,
    angleOfAttack: 16,
    reynolds: 9e6,
    referenceLength: Number(chord),
  };
  return {
    title: 'Three elements, turbulence frozen',
    written: onMesh(physics, file, 'farfield'),
    options: { levels: 5 },
    iterations: [
      'FAS, 3 stages',
      'linear, Gauss-Seidel',
      'linear, 20 cycles',
      'Newton-Krylov, FAS',
      'Newton-Krylov, linear',
    ],
    costs: VISCOUS_COSTS,
    fullRate: 0.965,
    directions: 20,
  };
}

export interface PaperRun extends Work {
  readonly name: string;
  readonly residuals: readonly number[];
  /** The orders by which the residual fell. It is NaN if it did not. */
  readonly orders: number;
  readonly seconds: number;
}

/** Each iteration starts this many orders below the free stream's residual, and is given so much work for six more. */
const RUN = { preconverge: 3, orders: 6, steps: 200, cycles: 1200, krylovCycles: 300 };

function measured(name: string, solve: () => SolveReport, work: () => Work): PaperRun {
  let residuals: readonly number[] = [];
  const seconds = timed(() => ({ residuals } = solve()));
  const orders = Math.log10(residuals[0] / residuals[residuals.length - 1]);
  return { name, residuals, orders: orders > 0 ? orders : NaN, seconds, ...work() };
}

async function fromFreeStream(written: Case, options: Options, orders: number, steps = Infinity) {
  const { discretisation } = await planOf(written, { ...options, vortex: false });
  if (!discretisation.requested) throw new TypeError('The case fixes no mesh.');
  const system = discretisation.open(new Runtime(1), discretisation.requested, undefined);
  const reached = (all: readonly number[]) => all[all.length - 1] <= 10 ** -orders * system.restResidual;
  const { residuals } = finish(system.solve((all) => reached(all) || all.length > steps));
  return { system, reached: reached(residuals) };
}

function freezeTurbulence(level: LevelEquations): void {
  const [residual, update, first] = [
    level.residual.bind(level),
    level.update.bind(level),
    level.matrices[0].size,
  ];
  level.residual = (state, rhs, out) => {
    residual(state, rhs, out);
    out.fill(0, first, level.size);
  };
  level.update = (state, step, length) => {
    update(state, step.fill(0, first, level.size), length);
  };
}

function optionsOf(flow: PaperFlow, name: IterationName): Options {
  const own: Options = ITERATIONS[name];
  const directions = flow.directions && own.krylov !== false ? { directions: flow.directions } : {};
  return { ...flow.options, ...own, ...directions, iteration: 'paper' };
}

/** Whether an iteration gets from the free stream to where `flowRuns` starts it. */
export async function startsFromFreeStream(flow: PaperFlow, name: IterationName): Promise<boolean> {
  const options = optionsOf(flow, name);
  const steps = options.krylov === false ? RUN.steps / Math.sqrt(options.cycles ?? 1) : RUN.krylovCycles / 11;
  return (await fromFreeStream(flow.written, options, RUN.preconverge, steps)).reached;
}

/**
 * Each of the flow's iterations from one state, which the tuned iteration has brought near the solution. The
 * turbulence model's unknowns are held at `frozenEddies`, if those are given.
 */
export async function flowRuns(
  flow: PaperFlow,
  frozenEddies?: Float64Array,
): Promise<(PaperRun & { paperCost: number })[]> {
  const start = (await fromFreeStream(flow.written, {}, RUN.preconverge)).system.solution().snapshot().arrays;
  const eddies = frozenEddies ?? start.eddies;
  const runs = [];
  for (const name of flow.iterations) {
    const { runtime, options, equations } = await equationsOf(flow.written, optionsOf(flow, name));
    const { numbers, levels } = equations;
    if (frozenEddies) levels.forEach(freezeTurbulence);
    const [state, rhs] = [0, 1].map(() => runtime.arena.doubles(levels[0].size));
    start.flow.forEach((value, k) => (state[4 * numbers[k >> 2] + (k & 3)] = value));
    eddies.forEach((value, node) => (state[start.flow.length + numbers[node]] = value));
    const solver = flowSolver(runtime, equations, options, { courant: Infinity, patience: 0 });
    const done = (all: readonly number[]) =>
      all[all.length - 1] < 10 ** -RUN.orders * all[0] ||
      all.length > RUN.steps ||
      solver.work().cycles >= (options.krylov ? RUN.krylovCycles : RUN.cycles);
    const run = measured(
      name,
      () => finish(solver.solve(state, rhs, done)),
      () => solver.work(),
    );
    // The paper's GMRES evaluates a whole nonlinear update for each direction.
    const { firstLinear, furtherLinear } = flow.costs;
    const linear = (firstLinear + (options.cycles - 1) * furtherLinear) / options.cycles;
    runs.push({
      ...run,
      paperCost: run.cycles * (options.multigrid === 'fas' ? flow.costs[options.stages] : linear),
    });
  }
  return runs;
}

/** Figures 5 to 7: one time step of 0.01, with the front at the block, solved by ten orders from the state before it. */
async function radiationRunsOn(file: string): Promise<PaperRun[]> {
  const written: Case = { ...RADIATION, domain: { shape: 'mesh', file }, solve: { tolerance: 1e-3 } };
  const { solution } = await runPlan(await planOf(written), { threads: 1 });
  const paper = { iteration: 'paper', krylov: false, levels: 4, lines: false } as const;
  const runs = [];
  for (const [name, options] of [
    ['FAS', { multigrid: 'fas' }],
    ['linear, 3 cycles a Newton step', { relaxation: 'jacobi', cycles: 3 }],
    ['linear, 5 cycles a Newton step', { relaxation: 'jacobi', cycles: 5 }],
  ] as const) {
    const { discretisation } = await planOf(written, { ...paper, ...options });
    const { requested } = discretisation;
    const system =
      solution && requested && discretisation.march?.(new Runtime(1), requested, [{ time: 1, solution }]);
    if (!system) throw new Error('The front was not solved.');
    const { standing } = system.beginStep(1.01);
    const done = (all: readonly number[]) => all[all.length - 1] < 1e-10 * standing;
    runs.push(
      measured(
        name,
        () => finish(system.solve(done)),
        () => system.work(),
      ),
    );
  }
  return runs;
}

/** On unstructured triangles, as in the paper. There are no runs without Gmsh. */
export async function radiationRuns(): Promise<PaperRun[]> {
  const folder = mkdtempSync(join(tmpdir(), 'vcycle-'));
  try {
    const file = join(folder, 'radiation.msh');
    if (succeeds(['gmsh', '-2', inProject('bench/radiation.geo'), '-o', file]))
      return await radiationRunsOn(file);
    console.log('\nSkipping radiation. To install Gmsh on Debian or Ubuntu: apt-get install gmsh');
    return [];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
