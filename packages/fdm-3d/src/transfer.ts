// Transfers between a level and one made by joining its cells. A coarse face takes the flow through the fine
// faces that it covers, (20) of Fuchs and Zhao (1984), and a coarse cell the sum of its cells' mass residuals, (21).
// So the flows balance on every level as they do on the finest.
import { type Axis, stencilAt, type Transfer } from '@vcycle/core';
import type { Flow } from './flow';
import { AXES } from './frame';
import { FIELDS, PRESSURE } from './layout';
import type { Level } from './level';
import { cellsOf, type Line, placesOf, widthOf } from './line';
import { resampling, type Taps } from './resampling';

/** The first and last index along an axis at which a field has values. Where no value is given, the halo has none. */
export function knownRange({ faces }: Flow, line: Line, axis: number, field: number): [number, number] {
  const cells = cellsOf(line);
  if (axis === field) return [0, cells];
  const given = (end: number) => field !== PRESSURE && faces[2 * axis + end].sticks;
  return [given(0) ? 0 : 1, given(1) ? cells + 1 : cells];
}

/** Interpolates at x from `width` of the places in a range. Beyond the range, the value is that at its end. */
export function interpolation(
  places: Axis,
  [first, last]: readonly number[],
  x: number,
  width: number,
): Taps {
  const within = Math.max(places[first], Math.min(x, places[last]));
  const { start, weights } = stencilAt(places.subarray(first, last + 1), within, width);
  return weights
    .map((weight, k) => [first + start + k, weight] as const)
    .filter(([, weight]) => weight !== 0);
}

/** The stencils along one axis. A field lies on faces along its own axis, and in cells along the others. */
function lineTransfer(flow: Flow, axis: number, fine: Line, coarse: Line) {
  const [fineCells, coarseCells] = [cellsOf(fine), cellsOf(coarse)];
  const outlet = flow.faces[2 * axis + 1].type === 'outlet';
  /** The fine face at each coarse one. */
  const kept: number[] = [];
  fine.faces.forEach((at, face) => at === coarse.faces[kept.length] && kept.push(face));
  const between = (low: number, high: number) => Array.from({ length: high - low }, (_, k) => low + 1 + k);
  const inside = (index: number) => index >= 1 && index <= coarseCells;
  const children = (cell: number) => between(kept[cell - 1], kept[cell]);

  return {
    state(field: number, index: number): Taps {
      if (field === axis) return index <= coarseCells ? [[kept[index], 1]] : [];
      if (!inside(index)) return [[index === 0 ? 0 : fineCells + 1, 1]];
      return children(index).map((cell) => [cell, widthOf(fine, cell) / widthOf(coarse, index)]);
    },
    residual(field: number, index: number): Taps {
      if (!inside(index)) return [];
      if (field !== axis) return children(index).map((cell) => [cell, 1]);
      if (index === coarseCells)
        return outlet ? [[fineCells, widthOf(coarse, index) / widthOf(fine, fineCells)]] : [];
      return between(kept[index - 1], kept[index + 1] - 1).map((face) => {
        const offset = fine.faces[face] - coarse.faces[index];
        return [face, 1 - Math.abs(offset) / widthOf(coarse, offset > 0 ? index + 1 : index)];
      });
    },
    correction(field: number, index: number): Taps {
      if (index < 1 || index > fineCells - (field === axis && !outlet ? 1 : 0)) return [];
      const range = knownRange(flow, coarse, axis, field);
      return interpolation(placesOf(coarse, axis, field), range, placesOf(fine, axis, field)[index], 2);
    },
  };
}

function stencilsBetween(fine: Level, coarse: Level) {
  return AXES.map((axis) =>
    lineTransfer(fine.equations.flow, axis, fine.layout.lines[axis], coarse.layout.lines[axis]),
  );
}

function transferOf(
  fine: Level,
  coarse: Level,
  fields: readonly number[],
  like: (field: number) => number,
): Transfer {
  const along = stencilsBetween(fine, coarse);
  const [state, residual, correction] = (['state', 'residual', 'correction'] as const).map((kind) =>
    resampling(
      fine.equations.runtime,
      kind === 'correction' ? [coarse, fine] : [fine, coarse],
      fields,
      (field, axis, index) => along[axis][kind](like(field), index),
    ),
  );
  return {
    restrictState(from, to) {
      state(from, to, false);
    },
    restrictResidual(from, to) {
      residual(from, to, false);
    },
    addCorrection(from, to) {
      correction(from, to, true);
    },
  };
}

export function flowTransfer(fine: Level, coarse: Level): Transfer {
  const transfer = transferOf(fine, coarse, FIELDS, (field) => field);
  return {
    ...transfer,
    addCorrection(from, to) {
      transfer.addCorrection(from, to);
      fine.outlet?.balance(to);
    },
  };
}

/** For χ, a vector of one field that lies where the pressure does. */
export function potentialTransfer(fine: Level, coarse: Level): Transfer {
  return transferOf(fine, coarse, [0], () => PRESSURE);
}
