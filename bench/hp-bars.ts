// What hp's error bars cost, and its races to an accuracy with a bar.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Case } from 'vcycle';
import { cylinder, DRAG, fenicsx, fenicsxScript, hasFenicsx, withMeshes } from './hp';
import { against, inProject, inTurns, printTable, timeProcess, VCYCLE } from './measure';
import { type Entrant, FREEFEM, race } from './race';

/** Nabh (1998). */
const PLANE_DRAG = 5.57953523;

/** By bench/peers/pins.py on 173,000 unknowns of degree 6. On 81,000 they differ by less than 1e-9. */
const PINS = {
  middle: 0.5923200703,
  last: 0.6113676317,
  drag: 1.2162087653,
  heat: 0.0225 * Math.PI,
  inlet: 7.22992127,
  bulk: 0.0675 * Math.PI,
};

const run = (...words: string[]) => [...VCYCLE, 'run', ...words, '--json', '--no-output'];
const set = (...settings: string[]) => settings.flatMap((setting) => ['--set', setting]);

function planeRace(accuracy: string, sides: number, target: number): void {
  const command = run('cylinder', '--accuracy', accuracy, ...set('quantities.lift=null', 'samples=null'));
  race(`The plane cylinder's drag to ${accuracy}, whole process`, [
    { name: 'auto, with a bar', command, answer: /"value": (\S+),/, truth: PLANE_DRAG },
    {
      name: 'FreeFEM, on its first such mesh, with no bar',
      command: ['FreeFem++-nw', '-v', '0', inProject('bench/peers/cylinder.edp'), '-n', `${sides}`],
      installed: FREEFEM,
      answer: /drag (\S+)/,
      truth: PLANE_DRAG,
      target,
    },
  ]);
}

export function hpPlaneRaces(): void {
  planeRace('1e-4', 96, 2);
  planeRace('1e-5', 168, 4);
}

export function hpSolidRace(): void {
  withMeshes((meshes) => {
    const hasPeer = hasFenicsx();
    const file = meshes.cylinder(0.015);
    for (const threads of [1, 2]) {
      const ours: Entrant = {
        name: 'hp, with bars',
        command: run(
          'duct-cylinder',
          '--accuracy',
          '1e-3',
          '--threads',
          `${threads}`,
          ...set('quantities.lift.within=1e-3'),
        ),
        answer: /"value": (\S+),/,
        truth: DRAG,
      };
      const peer: Entrant = {
        name: 'FEniCSx, P2/P1, on its first such mesh, with no bar',
        command: fenicsx(file, threads),
        answer: /drag (\S+)/,
        truth: DRAG,
        target: 4,
      };
      race(
        `The cylinder in a duct to 1e-3, whole process on ${threads} of the cores`,
        hasPeer ? [ours, peer] : [ours],
        1,
      );
    }
  });
}

/** docs/performance.md says how the peer's mesh, degree and solver were chosen. Its meshing is not timed. */
export function hpPinsRace(): void {
  const answers = (pattern: (name: string) => string) => ({
    answer: new RegExp(Object.keys(PINS).map(pattern).join('.*?'), 's'),
    truth: Object.values(PINS),
  });
  withMeshes((meshes) => {
    const ours: Entrant = {
      name: 'auto, with bars',
      command: run('pins', '--accuracy', '1e-6', '--threads', '1'),
      ...answers((name) => `"${name}": {\\s*"value": (\\S+),`),
    };
    const peer: Entrant = {
      name: 'FEniCSx, P6/P5, on its cheapest such mesh, with no bar',
      command: [...fenicsxScript('pins.py', 1), meshes.pins(), '6', '1e-6'],
      ...answers((name) => `${name} (\\S+)`),
      target: 3,
    };
    race('Six quantities of the heated pins to 1e-6, whole process', hasFenicsx() ? [ours, peer] : [ours]);
  });
}

export function hpBarCost(): void {
  withMeshes((meshes) => {
    const withLift = (size: number, degree: number): string => {
      const own: Case = cylinder(meshes.cylinder(size), { options: { degree } });
      const file = join(meshes.folder, `${size}-${degree}.json`);
      const lift = { force: 'cylinder', direction: [0, 1, 0] };
      writeFileSync(file, JSON.stringify({ ...own, quantities: { ...own.quantities, lift } }));
      return file;
    };
    const cases = {
      'Plane, 10,000 cells at degree 3': ['cylinder', ...set('solve={ method: hp, refine: 3 }')],
      '15,500 tetrahedra at degree 2': [withLift(0.015, 2)],
      '7,000 tetrahedra at degree 3': [withLift(0.02, 3)],
      'Extruded, 3,500 cells at degree 2': ['duct-cylinder', ...set('solve={ method: hp, refine: 1 }')],
    };
    const rows = Object.entries(cases).map(([name, words]) => {
      const [plain, withBars] = inTurns(
        3,
        [false, true].map(
          (estimate) => () =>
            timeProcess(run(...words, '--threads', '1', ...set(`solve.estimate=${estimate}`))).seconds,
        ),
      );
      return [name, plain.toFixed(1), withBars.toFixed(1), against(withBars / plain - 1, '≤', 2)];
    });
    printTable('The bars of the drag and the lift on a given mesh, whole process', [
      ['mesh', 'seconds with no bars', 'with them', "the bars' cost, in solves"],
      ...rows,
    ]);
  });
}
