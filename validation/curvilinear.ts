// curvilinear on the three test cases of Davidson and Hedberg (1988).
import { type Case, formatWithError, solve } from 'vcycle';
import { printTable, verdict } from './table';

const method = 'curvilinear';
const UNIFORM = { 'solve.grading': 'uniform' };
const worst = (misses: number[]) => Math.max(...misses.map(Math.abs));
const fractions = (count: number) => Array.from({ length: count + 1 }, (_, k) => k / count);
const orders = (errors: number[]) => errors.slice(1).map((error, k) => Math.log2(errors[k] / error));

/** The rows of the last table, which each case adds to. */
const workRows = [
  ['case', 'grid', "the paper's iterations", 'tuned cycles', 'tuned work units, on all grids'],
];

/** Solves by the paper's scheme and iteration, and records its work beside that of the tuned iteration on the same equations. */
async function asInPaper(
  title: string,
  input: string | Case,
  cells: number[],
  set: Record<string, unknown> = {},
) {
  const solveBy = (iteration: string) =>
    solve(input, {
      method,
      set: { ...set, 'solve.cells': cells, 'solve.options': { convection: 'hybrid', iteration } },
    });
  const [paper, tuned] = [await solveBy('paper'), await solveBy('tuned')];
  const [ofPaper, ofTuned] = [paper, tuned].map(({ status, grids }) =>
    status === 'converged' ? `${grids.at(-1)?.cycles}` : status,
  );
  workRows.push([title, cells.join('×'), ofPaper, ofTuned, tuned.work.workUnits.toFixed(0)]);
  return paper;
}

/** Their section 5.1: a quarter of the gap, with the exact velocity on every side. */
async function couetteSector(): Promise<void> {
  const swirl = (r: number) => (4 / 3) * (r - 1 / r);
  const pressure = (r: number) => (8 / 9) * (r * r - 1 / (r * r) - 4 * Math.log(r));
  const turning = '4/3*(1 - 1/(x^2 + y^2))';
  const sector: Case = {
    physics: { model: 'incompressible', viscosity: 0.1 },
    domain: { shape: 'mapped', x: '(1 + eta)*cos(pi*xi/2)', y: '(1 + eta)*sin(pi*xi/2)' },
    boundaries: { default: { type: 'inlet', velocity: [`-y*${turning}`, `x*${turning}`] } },
  };
  const counts = [28, 56, 112];
  const [speeds, pressures]: number[][] = [[], []];
  const results = [await asInPaper('Couette', sector, [28, 28], UNIFORM)];
  for (const count of counts)
    results.push(
      await solve({ ...sector, solve: { cells: [count, count], grading: 'uniform' } }, { method }),
    );
  for (const result of results) {
    const places = [10, 45, 80].flatMap((degrees) =>
      fractions(20).map((fraction) => [1 + fraction, (degrees * Math.PI) / 180]),
    );
    const at = (field: 'u' | 'v' | 'p', [r, angle]: number[]) =>
      result.sample(field, [r * Math.cos(angle), r * Math.sin(angle)]);
    const level = at('p', [1.5, Math.PI / 4]) - pressure(1.5);
    speeds.push(
      worst(
        places.map(
          (place) =>
            at('v', place) * Math.cos(place[1]) - at('u', place) * Math.sin(place[1]) - swirl(place[0]),
        ),
      ) / swirl(2),
    );
    pressures.push(worst(places.map((place) => at('p', place) - level - pressure(place[0]))) / pressure(2));
  }
  printTable(
    'Rotating Couette flow on a sector: the worst error at 10°, 45° and 80°, as a fraction of the range',
    [
      ['cells', 'swirl', 'pressure'],
      ...['28², as in the paper', ...counts.map((count) => `${count}²`)].map((label, k) => [
        label,
        speeds[k].toExponential(1),
        pressures[k].toExponential(1),
      ]),
    ],
  );
  verdict(
    speeds[0] < 1e-3 && pressures[0] < 5e-3,
    'the paper’s grid is within 0.1 % in swirl and 0.5 % in pressure',
  );
  verdict(
    [speeds.slice(1), pressures.slice(1)].flatMap(orders).every((order) => order > 1.8),
    'both errors are of second order',
  );
}

