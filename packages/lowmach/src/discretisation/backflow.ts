// The temperature of fluid that enters through an outlet. A node there has the equation (1 − w) R + w D (θ − θ₀) = 0,
// where R is that of no normal gradient. The weight w is 1 where fluid enters, and 0 where it leaves. At the first node
// past the place where the flow turns, w is the fraction of the way to that node over which fluid still enters. So the
// equations are continuous, and that place moves smoothly between the nodes.
import { sumOf } from '@vcycle/core';
import { alongEdge, placeOnEdge } from './boundary-data';
import { sideNodes } from './space';
import type { CellTable } from '../solver/cell-table';

/** D over the conductivity: about the heat that holds one node a degree above the rest of a free boundary. */
const STIFFNESS = 0.5;
/** Below this speed over the spacing of the nodes, w fades to the 0 of fluid at rest. */
const SLOW = 0.02;
/** SUPG's equations lead the way from rest. For them this much more fluid enters and leaves everywhere. */
const LEADING = 0.05;
/** The cycle has the equations over 1 − w, but over no less than this, which makes the condition a penalty on the diagonal. */
const SOFTNESS = 0.003;

function outletNodes({ space, slotOf, slots }: CellTable) {
  const { basis, count } = space.velocity;
  const { units, coefficients } = space.region.flow;
  const all = space.loops.flat().flatMap((edge) => {
    const given = edge.wall.condition.backflowTemperature;
    if (!given) return [];
    return sideNodes(basis.degree, edge.wall.side).map((place, n) => {
      const { dx, dy, pace } = alongEdge(space, edge, basis.nodes[n]);
      const slot = slotOf[2 * (basis.degree + 1) ** 2 + place];
      return {
        node: edge.nodes[n],
        row: 2 * count + edge.nodes[n],
        entry: (edge.cell * slots + slot) * slots + slot,
        near: [...edge.nodes.subarray(Math.max(0, n - 1), n + 2)],
        inflow: (state: Float64Array, node: number) => (dx * state[count + node] - dy * state[node]) / pace,
        slow: (SLOW * pace) / basis.degree,
        theta: (given.at(placeOnEdge(edge, basis.nodes[n])) - units.temperature) / units.span,
        diagonal: STIFFNESS * coefficients.conductivity,
      };
    });
  });
  const merged = new Map<number, (typeof all)[number]>();
  for (const own of all)
    merged.set(own.node, { ...own, near: [...new Set(own.near.concat(merged.get(own.node)?.near ?? []))] });
  return [...merged.values()];
}

/** Returns the condition about a state. */
export function backflowOn(table: CellTable) {
  const nodes = outletNodes(table);
  return (state: Float64Array, upwinding: number) => {
    const weighted = nodes.map((own) => {
      const { node, near, inflow, slow } = own;
      const entering = near.filter((other) => inflow(state, other) > 0);
      const into = (values: Float64Array) => sumOf(entering.map((other) => inflow(values, other)));
      const out = (values: Float64Array) => (entering.includes(node) ? 0 : -inflow(values, node));
      const total = Math.max(slow, into(state) + out(state) + 2 * LEADING * upwinding);
      const weight = (into(state) + LEADING * upwinding) / total;
      const slope = (direction: Float64Array) =>
        (into(direction) - (total > slow ? weight * (into(direction) + out(direction)) : 0)) / total;
      return { ...own, weight, slope, gap: own.diagonal * (own.theta - state[own.row]), plain: 0 };
    });
    return {
      /** Turns the residual of no normal gradient into its own. */
      impose(residual: Float64Array): void {
        for (const node of weighted)
          residual[node.row] += node.weight * (node.gap - (node.plain = residual[node.row]));
      },
      /** The same for the Jacobian times `direction`, once `impose` has seen the state's residual. */
      differentiate(direction: Float64Array, product: Float64Array): void {
        for (const { row, weight, slope, diagonal, gap, plain } of weighted)
          product[row] +=
            weight * (diagonal * direction[row] - product[row]) + slope(direction) * (plain - gap);
      },
      /** Adds the penalty to the cells' matrices. */
      penalise(matrices: Float32Array): void {
        for (const { entry, weight, diagonal } of weighted)
          matrices[entry] += (weight * diagonal) / (1 - (1 - SOFTNESS) * weight);
      },
      /** Scales a residual as those matrices are. */
      scale(residual: Float64Array): void {
        for (const { row, weight } of weighted) residual[row] /= 1 - (1 - SOFTNESS) * weight;
      },
    };
  };
}
