// The force of the fluid on the boundary, from the weak residual. A node's residual is ∫ φ t along the boundary, and
// is as accurate as the velocity, where the stress at a wall is an order less so. The traction t is the function on
// each rim that has those integrals. The stress serves only to share out a node where rims meet, and
// only in what their conditions leave open: it errs as √h at a singular junction, and the force as h.
import { type BoundaryPoint, dot, gaussRule, type Point, unitVector } from '@vcycle/core';
import { NODE_PLACES, periodicImages } from '@vcycle/mesh/triangles';
import { activeNodes, type Side, sidesByRim } from '../discretisation/boundary/sides';
import type { Flow } from '../discretisation/flow';
import { quadraticSlopes, sideShapes } from '../discretisation/shapes';
import { slotsOfMiddles } from '../discretisation/grids/interpolation';
import type { NodalFields } from './nodal-fields';
import type { SolutionData } from './solution';

export interface LoadedPoint extends BoundaryPoint {
  readonly traction: Point;
}

const RULE = gaussRule(3);
/** Keeps the sharing defined where every side's traction is given. */
const LEAST_FREEDOM = 1e-6;

/** A side's quadrature points, each with the side's shape functions there. */
function pointsOn(side: Side) {
  return Array.from(RULE.points, (t, k) => {
    const [x, y] = side.normalAt(t);
    const length = Math.sqrt(x * x + y * y);
    return {
      t,
      normal: [x / length, y / length],
      weight: length * RULE.weights[k],
      shapes: sideShapes(t, side.degree),
    };
  });
}

/** ∫ φ t for one node of a side, with t from its condition, or else the stress in the cell that has it in this slot. */
function stressMoment(
  side: Side,
  k: number,
  slot: number,
  data: SolutionData,
  fields: NodalFields,
  flow: Flow,
): number[] {
  const { viscosity } = flow.model.fluid;
  const { condition } = side;
  const cell = Math.floor(slot / 6);
  const [from, to] = [NODE_PLACES[slot % 3], NODE_PLACES[(slot + 1) % 3]];
  const moment = [0, 0];
  for (const {
    t,
    normal: [nx, ny],
    weight,
    shapes,
  } of pointsOn(side)) {
    const [xi, eta] = [0, 1].map((axis) => from[axis] + t * (to[axis] - from[axis]));
    const [[ux, uy], [vx, vy]] = [data.u, data.v].map((values) =>
      fields.gradientIn(values, cell, quadraticSlopes(xi, eta)),
    );
    const p = fields.valueIn(data.p, cell, xi, eta);
    let traction = [
      p * nx - viscosity * (2 * ux * nx + (uy + vx) * ny),
      p * ny - viscosity * ((uy + vx) * nx + 2 * vy * ny),
    ];
    if (condition.type === 'slip') traction = [nx, ny].map((part) => part * dot(traction, [nx, ny]));
    if (condition.pressure) {
      const given = condition.pressure.at(side.at(t));
      traction = [given * nx - viscosity * (vx * ny - vy * nx), given * ny - viscosity * (uy * nx - ux * ny)];
    }
    for (const axis of [0, 1]) moment[axis] += weight * shapes[k] * traction[axis];
  }
  return moment;
}

/** The symmetric matrix [xx, xy, yy] of how freely a side takes up a force at its node: by its length, where its condition lets it. */
function freedomOf(side: Side, k: number): number[] {
  const { type } = side.condition;
  const [nx, ny] = unitVector(side.normalAt(k / 2));
  const [any, across] = [type === 'slip' || type === 'outlet' ? LEAST_FREEDOM : 1, Number(type === 'slip')];
  return [any + across * nx * nx, across * nx * ny, any + across * ny * ny].map((part) => part * side.length);
}

/** Splits a force in proportion to the freedoms: Fᵢ (Σ F)⁻¹ force. */
function shares([x, y]: Point, freedoms: readonly number[][]): Point[] {
  const [xx, xy, yy] = [0, 1, 2].map((entry) => freedoms.reduce((sum, freedom) => sum + freedom[entry], 0));
  const [a, b] = [yy * x - xy * y, xx * y - xy * x].map((part) => part / (xx * yy - xy * xy));
  return freedoms.map((own) => [own[0] * a + own[1] * b, own[1] * a + own[2] * b]);
}

