import {
  cellCounts,
  type Communicator,
  type Discretisation,
  type Grid,
  InputError,
  type Problem,
} from '@vcycle/core';
import { type Scales, STILL_WALL_PROFILES } from '@vcycle/core/model';
import { plannedLevels } from '../solver/coarsening';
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

interface VolumeGrid extends Grid {
  /** Along the solver's axes. */
  readonly cells: readonly number[];
}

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

function notesOn(options: DgsOptions, flow: VolumeFlow): string[] {
  return [
    flow.outlet &&
      `The outlet has ${OUTFLOW[flow.outlet.condition]} (Fuchs and Zhao 1984). Its pressure is the mean over the face.`,
    flow.patches.some(({ partialOutlet }) => partialOutlet) &&
      'The outlet is part of a face, so it has the fully developed profile, as if a long duct led away. Its pressure is the mean over it.',
    options.grid === 'collocated' && 'The collocated grid is of first order.',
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
): Discretisation<VolumeGrid, VolumeSolution> {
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
  if (requested?.some((count, axis) => count < fewest[axis])) {
    const suggestion = `Give [${frame.toCase(atLeastFewest(requested)).join(', ')}] or more.`;
    throw new InputError(
      problem.diagnose(
        ['solve', 'cells'],
        'dgs needs 3 cells each way, and 2 between the edges of parts',
        suggestion,
      ),
    );
  }

  function countedGrid(cells: readonly number[]): VolumeGrid {
    const count = cells[0] * cells[1] * cells[2];
    const withHalo = cells.reduce((product, along) => product * (along + 4), 1) / (communicator?.size ?? 1);
    return {
      cells,
      label: frame.toCase(cells).join('×'),
      spacing: 1 / Math.cbrt(count),
      unknowns: 4 * count,
      bytes:
        (flow.initial ? INITIAL_BYTES_PER_CELL * withHalo : 0) +
        (withHalo > MOST_PLANNED_CELLS
          ? ROUGH_BYTES_PER_CELL * withHalo
          : systemBytes(plannedLevels(layoutOf(cells), options.relaxation, flow.reynolds))),
    };
  }

  /** A direction with few cells, as between two slip faces, does not hold back the coarsening of the others. */
  function cellsAt(level: number): number[] | undefined {
    if (!requested) return cellCounts(level, family.first);
    const middle = requested.toSorted((a, b) => a - b)[1];
    const cells = cellCounts(level, [(FEWEST_LEADING_CELLS * Math.min(...requested)) / middle], requested);
    return cells && atLeastFewest(cells);
  }

  return {
    order: orderOf(options),
    // On the way to a requested grid, rounding gives the parts a different fraction of the cells each time.
    erratic: isNonSmooth(flow) || (requested !== undefined && family.segments.some((count) => count > 1)),
    notes: notesOn(options, flow),
    outletCondition:
      flow.exit &&
      (flow.outlet?.condition === 'parabolic' ? 'the parabolised equations' : 'the fully developed profile'),
    requested: requested && countedGrid(requested),
    bytesFor: (cells) => countedGrid(atLeastFewest(frame.fromCase(cells))).bytes,
    grid(level) {
      const cells = cellsAt(level);
      return cells && countedGrid(cells);
    },
    open(runtime, { cells }, guess) {
      const layout = layoutOf(cells);
      return dgsSystem(
        runtime,
        flow,
        layout,
        options,
        guess?.state ?? stokesStart(runtime, flow, layout, options),
      );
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
