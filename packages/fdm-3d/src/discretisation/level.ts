import type { Kernels, Runtime, Span } from '@vcycle/core';
import { type HaloExchange, haloExchange } from './parallel/exchange';
import type { VolumeFlow } from './flow';
import { AXES } from './frame';
import { type KernelArguments, kernelCode } from '../kernels.generated';
import type { CellLayout } from './layout';
import { type OutletEquation, outletOf } from './outlet';
import { countOf, CUT_AXES } from './parallel/partition';
import { type AxisRules, cellRecord, PADDING_RECORD, faceRecord } from './coefficients';

/** What all the levels of one solve share. Continuation and retries change the numbers. */
export interface DgsEquations {
  readonly runtime: Runtime;
  readonly flow: VolumeFlow;
  readonly scheme: AxisRules['scheme'];
  density: number;
  /** One over the length of an implicit step in time, or 0. */
  rate: number;
  /** β in kernels/momentum.ts. */
  upwinding: number;
  /** What leaves through the outlet. */
  outflow: number;
}

/** A box of cells with the tables that kernels/box.ts describes. */
export interface CellBox {
  readonly layout: CellLayout;
  readonly kernels: Kernels<KernelArguments>;
  readonly box: Int32Array;
  /** All that are held. */
  readonly planes: Span;
}

export interface DgsLevel extends CellBox {
  readonly equations: DgsEquations;
  readonly outlet?: OutletEquation;
  /** Whatever changes a state leaves its copies right 1 deep. Whatever reads further asks for that. */
  readonly exchangeHalo: HaloExchange;
}

const RECORD_LENGTH = 40;
/** Places in the box's table. */
const [OUTLET, RECORDS, RANGES] = [4, 5, 11];

/** Enough to resample from and to. */
export function boxOf(runtime: Runtime, layout: CellLayout): CellBox {
  const box = runtime.arena.integers(RANGES + 8);
  box.set([...layout.cells, layout.half]);
  const ranges = CUT_AXES.flatMap((axis) => [layout.held[axis], layout.owned[axis]]);
  box.set(
    ranges.flatMap((range) => [range[0], countOf(range)]),
    RANGES,
  );
  const kernels = runtime.load<KernelArguments>(kernelCode);
  return { layout, kernels, box, planes: runtime.span(countOf(layout.held[2]), 4 * layout.plane) };
}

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
  const { runtime, flow, scheme } = equations;
  const { viscosity, faces } = flow;
  const parts = boxOf(runtime, layout);
  parts.box[OUTLET] = flow.outlet ? 1 : 0;
  for (const axis of AXES) {
    const line = layout.lines[axis];
    const sticks = [faces[2 * axis].sticks, faces[2 * axis + 1].sticks];
    const rules = { viscosity, sticks, outlet: faces[2 * axis + 1].type === 'outlet', scheme, coarse };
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
