// Transfers between a level and one made by joining its cells. A coarse face takes the flow through the fine
// faces that it covers, (20) of Fuchs and Zhao (1984), and a coarse cell the sum of its cells' mass residuals, (21).
// So the flows balance on every level as they do on the finest.
import { type Axis, clamp, stencilAt, type Transfer } from '@vcycle/core';
import { redistribution } from '../discretisation/parallel/exchange';
import type { VolumeFlow } from '../discretisation/flow';
import { AXES } from '../discretisation/frame';
import { FIELDS, CellLayout, PRESSURE } from '../discretisation/layout';
import { boxOf } from '../discretisation/cell-box';
import type { DgsLevel } from '../discretisation/level';
import { cellsOf, type GridLine, placesOf, widthOf } from '../discretisation/line';
import { countOf, cutsOf, inheritedPartition, type IndexRanges } from '../discretisation/parallel/partition';
import { footprint, resampling, type AxisStencil, type StencilOf } from './resampling';

/** The first and last index along an axis at which a field has values. Where no value is given, the halo has none. */
export function knownRange(
  { faces }: VolumeFlow,
  line: GridLine,
  axis: number,
  field: number,
): [number, number] {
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
): AxisStencil {
  const within = clamp(x, places[first], places[last]);
  const { start, weights } = stencilAt(places.subarray(first, last + 1), within, width);
  return weights
    .map((weight, k) => [first + start + k, weight] as const)
    .filter(([, weight]) => weight !== 0);
}

/** The stencils along one axis. A field lies on faces along its own axis, and in cells along the others. */
function lineTransfer(flow: VolumeFlow, axis: number, fine: GridLine, coarse: GridLine) {
  const [fineCells, coarseCells] = [cellsOf(fine), cellsOf(coarse)];
  const outlet = flow.faces[2 * axis + 1].type === 'outlet';
  /** The fine face at each coarse one. */
  const kept: number[] = [];
  fine.faces.forEach((at, face) => at === coarse.faces[kept.length] && kept.push(face));
  const between = (low: number, high: number) => Array.from({ length: high - low }, (_, k) => low + 1 + k);
  const inside = (index: number) => index >= 1 && index <= coarseCells;
  const children = (cell: number) => between(kept[cell - 1], kept[cell]);

  return {
    state(field: number, index: number): AxisStencil {
      if (field === axis) return index <= coarseCells ? [[kept[index], 1]] : [];
      if (!inside(index)) return [[index === 0 ? 0 : fineCells + 1, 1]];
      return children(index).map((cell) => [cell, widthOf(fine, cell) / widthOf(coarse, index)]);
    },
    residual(field: number, index: number): AxisStencil {
      if (!inside(index)) return [];
      if (field !== axis) return children(index).map((cell) => [cell, 1]);
      if (index === coarseCells)
        return outlet ? [[fineCells, widthOf(coarse, index) / widthOf(fine, fineCells)]] : [];
      return between(kept[index - 1], kept[index + 1] - 1).map((face) => {
        const offset = fine.faces[face] - coarse.faces[index];
        return [face, 1 - Math.abs(offset) / widthOf(coarse, offset > 0 ? index + 1 : index)];
      });
    },
    correction(field: number, index: number): AxisStencil {
      if (index < 1 || index > fineCells - (field === axis && !outlet ? 1 : 0)) return [];
      const range = knownRange(flow, coarse, axis, field);
      return interpolation(placesOf(coarse, axis, field), range, placesOf(fine, axis, field)[index], 2);
    },
  };
}

function stencilsBetween(fine: DgsLevel, coarse: DgsLevel) {
  return AXES.map((axis) =>
    lineTransfer(fine.equations.flow, axis, fine.layout.lines[axis], coarse.layout.lines[axis]),
  );
}

/** Where the ranks of a fine level make the next one's values, if that is not where the next level keeps them. */
export function stagingLayout(fine: CellLayout, coarse: CellLayout): CellLayout | undefined {
  if (!fine.partition) return undefined;
  const inherited = inheritedPartition(fine.partition, fine.lines, coarse.lines);
  const stays =
    coarse.partition && JSON.stringify(cutsOf(coarse.partition)) === JSON.stringify(cutsOf(inherited));
  return stays ? undefined : new CellLayout(coarse.lines, inherited);
}

/** How far beyond its own indices any rank reads. */
function reachOf(owned: IndexRanges, read: IndexRanges): number {
  const beyond = read.flatMap((parts, k) =>
    parts.flatMap((range, part) =>
      countOf(range) > 0 ? [owned[k][part][0] - range[0], range[1] - owned[k][part][1]] : [],
    ),
  );
  return Math.max(0, ...beyond);
}

/** The coarse level as the fine one's ranks see it. */
function coarseSide(fine: DgsLevel, coarse: DgsLevel, fields: number) {
  const { runtime } = fine.equations;
  const staging = stagingLayout(fine.layout, coarse.layout);
  if (!staging) {
    return {
      box: coarse,
      write(to: Float64Array, copies: boolean, make: (target: Float64Array) => void): void {
        make(to);
        if (copies) coarse.exchangeHalo(to, 1, fields);
      },
      read(from: Float64Array, reach: number): Float64Array {
        if (reach > 1) coarse.exchangeHalo(from, reach, fields);
        return from;
      },
    };
  }
  const values = runtime.arena.doubles(fields * staging.field);
  const [down, up] = [
    redistribution(runtime, staging, coarse.layout, 1),
    redistribution(runtime, coarse.layout, staging, 2),
  ];
  return {
    box: boxOf(runtime, staging),
    write(to: Float64Array, _copies: boolean, make: (target: Float64Array) => void): void {
      make(values);
      down(values, to, fields);
    },
    read(from: Float64Array): Float64Array {
      up(from, values, fields);
      return values;
    },
  };
}

function transferOf(
  fine: DgsLevel,
  coarse: DgsLevel,
  fields: readonly number[],
  like: (field: number) => number,
): Transfer {
  const along = stencilsBetween(fine, coarse);
  const side = coarseSide(fine, coarse, fields.length);
  const [state, residual, correction] = (['state', 'residual', 'correction'] as const).map((kind) => {
    const boxes = kind === 'correction' ? [side.box, fine] : [fine, side.box];
    const stencilOf: StencilOf = (field, axis, index) => along[axis][kind](like(field), index);
    const [from, to] = boxes.map(({ layout }) => layout.partition?.owned);
    return {
      move: resampling(fine.equations.runtime, boxes, fields, stencilOf),
      reach: from && to ? reachOf(from, footprint(to, fields, stencilOf)) : 0,
    };
  });
  return {
    restrictState(from, to) {
      if (state.reach > 1) fine.exchangeHalo(from, state.reach, fields.length);
      side.write(to, true, (target) => {
        state.move(from, target, false);
      });
    },
    restrictResidual(from, to) {
      if (residual.reach > 0) fine.exchangeHalo(from, residual.reach, fields.length);
      side.write(to, false, (target) => {
        residual.move(from, target, false);
      });
    },
    addCorrection(from, to) {
      correction.move(side.read(from, correction.reach), to, true);
      if (like(0) !== PRESSURE) fine.outlet?.balance(to);
      fine.exchangeHalo(to, 1, fields.length);
    },
  };
}

export function flowTransfer(fine: DgsLevel, coarse: DgsLevel): Transfer {
  return transferOf(fine, coarse, FIELDS, (field) => field);
}

/** For χ, a vector of one field that lies where the pressure does. */
export function potentialTransfer(fine: DgsLevel, coarse: DgsLevel): Transfer {
  return transferOf(fine, coarse, [0], () => PRESSURE);
}
