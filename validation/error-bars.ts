// Seeded random flows in a box: does each error bar cover a far finer solution, and how loosely?
import fc from 'fast-check';
import { type Case, solve } from 'vcycle';
import { BarTally } from './bars';
import { printTable, verdict } from './table';

const CASES = 60;
const REFERENCE_CELLS = 448;

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const wall = (velocity: (number | string)[]) => ({ type: 'wall', velocity }) as const;

const DRIVES: Record<string, { boundaries: Case['boundaries']; bodyForce?: string[] }> = {
  lid: { boundaries: { top: wall([1, 0]) } },
  'two walls': { boundaries: { top: wall([1, 0]), left: wall([0, -0.6]) } },
  profile: { boundaries: { top: wall(['sin(pi*x/width)', 0]) } },
  ramp: { boundaries: { top: wall(['x/width', 0]) } },
  'slip side': { boundaries: { top: wall([1, 0]), left: { type: 'slip' } } },
  'jump in speed': { boundaries: { top: wall(['if(x < 0.41*width, 1, 0.3)', 0]) } },
  force: { boundaries: {}, bodyForce: ['8*sin(3*y)/Re', '8*x*exp(y/2)/Re'] },
};

const trial = fc.record({
  drive: fc.constantFrom(...Object.keys(DRIVES)),
  Re: between(0, 3.3).map((power) => 10 ** power),
  width: between(0.5, 2),
  places: fc.array(fc.tuple(between(0.05, 0.95), between(0.05, 0.95)), { minLength: 5, maxLength: 5 }),
  order: fc.constantFrom(4, 4, 2),
});
type Trial = typeof trial extends fc.Arbitrary<infer Value> ? Value : never;

function caseOf({ drive, Re, width, places }: Trial): Case {
  const { boundaries, bodyForce } = DRIVES[drive];
  const probes = (['streamfunction', 'u', 'v', 'vorticity', 'p'] as const).map(
    (probe, k) => [probe, { probe, at: [width * places[k][0], places[k][1]] }] as const,
  );
  return {
    parameters: { Re, width },
    physics: { model: 'incompressible', viscosity: '1/Re', bodyForce },
    domain: { shape: 'box', size: [width, 1] },
    boundaries: { ...boundaries, default: { type: 'wall' } },
    quantities: {
      ...Object.fromEntries(probes.map(([name, { probe, at }]) => [name, { probe, at: [...at] }])),
      drag: { force: 'bottom', direction: [1, 0] },
    },
  };
}

export async function errorBarStudy(): Promise<void> {
  const tallies = new Map<number, BarTally>();
  for (const one of fc.sample(fc.noBias(trial), { seed: 2026, numRuns: CASES })) {
    const input = caseOf(one);
    const cells = [one.width, 1].map((side) => Math.round((REFERENCE_CELLS * side) / Math.min(1, one.width)));
    const finer = (
      await solve(input, { method: 'dcmg', set: { 'solve.cells': cells, 'solve.tolerance': 1e-10 } })
    ).quantities;
    const tally = tallies.get(one.order) ?? new BarTally();
    tallies.set(one.order, tally);
    await solve(input, {
      method: 'dcmg',
      accuracy: 1e-7,
      set: { 'solve.options.order': one.order, 'solve.maxUnknowns': Math.round(0.4 * cells[0] * cells[1]) },
      onProgress: tally.against(finer),
    });
  }
  const rows = [...tallies].map(([order, tally]) => [`${order}`, ...tally.row()]);
  printTable(`Error bars of ${CASES} random flows, against ${REFERENCE_CELLS} cells across`, [
    ['order', ...BarTally.HEADINGS],
    ...rows,
  ]);
  verdict(
    [...tallies.values()].every(({ bars, missed }) => missed <= 0.01 * bars),
    'the bar covers the finer solution in 99 % of cases or more',
  );
}
