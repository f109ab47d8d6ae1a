// The temperature of fluid that enters through an outlet. A node there has the equation (1 − w) R + w D (θ − θ₀) = 0,
// where R is that of no normal gradient. The weight w is 1 where fluid enters, and 0 where it leaves. At the first node
// past the place where the flow turns, w is the fraction of the way to that node over which fluid still enters. So the
// equations are continuous, and that place moves smoothly between the nodes.
import { oncePerObject, sumOf } from '@vcycle/core';
import { geometryAt, samplerAtNodes } from '@vcycle/fem';
import { scaledTemperature } from './domain/flow';
import { type MixedSpace, nodesAlong, placeOnEdge } from './space';

/** D over the conductivity: about the heat that holds one node a degree above the rest of a free boundary. */
const STIFFNESS = 0.5;
/** Below this speed over the spacing of the nodes, w falls to the 0 of fluid at rest. */
const SLOW = 0.02;
/** The equations with SUPG, which start a solve from rest, count this much more fluid as entering and leaving everywhere. */
const REGULARISATION = 0.05;
/** The cycle has the equations over 1 − w, but over no less than this, which makes the condition a penalty on the diagonal. */
const LEAST_DIVISOR = 0.003;

const outletNodes = oncePerObject(({ domain: { flow }, velocity, edges }: MixedSpace) => {
  const all = edges.flatMap((edge) => {
    const { side, nodes, cell, block, index } = edge;
    const given = side.condition.backflowTemperature;
    if (!given) return [];
    const { weights, normals } = geometryAt(velocity, block, index, samplerAtNodes(block.element));
    return nodesAlong(edge).map((x, n) => ({
      ...{ cell, node: nodes[n], row: 3 * nodes[n] + 2 },
      near: [...nodes.subarray(Math.max(0, n - 1), n + 2)],
      inflow: (state: Float64Array, node: number) =>
        -normals[2 * n] * state[3 * node] - normals[2 * n + 1] * state[3 * node + 1],
      slow: (SLOW * weights[n]) / velocity.degree,
      theta: scaledTemperature(flow, given.at(placeOnEdge(edge, x))),
    }));
  });
  const merged = new Map<number, (typeof all)[number]>();
  for (const own of all)
    merged.set(own.node, { ...own, near: [...new Set(own.near.concat(merged.get(own.node)?.near ?? []))] });
  return [...merged.values()];
});

/** The condition about a state, in equations with this weight of SUPG. */
export function backflowAt(space: MixedSpace, state: Float64Array, supg: number) {
  const diagonal = STIFFNESS * space.domain.flow.coefficients.conductivity;
  const nodes = outletNodes(space).map(({ cell, node, row, near, inflow, slow, theta }) => {
    const entering = near.filter((other) => inflow(state, other) > 0);
    const into = (values: Float64Array) => sumOf(entering.map((other) => inflow(values, other)));
    const out = (values: Float64Array) => (entering.includes(node) ? 0 : -inflow(values, node));
    const total = Math.max(slow, into(state) + out(state) + 2 * REGULARISATION * supg);
    const weight = (into(state) + REGULARISATION * supg) / total;
    const slope = (direction: Float64Array) =>
      (into(direction) - (total > slow ? weight * (into(direction) + out(direction)) : 0)) / total;
    return { cell, row, weight, slope, gap: diagonal * (theta - state[row]), plain: 0 };
  });
  return {
    /** Turns the residual of no normal gradient into its own. */
    impose(residual: Float64Array): void {
      for (const node of nodes)
        residual[node.row] += node.weight * (node.gap - (node.plain = residual[node.row]));
    },
    /** The same for the Jacobian times `direction`, once `impose` has seen the state's residual. */
    differentiate(direction: Float64Array, product: Float64Array): void {
      for (const { row, weight, slope, gap, plain } of nodes)
        product[row] +=
          weight * (diagonal * direction[row] - product[row]) + slope(direction) * (plain - gap);
    },
    /** For the cycle: what each equation is divided by, and what one of its cells then has added to its diagonal. */
    penalties: nodes.map(({ cell, row, weight }) => {
      const divisor = 1 - (1 - LEAST_DIVISOR) * weight;
      return { cell, row, divisor, penalty: (weight * diagonal) / divisor };
    }),
  };
}

export type Backflow = ReturnType<typeof backflowAt>;
