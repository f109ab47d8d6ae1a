// The discrete equations on one grid, and their exact Jacobian, which is never stored.
//
// Three numbers tie all cells together. The pressure P of a gas keeps its mass. Without an outlet the
// continuity equations add up to 0 but for quadrature, and what they leave is taken off them evenly. In a
// sealed domain the same is done with the convection of heat, so that the walls' heat flows balance exactly.
import { onOneThread, type Operator, sumOf, vectorsOfLength } from '@vcycle/core';
import { addLoads } from './boundary-data';
import { fieldsOf, type Space } from './space';
import { backflowOn } from './backflow';
import { type CellTable, SCRATCH_LENGTH } from '../solver/cell-table';

/** Which member of a family of problems the equations are. */
export interface Setting {
  /** Viscosity and conductivity are the case's over this. */
  readonly share: number;
  /** The weight of the SUPG terms. */
  readonly upwinding: number;
  /** The angle by which buoyancy is turned. */
  readonly tilt: number;
  /** Set in an implicit time step. */
  readonly rate?: number;
}

export const GALERKIN: Setting = { share: 1, upwinding: 0, tilt: 0 };

export interface Equations extends Operator {
  readonly table: CellTable;
  readonly load: Float64Array;
  setting: Setting;
  /** The Jacobian at `state`, which is that of the last residual, for as long as the state stays as it is. */
  jacobian(state: Float64Array): Operator;
  /** N(state) − load, which at a fixed unknown is the flux through the boundary. Valid until the next call. */
  reactions(state: Float64Array): Float64Array;
}

export const FLUID_LENGTH = 15;

/**
 * The grad-div term's γ over the viscosity: this share of the Reynolds number, up to a limit for each degree.
 * The pressure's degree is low, and without the term its error spoils the velocity. More slows the cycle.
 */
const GRAD_DIV = { share: 0.04, most: [15, 60, 20, 40] };

function gradDivOf({ region: { flow }, velocity }: Space, share = 1): number {
  const ratio = Math.min(GRAD_DIV.share * flow.peclet * share, GRAD_DIV.most[velocity.basis.degree - 2]);
  return (ratio * flow.coefficients.viscosity) / share;
}

/** The values of a Fluid record. */
export function fluidValues(
  space: Space,
  { share, upwinding, tilt, rate = 0 }: Setting,
  pressure: number,
  exactUpwinding: boolean,
): number[] {
  const { coefficients, gas } = space.region.flow;
  const { inertia, viscosity, capacity, conductivity, gravity, expansion, sutherland } = coefficients;
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
  const turned = [cos * gravity[0] - sin * gravity[1], sin * gravity[0] + cos * gravity[1]];
  return [
    ...[inertia, viscosity / share, capacity, conductivity / share, ...turned, expansion, sutherland],
    ...[Number(!!gas), gradDivOf(space, share), upwinding, Number(exactUpwinding), rate, pressure, 0],
  ];
}

/** P = 1/mean(1/T), and NaN if a temperature is not positive. */
export function gasPressure({ region, shares }: Space, state: Float64Array): number {
  const { expansion } = region.flow.coefficients;
  if (expansion === 0) return 1;
  let mean = 0;
  for (let node = 0, count = shares.length; node < count; node++) {
    const temperature = 1 + expansion * state[2 * count + node];
    mean += temperature > 0 ? shares[node] / temperature : NaN;
  }
  return 1 / mean;
}

/** About each pressure node's share of the area. A cell's area is taken from its first inner node. */
function pressureShares({ pressure, velocity, shares, cells }: Space): Float64Array {
  const { weights } = pressure.basis;
  const [n, high] = [weights.length, velocity.basis.degree + 1];
  const own = new Float64Array(pressure.count);
  const areas = Array.from(
    { length: cells },
    (_, cell) => shares[velocity.ofCell[cell * high * high + high + 1]],
  );
  const total = sumOf(areas);
  for (let cell = 0, k = 0; cell < cells; cell++) {
    for (let j = 0; j < n; j++)
      for (let i = 0; i < n; i++)
        own[pressure.ofCell[k++]] += (weights[i] * weights[j] * areas[cell]) / total;
  }
  return own;
}

export function equationsOn(table: CellTable): Equations {
  const { runtime, kernels, space, lanes, fixed } = table;
  const { arena } = runtime;
  const { size, fields, velocity } = space;
  const { flow } = space.region;
  const vectors = vectorsOfLength(runtime, size);
  const nodeVectors = vectorsOfLength(runtime, velocity.count);
  const fluid = arena.doubles(FLUID_LENGTH);
  const parts = arena.doubles(table.unknowns.length);
  const [load, sums] = [arena.doubles(size), arena.doubles(size + 1)];
  addLoads(space, load);
  const balanced = [
    ...(flow.closed ? [[arena.copyOf(pressureShares(space)), fieldsOf(space, sums)[fields]]] : []),
    ...(flow.impermeable && flow.heated ? [[arena.copyOf(space.shares), fieldsOf(space, sums)[2]]] : []),
  ];
  const backflowAt = backflowOn(table);
  let backflow: ReturnType<typeof backflowAt> | undefined;
  /** ∂(ln P)/∂θ */
  const pressureSlopes = arena.doubles(flow.gas ? velocity.count : 0);

  function evaluate(state: Float64Array, direction?: Float64Array): void {
    const differentiate = Number(!!direction);
    kernels.weakForm(
      lanes,
      lanes.count,
      table.record,
      fluid,
      state,
      direction ?? state,
      differentiate,
      table.scratch,
      SCRATCH_LENGTH,
      parts,
    );
    kernels.addCells(onOneThread(parts.length), table.unknowns, parts, sums.fill(0));
    // In a time step the fluid stores heat, so the walls' heat flows need not balance.
    for (const [shares, values] of equations.setting.rate === undefined ? balanced : balanced.slice(0, 1))
      kernels.removeSum(onOneThread(values.length), shares, values);
  }

  function prepare(state: Float64Array): number {
    const pressure = gasPressure(space, state);
    fluid.set(fluidValues(space, equations.setting, pressure, true));
    return pressure;
  }

  function clearFixed(out: Float64Array): void {
    kernels.clearAt(onOneThread(fixed.length), fixed, out);
  }

  const equations: Equations = {
    size,
    table,
    load,
    setting: GALERKIN,
    residual(state, rhs, out) {
      prepare(state);
      evaluate(state);
      vectors.combine(out, 1, rhs, -1, sums);
      (backflow = backflowAt(state, equations.setting.upwinding)).impose(out);
      clearFixed(out);
    },
    jacobian(state) {
      const pressure = prepare(state);
      const { expansion } = flow.coefficients;
      const theta = state.subarray(2 * velocity.count);
      for (let node = 0; node < pressureSlopes.length; node++)
        pressureSlopes[node] =
          (expansion * pressure * space.shares[node]) /
          (1 + expansion * theta[node]) /
          (1 + expansion * theta[node]);
      return {
        size,
        residual(direction, rhs, out) {
          if (flow.gas)
            fluid[FLUID_LENGTH - 1] = nodeVectors.dot(pressureSlopes, direction.subarray(2 * velocity.count));
          evaluate(state, direction);
          backflow?.differentiate(direction, sums);
          vectors.combine(out, 1, rhs, -1, sums);
          clearFixed(out);
        },
      };
    },
    reactions(state) {
      prepare(state);
      evaluate(state);
      vectors.combine(sums, 1, sums, -1, load);
      return sums;
    },
  };
  return equations;
}
