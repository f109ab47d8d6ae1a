// hp on tetrahedra, which Gmsh makes: against FEniCSx, its iterations, and its growth in time and memory.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Case } from 'vcycle';
import { against, inProject, median, printTable, solveCost, succeeds, timeProcess, VCYCLE } from './measure';

/** Braack and Richter (2006). */
export const DRAG = 6.185333;
/** The Python of conda-forge's fenics-dolfinx 0.11. bench/peers/cylinder.py says how to install it. */
const FENICSX_PYTHON = process.env.FENICSX_PYTHON ?? 'python3';
const ROUNDS = 3;
/** Of the cells on the cylinder, from coarse to fine. These give 0.3 and 3 million unknowns. */
const SCALING_SIZES = (process.env.HP_SIZES ?? '0.015 0.0066').split(' ').map(Number);

const CUBE = `SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Physical Volume("fluid") = {1};
Physical Surface("sides") = {1:6};
Mesh.MeshSizeMin = 0.5;
`;
const BELTRAMI = ['sin(3*z) + 0.4*cos(3*y)', '0.7*sin(3*x) + cos(3*z)', '0.4*sin(3*y) + 0.7*cos(3*x)'];

/** Schäfer and Turek's case 3D-1Z. */
export const cylinder = (file: string, solve: Case['solve']): Case => ({
  physics: { model: 'incompressible', viscosity: 1e-3 },
  domain: { shape: 'mesh', file },
  boundaries: {
    inlet: { type: 'inlet', velocity: ['16*0.45*y*z*(0.41 - y)*(0.41 - z)/0.41^4', 0, 0] },
    outlet: { type: 'outlet' },
    default: { type: 'wall' },
  },
  quantities: { drag: { force: 'cylinder', direction: [1, 0, 0], scale: '2/(0.1*0.41*0.2^2)' } },
  solve: { method: 'hp', ...solve },
});

const beltrami = (file: string, solve: Case['solve']): Case => ({
  physics: { model: 'incompressible', viscosity: 0.02, bodyForce: BELTRAMI.map((part) => `0.18*(${part})`) },
  domain: { shape: 'mesh', file },
  boundaries: { sides: { type: 'inlet', velocity: BELTRAMI } },
  quantities: { u: { probe: 'u', at: [0.43, 0.31, 0.57] } },
  solve: { method: 'hp', ...solve },
});

/** The command that runs one of the peer's scripts. */
export const fenicsxScript = (script: string, threads: number) => [
  'env',
  `OMP_NUM_THREADS=${threads}`,
  `OPENBLAS_NUM_THREADS=${threads}`,
  // Without these, Open MPI may spend a second looking for networks as it starts.
  'OMPI_MCA_pml=ob1',
  'OMPI_MCA_btl=self',
  FENICSX_PYTHON,
  inProject(`bench/peers/${script}`),
];

/** The peer's command, with P2/P1 elements on a mesh. */
export const fenicsx = (file: string, threads: number) => [
  ...fenicsxScript('cylinder.py', threads),
  file,
  '2',
];

export function hasFenicsx(): boolean {
  const found = succeeds([FENICSX_PYTHON, '-c', 'import dolfinx, gmsh']);
  if (!found) console.log('Skipping FEniCSx. Set FENICSX_PYTHON to a Python that has it.');
  return found;
}

interface Meshes {
  readonly folder: string;
  /** With cells of this size on the cylinder. */
  cylinder(size: number): string;
  cube(): string;
  pins(): string;
}

