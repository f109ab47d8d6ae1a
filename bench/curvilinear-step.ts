// The turbulent step with k-epsilon: curvilinear against OpenFOAM on the same nodes, and its memory.
import { planSolve, readCase, runPlan } from '@vcycle/core';
import plugin from '@vcycle/fvm-curvilinear';
import { withGeometry } from '@vcycle/mesh';
import type { Case } from 'vcycle';
import { against, inProject, inTurns, printTable, solveCost, succeeds, timeProcess } from './measure';

const REYNOLDS = 46000;
const CELLS = [240, 80];

function step(cells: number[]): Case {
  const corners = [
    [0, 0],
    [30, 0],
    [30, 3],
    [-10, 3],
    [-10, 1],
    [0, 1],
  ];
  const names = ['floor', 'outlet', 'wall', 'inlet', 'wall', 'wall'];
  return {
    physics: { model: 'incompressible', viscosity: 1 / REYNOLDS, turbulence: 'k-epsilon' },
    domain: { shape: 'outline', edges: corners.map((from, k) => ({ from, name: names[k] })) },
    boundaries: {
      inlet: { type: 'inlet', velocity: [1, 0] },
      outlet: { type: 'outlet' },
      default: { type: 'wall' },
    },
    quantities: { length: { reattachment: 'floor' } },
    solve: { method: 'curvilinear', cells, tolerance: 1e-6 },
  };
}

/** The count of nodes in the fluid, and their coordinates on each side of the step's edge, as the peer takes them. */
async function gridOf(cells: number[]): Promise<{ nodes: number; lists: string[] }> {
  const plan = await planSolve(withGeometry(readCase(step(cells))), plugin.methods);
  const points = (await runPlan(plan)).solution?.mesh().points ?? new Float64Array();
  const lists = [0, 1].flatMap((axis) => {
    const values = [...new Set(points.filter((_, k) => k % 2 === axis))].sort((a, b) => a - b);
    return [values.filter((value) => value <= axis), values.filter((value) => value >= axis)];
  });
  return { nodes: points.length / 2, lists: lists.map((values) => values.join(' ')) };
}

export async function turbulentStepRace(): Promise<void> {
  const { nodes, lists } = await gridOf(CELLS);
  const ours = solveCost(step(CELLS), { threads: 1 });
  const [seconds] = inTurns(3, [
    () => {
      const start = performance.now();
      solveCost(step(CELLS), { threads: 1 });
      return (performance.now() - start) / 1000;
    },
  ]);
  const length = ours.quantities.length.value?.toFixed(2) ?? '';
  const rows = [['curvilinear', `${ours.work.cycles} cycles`, length, seconds.toFixed(2), '1']];
  if (succeeds(['which', 'simpleFoam'])) {
    const peer = timeProcess(['bash', inProject('bench/peers/step-openfoam'), String(REYNOLDS), ...lists]);
    const [, iterations, , place] = peer.output.split(/\s+/);
    const ratio = against(peer.seconds / seconds, '≥', 5);
    rows.push([
      'OpenFOAM',
      `${iterations} iterations`,
      Number(place).toFixed(2),
      peer.seconds.toFixed(1),
      ratio,
    ]);
  } else console.log('Skipping OpenFOAM. To install it on Debian or Ubuntu: apt-get install openfoam');
  printTable(`The k-epsilon step on ${CELLS.join('×')} cells, whole process on one thread`, [
    ['code', 'work', 'reattachment', 'seconds', 'times curvilinear'],
    ...rows,
  ]);

  // Blocked cells take memory too, and the finer grid has four times the nodes in the fluid.
  const finer = solveCost(step(CELLS.map((count) => 2 * count)), { threads: 1 });
  printTable('Its memory, whole process', [
    [`${nodes} nodes`, 'four times as many', 'bytes for each further node'],
    [
      ...[ours, finer].map(({ bytes }) => `${(bytes / 1e6).toFixed(0)} MB`),
      against((finer.bytes - ours.bytes) / (3 * nodes), '≤', 3000),
    ],
  ]);
}
