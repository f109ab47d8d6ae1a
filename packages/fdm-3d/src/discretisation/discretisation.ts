import {
  type Communicator,
  type CountedGrid,
  countedGrid,
  countedSequence,
  type Discretisation,
  type Problem,
  requireCells,
} from '@vcycle/core';
import { type Scales, STILL_WALL_PROFILES } from '@vcycle/core/model';
import { levelsFor } from '../solver/coarsening';
import { type VolumeFlow, flowOf } from './flow';
import { gridFamily } from './grading';
import { CellLayout } from './layout';
import { collocatedLine, staggeredLine } from './line';
import { INITIAL_BYTES_PER_CELL, ROUGH_BYTES_PER_CELL, systemBytes } from '../solver/memory';
import { type DgsOptions, orderOf } from '../options';
import { evenPartition } from './parallel/partition';
import { restoreState } from '../solution/snapshot';
import { type VolumeSolution, flowSolution } from '../solution/solution';
import { featureIntervals } from './narrow-features';
import { stokesStart, dgsSystem } from '../solver/system';

/** No grid with more cells than this for each rank fits in memory, so it is not worth planning. */
const MOST_PLANNED_CELLS = 3e7;
/** The fewest cells on a grid that leads up to a requested one. */
const FEWEST_LEADING_CELLS = 8;

const OUTFLOW = {
  parabolic:
    'the parabolic condition: no diffusion along the stream, and one pressure gradient for the whole face',
  developed: 'the fully developed profile, which is wrong if the flow has no room to develop',
};

function isNonSmooth({ patches, force }: VolumeFlow): boolean {
  return [...force, ...patches.flatMap(({ velocity }) => velocity)].some((datum) => datum?.smooth === false);
}

function paperNote({ model, initial }: VolumeFlow): string {
  const start = model.problem.solve.cells
    ? `${initial ? '' : 'The last grid starts from rest. '}The grids before the last serve the error bar, and have the tuned iteration.`
    : 'Each grid starts from the one before.';
  return `The iteration is that of Fuchs and Zhao (1984), with no acceleration. ${start}`;
}

function notesOn(options: DgsOptions, flow: VolumeFlow): string[] {
  return [
    flow.outlet &&
      `The outlet has ${OUTFLOW[flow.outlet.condition]} (Fuchs and Zhao 1984). Its pressure is the mean over the face.`,
    flow.patches.some(({ partialOutlet }) => partialOutlet) &&
      'The outlet is part of a face, so it has the fully developed profile, as if a long duct led away. Its pressure is the mean over it.',
    options.grid === 'collocated' && 'The collocated grid is of first order.',
    options.iteration === 'paper' && paperNote(flow),
    options.iteration === 'tuned' &&
      options.relaxation === 'plane' &&
      'Levels with very long cells or fast flow are relaxed by points: work.details.planeLevels counts the others.',
    isNonSmooth(flow) && 'A velocity or the body force is not smooth, so the error bars are wider.',
  ].filter((note) => typeof note === 'string');
}

/** The grids cluster around narrow features, unless they are to be uniform, or the requested one has too few cells for that. */
function familyFor(problem: Problem, flow: VolumeFlow, requested: readonly number[] | undefined) {
  const uniform = problem.solve.grading === 'uniform';
  const family = gridFamily(flow, uniform, !requested, uniform ? [] : featureIntervals(problem, flow.frame));
  const tooFewCells = requested?.some((count, axis) => count < 2 * family.segments[axis]);
  return tooFewCells ? gridFamily(flow, uniform, false) : family;
}

export function dgsDiscretisation(
  problem: Problem,
  options: DgsOptions,
  communicator?: Communicator,
  scales?: Partial<Scales>,
): Discretisation<CountedGrid, VolumeSolution> {
  const { solve } = problem;
  const flow = flowOf(problem, options, scales);
  const { frame } = flow;
  const requested = solve.cells && frame.fromCase(solve.cells);
  const family = familyFor(problem, flow, requested);
  function layoutOf(cells: readonly number[]): CellLayout {
    const lines = family.nodes(cells).map(options.grid === 'collocated' ? collocatedLine : staggeredLine);
    return new CellLayout(lines, evenPartition(communicator, lines));
  }

  const fewest = family.segments.map((segments) => Math.max(3, 2 * segments));
  const atLeastFewest = (cells: readonly number[]) =>
    cells.map((count, axis) => Math.max(count, fewest[axis]));
  requireCells(problem, frame.toCase(fewest), 'dgs needs 3 cells each way, and 2 between the edges of parts');

  /** The grid's counts are along the solver's axes, and its label along the case's. */
  function gridOf(counts: readonly number[]): CountedGrid {
    const cells = atLeastFewest(counts);
    const withHalo = cells.reduce((product, along) => product * (along + 4), 1) / (communicator?.size ?? 1);
    const bytes =
      (flow.initial ? INITIAL_BYTES_PER_CELL * withHalo : 0) +
      (withHalo > MOST_PLANNED_CELLS
        ? ROUGH_BYTES_PER_CELL * withHalo
        : systemBytes(levelsFor(layoutOf(cells), options, flow.reynolds)));
    const unknowns = 4 * cells[0] * cells[1] * cells[2];
    return { ...countedGrid(cells, { unknowns, bytes }), label: frame.toCase(cells).join('×') };
  }

  // A direction with few cells, as between two slip faces, does not hold back the coarsening of the others.
  const first = requested
    ? [(FEWEST_LEADING_CELLS * Math.min(...requested)) / requested.toSorted((a, b) => a - b)[1]]
    : family.first;
  const sequence = countedSequence(first, requested, gridOf);

  return {
    ...sequence,
    order: orderOf(options),
    // On the way to a requested grid, rounding gives the parts a different fraction of the cells each time.
    erratic: isNonSmooth(flow) || (requested !== undefined && family.segments.some((count) => count > 1)),
    notes: notesOn(options, flow),
    outletCondition:
      flow.exit &&
      (flow.outlet?.condition === 'parabolic' ? 'the parabolised equations' : 'the fully developed profile'),
    bytesFor: (cells) => gridOf(frame.fromCase(cells)).bytes,
    open(runtime, { counts, spacing }, guess) {
      const layout = layoutOf(counts);
      const isRequested = spacing === sequence.requested?.spacing;
      if (options.iteration === 'paper' && isRequested && !flow.initial) {
        // A guess on this very grid is an interrupted solve, or the solution of a neighbouring case.
        const resumes = guess?.state.layout.cells.join() === layout.cells.join();
        return dgsSystem(runtime, flow, layout, options, resumes ? guess.state : undefined);
      }
      const own = requested && !isRequested ? ({ ...options, iteration: 'tuned' } as const) : options;
      return dgsSystem(runtime, flow, layout, own, guess?.state ?? stokesStart(runtime, flow, layout, own));
    },
    restore: (snapshot) => flowSolution(flow, restoreState(flow, snapshot, communicator)),
    scales: flow.model.scales,
    resume: (stored, { numbers: { speed } }) =>
      !stored && flow.model.besideMovingWall
        ? STILL_WALL_PROFILES
        : dgsDiscretisation(problem, options, communicator, stored ?? { speed }),
    // Without dimensions, flows of one kind are alike whatever their speeds.
    warmStart(snapshot) {
      const { speed, pressure } = snapshot.numbers;
      return flowSolution(flow, restoreState({ frame, units: { speed, pressure } }, snapshot, communicator));
    },
  };
}
