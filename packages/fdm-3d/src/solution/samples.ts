// A state's fields as the case sees them: along its axes and in its units, without a copy.
import type { Axis, VolumeSamples } from '@vcycle/core';
import type { VolumeFlow } from '../discretisation/flow';
import { AXES } from '../discretisation/frame';
import { type CellLayout, PRESSURE } from '../discretisation/layout';
import { cellsOf, lengthOf, type GridLine, placesOf } from '../discretisation/line';
import { countOf, includes, indicesIn, overlap } from '../discretisation/parallel/partition';
import { knownRange } from '../solver/transfer';

/** Places along one of the solver's axes, each with the offset of its values. */
type SampleEntries = (readonly [at: number, offset: number])[];

function inCase({ frame }: VolumeFlow, entries: SampleEntries[]): Pick<VolumeSamples, 'axes' | 'offsets'> {
  const rising = entries.map((along, axis) => (frame.signs[axis] > 0 ? along : along.toReversed()));
  return {
    axes: frame.toCase(
      rising.map((along, axis) => Float64Array.from(along, ([at]) => frame.caseCoordinate(axis, at))),
    ),
    offsets: frame.toCase(rising.map((along) => Int32Array.from(along, ([, offset]) => offset))),
  };
}

/** The collocated grid's last node has no face of its own. */
export function nodesOf(line: GridLine): Axis {
  return line.faces[cellsOf(line)] < lengthOf(line) ? line.centres : line.faces;
}

/** The nodes around the owned cells, along the case's axes. */
export function caseNodes(flow: VolumeFlow, layout: CellLayout): readonly Axis[] {
  const entries = layout.lines.map((line, axis): SampleEntries => {
    const [from, to] = layout.ownCells(axis);
    return Array.from(nodesOf(line).subarray(from - 1, to > cellsOf(line) ? undefined : to), (at) => [at, 0]);
  });
  return inCase(flow, entries).axes;
}

/** The solver's pressure leaves out the hydrostatic part. */
function withWeight({ weight }: VolumeFlow, layout: CellLayout, pressure: Float64Array): Float64Array {
  if (weight.every((part) => part === 0)) return pressure;
  const whole = pressure.slice();
  const [x, y, z] = layout.lines.map(({ centres }, axis) =>
    indicesIn(layout.held[axis]).map((index) => ({
      offset: layout.offset(axis, index),
      part: weight[axis] * centres[index],
    })),
  );
  for (const k of z)
    for (const j of y) for (const i of x) whole[i.offset + j.offset + k.offset] += i.part + j.part + k.part;
  return whole;
}

/** One of the solver's fields. The pressure's level is left as it is. */
export function fieldSamples(
  flow: VolumeFlow,
  layout: CellLayout,
  values: Float64Array,
  field: number,
): VolumeSamples {
  const entries = layout.lines.map((line, axis): SampleEntries => {
    const [first, last] = knownRange(flow, line, axis, field);
    const places = axis === field ? nodesOf(line) : placesOf(line, axis, field).subarray(first, last + 1);
    return Array.from(places, (at, k) => ({ at, index: Math.min(first + k, last) }))
      .filter(({ index }) => includes(layout.held[axis], index))
      .map(({ at, index }) => [at, layout.offset(axis, index)]);
  });
  const own = values.subarray(field * layout.field, (field + 1) * layout.field);
  return {
    ...inCase(flow, entries),
    values: field === PRESSURE ? withWeight(flow, layout, own) : own,
    factor: field === PRESSURE ? flow.units.pressure : flow.frame.signs[field] * flow.units.speed,
    shift: 0,
  };
}

/** The case's ∂v/∂x − ∂u/∂y, on the edges of the cells, by the differences that the equations use. */
export function vorticitySamples(flow: VolumeFlow, layout: CellLayout, values: Float64Array): VolumeSamples {
  const { frame } = flow;
  const [x, y, z] = frame.toCase(AXES);
  const { lines, held } = layout;
  /** For each face across an axis: the cells on its two sides, and one over their distance, or 0 if it slips. */
  const [acrossX, acrossY] = [x, y].map((axis) => {
    const [first, last] = knownRange(flow, lines[axis], axis, x + y - axis);
    const { faces, centres } = lines[axis];
    return indicesIn([held[axis][0], held[axis][1] - 1]).map((face) => ({
      at: faces[face],
      low: layout.offset(axis, face),
      high: layout.offset(axis, face + 1),
      slope: face >= first && face < last ? 1 / (centres[face + 1] - centres[face]) : 0,
    }));
  });
  const [first, last] = knownRange(flow, lines[z], z, x);
  const layers = overlap(held[z], [first, last + 1]);
  const vorticity = new Float64Array(acrossX.length * acrossY.length * countOf(layers));
  let place = 0;
  for (const k of indicesIn(layers)) {
    const [u, v] = [x, y].map((field) => field * layout.field + layout.offset(z, k));
    for (const row of acrossY) {
      for (const column of acrossX) {
        vorticity[place++] =
          column.slope * (values[v + row.low + column.high] - values[v + row.low + column.low]) -
          row.slope * (values[u + row.high + column.low] - values[u + row.low + column.low]);
      }
    }
  }
  const strides = [1, acrossX.length, acrossX.length * acrossY.length];
  const places = [
    ...[acrossX, acrossY].map((faces) => faces.map(({ at }) => at)),
    [...lines[z].centres.subarray(...layers)],
  ];
  const entries = places.map((along, axis): SampleEntries => along.map((at, k) => [at, k * strides[axis]]));
  return {
    ...inCase(flow, frame.fromCase(entries)),
    values: vorticity,
    factor: (frame.signs[x] * frame.signs[y] * flow.units.speed) / frame.length,
    shift: 0,
  };
}
