// Chou (2000): his scheme and iteration, and then the trends that his text reads from Figures 7 to 9.
// Angles and rotation are counter-clockwise here, so his spins have the opposite sign.
import { solveCase } from '../packages/fdm-vorticity/test/solve';
import { bearingCase, CHOU_CASES, type Cylinders } from '../packages/fdm-vorticity/test/wannier';
import { printTable, verdict } from './table';
import { chouIteration } from './vorticity-conformal-iteration';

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
  await chouIteration();
  await inertia();
  await eccentricity();
}
