import { brief, type Discretisation, type Grid, type Problem } from '@vcycle/core';
import { type Scales, STILL_WALL_PROFILES, whyUnsteady } from '@vcycle/core/model';
import { scalesOfFormat1 } from './domain/format-1';
import { type Region, regionOf } from './domain/region';
import { isSeeded, tiltSense } from './domain/stability';
import { cellCountOf, nodeCountOf } from './lattice';
import { divide, spaceOf } from './space';
import { gridSequence } from './grids';
import { degreeFor, type Options, pressureDegree } from '../options';
import { orderOfData, ordersOf } from './orders';
import { borrowSolution, type ElementSolution, nusseltName, restoreSolution } from '../solution/solution';
import { resourcesFor } from '../solver/resources';
import { lowMachSystem } from '../solver/system';

interface CountedGrid extends Grid {
  readonly counts: readonly number[];
}

/** A failure on a grid before this one, or with fewer unknowns than this, may be the grid's fault. */
const COARSE = { level: 2, unknowns: 30_000 };

/** A driven cavity begins to oscillate at 8,000, and a heated one at 16,000. */
const UNSTABLE_REYNOLDS = 8000;

/** Where the flow through an outlet with a temperature turns, that temperature's gradient is infinite, between any two nodes. */
const TURNING_FLOW = { order: 1, erratic: true, highOrderElements: true };

function notesOn(region: Region, degree: number): string[] {
  const { problem, flow } = region;
  const { reynolds } = flow;
  const notes = [
    `The elements are Q${degree}/Q${pressureDegree(degree)}.`,
    orderOfData(region) < Infinity &&
      `Some data are not smooth, so the error bars assume order ${orderOfData(region)} at most.`,
    flow.gas && 'The stream function is that of the mass flux over the density at rest.',
    tiltSense(region) !== 0 &&
      `Fluid that is heated from below may have several steady states, and this one is reached ${isSeeded(region) ? 'from initial.' : 'by tilting gravity. Give initial to look for another.'}`,
    'ratio' in problem.solve.options &&
      !problem.solve.options.layers &&
      'The option ratio has no effect without layers.',
    reynolds > UNSTABLE_REYNOLDS &&
      `At a Reynolds number of about ${brief(Number(reynolds.toPrecision(1)))} the real flow may be unsteady. This solves the steady equations, whether or not their solution is stable.`,
  ];
  return notes.filter((note) => typeof note === 'string');
}

export function lowMachDiscretisation(
  given: Problem,
  options: Options,
  scales?: Partial<Scales>,
): Discretisation<CountedGrid, ElementSolution> {
  const region = regionOf(given, options, scales);
  const { problem, blocks, flow } = region;
  const degree = degreeFor(problem, options);
  const sequence = gridSequence(region, degree, options.layers);
  const orders = ordersOf(region, degree);
  const unsteady = flow.heated ? whyUnsteady(problem) : undefined;
  const open = [...flow.conditions.values()].some(({ backflowTemperature }) => backflowTemperature);
  const tilt = tiltSense(region);
  let resources = resourcesFor(region, options.smoother);

  const gridOf = (counts: readonly number[]): CountedGrid => ({
    counts,
    label: sequence.label(counts),
    spacing: 1 / Math.sqrt(cellCountOf(blocks, counts)),
    unknowns:
      (flow.heated ? 3 : 2) * nodeCountOf(blocks, counts, degree) +
      nodeCountOf(blocks, counts, pressureDegree(degree)),
    bytes: resources.bytes(divide(region, counts), degree),
  });
  const requested = sequence.requested && gridOf(sequence.requested);

  const solid = region.loops.flat().filter(({ condition }) => flow.heated && condition.type === 'wall');
  const walls = [...problem.boundaries.keys()].filter((name) =>
    solid.some(({ names }) => names.includes(name)),
  );
  const passing = walls.filter((name) =>
    solid.some(
      ({ names, condition }) => names.includes(name) && (condition.temperature ?? condition.heatFlux),
    ),
  );
  const definition = (wall: string) =>
    `The mean Nusselt number on ${wall}: the heat flux into the fluid, times a length of ${brief(flow.units.length)}, over the conductivity at rest and the span of temperatures`;

  return {
    ...(open ? TURNING_FLOW : orders.least),
    convergenceOf: (name, extra) =>
      open
        ? TURNING_FLOW
        : extra
          ? orders.heatFlow(walls.find((wall) => nusseltName(wall) === name) ?? '')
          : orders.named(name),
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
        tilt,
      });
    },
    restore: (snapshot) => restoreSolution(region, snapshot),
    scales: flow.scales,
    resume: (stored, snapshot) =>
      !stored && flow.besideMovingWall
        ? STILL_WALL_PROFILES
        : lowMachDiscretisation(problem, options, stored ?? scalesOfFormat1(region, snapshot)),
    // Where there are several steady states, a neighbour might lead to another than a run of its own.
    ...(tilt === 0 && { warmStart: (snapshot) => borrowSolution(region, snapshot) }),
  };
}
