// A snapshot holds, along the solver's axes (see frame.ts):
//
//   share                    the fraction of the case's Reynolds number that the state belongs to
//   length, speed, pressure  the units of the arrays, in those of the case
//   faces0…2, centres0…2     the lines, from the low end
//   field0…3                 the velocities, and the pressure less its hydrostatic part, at every index with the
//                            halo, x varying fastest
//
// That of one rank among several has only the indices that the rank holds (see partition.ts), and also:
//
//   rank, ranks              whose it is, and of how many
//   cuts1, cuts2             the first index of each part after the first, along y and z
//   level                    what is added to the pressure, in the case's units
import { type Communicator, InputError, type Snapshot } from '@vcycle/core';
import type { VolumeFlow } from '../discretisation/flow';
import { AXES } from '../discretisation/frame';
import { FIELDS, CellLayout, PRESSURE } from '../discretisation/layout';
import type { GridLine } from '../discretisation/line';
import { countOf, CUT_AXES, cutAt, cutsOf, indicesIn } from '../discretisation/parallel/partition';

export interface GridState {
  readonly layout: CellLayout;
  readonly values: Float64Array;
  /** The fraction of the case's Reynolds number that it belongs to. It is below 1 during continuation. */
  readonly reynoldsFraction: number;
  /** What is added to the pressure, in the case's units, once that is known. */
  readonly level?: number;
}

/** Calls `visit` with each value's place in a vector, and its place in a snapshot's array. */
function eachValue(layout: CellLayout, field: number, visit: (place: number, plain: number) => void): void {
  const columns = indicesIn(layout.held[0]).map((i) => layout.offset(0, i));
  let plain = 0;
  for (let row = field * layout.field; row < (field + 1) * layout.field; row += layout.row)
    for (const column of columns) visit(row + column, plain++);
}

export function snapshotOf(
  { frame, units }: VolumeFlow,
  { layout, values, reynoldsFraction, level }: GridState,
): Snapshot {
  const numbers: Record<string, number> = {
    share: reynoldsFraction,
    length: frame.length,
    speed: units.speed,
    pressure: units.pressure,
  };
  const arrays: Record<string, Float64Array> = {};
  for (const [axis, { faces, centres }] of layout.lines.entries()) {
    arrays[`faces${axis}`] = faces;
    arrays[`centres${axis}`] = centres;
  }
  for (const field of FIELDS) {
    const array = new Float64Array(layout.held.reduce((product, range) => product * countOf(range), 1));
    eachValue(layout, field, (place, plain) => (array[plain] = values[place]));
    arrays[`field${field}`] = array;
  }
  if (layout.partition) {
    const { rank, size } = layout.partition.communicator;
    Object.assign(numbers, { rank, ranks: size, level });
    for (const [k, cuts] of cutsOf(layout.partition).entries())
      arrays[`cuts${CUT_AXES[k]}`] = Float64Array.from(cuts);
  }
  return { numbers, arrays };
}

function partitionIn({ numbers, arrays }: Snapshot, lines: readonly GridLine[], communicator?: Communicator) {
  if (!('ranks' in numbers)) return undefined;
  if (communicator?.size !== numbers.ranks)
    throw new InputError({
      message: `The checkpoint is shared among ${numbers.ranks} ranks`,
      suggestion: `Resume with mpirun -n ${numbers.ranks} and --mpi, or solve afresh.`,
    });
  if (communicator.rank !== numbers.rank)
    throw new InputError({
      message: "This rank's piece of the checkpoint is missing",
      suggestion: 'Restore the folder pieces, or solve afresh.',
    });
  return cutAt(
    communicator,
    lines,
    CUT_AXES.map((axis) => [...arrays[`cuts${axis}`]]),
  );
}

/** `units` are those that the state is wanted in. */
export function restoreState(
  { frame, units }: Pick<VolumeFlow, 'frame'> & { units: { speed: number; pressure: number } },
  snapshot: Snapshot,
  communicator?: Communicator,
): GridState {
  const { numbers, arrays } = snapshot;
  const places = (name: string) => arrays[name].map((at) => at * (numbers.length / frame.length));
  const lines = AXES.map((axis) => ({ faces: places(`faces${axis}`), centres: places(`centres${axis}`) }));
  const layout = new CellLayout(lines, partitionIn(snapshot, lines, communicator));
  const values = new Float64Array(layout.size);
  for (const field of FIELDS) {
    const array = arrays[`field${field}`];
    const factor = field === PRESSURE ? numbers.pressure / units.pressure : numbers.speed / units.speed;
    eachValue(layout, field, (place, plain) => (values[place] = factor * array[plain]));
  }
  return { layout, values, reynoldsFraction: numbers.share, level: layout.partition && numbers.level };
}
