// A whole method from core's exports: flow in a closed box by Allen and Southwell's exponential fitting (1955).
// Lengths count in the box's shorter side. Field 0 of a vector is ψ, and field 1 is ω.
import {
  accelerate,
  cellCounts,
  coarsenedGrids,
  continuation,
  controlLength,
  type Discretisation,
  type Grid,
  type GridSystem,
  iterate,
  multigridCycle,
  PlaneLayout,
  type Plugin,
  residualSize,
  type Runtime,
  type TensorGrid,
  tensorTransfer,
} from '@vcycle/core';
import * as box from '@vcycle/core/box-flow';

/** To the neighbours on the left, on the right, below and above. The wall on side k looks the opposite way. */
const [STEP_X, STEP_Y] = [
  [-1, 1, 0, 0],
  [0, 0, -1, 1],
];

/** The weight of a neighbour, at the cell Péclet number of the flow towards it: exact for flow along a line. */
const bernoulli = (peclet: number) =>
  Math.abs(peclet) < 1e-6 ? 1 - peclet / 2 : peclet / Math.expm1(peclet);

/** The equations on one grid, integrated over each node's cell, and Gauss-Seidel for them. */
function level({ x, y }: TensorGrid, { sides }: box.BoxFlow, convection: { reynolds: number }) {
  const layout = new PlaneLayout(x.length, y.length);
  const { plane } = layout;

  /** Writes a node's residuals to `out`, or without it, relaxes the node. */
  function visit(i: number, j: number, state: Float64Array, rhs: Float64Array, out?: Float64Array): void {
    const node = layout.index(i, j);
    const [width, height] = [controlLength(x, i), controlLength(y, j)];
    const side = i === 0 ? 0 : i === x.length - 1 ? 1 : j === 0 ? 2 : j === y.length - 1 ? 3 : -1;
    let [poisson, transport] = [rhs[node] + width * height * state[plane + node], rhs[plane + node]];
    let [psiWeight, omegaWeight] = [0, 0];
    for (let k = 0; k < 4; k++) {
      if (side >= 0 && k !== (side ^ 1)) continue;
      const [di, dj] = [STEP_X[k], STEP_Y[k]];
      const other = layout.index(i + di, j + dj);
      const conductance = di ? height / Math.abs(x[i + di] - x[i]) : width / Math.abs(y[j + dj] - y[j]);
      poisson += conductance * (state[other] - state[node]);
      psiWeight += conductance;
      if (side >= 0) continue;
      // The flow through a face is the difference of ψ between its ends.
      const left = state[layout.index(i - dj, j + di)] + state[layout.index(i + di - dj, j + dj + di)];
      const right = state[layout.index(i + dj, j - di)] + state[layout.index(i + di + dj, j + dj - di)];
      const weight = conductance * bernoulli((convection.reynolds * (left - right)) / (4 * conductance));
      transport += weight * (state[plane + other] - state[plane + node]);
      omegaWeight += weight;
    }
    // On a wall ψ is 0, so its equation over the half cell gives ω instead. That is Thom's formula.
    const fixed = side >= 0 && (!sides[side].sticks || (side < 2 && j % (y.length - 1) === 0));
    if (out) [out[node], out[plane + node]] = [fixed ? 0 : poisson, side < 0 ? transport : 0];
    else if (side < 0) {
      state[plane + node] += transport / omegaWeight;
      state[node] += (poisson + (width * height * transport) / omegaWeight) / psiWeight;
    } else if (!fixed) state[plane + node] -= poisson / (width * height);
  }

  function sweep(state: Float64Array, rhs: Float64Array, out?: Float64Array): void {
    for (const colour of [0, 1])
      for (let j = 0; j < y.length; j++)
        for (let i = (j + colour) % 2; i < x.length; i += 2) visit(i, j, state, rhs, out);
  }

  function smooth(state: Float64Array, rhs: Float64Array, sweeps: number): void {
    for (let count = 0; count < sweeps; count++) sweep(state, rhs);
  }
  return { layout, operator: { size: 2 * plane, residual: sweep }, smoother: { smooth } };
}

