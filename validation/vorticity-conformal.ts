// Chou (2000): Table II, the comparison of schemes, and the trends that his text reads from Figures 7 to 9.
// Angles and rotation are counter-clockwise here, so his spins have the opposite sign.
import { finish, iterate, readCase, Runtime } from '@vcycle/core';
import { bearingOf } from '../packages/fdm-vorticity/src/conformal/discretisation/bearing';
import { annulusGrid, gradingFor } from '../packages/fdm-vorticity/src/conformal/discretisation/grid';
import { annulusHierarchy, poissonCycle } from '../packages/fdm-vorticity/src/conformal/solver/poisson';
import { CHOU_ERRORS, solveCase, stokesErrors } from '../packages/fdm-vorticity/test/solve';
import { bearingCase, CHOU_CASES, type Cylinders } from '../packages/fdm-vorticity/test/wannier';
import { printTable, verdict } from './table';

const REYNOLDS = [0, 10, 20, 30, 40];
const ANGLES = [
  'separation',
  'reattachment',
  'clockwiseEddy',
  'counterClockwiseEddy',
  'firstClosure',
  'lastClosure',
] as const;
type Angles = Record<(typeof ANGLES)[number], number>;

async function anglesOf(cylinders: Cylinders, Re: number): Promise<Angles> {
  // His Reynolds number is on the inner radius, and on the inner cylinder's spin unless that is 0.
  const density = Re / Math.abs(cylinders.spins[0] || cylinders.spins[1]);
  const { result } = await solveCase({ ...bearingCase(cylinders, density), solve: { cells: [96, 48] } });
  if (result.status !== 'converged') throw new Error(result.message);
  const extras = new Map(Object.entries(result.extras ?? {}));
  return Object.fromEntries(ANGLES.map((name) => [name, extras.get(`${name}Angle`)?.value ?? NaN])) as Angles;
}

/** ∂θ/∂Re at Re 0, in degrees, by a difference that is exact for a parabola. */
async function initialRates(cylinders: Cylinders): Promise<Angles> {
  const [at0, at1, at2] = [
    await anglesOf(cylinders, 0),
    await anglesOf(cylinders, 0.25),
    await anglesOf(cylinders, 0.5),
  ];
  return Object.fromEntries(
    ANGLES.map((name) => [name, 2 * (4 * at1[name] - 3 * at0[name] - at2[name])]),
  ) as Angles;
}

const shown = (value: number, digits = 2) => (Number.isNaN(value) ? '' : value.toFixed(digits));
const rising = (values: number[]) => values.slice(1).every((value, k) => value > values[k]);
const falling = (values: number[]) => rising(values.toReversed());

async function stokesFlow(): Promise<void> {
  const rows = [];
  let within = true;
  for (const [k, cylinders] of CHOU_CASES.entries()) {
    const errors: number[][] = [];
    for (const stencil of [3, 4, 5]) errors.push(await stokesErrors(cylinders, { stencil }));
    const [three, four, five] = errors;
    within &&= four.every((error, field) => error <= CHOU_ERRORS[k][field]);
    rows.push([
      `${k + 1}`,
      ...four.map((error, n) =>
        [CHOU_ERRORS[k][n], three[n], error, five[n]].map((e) => e.toExponential(1)).join('  '),
      ),
    ]);
  }
  printTable("Errors against Wannier's solution on 80×24: Table II, and three, four and five points", [
    ['case', 'ψ', 'ω', 'p'],
    ...rows,
  ]);
  verdict(within, 'the four-point scheme is at least as close as Table II');
}

/** The mean reduction of the residual by a sawtooth cycle, over six from a rough right-hand side. */
function poissonRates(): void {
  const bearing = bearingOf(readCase(bearingCase(CHOU_CASES[0], 0)));
  const grid = annulusGrid(bearing, gradingFor(bearing), [80, 24]);
  const rows = (['near-double', 'semi'] as const).flatMap((coarsening) =>
    (['implicit', 'explicit'] as const).map((transfers) => {
      const runtime = new Runtime(1);
      const cycle = poissonCycle(annulusHierarchy(runtime, grid, { stencil: 4, transfers, coarsening }), 0);
      const [state, rhs] = [0, 1].map(() => runtime.arena.doubles(cycle.operator.size));
      rhs.set(rhs.map((_, k) => 1 + Math.sin(k * k)));
      const { residuals } = finish(iterate(runtime, cycle).solve(state, rhs, ({ length }) => length > 6));
      const rate = (residuals[6] / residuals[0]) ** (1 / 6);
      return [coarsening, transfers, rate.toFixed(3), (cycle.workUnits / 6).toFixed(1)];
    }),
  );
  printTable("The Poisson solver on case 1's 80×24 grid (Figure 2)", [
    ['coarsening', 'transfers', 'rate', 'work units a cycle'],
    ...rows,
  ]);
}

