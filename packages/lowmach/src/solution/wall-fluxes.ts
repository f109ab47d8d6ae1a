// Stress and heat flux on the boundary. Where a field is fixed, the equation that its node would have had leaves
// a reaction, which is ∫ flux × φ to twice the order of the gradient. So the gradient's flux is corrected to
// give those reactions, and decides only how two walls that meet share one.
import { onSide } from '../domain/blocks';
import { combination } from '../elements/basis';
import { alongEdge, naturalFluxes } from '../elements/boundary-data';
import type { Edge, Space } from '../elements/space';
import type { Sampler } from './sampler';

export interface NodalState {
  /** u, v, any θ, and p, all on the velocity's lattice. */
  readonly fields: readonly Float64Array[];
  /** For each edge of each loop, each node but its last, and each field but p. */
  readonly reactions: Float64Array;
}

/** Picks the boundary's reactions from those of all unknowns. */
export function reactionsOnLoops({ loops, fields, velocity }: Space, all: Float64Array): Float64Array {
  const edges = loops.flat();
  const { degree } = velocity.basis;
  return new Float64Array(edges.length * degree * fields).map((_, k) => {
    const place = Math.floor(k / fields);
    return all[(k % fields) * velocity.count + edges[Math.floor(place / degree)].nodes[place % degree]];
  });
}

/** The fluxes of `naturalFluxes`, from the gradient at one of an edge's nodes. */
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
  const [, , dx, dy] = alongEdge(space, edge, share);
  const [ux, uy, vx, vy, tx, ty] = sampler.gradients(
    fields.slice(0, -1),
    edge.cell,
    ...onSide(edge.wall.side, share),
  );
  const temperature = gas ? 1 + expansion * fields[2][edge.nodes[n]] : 1;
  const mu = sutherland < 0 ? 1 : (temperature ** 1.5 * (1 + sutherland)) / (temperature + sutherland);
  const pressure = fields[space.fields][edge.nodes[n]];
  const [full, swelling] = [Number(!!gas), (2 / 3) * (ux + vy)];
  const fluxes = [
    viscosity * mu * ((ux + full * (ux - swelling)) * dy - (uy + full * vx) * dx) - pressure * dy,
    viscosity * mu * ((vx + full * uy) * dy - (vy + full * (vy - swelling)) * dx) + pressure * dx,
    conductivity * mu * (tx * dy - ty * dx),
  ];
  // A cell whose sides are in line at a corner has no gradient there.
  return fluxes.map((flux) => (Number.isFinite(flux) ? flux : 0));
}

/** For each edge: [node][field]. */
function nodalFluxes(space: Space, sampler: Sampler, state: NodalState): Map<Edge, number[][]> {
  const { degree, weights, nodes: shares } = space.velocity.basis;
  const found = new Map<Edge, number[][]>();
  let next = 0;
  for (const loop of space.loops) {
    const fluxes = loop.map((edge) =>
      Array.from(shares, (_, n) => gradientFluxes(space, sampler, state, edge, n)),
    );
    const paces = loop.map((edge) =>
      Array.from(shares, (share) => Math.hypot(...alongEdge(space, edge, share).slice(2))),
    );
    loop.forEach((edge, k) => {
      found.set(edge, fluxes[k]);
      for (let n = 0; n < degree; n++) {
        const sharers = [[k, n], ...(n === 0 ? [[(k + loop.length - 1) % loop.length, degree]] : [])];
        for (let field = 0; field < space.fields; field++) {
          const fixing = sharers.filter(([own]) => loop[own].wall.fixes[field]);
          let [excess, length] = [state.reactions[next++], 0];
          for (const [own, at] of fixing) {
            excess -= weights[at] * fluxes[own][at][field];
            length += weights[at] * paces[own][at];
          }
          for (const [own, at] of fixing) fluxes[own][at][field] += (excess / length) * paces[own][at];
        }
      }
    });
  }
  return found;
}

/** Returns a function from a point of an edge to σn in x and y and the inward heat flux, without dimensions. */
export function wallFluxes(space: Space, sampler: Sampler, state: NodalState) {
  const { basis } = space.velocity;
  const { coefficients, gas } = space.region.flow;
  const nodal = nodalFluxes(space, sampler, state);
  return (edge: Edge, share: number): number[] => {
    const values = basis.values(share);
    const [, , dx, dy] = alongEdge(space, edge, share);
    const pace = Math.hypot(dx, dy);
    const own = nodal.get(edge) ?? [];
    const [fx, fy, heat] = naturalFluxes(space, edge, share).map((natural, field) =>
      edge.wall.fixes[field] ? values.reduce((sum, value, n) => sum + value * own[n][field], 0) : natural,
    );
    // With ∇·u = 0, the part ν ∇uᵀ n that the equations leave out is ν (−∂v/∂s, ∂u/∂s) along the boundary.
    const [du, dv] = [0, 1].map((axis) => combination(basis.slopes(share), state.fields[axis], edge.nodes));
    const omitted = gas ? 0 : coefficients.viscosity;
    return [(fx - omitted * dv) / pace, (fy + omitted * du) / pace, heat / pace];
  };
}
