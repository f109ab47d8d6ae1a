// curvilinear on the cavity at Re 1000 and 256² cells: against OpenFOAM, against its own smoother alone, and its memory.
import { spawnSync } from 'node:child_process';
import { against, inProject, inTurns, printTable, solveCost, succeeds, timeProcess, VCYCLE } from './measure';

const CELLS = 256;
/** Botella and Peyret (1998): the least u on the vertical centre line, and where it is. */
const LEAST_U = { value: -0.3885698, at: [0.5, 0.1717] };
/** Single-grid SIMPLEC is stopped after this many times multigrid's time, which is past the target. */
const PATIENCE = 35;

function command(cells: number, ...settings: string[]): string[] {
  const all = [
    `solve.cells=[${cells},${cells}]`,
    `quantities={u: {probe: u, at: [${LEAST_U.at.join()}]}}`,
    ...settings,
  ];
  return [
    'run',
    'cavity',
    '--method',
    'curvilinear',
    '--threads',
    '1',
    '--no-output',
    '--json',
    ...all.flatMap((setting) => ['--set', setting]),
  ];
}

const errorOf = (value: string | undefined) => Math.abs(Number(value) / LEAST_U.value - 1).toExponential(1);

/** The most memory that a whole process held, in bytes. */
function peakMemory(cells: number): number {
  return solveCost('cavity', { method: 'curvilinear', threads: 1, set: { 'solve.cells': [cells, cells] } })
    .bytes;
}

function singleGridRow(seconds: number): string[] {
  const [program, ...words] = [...VCYCLE, ...command(CELLS, 'solve.options.multigrid=false')];
  const start = performance.now();
  const { status, stdout, error } = spawnSync(program, words, {
    encoding: 'utf8',
    timeout: Math.ceil(1000 * PATIENCE * seconds),
  });
  const taken = (performance.now() - start) / 1000;
  const stopped = error !== undefined && 'code' in error && error.code === 'ETIMEDOUT';
  if (!stopped && status !== 0) throw new Error('Single-grid SIMPLEC failed.');
  const ratio = against(taken / seconds, '≥', 30);
  return stopped
    ? ['single-grid SIMPLEC, stopped before it converged', '', `over ${taken.toFixed(0)}`, `over ${ratio}`]
    : ['single-grid SIMPLEC', errorOf(/"value": (\S+),/.exec(stdout)?.[1]), taken.toFixed(1), ratio];
}

const TITLE = `The cavity at Re 1000 on ${CELLS}² cells, whole process on one thread`;
const HEADINGS = ['code', 'error in least u', 'seconds', 'times curvilinear'];

function multigridRow(): { seconds: number; row: string[] } {
  const ours = [...VCYCLE, ...command(CELLS)];
  const { output } = timeProcess(ours);
  const [seconds] = inTurns(3, [() => timeProcess(ours).seconds]);
  return {
    seconds,
    row: ['curvilinear', errorOf(/"value": (\S+),/.exec(output)?.[1]), seconds.toFixed(2), '1'],
  };
}

export function simplecRace(): void {
  const { seconds, row } = multigridRow();
  printTable(TITLE, [HEADINGS, row, singleGridRow(seconds)]);
}

export function curvilinearRace(): void {
  const { seconds, row } = multigridRow();
  const rows = [row];
  if (succeeds(['which', 'simpleFoam'])) {
    const peer = timeProcess(['bash', inProject('bench/peers/cavity-openfoam'), String(CELLS)]);
    rows.push([
      'OpenFOAM',
      errorOf(/umin (\S+)/.exec(peer.output)?.[1]),
      peer.seconds.toFixed(1),
      against(peer.seconds / seconds, '≥', 20),
    ]);
  } else console.log('Skipping OpenFOAM. To install it on Debian or Ubuntu: apt-get install openfoam');
  printTable(TITLE, [HEADINGS, ...rows]);

  const [small, large] = [CELLS, 2 * CELLS].map(peakMemory);
  printTable('Its memory, whole process', [
    [`${CELLS}²`, `${2 * CELLS}²`, 'bytes for each further cell'],
    [
      ...[small, large].map((bytes) => `${(bytes / 1e6).toFixed(0)} MB`),
      against((large - small) / (3 * CELLS ** 2), '≤', 1000),
    ],
  ]);
}
