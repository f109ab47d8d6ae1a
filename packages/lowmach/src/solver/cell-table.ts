// A space as the kernels see it: the records of kernels/records.ts.
import { gaussRule, type Kernels, type Runtime, type Span } from '@vcycle/core';
import type { Basis } from '../discretisation/basis';
import { fixedUnknowns } from '../discretisation/boundary-data';
import type { Space } from '../discretisation/space';
import { type KernelArguments, kernelCode } from '../kernels.generated';
import { pressureDegree } from '../options';

export const padded = (count: number) => (count + 3) & ~3;

/** How a cell's unknowns are laid out. */
export interface Slots {
  /** The unknowns inside a cell, then the same with padding, and then all slots. */
  readonly used: number;
  readonly inner: number;
  readonly slots: number;
}

export interface CellTable extends Slots {
  readonly runtime: Runtime;
  readonly kernels: Kernels<KernelArguments>;
  readonly space: Space;
  readonly record: Int32Array;
  readonly slotOf: Int32Array;
  readonly unknowns: Int32Array;
  readonly fixed: Int32Array;
  readonly gaussPoints: Float64Array;
  /** Shares of the cells, one for each thread, and their scratch space. */
  readonly lanes: Span;
  readonly scratch: Float64Array;
}

/** In doubles: what kernels/cell.ts and kernels/assembly.ts lay out. */
export const SCRATCH_LENGTH = 10240;

export function slotsOf(degree: number, fields: number): Slots {
  const low = pressureDegree(degree);
  const used = fields * (degree - 1) ** 2 + (low - 1) ** 2;
  return { used, inner: padded(used), slots: padded(used) + 4 * (fields * degree + low) };
}

/** A record of integers and addresses. */
export function recordIn(runtime: Runtime, fields: readonly (number | ArrayBufferView)[]): Int32Array {
  return runtime.arena.copyOf(
    Int32Array.from(fields, (field) => (typeof field === 'number' ? field : field.byteOffset)),
  );
}

function slotTable({ velocity, pressure, fields }: Space, inner: number): number[] {
  let [nextInner, nextOuter] = [0, inner];
  return Array.from({ length: fields + 1 }, (_, field) => (field < fields ? velocity : pressure)).flatMap(
    ({ basis: { degree } }) =>
      Array.from({ length: (degree + 1) ** 2 }, (_, k) => {
        const inside = (k % (degree + 1)) % degree > 0 && Math.floor(k / (degree + 1)) % degree > 0;
        return inside ? nextInner++ : nextOuter++;
      }),
  );
}

function fillUnknowns(
  { velocity, pressure, fields, cells }: Space,
  slotOf: Int32Array,
  unknowns: Int32Array,
): void {
  const slots = unknowns.length / cells;
  for (let field = 0; field <= fields; field++) {
    const { ofCell } = field < fields ? velocity : pressure;
    const nodes = ofCell.length / cells;
    const own = slotOf.subarray((field * velocity.ofCell.length) / cells);
    const offset = field * velocity.count;
    for (let cell = 0; cell < cells; cell++)
      for (let k = 0; k < nodes; k++) unknowns[cell * slots + own[k]] = offset + ofCell[cell * nodes + k];
  }
}

export function cellTable(runtime: Runtime, space: Space): CellTable {
  const { arena } = runtime;
  const { velocity, pressure, fields, cells, x, y } = space;
  const { degree } = velocity.basis;
  const layout = slotsOf(degree, fields);
  const slotOf = arena.copyOf(Int32Array.from(slotTable(space, layout.inner)));
  const unknowns = arena.integers(cells * layout.slots).fill(space.size);
  fillUnknowns(space, slotOf, unknowns);
  const points = arena.doubles(2 * velocity.count);
  for (let node = 0; node < velocity.count; node++) {
    points[2 * node] = x[node];
    points[2 * node + 1] = y[node];
  }
  const gauss = gaussRule(degree + 1);
  const tabulated = (row: (at: number) => Float64Array) =>
    arena.copyOf(Float64Array.from([...gauss.points].flatMap((at) => [...row(at)])));
  const basisRecord = (basis: Basis) =>
    recordIn(runtime, [
      basis.degree + 1,
      tabulated((at) => basis.valuesAt(at)),
      tabulated((at) => basis.slopesAt(at)),
    ]);
  const record = recordIn(runtime, [
    ...[cells, fields, layout.inner, layout.slots, slotOf, unknowns, points],
    ...[
      gauss.points.length,
      arena.copyOf(gauss.weights),
      basisRecord(velocity.basis),
      basisRecord(pressure.basis),
    ],
  ]);
  const lanes = runtime.span(runtime.threads, (4 * cells * layout.slots) / runtime.threads);
  return {
    ...layout,
    runtime,
    kernels: runtime.load<KernelArguments>(kernelCode),
    space,
    record,
    slotOf,
    unknowns,
    fixed: arena.copyOf(fixedUnknowns(space)),
    gaussPoints: gauss.points,
    lanes,
    scratch: arena.doubles(lanes.count * SCRATCH_LENGTH),
  };
}
