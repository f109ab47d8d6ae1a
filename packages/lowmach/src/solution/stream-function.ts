// ψ from dψ = u dy − v dx. The discrete velocity is free of divergence only on average, so the flows across the
// cells' sides are fitted by least squares at the vertices, and integrated from there along each line of nodes.
import { gaussRule } from '@vcycle/core';
import { type Basis, combination } from '../discretisation/basis';
import type { Space } from '../discretisation/space';

/** The fit takes this much off what integration along a tree leaves, which is a discretisation error already. */
const REDUCTION = 1e-5;
/** A greater net flow through one loop of the boundary leaves ψ with no single value. */
const LEAK = 1e-4;

/** Rises of ψ that are wanted from one unknown to another. */
interface Links {
  readonly from: number[];
  readonly to: number[];
  readonly rise: number[];
  readonly weight: number[];
}

/** Returns a function from a line of nodes to the rise of ψ from the first to each, which it overwrites. */
function lineIntegrator({ velocity: { basis }, x, y }: Space, u: Float64Array, v: Float64Array) {
  const slopes = Array.from(basis.nodes, (node) => basis.slopes(node));
  const integrals = Array.from(basis.nodes, (node) => integralsTo(basis, node));
  const [rates, rises] = [0, 1].map(() => new Float64Array(basis.degree + 1));
  return (nodes: Int32Array): Float64Array => {
    for (let k = 0; k < nodes.length; k++)
      rates[k] =
        u[nodes[k]] * combination(slopes[k], y, nodes) - v[nodes[k]] * combination(slopes[k], x, nodes);
    for (let k = 0; k < nodes.length; k++) {
      rises[k] = 0;
      for (let n = 0; n < nodes.length; n++) rises[k] += integrals[k][n] * rates[n];
    }
    return rises;
  };
}

function integralsTo(basis: Basis, end: number): Float64Array {
  const { points, weights } = gaussRule(basis.degree);
  return basis.nodes.map((_, n) =>
    points.reduce((sum, at, k) => sum + end * weights[k] * basis.values(end * at)[n], 0),
  );
}

/** Values that follow the links of a spanning tree, from 0 at unknown 0. */
function alongTree({ from, to, rise }: Links, count: number): Float64Array {
  const touching = Array.from({ length: count }, (): number[] => []);
  from.forEach((start, link) => {
    touching[start].push(link);
    touching[to[link]].push(link);
  });
  const [values, reached] = [new Float64Array(count), new Uint8Array(count)];
  for (let root = 0; root < count; root++) {
    const queue = reached[root] ? [] : [root];
    reached[root] = 1;
    for (const here of queue) {
      for (const link of touching[here]) {
        const other = from[link] + to[link] - here;
        if (reached[other]) continue;
        reached[other] = 1;
        values[other] = values[here] + (from[link] === here ? rise[link] : -rise[link]);
        queue.push(other);
      }
    }
  }
  return values;
}

/** The values of least weighted misfit, with 0 at unknown 0, by conjugate gradients. */
function fit(links: Links, count: number): Float64Array {
  const { from, to, rise, weight } = links;
  const values = alongTree(links, count);
  const [diagonal, residual, direction, product] = [0, 1, 2, 3].map(() => new Float64Array(count));
  for (let k = 0; k < from.length; k++) {
    const misfit = weight[k] * (rise[k] - values[to[k]] + values[from[k]]);
    residual[to[k]] += misfit;
    residual[from[k]] -= misfit;
    diagonal[to[k]] += weight[k];
    diagonal[from[k]] += weight[k];
  }
  for (let step = 0, before = Infinity, first = 0; step < 2 * count; step++) {
    let size = 0;
    for (let k = 1; k < count; k++) size += (residual[k] * residual[k]) / diagonal[k];
    first ||= size;
    if (!(size > REDUCTION ** 2 * first)) break;
    for (let k = 1; k < count; k++) direction[k] = residual[k] / diagonal[k] + (size / before) * direction[k];
    product.fill(0);
    let curvature = 0;
    for (let k = 0; k < from.length; k++) {
      const difference = direction[to[k]] - direction[from[k]];
      product[to[k]] += weight[k] * difference;
      product[from[k]] -= weight[k] * difference;
      curvature += weight[k] * difference * difference;
    }
    for (let k = 1; k < count; k++) {
      values[k] += (size / curvature) * direction[k];
      residual[k] -= (size / curvature) * product[k];
    }
    before = size;
  }
  return values;
}

