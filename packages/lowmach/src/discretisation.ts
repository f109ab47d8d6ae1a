import { brief, type Discretisation, type Grid, InputError, type Problem } from '@vcycle/core';
import { heatInput } from './domain/flow';
import { type Region, regionOf } from './domain/region';
import { pressureDegree } from './elements/basis';
import { cellCountOf, nodeCountOf } from './elements/lattice';
import { divide, spaceOf } from './elements/space';
import { gridSequence } from './grids';
import { degreeFor, type Options } from './options';
import { orderOfData, ordersOf } from './orders';
import { type ElementSolution, nusseltName, restoreSolution } from './solution/solution';
import { resourcesFor } from './solver/resources';
import { lowMachSystem } from './solver/system';

interface CountedGrid extends Grid {
  readonly counts: readonly number[];
}

/** A failure on a grid before this one, or with fewer unknowns than this, may be the grid's fault. */
const COARSE = { level: 2, unknowns: 30_000 };

/** With no temperature on any boundary, heat piles up for ever, or else the temperature has no level. */
function whyUnsteady({ problem, flow, loops }: Region): string | undefined {
  const walls = loops.flat();
  if (!flow.heated || walls.some(({ fixes }) => fixes[2])) return undefined;
  const { net, gross } = heatInput(walls);
  const advice = 'Give a wall a temperature.';
  if (!flow.sealed || Math.abs(net) <= 1e-6 * gross)
    throw new InputError(
      problem.diagnose(['boundaries'], 'lowmach needs a temperature on some boundary', advice),
    );
  const fate = net > 0 ? 'bring in' : 'take out';
  return `No steady flow was found. The likely cause is that the case has no steady state: its walls ${fate} a net heat flow of ${brief(Math.abs(net))}, and none can make up for it. ${advice}`;
}

/** Whether gravity has a part that points from the colder walls to the hotter ones, as in Bénard's cell. */
function isHeatedFromBelow({ flow, loops }: Region): boolean {
  const [gravityX, gravityY] = flow.coefficients.gravity;
  const samples = loops.flat().flatMap((wall) => (wall.fixes[2] ? [{ wall, at: wall.at(0.5) }] : []));
  const depths = samples.map(({ at }) => at[0] * gravityX + at[1] * gravityY);
  const temperatures = samples.map(({ wall, at }) => wall.temperature(at));
  const [hottest, coldest] = [1, -1].map((sign) =>
    temperatures.reduce((best, own, k) => (sign * own > sign * temperatures[best] ? k : best), 0),
  );
  const depth = Math.hypot(gravityX, gravityY) * flow.units.length;
  return depths[hottest] - depths[coldest] > 0.9 * depth;
}

function notesOn(region: Region, degree: number): string[] {
  const { problem, flow } = region;
  const unused = Object.keys(problem.initial ?? {}).filter(
    (name) => !['u', 'v', ...(flow.heated ? ['T'] : [])].includes(name),
  );
  const notes = [
    `The elements are Q${degree}/Q${pressureDegree(degree)}.`,
    orderOfData(region) < Infinity &&
      `Some data are not smooth, so the error bars assume order ${orderOfData(region)} at most.`,
    flow.gas && 'The stream function is that of the mass flux over the density at rest.',
    unused.length > 0 && `The first guess does not use initial ${unused.join(', ')}.`,
    isHeatedFromBelow(region) &&
      'Fluid that is heated from below may have several steady states, and the one found may be unstable. Give initial to look for another.',
  ];
  return notes.filter((note) => typeof note === 'string');
}

export function lowMachDiscretisation(
  given: Problem,
  options: Options,
): Discretisation<CountedGrid, ElementSolution> {
  const region = regionOf(given, options);
  const { problem, blocks, flow } = region;
  const degree = degreeFor(problem, options);
  const sequence = gridSequence(region, degree);
  const orders = ordersOf(region, degree);
  const unsteady = whyUnsteady(region);
  let resources = resourcesFor(region, options.smoother);

  const gridOf = (counts: readonly number[]): CountedGrid => ({
    counts,
    label: sequence.label(counts),
    spacing: 1 / Math.sqrt(cellCountOf(blocks, counts)),
    unknowns:
      (flow.heated ? 3 : 2) * nodeCountOf(blocks, counts, degree) +
      nodeCountOf(blocks, counts, pressureDegree(degree)),
    bytes: resources.bytes(counts, degree),
  });
  const requested = sequence.requested && gridOf(sequence.requested);

  const solid = region.loops
    .flat()
    .filter(({ boundary }) => flow.heated && boundary.condition.type === 'wall');
  const walls = [...problem.boundaries.keys()].filter((name) =>
    solid.some(({ names }) => names.includes(name)),
  );
  const passing = walls.filter((name) =>
    solid.some(
      ({ names, fixes, boundary }) => names.includes(name) && (fixes[2] || 'heatFlux' in boundary.condition),
    ),
  );
  const definition = (wall: string) =>
    `The mean Nusselt number on ${wall}: the heat flux into the fluid, times a length of ${brief(flow.units.length)}, over the conductivity at rest and the span of temperatures`;

  return {
    ...orders.least,
    convergenceOf: (name, extra) =>
      extra ? orders.heatFlow(walls.find((wall) => nusseltName(wall) === name) ?? '') : orders.named(name),
    notes: notesOn(region, degree),
    extras: Object.fromEntries(walls.map((wall) => [nusseltName(wall), definition(wall)])),
    samples: Object.fromEntries(
      passing.map((wall) => [`${wall} wall`, { along: wall, fields: ['nusselt'] }]),
    ),
    requested,
    grid(level) {
      const counts = sequence.counts(level);
      return counts && gridOf(counts);
    },
    open(runtime, { counts, spacing, unknowns }, guess) {
      if (!guess) resources = resourcesFor(region, options.smoother);
      const early = sequence.counts(COARSE.level)?.some((count, line) => count > counts[line]) ?? true;
      return lowMachSystem(runtime, {
        space: spaceOf(region, divide(region, counts), degree),
        guess,
        resources,
        coarse: early || unknowns < COARSE.unknowns,
        last: spacing === requested?.spacing,
        unsteady,
      });
    },
    restore: (snapshot) => restoreSolution(region, snapshot),
  };
}
