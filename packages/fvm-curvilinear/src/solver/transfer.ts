// Between a grid and one made of some of its nodes. A plane is staggered or not in each direction, so its transfers
// are products of tables for nodes and tables for cells.
import { memoised, type Transfer } from '@vcycle/core';
import { both, DIRECTIONS } from '../discretisation/domain/chart';
import { nodeAt } from '../discretisation/grid/axes';
import { ScalarFace, FaceRecord, VertexRecord, BoundaryKind } from '../discretisation/grid/tables';
import type { StaggeredEquations } from '../discretisation/equations';
import { PRESSURE, TEMPERATURE } from '../discretisation/grid-tables';

/** A coarse level that asks for more than this in ln k or ln ε no longer resembles the fine one. */
const MOST_LOGARITHMIC_CORRECTION = 0.5;

/** For each place: the first place to read, and then the weights. */
type TransferTable = number[][];

interface AxisTables {
  readonly state: TransferTable;
  readonly residual: TransferTable;
  readonly correction: TransferTable;
}

const between = (value: number, from: number, to: number) => (value - from) / (to - from);

function nodeTables(fine: Float64Array, coarse: Float64Array, periodic: boolean): AxisTables {
  const kept = Array.from(coarse, (value) => nodeAt(fine, value));
  const correction: TransferTable = [];
  for (let n = 0; n + 1 < kept.length; n++) {
    for (let k = kept[n]; k < kept[n + 1]; k++) {
      const fraction = between(fine[k], coarse[n], coarse[n + 1]);
      correction.push([n, 1 - fraction, fraction]);
    }
  }
  correction.push([kept.length - 1, 1, 0]);
  const residual = kept.map((k) => {
    const before = k > 0 || periodic ? correction[k > 0 ? k - 1 : fine.length - 2][2] : 0;
    return [k - 1, before, 1, correction.at(k + 1)?.[2] ? correction[k + 1][1] : 0];
  });
  return { state: kept.map((k) => [k, 1, 0, 0]), residual, correction };
}

function cellTables(fine: Float64Array, coarse: Float64Array, linear: boolean): AxisTables {
  const tables: AxisTables = { state: [], residual: [], correction: [] };
  const last = coarse.length - 1;
  const centre = (n: number): number =>
    n < 0
      ? 2 * coarse[0] - centre(0)
      : n >= last
        ? 2 * coarse[last] - centre(last - 1)
        : (coarse[n] + coarse[n + 1]) / 2;
  for (let n = 0; n < last; n++) {
    const [from, to] = [nodeAt(fine, coarse[n]), nodeAt(fine, coarse[n + 1])];
    const fraction = between(fine[from + 1], coarse[n], coarse[n + 1]);
    tables.state.push([from, fraction, 1 - fraction, 0]);
    tables.residual.push([from, 1, to - from - 1, 0]);
    for (let k = from; k < to; k++) {
      const middle = (fine[k] + fine[k + 1]) / 2;
      const first = middle < centre(n) ? n - 1 : n;
      const weight = between(middle, centre(first), centre(first + 1));
      tables.correction.push(linear ? [first, 1 - weight, weight] : [n, 1, 0]);
    }
  }
  return tables;
}

/** What each coarse place counts for in interpolation. Behind a fixed value, 2 gives about what a mirror image would. */
function interpolationWeights(coarse: StaggeredEquations): Float64Array {
  const { block, scales, faceRecords, vertexRecords, scalars } = coarse;
  const { plane, strides } = block;
  const weights = coarse.runtime.arena.doubles(coarse.size);
  for (let k = 0; k < scales.length; k++) weights[k] = Math.sign(scales[k]);
  const outwards = (number: number) =>
    block.boundary[number].segment.sign * strides[block.boundary[number].segment.direction];
  for (const [number, { cell }] of block.boundary.entries()) {
    const edge = faceRecords.subarray(number * FaceRecord.Count);
    if (edge[FaceRecord.BoundaryKind] !== (BoundaryKind.Outlet as number)) weights[edge[FaceRecord.Face]] = 1;
    for (const scalar of scalars)
      if (scalar.boundaryData[number * ScalarFace.Count + ScalarFace.DirichletWeight])
        weights[scalar.plane * plane + cell + outwards(number)] = 2;
  }
  for (let joint = 0; joint < vertexRecords.length; joint += VertexRecord.Count)
    weights[
      vertexRecords[joint + VertexRecord.Face] + outwards(vertexRecords[joint + VertexRecord.Before])
    ] ||= 2 * vertexRecords[joint + VertexRecord.DirichletFraction];
  coarse.wrap(weights, 0, coarse.planes);
  return weights;
}

/** Residuals are summed; corrections are interpolated linearly, but for the pressure's, which is constant in a cell. */
export function transferBetween(fine: StaggeredEquations, coarse: StaggeredEquations): Transfer {
  const { kernels, runtime, scratch } = fine;
  const weights = interpolationWeights(coarse);
  const stored = (table: TransferTable) => {
    const width = table[0].length;
    const values = runtime.arena.doubles(table.length * width);
    for (let k = 0; k < values.length; k++) values[k] = table[Math.floor(k / width)][k % width];
    return values;
  };
  const passesFor = memoised((plane: number) => {
    const [columns, rows] = both((direction) => {
      const axes = [fine.block.axes[direction], coarse.block.axes[direction]] as const;
      return plane === DIRECTIONS[direction]
        ? nodeTables(...axes, fine.block.region.periods[direction] !== undefined)
        : cellTables(...axes, plane !== PRESSURE);
    });
    const pass = (role: keyof AxisTables) =>
      [
        runtime.span(rows[role].length, 2 * columns[role].length),
        fine.shape,
        coarse.shape,
        columns[role].length,
        stored(columns[role]),
        stored(rows[role]),
      ] as const;
    return { state: pass('state'), residual: pass('residual'), correction: pass('correction') };
  });
  // All scalars have the tables of the first.
  const planes = Array.from({ length: fine.planes }, (_, plane) => passesFor(Math.min(plane, TEMPERATURE)));

  return {
    restrictState(from, to) {
      to.fill(0);
      for (const [plane, { state }] of planes.entries())
        kernels.restrict(...state, fine.from(from, plane), coarse.from(to, plane));
    },
    restrictResidual(from, to) {
      for (const [plane, { residual }] of planes.entries()) {
        const values = fine.from(from, plane);
        kernels.denormalise(fine.allRows, fine.shape, values, fine.from(fine.scales, plane));
        fine.wrap(values);
        kernels.restrict(...residual, values, scratch.residual);
        kernels.normalise(
          coarse.allRows,
          coarse.shape,
          scratch.residual,
          coarse.from(coarse.scales, plane),
          coarse.from(to, plane),
        );
      }
    },
    addCorrection(from, to) {
      for (const { plane } of coarse.kEpsilon?.scalars ?? [])
        kernels.limit(coarse.allRows, coarse.shape, MOST_LOGARITHMIC_CORRECTION, coarse.from(from, plane));
      coarse.wrap(from, 0, coarse.planes);
      for (const [plane, { correction }] of planes.entries())
        kernels.prolong(
          ...correction,
          coarse.from(from, plane),
          coarse.from(weights, plane),
          fine.from(fine.scales, plane),
          fine.from(to, plane),
        );
    },
  };
}