/** The loops, with the one that holds ψ's zero first: an annulus's inner one, or else the lowest at the far left. */
function loopsFromZero({ loops, region, x, y }: Space) {
  const isBefore = (a: number, b: number) => (Math.abs(x[a] - x[b]) > 1e-9 ? x[a] < x[b] : y[a] < y[b]);
  const turned = loops.map((loop) => {
    const first = loop.reduce(
      (best, { nodes }, k) => (isBefore(nodes[0], loop[best].nodes[0]) ? k : best),
      0,
    );
    return [...loop.slice(first), ...loop.slice(0, first)];
  });
  turned.sort(([a], [b]) => (isBefore(a.nodes[0], b.nodes[0]) ? -1 : 1));
  return region.problem.domain.shape === 'annulus' ? turned.reverse() : turned;
}

/** ψ at the nodes, for this flux. It is NaN where a hole is a source. */
export function streamFunction(space: Space, u: Float64Array, v: Float64Array): Float64Array {
  const { velocity, cells, x, y } = space;
  const { degree, nodes: shares } = velocity.basis;
  const risesAlong = lineIntegrator(space, u, v);
  const psi = new Float64Array(velocity.count);

  // A loop of the boundary follows its own flow exactly, and so is one unknown.
  const unknownOf = new Int32Array(velocity.count).fill(-1);
  let count = 0;
  for (const loop of loopsFromZero(space)) {
    let level = 0;
    for (const { nodes } of loop) {
      [unknownOf[nodes[0]], psi[nodes[0]]] = [count, level];
      level += risesAlong(nodes)[degree];
    }
    if (Math.abs(level) > LEAK && space.loops.length > 1) return psi.fill(NaN);
    count++;
  }

  const line = new Int32Array(degree + 1);
  /** Row `index` of a cell's nodes, or its column. */
  function lineOf(cell: number, index: number, column: boolean): Int32Array {
    const first = cell * (degree + 1) ** 2 + (column ? index : index * (degree + 1));
    for (let k = 0; k <= degree; k++) line[k] = velocity.ofCell[first + k * (column ? degree + 1 : 1)];
    return line;
  }
  const chord = (nodes: Int32Array) =>
    Math.hypot(x[nodes[degree]] - x[nodes[0]], y[nodes[degree]] - y[nodes[0]]);

  const links: Links = { from: [], to: [], rise: [], weight: [] };
  for (let side = 0; side < 4 * cells; side++) {
    const across = chord(lineOf(side >> 2, 1, side % 2 === 0));
    const nodes = lineOf(side >> 2, side & 2 ? degree : 0, side % 2 === 1);
    const [start, end] = [nodes[0], nodes[degree]];
    if (unknownOf[start] < 0) unknownOf[start] = count++;
    if (unknownOf[end] < 0) unknownOf[end] = count++;
    if (unknownOf[start] === unknownOf[end]) continue;
    links.from.push(unknownOf[start]);
    links.to.push(unknownOf[end]);
    links.rise.push(risesAlong(nodes)[degree] - psi[end] + psi[start]);
    links.weight.push(across / chord(nodes));
  }
  const fitted = fit(links, count);
  for (let node = 0; node < psi.length; node++)
    if (unknownOf[node] >= 0) psi[node] += fitted[unknownOf[node]];

  /** Moves a line's inner nodes this share of the way to what its ends and its flow say. */
  function fill(nodes: Int32Array, share: number): void {
    const rises = risesAlong(nodes);
    const misfit = psi[nodes[degree]] - psi[nodes[0]] - rises[degree];
    for (let k = 1; k < degree; k++)
      psi[nodes[k]] += share * (psi[nodes[0]] + rises[k] + shares[k] * misfit - psi[nodes[k]]);
  }
  for (let cell = 0; cell < cells; cell++) {
    for (let side = 0; side < 4; side++) fill(lineOf(cell, side & 2 ? degree : 0, side % 2 === 1), 1);
    for (let index = 1; index < degree; index++) fill(lineOf(cell, index, false), 1);
    for (let index = 1; index < degree; index++) fill(lineOf(cell, index, true), 0.5);
  }
  return psi;
}
