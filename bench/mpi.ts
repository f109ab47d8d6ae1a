// dgs under mpirun, on this machine.
import type { Result } from 'vcycle';
import { installation } from '../scripts/mpirun';
import { against, median, printTable, succeeds, timeProcess } from './measure';
import { type Link, printScalingModel } from './mpi-model';
import { cubeRun } from './volume';

type Installation = ReturnType<typeof installation>;

/** More than one process can hold. */
const LARGE = 264;

function withMpi(measure: (installed: Installation) => void): void {
  if (!succeeds(['which', 'mpirun'])) {
    console.log('Skipping MPI. To install it on Debian or Ubuntu: apt-get install openmpi-bin');
    return;
  }
  const installed = installation();
  try {
    measure(installed);
  } finally {
    installed.remove();
  }
}

/** Each rank is bound to a core, as is mpirun's default. A lone rank would otherwise compile its code on the other. */
function onRanks(installed: Installation, ranks: number, cells: number) {
  const { seconds, output } = timeProcess([
    ...installed.alone,
    ...installed.launcher(ranks, 'core'),
    ...installed.vcycle,
    ...cubeRun(cells, 1),
    '--mpi',
  ]);
  return { whole: seconds, result: JSON.parse(output) as Result };
}

/** The slower of two whole solves at once. Half of it is the least that two ranks could take on these cores. */
function sideBySide({ alone, vcycle }: Installation, cells: number): number {
  const twice = ['sh', '-c', '"$@" & "$@"; wait', 'sh', ...alone, ...vcycle, ...cubeRun(cells, 1)];
  const times = timeProcess(twice).output.matchAll(/"seconds": ([\d.]+)/g);
  return Math.max(...Array.from(times, ([, seconds]) => Number(seconds)));
}

export function rankGain(): void {
  withMpi((installed) => {
    const rounds = Array.from({ length: 5 }, () => ({
      runs: [1, 2].map((ranks) => onRanks(installed, ranks, 128)),
      together: sideBySide(installed, 128),
    }));
    const [solves, wholes] = [0, 1].map((kind) =>
      [0, 1].map((k) => median(rounds.map(({ runs }) => (kind ? runs[k].whole : runs[k].result.seconds)))),
    );
    printTable('The cube at Re 1000 on 128³, one thread a rank, in seconds', [
      ['ranks', 'cycles', 'u', 'solve', 'with mpirun and Node'],
      ...rounds[0].runs.map(({ result }, k) => [
        `${k + 1}`,
        `${result.work.cycles}`,
        result.quantities.u.value?.toFixed(7) ?? '',
        ...[solves, wholes].map((times) => times[k].toFixed(2)),
      ]),
      ['gain', '', '', ...[solves, wholes].map(([one, two]) => against(one / two, '≥', 1.6))],
    ]);
    const most = (2 * solves[0]) / median(rounds.map(({ together }) => together));
    console.log(`\n  With no messages and no shared work, these cores would give ${most.toFixed(2)}.`);
  });
}

export function largeGrid(): void {
  withMpi((installed) => {
    const alone = succeeds([...installed.alone, ...installed.vcycle, ...cubeRun(LARGE, 1)]);
    const { whole, result } = onRanks(installed, 2, LARGE);
    const { value, error } = result.quantities.u;
    printTable(`The cube at Re 1000 on ${LARGE}³`, [
      ['in one process', 'on two ranks', 'cycles', 'u', 'seconds'],
      [
        alone ? 'solved' : 'refused',
        result.status,
        `${result.work.cycles}`,
        `${value?.toFixed(6)} ± ${error?.toExponential(1)}`,
        whole.toFixed(0),
      ],
    ]);
  });
}

/** Two ranks swap one number, and then a megabyte. */
const SWAPS = `
  import { joinWorld } from '@vcycle/mpi';
  const world = joinWorld();
  function seconds(length, rounds) {
    const [sends, receives] = [0, 1].map(() => [{ rank: 1 - world.rank, values: new Float64Array(length).fill(1) }]);
    return Math.min(...[0, 1, 2, 3, 4].map(() => {
      const start = performance.now();
      for (let round = 0; round < rounds; round++) world.exchange(sends, receives);
      return (performance.now() - start) / 1000 / rounds;
    }));
  }
  const link = { latency: seconds(1, 5000), bytesPerSecond: 2 ** 20 / seconds(2 ** 17, 100) };
  if (world.rank === 0) console.log(JSON.stringify(link));
  world.close();`;

export function rankModel(): void {
  withMpi((installed) => {
    const { output } = timeProcess([
      ...installed.mpirun(2),
      installed.node,
      '--input-type=module',
      '-e',
      SWAPS,
    ]);
    printScalingModel(JSON.parse(output) as Link);
  });
}