/** Their section 5.2 and Table 1. Lengths are in half-lengths of the constriction, which is 4 radii. */
async function stenosis(): Promise<void> {
  const published = [
    { Re: 50, paper: [0.35, 2.07], measured: [0.37, 2.2] },
    { Re: 100, paper: [0.31, 3.75], measured: [0.37, 4.0] },
  ];
  const rows = [];
  let agrees = true;
  for (const { Re, paper, measured } of published) {
    const quantities = {
      separation: { separation: 'top', scale: 0.25 },
      reattachment: { reattachment: 'top', scale: 0.25 },
    };
    const fine = await solve('stenosis', { method, set: { Re, quantities }, accuracy: 5e-3 });
    const coarse = await asInPaper(`Stenosis, Re ${Re}`, 'stenosis', [72, 38], { Re, quantities, solve: {} });
    for (const [k, name] of Object.keys(quantities).entries()) {
      const { value, error } = fine.quantities[name];
      rows.push([
        String(Re),
        name,
        formatWithError(value, error),
        coarse.quantities[name].value?.toFixed(2) ?? '',
        String(paper[k]),
        String(measured[k]),
      ]);
    }
    agrees &&=
      fine.status === 'converged' &&
      Math.abs((fine.quantities.reattachment.value ?? NaN) / measured[1] - 1) < 0.04;
  }
  printTable('The stenosis', [
    ['Re', 'x / x₀', 'converged', 'as in the paper, on 72×38', 'the paper', 'Young and Tsai 1973'],
    ...rows,
  ]);
  verdict(agrees, 'reattachment is within 4 % of the experiment');
}

const HALF_ANGLE = Math.PI / 6;

function completeIntegral(modulus: number): number {
  let [a, b] = [1, Math.sqrt(1 - modulus ** 2)];
  for (let step = 0; step < 8; step++) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  return Math.PI / (2 * a);
}

/** F = r v / ν = Re − 6 m² k² sn²(mθ, k), with sn as its Fourier series: a function, and an expression. */
function hamelProfile(Re: number, k: number) {
  const m = Math.sqrt((1 + Re / 2) / (1 + k * k));
  const quarter = completeIntegral(k);
  const nome = Math.exp((-Math.PI * completeIntegral(Math.sqrt(1 - k * k))) / quarter);
  const waves = Array.from({ length: 12 }, (_, n) => [
    (2 * Math.PI * m * nome ** (n + 0.5)) / (quarter * (1 - nome ** (2 * n + 1))),
    ((2 * n + 1) * Math.PI * m) / (2 * quarter),
  ]);
  return {
    at: (angle: number) =>
      Re - 6 * waves.reduce((sum, [size, rate]) => sum + size * Math.sin(rate * angle), 0) ** 2,
    text: `(${Re} - 6*(${waves.map(([size, rate]) => `${size}*sin(${rate}*atan2(y, x))`).join(' + ')})^2)`,
  };
}

/** Their section 5.3: half of a 60° diffuser, with the exact velocity at both ends. The moduli are theirs. */
async function jefferyHamel(): Promise<void> {
  const counts = [10, 20, 40, 80];
  const rows = [];
  let holds = true;
  for (const [Re, modulus] of [
    [20, 0.710646],
    [37.6, 0.683006],
    [150, 0.903324],
  ]) {
    const profile = hamelProfile(Re, modulus);
    const diffuser: Case = {
      physics: { model: 'incompressible', viscosity: 1 },
      domain: { shape: 'mapped', x: '1 + xi/2', y: `eta*(1 + xi/2)*tan(${HALF_ANGLE})` },
      boundaries: {
        bottom: { type: 'slip' },
        top: { type: 'wall' },
        default: { type: 'inlet', velocity: ['x', 'y'].map((name) => `${profile.text}*${name}/(x^2 + y^2)`) },
      },
    };
    const results = [];
    for (const count of [10, 20])
      results.push(await asInPaper(`Jeffery-Hamel, Re ${Re}`, diffuser, [count, count], UNIFORM));
    for (const count of counts)
      results.push(
        await solve({ ...diffuser, solve: { cells: [count, count], grading: 'uniform' } }, { method }),
      );
    const errors = [];
    for (const result of results) {
      holds &&= result.status === 'converged';
      const section = fractions(40).map((fraction) => [1.3, 1.3 * fraction * Math.tan(HALF_ANGLE)]);
      const misses = section.map(
        ([x, y]) =>
          x * result.sample('u', [x, y]) + y * result.sample('v', [x, y]) - profile.at(Math.atan2(y, x)),
      );
      errors.push(worst(misses) / Re);
    }
    const order = orders(errors).at(-1) ?? NaN;
    holds &&= order > 1.8 && errors[3] < 0.02;
    rows.push([String(Re), ...errors.map((error) => error.toExponential(1)), order.toFixed(2)]);
  }
  printTable(
    'Jeffery-Hamel flow: the worst error across x = 1.3, as a fraction of the speed on the centre line',
    [
      ['Re', '10², as in the paper', '20², as in the paper', ...counts.map((count) => `${count}²`), 'order'],
      ...rows,
    ],
  );
  verdict(holds, 'the profile is within 2 % on 20², and converges at second order');
}

export async function curvilinearPaper(): Promise<void> {
  await couetteSector();
  await stenosis();
  await jefferyHamel();
  printTable('Work on the grids of the paper, with hybrid differencing', workRows);
}
