// Liao and Mashayek (2001), Tables III to V: the cavity on a uniform grid of 257² nodes, by their iteration.
import { planSolve, readCase, Runtime, type Solution } from '@vcycle/core';
import plugin from '@vcycle/fdm-vorticity';
import { printTable, verdict } from './table';

/** `eta`, `sweeps` (Tables I and II), `iterations` and `seconds` are for orders 1 and 2. `vortex` is −ψ, −ω, x and y. */
const PAPER = [
  {
    Re: 1000,
    eta: [-1, -1],
    sweeps: [2, 2],
    iterations: [8, 4],
    seconds: [105, 90],
    vortex: [0.1187, 2.064, 0.5313, 0.5664],
  },
  {
    Re: 3200,
    eta: [-0.75, -1],
    sweeps: [2, 2],
    iterations: [30, 11],
    seconds: [307, 207],
    vortex: [0.1209, 1.945, 0.5195, 0.5393],
  },
  {
    Re: 5000,
    eta: [-0.35, -0.5],
    sweeps: [3, 3],
    iterations: [110, 37],
    seconds: [1110, 727],
    vortex: [0.1208, 1.92, 0.5156, 0.5352],
  },
  {
    Re: 7500,
    eta: [-0.45, -0.25],
    sweeps: [10, 5],
    iterations: [117, 80],
    seconds: [2132, 1563],
    vortex: [0.1202, 1.894, 0.5117, 0.5313],
  },
];

const CELLS = 256;
/**
 * The paper stops at a residual of 1e-4, and plots root mean squares. It does not say how its equations are scaled.
 * Ours are multiplied by h², as five-point equations usually are.
 */
const TOLERANCE = 1e-4 * (CELLS + 1);
const MOST_ITERATIONS = 200;

type Options = Record<string, number | string | boolean>;

/** One attempt on one grid, until the residual's norm is `tolerance`. Its iterations are NaN if it failed. */
async function solved(Re: number, cells: number, options: Options, guess?: Solution, tolerance = TOLERANCE) {
  const problem = readCase({
    physics: { model: 'incompressible', viscosity: 1 / Re },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
    solve: { method: 'homotopy', grading: 'uniform', cells: [cells, cells], options },
  });
  const { discretisation } = await planSolve(problem, plugin.methods);
  if (!discretisation.requested) throw new Error('The case must fix its grid.');
  const system = discretisation.open(new Runtime(1), discretisation.requested, guess);
  const steps = system.solve((sizes) => sizes[sizes.length - 1] <= tolerance);
  let next = steps.next();
  // From a guess, a count that starts again is a second attempt, which the paper does not make.
  for (
    let count = 0;
    !next.done && (!guess || (next.value.iteration === count && count < MOST_ITERATIONS));
    count++
  ) {
    next = steps.next();
  }
  const iterations = next.done && next.value.reason === 'converged' ? next.value.residuals.length - 1 : NaN;
  return { iterations, workUnits: system.work().workUnits, solution: system.solution() };
}

type Pair = Awaited<ReturnType<typeof solved>>[];

async function ordersOneAndTwo(Re: number, guess: Solution, options: (k: number) => Options): Promise<Pair> {
  const runs = [];
  for (const k of [0, 1]) runs.push(await solved(Re, CELLS, { order: k + 1, ...options(k) }, guess));
  return runs;
}

const counts = (runs: Pair) => runs.map(({ iterations }) => iterations || 'fails').join(', ');

export async function homotopyTables(): Promise<void> {
  const [work, vortices]: string[][][] = [[], []];
  let [fewer, close] = [true, true];
  for (const { Re, eta, sweeps, iterations, seconds, vortex } of PAPER) {
    // The paper does not give its first guess.
    const { solution: guess } = await solved(Re, CELLS / 2, {});
    const paper = await ordersOneAndTwo(Re, guess, (k) => ({
      iteration: 'paper',
      eta: eta[k],
      sweeps: sweeps[k],
    }));
    const fixed = await ordersOneAndTwo(Re, guess, (k) => ({ eta: eta[k], accelerate: false }));
    const tuned = await ordersOneAndTwo(Re, guess, () => ({}));
    const [first, second] = paper;
    fewer &&= second.iterations < (first.iterations || Infinity);
    const ratio =
      first.iterations && second.iterations ? (second.workUnits / first.workUnits).toFixed(2) : '';
    const units = [second, tuned[1]].map(({ workUnits }) => workUnits.toFixed(0)).join(', ');
    work.push([
      `${Re}`,
      iterations.join(', '),
      ...[paper, fixed, tuned].map(counts),
      (seconds[1] / seconds[0]).toFixed(2),
      ratio,
      units,
    ]);

    const { solution, iterations: taken } = await solved(Re, CELLS, {}, tuned[1].solution, TOLERANCE / 30);
    const { value, at } = solution.field('streamfunction').extremum('min');
    const ours = [-value, -solution.field('vorticity').at(at), ...at];
    close &&= taken > 0 && ours.every((figure, k) => Math.abs(figure / vortex[k] - 1) < 0.01);
    vortices.push([`${Re}`, ...ours.map((figure, k) => `${figure.toFixed(4)} (${vortex[k]})`)]);
  }
  printTable(
    'Iterations of orders 1 and 2 on 256², from the solution on 128², and the cost of order 2 over order 1',
    [
      [
        'Re',
        'Table III',
        'iteration: paper',
        "tuned, paper's η, no acceleration",
        'tuned',
        'time: Table IV',
        'work: paper',
        'work units of order 2: paper, tuned',
      ],
      ...work,
    ],
  );
  verdict(fewer, "in the paper's iteration, order 2 needs fewer iterations than order 1");
  printTable("The main vortex, with the paper's figures in brackets (Table V)", [
    ['Re', '−ψ', '−ω', 'x', 'y'],
    ...vortices,
  ]);
  verdict(close, "the vortex is within 1% of the paper's");
}
