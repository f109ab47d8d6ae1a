// The textbook measure of full multigrid: the work until the error of the iteration is below that of the grid. Grids
// double, and each gets the same few cycles. A real run spends more, because it measures both errors.
import {
  finish,
  type Grid,
  type Plan,
  planSolve,
  readCase,
  reduceBy,
  Runtime,
  type Solution,
} from '@vcycle/core';
import vorticity from '@vcycle/fdm-vorticity';
import curvilinear from '@vcycle/fvm-curvilinear';
import { withGeometry } from '@vcycle/mesh';
import { against } from '../bench/measure';
import { printTable } from './table';

/** Marchi, Suero and Araki (2009); Botella and Peyret (1998). */
const FLOWS = [
  { Re: 100, psi: -0.1035212, target: 10 },
  { Re: 1000, psi: -0.1189366, target: 30 },
];
const SCHEMES = [
  { name: 'dcmg, order 2', method: 'dcmg', options: { order: 2 } },
  { name: 'curvilinear', method: 'curvilinear', options: {} },
];
const CELLS = 512;
/** The first grid, which is solved in full, has at least this many cells across. */
const FIRST_CELLS = 32;
const MOST_CYCLES = 20;

function doublingGrids({ discretisation }: Plan): Grid[] {
  const all: Grid[] = [];
  for (let grid; (grid = discretisation.grid(all.length, undefined));) all.push(grid);
  return all.filter(
    ({ label }) => parseInt(label) >= FIRST_CELLS && Number.isInteger(Math.log2(parseInt(label))),
  );
}

/** With no count of `cycles`, each grid is solved in full. */
function pass(plan: Plan, cycles?: number): { psi: number; workUnits: number } {
  const runtime = new Runtime(1);
  const grids = doublingGrids(plan);
  let solution: Solution | undefined;
  let smoothing = 0;
  for (const grid of grids) {
    const release = runtime.arena.mark();
    const system = plan.discretisation.open(runtime, grid, solution);
    finish(system.solve(solution && cycles ? ({ length }) => length > cycles : reduceBy(1e-6)));
    solution = system.solution();
    smoothing += system.work().workUnits * grid.unknowns;
    release();
  }
  const psi = solution?.field('streamfunction').extremum('min').value ?? NaN;
  return { psi, workUnits: smoothing / grids[grids.length - 1].unknowns };
}

export async function fullMultigridWork(): Promise<void> {
  const rows = [];
  for (const { Re, psi, target } of FLOWS) {
    for (const { name, method, options } of SCHEMES) {
      const problem = readCase({
        physics: { model: 'incompressible', viscosity: 1 / Re },
        domain: { shape: 'box', size: [1, 1] },
        boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
        solve: { method, options, cells: [CELLS, CELLS] },
      });
      const plan = await planSolve(withGeometry(problem), [...vorticity.methods, ...curvilinear.methods]);
      const converged = pass(plan).psi;
      const ofGrid = Math.abs(converged - psi);
      for (let cycles = 1; cycles <= MOST_CYCLES; cycles++) {
        const found = pass(plan, cycles);
        const ofIteration = Math.abs(found.psi - converged);
        if (ofIteration > ofGrid && cycles < MOST_CYCLES) continue;
        const errors = [ofGrid, ofIteration].map((error) => error.toExponential(1));
        rows.push([`${Re}`, name, `${cycles}`, ...errors, against(found.workUnits, '≤', target)]);
        break;
      }
    }
  }
  printTable(`Full multigrid on the cavity, to ${CELLS}²: the errors in the least ψ`, [
    ['Re', 'method', 'cycles a grid', 'of the grid', 'of the iteration', 'work units'],
    ...rows,
  ]);
}
