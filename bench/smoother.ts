// dcmg's smoother in WebAssembly SIMD, against the same sweep as a plain loop over typed arrays.
import { Runtime } from '@vcycle/core';
import { vorticityLevel, OMEGA, PSI } from '../packages/fdm-vorticity/src/box/level';
import { coupledSmoother } from '../packages/fdm-vorticity/src/dcmg/solver/hierarchy';
import { plainSweep } from '../packages/fdm-vorticity/test/plain-sweep';
import { against, inTurns, printTable } from './measure';

const REYNOLDS = 1000;
const NODES_PER_TIMING = 2e7;

function setUp(cells: number, threads: number) {
  const runtime = new Runtime(threads);
  const axis = Float64Array.from({ length: cells + 1 }, (_, k) => k / cells);
  const grid = { x: axis, y: axis };
  const level = vorticityLevel(runtime, grid, [false, false, false, false], { reynolds: REYNOLDS });
  const nodes = axis.length ** 2;
  const bump = Float64Array.from(
    { length: nodes },
    (_, k) =>
      Math.sin(Math.PI * axis[k % axis.length]) * Math.sin(Math.PI * axis[Math.floor(k / axis.length)]),
  );
  const plain = {
    psi: bump.map((value) => 0.1 * value),
    omega: bump.map((value) => 2 * value),
    rhs: [0, 1].map(() => new Float64Array(nodes).fill(1 / nodes)),
  };
  const [state, rhs] = [0, 1].map(() => runtime.arena.doubles(2 * level.layout.plane));
  level.layout.write(plain.psi, state, PSI);
  level.layout.write(plain.omega, state, OMEGA);
  rhs.fill(1 / nodes);

  const sweeps = Math.ceil(NODES_PER_TIMING / nodes / 3);
  const nanosecondsANode = (threeSweeps: () => void) => () => {
    const start = performance.now();
    for (let count = 0; count < sweeps; count++) threeSweeps();
    return (1e6 * (performance.now() - start)) / (3 * sweeps * nodes);
  };
  const smoother = coupledSmoother(level);
  return {
    runtime,
    kernel: nanosecondsANode(() => {
      smoother.smooth(state, rhs, 3);
    }),
    plain: nanosecondsANode(() => {
      for (let sweep = 0; sweep < 3; sweep++) plainSweep(grid, REYNOLDS, plain);
    }),
  };
}

export function smootherSpeed(): void {
  const rows = [256, 1024].map((cells) => {
    const [one, two] = [setUp(cells, 1), setUp(cells, 2)];
    const [plain, single, shared] = inTurns(11, [one.plain, one.kernel, two.kernel]);
    two.runtime.close();
    const gain = cells === 1024 ? against(single / shared, '≥', 1.5) : (single / shared).toPrecision(3);
    return [
      `${cells}²`,
      ...[plain, single, shared].map((time) => time.toFixed(2)),
      against(plain / single, '≥', 2.5),
      gain,
    ];
  });
  printTable('One sweep of the smoother, ns a node', [
    ['grid', 'plain loop', 'SIMD', 'two threads', 'plain / SIMD', 'gain from two threads'],
    ...rows,
  ]);
}
