// Stress and heat flux on the boundary. Where a field is fixed, the equation that its node would have had leaves
// a reaction, which is ∫ flux × φ to twice the order of the gradient. The flux is the one that gives those
// reactions by the Gauss-Lobatto rule, and the gradient decides only how two walls that meet share one.
import { onSide } from '../discretisation/domain/blocks';
import { viscosityAt } from '../discretisation/domain/flow';
import { combination } from '../discretisation/basis';
import { alongEdge, naturalFlux } from '../discretisation/boundary-data';
import type { Edge, Space } from '../discretisation/space';
import type { Sampler } from './sampler';

export interface NodalState {
  /** u, v, any θ, and p. */
  readonly fields: readonly Float64Array[];
  /** For each edge of each loop, each node but its last, and each field but p. */
  readonly reactions: Float64Array;
}

/** Picks the boundary's reactions from those of all unknowns. */
export function reactionsOnLoops({ loops, fields, velocity }: Space, all: Float64Array): Float64Array {
  const edges = loops.flat();
  const { degree } = velocity.basis;
  const picked = new Float64Array(edges.length * degree * fields);
  for (let edge = 0, k = 0; edge < edges.length; edge++) {
    for (let n = 0; n < degree; n++)
      for (let field = 0; field < fields; field++)
        picked[k++] = all[field * velocity.count + edges[edge].nodes[n]];
  }
  return picked;
}

/** The fluxes of `naturalFlux`, from the gradient at an edge's first or last node. */
function gradientFluxes(
  space: Space,
  sampler: Sampler,
  { fields }: NodalState,
  edge: Edge,
  n: number,
): number[] {
  const { coefficients, gas } = space.region.flow;
  const { viscosity, conductivity, expansion, sutherland } = coefficients;
  const share = space.velocity.basis.nodes[n];
  const { dx, dy } = alongEdge(space, edge, share);
  const [ux, uy, vx, vy, tx, ty] = sampler.gradients(
    fields.slice(0, -1),
    edge.cell,
    ...onSide(edge.wall.side, share),
  );
  const temperature = gas ? 1 + expansion * fields[2][edge.nodes[n]] : 1;
  const mu = viscosityAt(sutherland, temperature);
  const low = space.pressure.basis.degree;
  const [s, t] = onSide(edge.wall.side, share);
  const pressure =
    fields[space.fields][space.pressure.ofCell[edge.cell * (low + 1) ** 2 + low * (s + t * (low + 1))]];
  const [full, swelling] = [Number(!!gas), (2 / 3) * (ux + vy)];
  const fluxes = [
    viscosity * mu * ((ux + full * (ux - swelling)) * dy - (uy + full * vx) * dx) - pressure * dy,
    viscosity * mu * ((vx + full * uy) * dy - (vy + full * (vy - swelling)) * dx) + pressure * dx,
    conductivity * mu * (tx * dy - ty * dx),
  ];
  // A cell whose sides are in line at a corner has no gradient there.
  return fluxes.map((flux) => (Number.isFinite(flux) ? flux : 0));
}

/** For each edge that fixes this field, the flux at its nodes, per unit of its own coordinate. */
function nodalFluxes(space: Space, sampler: Sampler, state: NodalState, field: number): Map<Edge, number[]> {
  const { degree, weights } = space.velocity.basis;
  const found = new Map<Edge, number[]>();
  const reaction = (edge: number, n: number) => state.reactions[(edge * degree + n) * space.fields + field];
  const holds = ({ wall }: Edge) => wall.fixes[field] || (field === 2 && wall.condition.backflowTemperature);
  let first = 0;
  for (const loop of space.loops) {
    const fluxes = loop.map((edge, k) => {
      const own: number[] = [];
      for (let n = 0; n < degree; n++) own.push(reaction(first + k, n) / weights[n]);
      if (holds(edge)) found.set(edge, own);
      return own;
    });
    loop.forEach((edge, k) => {
      const previous = (k + loop.length - 1) % loop.length;
      const before = loop[previous];
      const both = (fluxes[previous][degree] = fluxes[k][0]);
      if (!holds(before) || !holds(edge)) return;
      const meet = before.wall !== edge.wall;
      const ending = meet ? gradientFluxes(space, sampler, state, before, degree)[field] : 0;
      const starting = meet ? gradientFluxes(space, sampler, state, edge, 0)[field] : 0;
      const pace = alongEdge(space, edge, 0).pace;
      fluxes[k][0] =
        starting + ((both - starting - ending) * pace) / (pace + alongEdge(space, before, 1).pace);
      fluxes[previous][degree] = both - fluxes[k][0];
    });
    first += loop.length;
  }
  return found;
}

/** Returns a function from a point of an edge to σn in x or in y or the inward heat flux, without dimensions. */
export function wallFluxes(space: Space, sampler: Sampler, state: NodalState) {
  const { basis } = space.velocity;
  const { coefficients, gas } = space.region.flow;
  const nodal: (Map<Edge, number[]> | undefined)[] = [];
  return (edge: Edge, share: number, field: number): number => {
    const own = (nodal[field] ??= nodalFluxes(space, sampler, state, field)).get(edge);
    const values = basis.valuesAt(share);
    let flux = own ? 0 : naturalFlux(space, edge, share, field);
    for (let n = 0; own && n < own.length; n++) flux += values[n] * own[n];
    // With ∇·u = 0, the part ν ∇uᵀ n that the equations leave out is ν (−∂v/∂s, ∂u/∂s) along the boundary.
    if (field < 2 && !gas)
      flux +=
        (2 * field - 1) *
        coefficients.viscosity *
        combination(basis.slopesAt(share), state.fields[1 - field], edge.nodes);
    return flux && flux / alongEdge(space, edge, share).pace;
  };
}
