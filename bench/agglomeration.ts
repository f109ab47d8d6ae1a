// The four solvers side by side, for eight orders from the free stream, on one thread.
import { coldSolve, INVISCID, partsOf, SOLVERS, TURBULENT } from './agglomeration-cases';
import { against, printTable, solveCost } from './measure';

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