/** For each rim, ∫ φ t along that rim alone, in x and y for each of its nodes. */
function momentsByRim(
  data: SolutionData,
  sides: readonly Side[],
  fields: NodalFields,
  flow: Flow,
): Float64Array[] {
  const { triangulation: mesh, reactions } = data;
  let taken = 0;
  const moments = mesh.rims.map(({ nodes }) => reactions.slice(taken, (taken += 2 * nodes.length)));
  const [images, slots] = [periodicImages(mesh), slotsOfMiddles(mesh)];
  const shared = new Map<number, { side: Side; k: number }[]>();
  for (const side of sides) {
    const last = mesh.rims[side.rim].nodes.length - 1;
    for (const k of activeNodes(side.degree)) {
      if (side.condition.type !== 'periodic' && (side.place + k) % last !== 0) continue;
      const image = images[side.nodes[k]];
      shared.set(image, [...(shared.get(image) ?? []), { side, k }]);
    }
  }
  for (const touches of shared.values()) {
    const places = touches.map(({ side, k }) =>
      moments[side.rim].subarray(2 * (side.place + k), 2 * (side.place + k) + 2),
    );
    const parts = touches.map(({ side, k }) =>
      stressMoment(side, k, slots[side.nodes[1]], data, fields, flow),
    );
    const defect = Array.from(places[0], (whole, axis) =>
      parts.reduce((rest, part) => rest - part[axis], whole),
    );
    const rests = shares(
      defect,
      touches.map(({ side, k }) => freedomOf(side, k)),
    );
    for (const place of places) place.fill(0);
    places.forEach((place, n) => {
      for (const axis of [0, 1]) place[axis] += parts[n][axis] + rests[n][axis];
    });
  }
  return moments;
}

/**
 * The quadrature points of one rim's sides, with the traction that is linear on each and has the right integrals
 * against linear functions. A quadratic one would show how the residual swings between corners and middles.
 */
function loadedRim(sides: readonly Side[], moments: Float64Array): LoadedPoint[] {
  const rules = sides.map(pointsOn);
  const count = sides.length + 1;
  const [diagonal, beside] = [new Float64Array(count), new Float64Array(count)];
  const values = Array.from({ length: count }, (_, n) => [moments[4 * n], moments[4 * n + 1]]);
  rules.forEach((rule, n) => {
    for (const axis of [0, 1])
      for (const end of [n, n + 1]) values[end][axis] += moments[4 * n + 2 + axis] / 2;
    for (const { t, weight } of rule) {
      diagonal[n] += weight * (1 - t) ** 2;
      diagonal[n + 1] += weight * t * t;
      beside[n] += weight * t * (1 - t);
    }
  });
  // The mass matrix is tridiagonal.
  for (let n = 1; n < count; n++) {
    const factor = beside[n - 1] / diagonal[n - 1];
    diagonal[n] -= factor * beside[n - 1];
    for (const axis of [0, 1]) values[n][axis] -= factor * values[n - 1][axis];
  }
  for (let n = count - 1; n >= 0; n--)
    for (const axis of [0, 1])
      values[n][axis] = (values[n][axis] - beside[n] * (values.at(n + 1)?.[axis] ?? 0)) / diagonal[n];
  return sides.flatMap((side, n) =>
    rules[n].map(({ t, normal, weight }) => {
      const traction = values[n].map((start, axis) => start + t * (values[n + 1][axis] - start));
      return { at: side.at(t), normal, weight, traction };
    }),
  );
}

/** The quadrature points of each rim. */
export function loadedBoundary(
  data: SolutionData,
  sides: readonly Side[],
  fields: NodalFields,
  flow: Flow,
): LoadedPoint[][] {
  const moments = momentsByRim(data, sides, fields, flow);
  return sidesByRim(data.triangulation, sides).map((own, rim) => loadedRim(own, moments[rim]));
}
