// A snapshot holds, along the solver's axes (see frame.ts):
//
//   share                    of the case's density, which the state belongs to
//   length, speed, pressure  the units of the arrays, in those of the case
//   faces0…2, centres0…2     the lines, from the low end
//   field0…3                 the velocities, and the pressure less its hydrostatic part, at every index with the
//                            halo, x varying fastest
import type { Snapshot } from '@vcycle/core';
import type { Flow } from './flow';
import { AXES } from './frame';
import { FIELDS, Layout, PRESSURE } from './layout';
import type { GridState } from './solution';

/** Calls `visit` with each value's place in a vector, and its place in a snapshot's array. */
function eachValue(layout: Layout, field: number, visit: (place: number, plain: number) => void): void {
  const [columns, rows, planes] = layout.cells.map((cells) => cells + 2);
  for (let k = 0, plain = 0; k < planes; k++)
    for (let j = 0; j < rows; j++)
      for (let i = 0; i < columns; i++) visit(layout.index(field, i, j, k), plain++);
}

export function snapshotOf({ frame, units }: Flow, { layout, values, share }: GridState): Snapshot {
  const arrays: Record<string, Float64Array> = {};
  for (const [axis, { faces, centres }] of layout.lines.entries()) {
    arrays[`faces${axis}`] = faces;
    arrays[`centres${axis}`] = centres;
  }
  for (const field of FIELDS) {
    const array = new Float64Array(layout.cells.reduce((product, cells) => product * (cells + 2), 1));
    eachValue(layout, field, (place, plain) => (array[plain] = values[place]));
    arrays[`field${field}`] = array;
  }
  return { numbers: { share, length: frame.length, speed: units.speed, pressure: units.pressure }, arrays };
}

export function restoreState({ frame, units }: Flow, { numbers, arrays }: Snapshot): GridState {
  const places = (name: string) => arrays[name].map((at) => at * (numbers.length / frame.length));
  const layout = new Layout(
    AXES.map((axis) => ({ faces: places(`faces${axis}`), centres: places(`centres${axis}`) })),
  );
  const values = new Float64Array(layout.size);
  for (const field of FIELDS) {
    const array = arrays[`field${field}`];
    const factor = field === PRESSURE ? numbers.pressure / units.pressure : numbers.speed / units.speed;
    eachValue(layout, field, (place, plain) => (values[place] = factor * array[plain]));
  }
  return { layout, values, share: numbers.share };
}
