// The turbulent step with k-epsilon: curvilinear against OpenFOAM on the same nodes, and its memory.
import { planSolve, readCase, runPlan } from '@vcycle/core';
import plugin from '@vcycle/fvm-curvilinear';
import { withGeometry } from '@vcycle/mesh';
import type { Case } from 'vcycle';
import { against, inTurns, printTable, solveCost, succeeds, timeProcess } from './measure';
import { withOpenFoam } from './openfoam';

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
    solve: { cells, tolerance: 1e-5 },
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
  const times = inTurns(
    3,
    [1, 2].map((threads) => () => {
      const start = performance.now();
      solveCost(step(CELLS), { threads });
      return (performance.now() - start) / 1000;
    }),
  );
  const length = ours.quantities.length.value?.toFixed(2) ?? '';
  const rows = times.map((seconds, k) => [
    'curvilinear',
    `${k + 1}`,
    `${ours.work.cycles} cycles`,
    length,
    seconds.toFixed(2),
    '1',
  ]);
  if (succeeds(['which', 'simpleFoam']))
    withOpenFoam((openFoam) => {
      for (const ranks of [1, 2] as const) {
        const { seconds, output } = timeProcess(openFoam(ranks, ['step-openfoam', `${REYNOLDS}`, ...lists]));
        const [, iterations, , place] = output.split(/\s+/);
        const ratio = against(seconds / times[ranks - 1], '≥', 5 * ranks);
        rows.push([
          'OpenFOAM',
          `${ranks}`,
          `${iterations} iterations`,
          Number(place).toFixed(2),
          seconds.toFixed(1),
          ratio,
        ]);
      }
    });
  else console.log('Skipping OpenFOAM. To install it on Debian or Ubuntu: apt-get install openfoam');
  printTable(`The k-epsilon step on ${CELLS.join('×')} cells, whole process`, [
    ['code', 'cores', 'work', 'reattachment', 'seconds', 'times curvilinear'],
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
