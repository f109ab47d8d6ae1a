// The times of agglomeration's solvers, on one thread.
import type { Case } from '@vcycle/core';
import { StepSolver } from '../packages/fvm-agglomeration/src/solver/step-solver';
import {
  coldSolve,
  INVISCID,
  type Options,
  partsOf,
  RADIATION,
  SOLVERS,
  timeOfOne,
  TURBULENT,
} from './agglomeration-cases';
import { flowRuns, paperAirfoils, type PaperRun, radiationRuns } from './mavriplis';
import { against, printTable, solveCost } from './measure';

/** The four tuned solvers side by side, for eight orders from the free stream. */
export async function agglomerationSolvers(): Promise<void> {
  for (const [title, written, mostResiduals] of [
    ['NACA 0012, inviscid, M 0.8', INVISCID, 1500],
    ['NACA 0012, turbulent, M 0.73', TURBULENT, 5000],
  ] as const) {
    const { residual } = await partsOf(written);
    const runs = [];
    for (const [name, options] of Object.entries(SOLVERS))
      runs.push({ name, ...(await coldSolve(written, options)) });
    const [usual, , , plain] = runs;
    printTable(`${title}, ${usual.nodes} nodes`, [
      ['solver', 'outcome', 'cycles', 'seconds', 'residuals', 'bytes a node'],
      ...runs.map(({ name, reason, cycles, seconds, bytes, nodes }) => [
        name,
        reason,
        `${cycles}`,
        seconds.toFixed(2),
        (seconds / residual).toFixed(0),
        (bytes / nodes).toFixed(0),
      ]),
    ]);
    console.log(`\n  FAS alone over the default: ${against(plain.seconds / usual.seconds, '≥', 3)}`);
    console.log(`  the default, in residuals: ${against(usual.seconds / residual, '≤', mostResiduals)}`);
    console.log(`  kB a node in the solver's arena: ${against(usual.bytes / usual.nodes / 1000, '≤', 3)}`);
    const [small, large] = [0, 1].map((refine) =>
      solveCost(written, { set: { 'solve.refine': refine }, threads: 1 }),
    );
    const further = (usual.nodes * (large.unknowns - small.unknowns)) / small.unknowns;
    console.log(
      `  and of the whole process, for each further node: ${against((large.bytes - small.bytes) / further / 1000, '≤', 3)}`,
    );
  }
}

/** Tables I to III of Mavriplis (2002): the time of each part, in residuals. A step's includes its residual and its Jacobians. */
async function componentCosts(written: Case, common: Options): Promise<number[]> {
  const partsWith = (options: Options) =>
    partsOf(written, { ...common, ...options, iteration: 'paper', krylov: false });
  async function jacobian(options: Options): Promise<number> {
    const { finest, state, residual } = await partsWith(options);
    return (
      1 +
      timeOfOne(() => {
        finest.linearise(state);
      }) /
        residual
    );
  }
  async function step(given: Options): Promise<number> {
    const { runtime, options, equations, state, rhs, out, residual } = await partsWith(given);
    const solver = new StepSolver(runtime, equations, options);
    const change = runtime.arena.doubles(state.length);
    const seconds = timeOfOne(() => {
      solver.operator.residual(state, rhs, out);
      solver.byCycles({ state, rhs, residual: out, step: change, timeStep: Infinity });
    }, 3);
    return seconds / residual;
  }
  const { finest, equations, state, rhs, out, residual } = await partsWith({});
  finest.linearise(state);
  finest.matrices[0].factor(Infinity);
  const sweeps = timeOfOne(() => {
    finest.matrices[0].relax(rhs.fill(0), out, 4, !equations.hyperbolic, [1]);
  });
  return [
    await jacobian({ multigrid: 'fas' }),
    await jacobian({}),
    sweeps / 4 / residual,
    await step({ multigrid: 'fas' }),
    await step({ multigrid: 'fas', stages: 5 }),
    await step({}),
    await step({ cycles: 2 }),
  ];
}

function printTimes(title: string, runs: readonly PaperRun[]): void {
  printTable(title, [
    ['', 'orders', 'seconds', 'seconds an order'],
    ...runs.map(({ name, orders, seconds }) => [
      name,
      orders.toFixed(1),
      seconds.toFixed(2),
      (seconds / orders).toFixed(3),
    ]),
  ]);
}

/** The paper's own iterations, in time. The study of the same name counts their work. */
export async function mavriplisTimes(): Promise<void> {
  const ours = [
    await componentCosts(RADIATION, { levels: 4, lines: false, relaxation: 'jacobi' }),
    await componentCosts(INVISCID, { levels: 4, lines: false }),
    await componentCosts(TURBULENT, { levels: 4 }),
  ];
  // Table III is divided by its own residual, 1.17.
  const paper = [
    ['residual and point or line Jacobians', '2.52', '1.62', '1.82'],
    ['residual and whole Jacobian', '2.82', '1.86', '2.04'],
    ['linear sweep', '0.17', '0.38', '0.32'],
    ['FAS cycle, three stages or sweeps', '13.0', '8.9', '8.9'],
    ['FAS cycle, five stages', '', '9.9', '9.7'],
    ['Newton step of one linear cycle', '6.1', '5.7', '5.4'],
    ['Newton step of two', '9.4', '9.0', '8.2'],
  ];
  printTable("Tables I to III: time in residuals of the same equations, with the paper's in brackets", [
    ['', 'radiation', 'Euler', 'turbulent'],
    ...paper.map(([name, ...theirs], row) => [
      name,
      ...theirs.map((value, k) => value && `${ours[k][row].toPrecision(2)} (${value})`),
    ]),
  ]);
  printTimes('Radiation, one time step', await radiationRuns());
  for (const flow of paperAirfoils()) printTimes(flow.title, await flowRuns(flow));
}
