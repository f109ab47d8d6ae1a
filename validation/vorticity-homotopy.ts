// Liao and Mashayek (2001), Tables III to V: the cavity on a uniform grid of 257² nodes, by their iteration.
import { type Case, type Discretisation, planSolve, readCase, Runtime, type Solution } from '@vcycle/core';
import plugin from '@vcycle/fdm-vorticity';
import { printTable, verdict } from './table';

/** `eta`, `iterations` and `seconds` are for orders 1 and 2. `vortex` is −ψ, −ω, x and y. */
const PAPER = [
  {
    Re: 1000,
    eta: [-1, -1],
    iterations: [8, 4],
    seconds: [105, 90],
    vortex: [0.1187, 2.064, 0.5313, 0.5664],
  },
  {
    Re: 3200,
    eta: [-0.75, -1],
    iterations: [30, 11],
    seconds: [307, 207],
    vortex: [0.1209, 1.945, 0.5195, 0.5393],
  },
  {
    Re: 5000,
    eta: [-0.35, -0.5],
    iterations: [110, 37],
    seconds: [1110, 727],
    vortex: [0.1208, 1.92, 0.5156, 0.5352],
  },
  {
    Re: 7500,
    eta: [-0.45, -0.25],
    iterations: [117, 80],
    seconds: [2132, 1563],
    vortex: [0.1202, 1.894, 0.5117, 0.5313],
  },
];

/** The paper gives neither its first guess nor the scale of its residual. Ours is a share of that of rest. */
const TOLERANCE = 1e-5;
const MOST_ITERATIONS = 200;

async function cavity(Re: number, solve: Case['solve']): Promise<Discretisation> {
  const problem = readCase({
    physics: { model: 'incompressible', viscosity: 1 / Re },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
    solve: { method: 'homotopy', grading: 'uniform', ...solve },
  });
  return (await planSolve(problem, plugin.methods)).discretisation;
}

/** One solve on the requested grid alone. Its iterations are NaN if it failed. */
function solved(discretisation: Discretisation, guess: Solution | undefined, tolerance: number) {
  if (!discretisation.requested) throw new Error('The case must fix its grid.');
  const start = process.cpuUsage().user;
  const system = discretisation.open(new Runtime(1), discretisation.requested, guess);
  const steps = system.solve((sizes) => sizes[sizes.length - 1] <= tolerance * system.restResidual);
  let next = steps.next();
  // From a guess, a count that starts again is a second attempt, which the paper does not make.
  for (
    let count = 0;
    !next.done && (!guess || (next.value.iteration === count && count < MOST_ITERATIONS));
    count++
  ) {
    next = steps.next();
  }
  const seconds = (process.cpuUsage().user - start) / 1e6;
  const iterations = next.done && next.value.reason === 'converged' ? next.value.residuals.length - 1 : NaN;
  return { seconds, iterations, solution: system.solution() };
}

export async function homotopyTables(): Promise<void> {
  const [work, vortices]: string[][][] = [[], []];
  let [fewer, close] = [true, true];
  for (const { Re, eta, iterations, seconds, vortex } of PAPER) {
    const guess = solved(await cavity(Re, { cells: [128, 128] }), undefined, TOLERANCE).solution;
    for (const chosen of [false, true]) {
      const runs = [];
      for (const order of [1, 2]) {
        const options = { order, eta: chosen ? 0 : eta[order - 1], accelerate: false };
        runs.push(solved(await cavity(Re, { cells: [256, 256], options }), guess, TOLERANCE));
      }
      fewer &&= runs[1].iterations < runs[0].iterations;
      work.push([
        `${Re}`,
        chosen ? 'chosen' : eta.join(', '),
        runs.map((run) => run.iterations || 'fails').join(', '),
        chosen ? '' : iterations.join(', '),
        runs.every((run) => run.iterations > 0) ? (runs[1].seconds / runs[0].seconds).toFixed(2) : '',
        chosen ? '' : (seconds[1] / seconds[0]).toFixed(2),
      ]);
    }
    const { solution, iterations: taken } = solved(await cavity(Re, { cells: [256, 256] }), guess, 1e-7);
    const { value, at } = solution.field('streamfunction').extremum('min');
    const ours = [-value, -solution.field('vorticity').at(at), ...at];
    close &&= taken > 0 && ours.every((figure, k) => Math.abs(figure / vortex[k] - 1) < 0.01);
    vortices.push([`${Re}`, ...ours.map((figure, k) => `${figure.toFixed(4)} (${vortex[k]})`)]);
  }
  printTable('Homotopy of orders 1 and 2 on 256², from the solution on 128² (Tables III and IV)', [
    ['Re', 'η', 'iterations', 'paper', 'time of order 2 over order 1', 'paper'],
    ...work,
  ]);
  verdict(fewer, 'order 2 needs fewer iterations than order 1');
  printTable("The main vortex, with the paper's figures in brackets (Table V)", [
    ['Re', '−ψ', '−ω', 'x', 'y'],
    ...vortices,
  ]);
  verdict(close, "the vortex is within 1% of the paper's");
}
