import type { Runtime } from '@vcycle/core';
import { boxOf, type CellBox, OUTLET, RECORDS } from './cell-box';
import { cellRecord, faceRecord, PADDING_RECORD } from './coefficients';
import type { DgsEquations } from './equations';
import { AXES } from './frame';
import type { CellLayout } from './layout';
import { type OutletEquation, outletOf } from './outlet';
import { type HaloExchange, haloExchange } from './parallel/exchange';

export interface DgsLevel extends CellBox {
  readonly equations: DgsEquations;
  readonly outlet?: OutletEquation;
  /** Whatever changes a state leaves its copies right 1 deep. Whatever reads further asks for that. */
  readonly exchangeHalo: HaloExchange;
}

const RECORD_LENGTH = 40;

function recordTable(runtime: Runtime, layout: CellLayout, axis: number, record: (cell: number) => number[]) {
  const records = new Array<number[]>(layout.places(axis) + 1).fill(PADDING_RECORD);
  for (let cell = 1; cell <= layout.cells[axis]; cell++) records[layout.place(axis, cell)] = record(cell);
  const table = runtime.arena.doubles(RECORD_LENGTH * layout.places(axis));
  for (let place = 0; place < layout.places(axis); place++) {
    for (const lane of [0, 1]) {
      const entries = records[axis === 0 ? place + lane : place];
      for (let k = 0; k < entries.length; k++) table[RECORD_LENGTH * place + 2 * k + lane] = entries[k];
    }
  }
  return table;
}

export function levelOf(equations: DgsEquations, layout: CellLayout, coarse: boolean): DgsLevel {
  const { runtime, flow, scheme, isPaper } = equations;
  const { viscosity, faces } = flow;
  const parts = boxOf(runtime, layout);
  parts.box[OUTLET] = flow.outlet ? 1 : 0;
  for (const axis of AXES) {
    const line = layout.lines[axis];
    const sticks = [faces[2 * axis].sticks, faces[2 * axis + 1].sticks];
    const rules = {
      viscosity,
      sticks,
      outlet: faces[2 * axis + 1].type === 'outlet',
      scheme,
      correctsWalls: coarse && !isPaper,
      drag: !isPaper,
    };
    for (const [kind, record] of [cellRecord, faceRecord].entries())
      parts.box[RECORDS + 2 * axis + kind] = recordTable(runtime, layout, axis, (cell) =>
        record(line, cell, rules),
      ).byteOffset;
  }
  return {
    ...parts,
    equations,
    outlet: flow.outlet && outletOf(equations, parts),
    exchangeHalo: haloExchange(runtime, layout, [1, 2]),
  };
}