/** The solve on one grid: FAS cycles, accelerated, and led up to the case's Reynolds number. */
function system(runtime: Runtime, flow: box.BoxFlow, grid: TensorGrid, guess?: box.BoxSolution) {
  const convection = { reynolds: 0 };
  const grids = coarsenedGrids(grid, 8);
  const levels = grids.map((each) => level(each, flow, convection));
  const transfers = grids.slice(1).map((coarse, k) => tensorTransfer(runtime, grids[k], coarse, 2));
  const sweeps = { preSweeps: 2, postSweeps: 2, coarsestSweeps: 20 };
  const cycle = multigridCycle(runtime, { levels, transfers }, { shape: 'F', scheme: 'fas', ...sweeps });
  const solver = iterate(runtime, accelerate(runtime, cycle, { depth: 8 }));

  const [{ layout, operator }] = levels;
  const [state, rhs] = [runtime.arena.doubles(operator.size), runtime.arena.doubles(operator.size)];
  box.addSources({ grid, layout }, flow, rhs);
  const restResidual = residualSize(runtime, operator, state, rhs);
  function reset(): void {
    state.fill(0);
    for (const [field, values] of guess ? box.interpolateState(guess, grid).entries() : [])
      layout.write(values, state, field);
  }
  reset();

  let reynoldsFraction = guess?.reynoldsFraction ?? 0;
  const moveTo = (next: number) => (convection.reynolds = (reynoldsFraction = next) * flow.reynolds);
  const family = {
    state,
    rhs,
    start: reynoldsFraction,
    easy: 100 / flow.reynolds,
    reset,
    moveTo,
    solver: () => solver,
  };
  const solutionOf = box.boxSolutionsOn(flow, grid);
  return {
    restResidual,
    solve: (goal) => continuation(family, goal),
    solution: () =>
      solutionOf({ reynoldsFraction, psi: layout.read(state, 0), omega: layout.read(state, 1) }),
    work: () => ({ cycles: cycle.cycles, workUnits: cycle.workUnits }),
  } satisfies GridSystem<box.BoxSolution>;
}

/** The sequence of grids. Core walks it, and makes the error bars from it. */
function discretisation(flow: box.BoxFlow): Discretisation<Grid & { counts: number[] }, box.BoxSolution> {
  const { cells } = flow.problem.solve;
  const first = flow.size.map((length) => 2 * Math.round(8 * length));
  const planned = (counts: number[]) => {
    const nodes = (counts[0] + 1) * (counts[1] + 1);
    const spacing = 1 / Math.sqrt(counts[0] * counts[1]);
    return { counts, label: counts.join('×'), spacing, unknowns: 2 * nodes, bytes: 600 * nodes };
  };
  return {
    order: 2,
    erratic: !flow.force.smooth || flow.sides.some(({ smooth }) => !smooth),
    requested: cells && planned(cells),
    grid(number) {
      const counts = cellCounts(number, first, cells);
      return counts && planned(counts);
    },
    open(runtime, { counts }, guess) {
      const [x, y] = counts.map((count, axis) =>
        Float64Array.from({ length: count + 1 }, (_, k) => (flow.size[axis] * k) / count),
      );
      return system(runtime, flow, { x, y }, guess);
    },
    restore: (snapshot) => box.restoreBoxSolution(flow, snapshot),
  };
}

export default {
  methods: [
    {
      name: 'fitted',
      summary: 'Exponentially fitted finite volumes in stream function and vorticity',
      solves: 'Steady plane flow in a closed box',
      options: {},
      assess(problem) {
        const refusal = box.boxFlowRefusal(problem, 'fitted');
        if (refusal) return { refusal };
        const { cells, accuracy = 1e-3 } = problem.solve;
        if (cells && !(cells.length === 2 && Math.min(...cells) >= 4))
          return { refusal: problem.diagnose(['solve', 'cells'], 'fitted needs two counts of 4 or more') };
        return { seconds: 1e-2 / accuracy, fields: box.FLOW_FIELDS };
      },
      discretise: (problem) => Promise.resolve(discretisation(box.boxFlow(problem))),
    },
  ],
} satisfies Plugin;
