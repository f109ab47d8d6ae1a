// The four solvers side by side, for eight orders from the free stream, on one thread.
import { coldSolve, INVISCID, partsOf, SOLVERS, TURBULENT } from './agglomeration-cases';
import { against, printTable } from './measure';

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
  }
}