async function schemes(): Promise<void> {
  const rows = [];
  for (const options of [
    {},
    { transfers: 'explicit' },
    { coarsening: 'semi' },
    { stencil: 3 },
    { stencil: 5 },
    { accelerate: false },
    { accelerate: false, levels: 1 },
  ]) {
    const { result } = await solveCase({
      ...bearingCase(CHOU_CASES[0], 40),
      solve: { cells: [80, 24], options: { stencil: 4, ...options } },
    });
    rows.push([
      JSON.stringify(options),
      result.status,
      `${result.work.cycles}`,
      result.work.workUnits.toFixed(0),
    ]);
  }
  printTable('Case 1 at Re 40 on 80×24 with four points, to a residual of 1e-8', [
    ['options', 'status', 'cycles', 'work units'],
    ...rows,
  ]);
}

async function inertia(): Promise<void> {
  const runs: Angles[][] = [];
  for (const cylinders of CHOU_CASES) {
    runs.push([]);
    for (const Re of REYNOLDS) runs[runs.length - 1].push(await anglesOf(cylinders, Re));
  }
  printTable('Angles in degrees, on 96×48 (Figures 7 and 8)', [
    ['case', 'Re', ...ANGLES],
    ...runs.flatMap((angles, k) =>
      angles.map((row, n) => [`${k + 1}`, `${REYNOLDS[n]}`, ...ANGLES.map((name) => shown(row[name]))]),
    ),
  ]);
  const rates = [await initialRates(CHOU_CASES[0]), await initialRates(CHOU_CASES[1])];
  printTable("∂θ/∂Re at Re 0, in degrees, with the paper's in brackets", [
    ['case', 'separation', 'reattachment'],
    ['1', `${shown(rates[0].separation, 4)} (-0.0052)`, `${shown(rates[0].reattachment, 4)} (-0.0045)`],
    ['2', `${shown(rates[1].separation, 4)} (-0.012)`, `${shown(rates[1].reattachment, 4)} (0.0049)`],
  ]);
  const of = (number: number, name: keyof Angles) => runs[number - 1].map((angles) => angles[name]);
  verdict(
    rates[0].separation < 0 && rates[0].reattachment < 0 && rates[1].separation < 0,
    'at first, separation in cases 1 and 2 and reattachment in case 1 move against the rotation',
  );
  verdict(
    [1, 2].every((k) => falling(of(k, 'separation'))),
    'separation goes on moving against it',
  );
  verdict(
    [1, 2].every((k) => rising(of(k, 'reattachment').slice(2))),
    'reattachment later moves with it',
  );
  verdict(
    rising(of(1, 'clockwiseEddy')) && rising(of(2, 'counterClockwiseEddy')),
    "in cases 1 and 2 the eddy's centre moves with the rotation",
  );
  verdict(
    falling(of(3, 'firstClosure')) && rising(of(3, 'counterClockwiseEddy')),
    'in case 3 the closure point moves with the inner cylinder, and the eddy with the outer',
  );
  verdict(
    rising(of(4, 'counterClockwiseEddy')) && rising(of(4, 'firstClosure')),
    'in case 4 the outer eddy and the upper closure point move with the rotation',
  );
  const turnsBack = (values: number[]) => values[1] < values[0] && values[4] > Math.min(...values);
  verdict(turnsBack(of(4, 'clockwiseEddy')), 'the inner eddy moves against it, and then turns back');
  verdict(
    turnsBack(of(4, 'lastClosure')),
    'so does the lower closure point, which the paper has moving with it',
  );
}

async function eccentricity(): Promise<void> {
  const rows = [];
  for (const offset of [0.4, 0.45, 0.5, 0.55, 0.6, 0.7, 0.8]) {
    const cylinders = { ...CHOU_CASES[1], offset };
    rows.push({ offset, stokes: await anglesOf(cylinders, 0), rates: await initialRates(cylinders) });
  }
  printTable('Case 2 by eccentricity: the Stokes angle, and 100 ∂θ/∂Re at Re 0 (Figure 9)', [
    ['eccentricity', 'reattachment at', 'separation', 'reattachment', 'eddy'],
    ...rows.map(({ offset, stokes, rates }) => [
      `${offset}`,
      shown(stokes.reattachment),
      ...[rates.separation, rates.reattachment, rates.counterClockwiseEddy].map((rate) => shown(100 * rate)),
    ]),
  ]);
  verdict(rising(rows.map(({ stokes }) => stokes.reattachment)), 'the eddy grows with the eccentricity');
  verdict(
    rows.every(
      ({ offset, rates }) => rates.separation < 0 === offset < 0.58 && rates.counterClockwiseEddy > 0,
    ),
    'separation first moves against the rotation below an eccentricity of about 0.6, and with it above; the eddy always with it',
  );
}

export async function conformalFigures(): Promise<void> {
  await stokesFlow();
  poissonRates();
  await schemes();
  await inertia();
  await eccentricity();
}
