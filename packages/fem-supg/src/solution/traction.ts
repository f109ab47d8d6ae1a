// The force of the fluid on the boundary, from the weak residual. A node's residual is ∫ φ t along the boundary, and
// is as accurate as the velocity, where the stress at a wall is an order less so. The traction t is the function on
// each rim that has those integrals. The stress serves only to divide a node between the rims that meet there, and
// only in what their conditions leave open: it errs as √h at a singular junction, and the force as h.
import { type BoundaryPoint, dot, gaussRule, oncePerObject, type Point, unitVector } from '@vcycle/core';
import { type BoundaryFace, type Cells, quadratureOn, traceOn } from '@vcycle/fem';
import { periodicImages, type Triangulation } from '@vcycle/mesh/triangles';
import { activePoints, faceBlocksAlong, type BoundarySide, sidesOf } from '../discretisation/boundary/sides';
import type { ScaledFlow } from '../discretisation/flow';
import type { Degree } from '../options';
import { interleaved } from './cells';
import type { SupgData } from './data';

export type SideFace = BoundaryFace & { readonly side: BoundarySide };
/** `t` is its place along the side. */
type SidePoint = BoundaryPoint & { readonly face: SideFace; readonly t: number };
export type LoadedPoint = SidePoint & { readonly traction: Point };

/** Keeps the division defined where every side's traction is given. */
const LEAST_FREEDOM = 1e-6;

/** A side's normal comes from the differences of its points, so a large pressure leaks no rounding into the shear. */
const pointsOn = (face: SideFace, { points, weights }: ReturnType<typeof gaussRule>): SidePoint[] =>
  Array.from(points, (t, k) => {
    const { side } = face;
    const normal = side.normalAt(t);
    return {
      face,
      t,
      piece: side.face,
      at: side.at(t),
      normal: unitVector(normal),
      weight: weights[k] * Math.hypot(...normal),
    };
  });

function meshBoundary(mesh: Triangulation, degree: Degree, flow: ScaledFlow) {
  const sides = sidesOf(mesh, degree, flow);
  const [[block], rule, images] = [faceBlocksAlong(sides), gaussRule(degree + 1), periodicImages(mesh)];
  const faces = sides.map((side, index): SideFace => ({ side, block, index }));
  const rules = faces.map((face) => pointsOn(face, rule));
  /** The points that several rims have, by their periodic image. */
  const junctions = new Map<number, { side: BoundarySide; rule: SidePoint[]; k: number }[]>();
  sides.forEach((side, n) => {
    for (const k of activePoints(degree)) {
      const endsRim = (side.place + k) % (mesh.rims[side.rim].nodes.length - 1) === 0;
      if (!endsRim && side.condition.type !== 'periodic') continue;
      const image = images[side.points[k]];
      junctions.set(image, [...(junctions.get(image) ?? []), { side, rule: rules[n], k }]);
    }
  });
  let taken = 0;
  return {
    faces,
    junctions,
    rulesByRim: mesh.rims.map(({ nodes }) => rules.slice(taken, (taken += nodes.length >> 1))),
  };
}

type MeshBoundary = ReturnType<typeof meshBoundary>;

/** The sides of a mesh as fem's faces, with their quadrature points. All solutions of a flow on that mesh have the same. */
export const boundaryOf = oncePerObject((flow: ScaledFlow, degree: Degree) =>
  oncePerObject((mesh: Triangulation) => meshBoundary(mesh, degree, flow)),
);

/** ∫ φ t for one point of a side, with t from its condition, or else from the stress in its cell. `state` has u, v and p. */
function stressMoment(
  cells: Cells,
  rule: readonly SidePoint[],
  k: number,
  state: Float64Array,
  viscosity: number,
): Point {
  const { face } = rule[0];
  const { condition, degree } = face.side;
  const loads = traceOn(cells, face, state, 3).flatMap(
    ({ values, gradients: [[ux, uy], [vx, vy]] }, index) => {
      const { at, normal, weight } = rule[index];
      const [[nx, ny], p] = [normal, condition.pressure?.at(at) ?? values[2]];
      const viscous = condition.pressure
        ? [vx * ny - vy * nx, uy * nx - ux * ny]
        : [2 * ux * nx + (uy + vx) * ny, (uy + vx) * nx + 2 * vy * ny];
      const traction = normal.map((part, axis) => weight * (p * part - viscosity * viscous[axis]));
      return condition.type === 'slip' ? normal.map((part) => part * dot(traction, normal)) : traction;
    },
  );
  const moments = quadratureOn(face.block.element).transposed.values(Float64Array.from(loads), 2);
  const node = activePoints(degree).indexOf(k);
  return [moments[2 * node], moments[2 * node + 1]];
}

/** The symmetric matrix [xx, xy, yy] of how freely a side takes up a force at its node: by its length, where its condition lets it. */
function freedomOf(side: BoundarySide, k: number): number[] {
  const { type } = side.condition;
  const [nx, ny] = unitVector(side.normalAt(k / 2));
  const [any, across] = [type === 'slip' || type === 'outlet' ? LEAST_FREEDOM : 1, Number(type === 'slip')];
  return [any + across * nx * nx, across * nx * ny, any + across * ny * ny].map((part) => part * side.length);
}

/** Splits a force in proportion to the freedoms: Fᵢ (Σ F)⁻¹ force. */
function divided([x, y]: Point, freedoms: readonly number[][]): Point[] {
  const [xx, xy, yy] = [0, 1, 2].map((entry) => freedoms.reduce((sum, freedom) => sum + freedom[entry], 0));
  const [a, b] = [yy * x - xy * y, xx * y - xy * x].map((part) => part / (xx * yy - xy * xy));
  return freedoms.map((own) => [own[0] * a + own[1] * b, own[1] * a + own[2] * b]);
}

/** For each rim, ∫ φ t along that rim alone, in x and y for each of its points. */
function momentsByRim(
  cells: Cells,
  { junctions }: MeshBoundary,
  data: SupgData,
  viscosity: number,
): Float64Array[] {
  const { triangulation: mesh, reactions, unknowns } = data;
  const state = interleaved(...unknowns.slice(0, 3));
  let taken = 0;
  const moments = mesh.rims.map(({ nodes }) => reactions.slice(taken, (taken += 2 * nodes.length)));
  for (const touches of junctions.values()) {
    const places = touches.map(({ side, k }) =>
      moments[side.rim].subarray(2 * (side.place + k), 2 * (side.place + k) + 2),
    );
    const parts = touches.map(({ rule, k }) => stressMoment(cells, rule, k, state, viscosity));
    const defect = Array.from(places[0], (whole, axis) =>
      parts.reduce((rest, part) => rest - part[axis], whole),
    );
    const rests = divided(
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
function loadedRim(rules: readonly SidePoint[][], moments: Float64Array): LoadedPoint[] {
  const count = rules.length + 1;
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
  return rules.flatMap((rule, n) =>
    rule.map((point) => ({
      ...point,
      traction: values[n].map((start, axis) => start + point.t * (values[n + 1][axis] - start)),
    })),
  );
}

/** The quadrature points of each rim. */
export function loadedRims(
  cells: Cells,
  boundary: MeshBoundary,
  data: SupgData,
  viscosity: number,
): LoadedPoint[][] {
  const moments = momentsByRim(cells, boundary, data, viscosity);
  return boundary.rulesByRim.map((rules, rim) => loadedRim(rules, moments[rim]));
}