export function withMeshes(run: (meshes: Meshes) => void): void {
  if (!succeeds(['gmsh', '--version'])) {
    console.log('Skipping hp. To install Gmsh on Debian or Ubuntu: apt-get install gmsh');
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), 'vcycle-bench-'));
  function meshed(name: string, ...words: string[]): string {
    timeProcess(['gmsh', '-3', ...words, '-o', join(folder, name)]);
    return join(folder, name);
  }
  writeFileSync(join(folder, 'cube.geo'), CUBE);
  try {
    run({
      folder,
      cylinder: (size) =>
        meshed(
          `${size}.msh`,
          '-order',
          '3',
          '-setnumber',
          'size',
          `${size}`,
          inProject('bench/peers/cylinder.geo'),
        ),
      cube: () => meshed('cube.msh', join(folder, 'cube.geo')),
      pins: () => meshed('pins.msh', '-order', '6', inProject('bench/peers/pins.geo')),
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function hpRace(): void {
  withMeshes((meshes) => {
    const [file, caseFile, log] = [
      meshes.cylinder(0.015),
      join(meshes.folder, 'case.json'),
      join(meshes.folder, 'memory'),
    ];
    writeFileSync(caseFile, JSON.stringify(cylinder(file, { estimate: false })));
    const ours = (threads: number) => [
      ...VCYCLE,
      'run',
      caseFile,
      '--no-output',
      '--json',
      '--threads',
      `${threads}`,
    ];
    const peer = (threads: number) => fenicsx(file, threads);
    const hasPeer = hasFenicsx();
    // The first run compiles its forms.
    if (hasPeer) timeProcess(peer(2));
    const entrants = [1, 2].flatMap((threads) => [
      { name: 'hp, degree 2', threads, command: ours(threads) },
      ...(hasPeer ? [{ name: 'FEniCSx, P2/P1', threads, command: peer(threads) }] : []),
    ]);
    const rounds = Array.from({ length: ROUNDS }, () =>
      entrants.map(({ command }) => ({
        ...timeProcess(['/usr/bin/time', '-f', '%M', '-o', log, ...command]),
        megabytes: Number(readFileSync(log, 'utf8')) / 1024,
      })),
    );
    const figures = entrants.map((_, k) => ({
      seconds: median(rounds.map((round) => round[k].seconds)),
      megabytes: median(rounds.map((round) => round[k].megabytes)),
      drag: Number(/(?:"value": |drag )([\d.]+)/.exec(rounds[0][k].output)?.[1]),
    }));
    printTable('The cylinder in a duct on 15,500 curved tetrahedra, whole process', [
      ['code', 'threads', 'true error', 'seconds', 'MB', "times hp's time", "times hp's memory"],
      ...entrants.map(({ name, threads }, k) => {
        const { seconds, megabytes, drag } = figures[k];
        const ratios = name.startsWith('hp')
          ? []
          : [
              against(seconds / figures[k - 1].seconds, '≥', 5),
              against(megabytes / figures[k - 1].megabytes, '≥', 3),
            ];
        return [
          name,
          `${threads}`,
          Math.abs(drag / DRAG - 1).toExponential(1),
          seconds.toFixed(2),
          megabytes.toFixed(0),
          ...ratios,
        ];
      }),
    ]);
  });
}

function iterationTable(title: string, cases: readonly Case[]): void {
  const results = cases.map((each) => {
    const { unknowns, work } = solveCost(each, {});
    const { newtonSteps = NaN, jacobianProducts = NaN, degree = NaN } = work.details ?? {};
    return {
      degree,
      unknowns,
      newtonSteps,
      cycles: work.cycles / newtonSteps,
      products: jacobianProducts / newtonSteps,
    };
  });
  printTable(title, [
    ['degree', 'unknowns', 'Newton steps', 'cycles a step', 'Jacobian products a step'],
    ...results.map(({ degree, unknowns, newtonSteps, cycles, products }) => [
      `${degree}`,
      `${unknowns}`,
      `${newtonSteps}`,
      cycles.toFixed(1),
      products.toFixed(0),
    ]),
    ['growth', '', '', against(results[results.length - 1].cycles / results[0].cycles, '≤', 1.5)],
  ]);
}

const TO_THE_END = { estimate: false, tolerance: 1e-8 };

export function hpIterations(): void {
  withMeshes((meshes) => {
    const [cube, duct] = [meshes.cube(), meshes.cylinder(0.03)];
    iterationTable(
      'Beltrami flow on tetrahedra, refined',
      [0, 1, 2, 3].map((refine) => beltrami(cube, { refine, ...TO_THE_END, options: { degree: 2 } })),
    );
    iterationTable(
      'The cylinder in a duct on 2,500 tetrahedra',
      [2, 3, 4, 5].map((degree) => cylinder(duct, { ...TO_THE_END, options: { degree } })),
    );
  });
}

export function hpScaling(): void {
  withMeshes((meshes) => {
    const runs = SCALING_SIZES.map((size) => {
      const own = cylinder(meshes.cylinder(size), { estimate: false, options: { degree: 3 } });
      return [1, 2].map((threads) => solveCost(own, { threads }));
    });
    const [[small], [large, shared]] = [runs[0], runs[runs.length - 1]];
    const perTenfold = (ratio: number) => against((10 * ratio * small.unknowns) / large.unknowns, '≤', 12);
    printTable('The cylinder in a duct at degree 3, whole process', [
      ['unknowns', 'seconds', 'on two threads', 'gain', 'MB', 'kB an unknown'],
      ...runs.map(([one, two]) => {
        const [gain, bytes] = [one.processSeconds / two.processSeconds, two.bytes / two.unknowns];
        return [
          `${one.unknowns}`,
          one.processSeconds.toFixed(1),
          two.processSeconds.toFixed(1),
          two === shared ? against(gain, '≥', 1.7) : gain.toFixed(2),
          (two.bytes / 1e6).toFixed(0),
          two === shared ? against(bytes / 1000, '≤', 1.2) : (bytes / 1000).toFixed(2),
        ];
      }),
      [
        'tenfold',
        perTenfold(large.processSeconds / small.processSeconds),
        '',
        '',
        perTenfold(large.bytes / small.bytes),
      ],
    ]);
  });
}
