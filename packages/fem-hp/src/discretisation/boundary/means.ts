// Corrects interpolated boundary values so that each face has the data's mean. That keeps a flow rate exact, also where the
// data jump, and keeps the order of convergence of loads.
import { sumOf } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { conjugateGradients, quadratureOn, type Space, tested } from '@vcycle/fem';
import { type HpFace, measuresOn, nodesOf } from './patches';

/** Quadratic triangles have only their edges to correct with, which cannot serve every pattern of faces. So the fit is damped. */
const DAMPING = 0.1;

/** The least change, at the nodes that the patch has to itself, that gives each face the integral that it `lacks`. */
export function correctMeans(
  model: FlowModel,
  space: Space,
  faces: readonly HpFace[],
  lacks: readonly (readonly number[])[],
  isOwn: (node: number) => boolean,
  addTo: (node: number, component: number, change: number) => void,
): void {
  const rows = faces.map((face, row) => {
    const { element } = face.block;
    const weights = measuresOn(model, space, face, quadratureOn(element));
    const nodes = nodesOf(space, face);
    const least = (1e-3 * sumOf(weights)) / nodes.length;
    const integrals = tested(quadratureOn(element), weights, 1).map((integral, k) =>
      isOwn(nodes[k]) ? integral : 0,
    );
    return {
      nodes,
      integrals: integrals.some((integral) => integral > least) ? integrals : integrals.fill(0),
      lacking: lacks[row],
      damping: element.shape === 'triangle' && element.degree === 2 ? DAMPING : 0,
    };
  });
  const [masses, change] = [0, 1].map(() => new Float64Array(space.nodeCount));
  for (const { nodes, integrals } of rows)
    nodes.forEach(
      (node, k) => (masses[node] += Math.abs(integrals[k]) + (0.1 * sumOf(integrals)) / nodes.length),
    );
  const touched = [...new Set(rows.flatMap(({ nodes }) => [...nodes]))].filter((node) => masses[node] > 0);
  function spread(multipliers: Float64Array): void {
    for (const node of touched) change[node] = 0;
    rows.forEach(({ nodes, integrals }, row) => {
      for (let k = 0; k < nodes.length; k++)
        if (integrals[k]) change[nodes[k]] += (multipliers[row] * integrals[k]) / masses[nodes[k]];
    });
  }
  const diagonal = Float64Array.from(rows, ({ nodes, integrals }) =>
    integrals.reduce((sum, integral, k) => sum + (integral && integral ** 2 / masses[nodes[k]]), 0),
  );
  const gained = () =>
    Float64Array.from(rows, ({ nodes, integrals }) =>
      integrals.reduce((sum, integral, k) => sum + integral * change[nodes[k]], 0),
    );
  function times(multipliers: Float64Array): Float64Array {
    spread(multipliers);
    return gained().map((gain, row) => gain + rows[row].damping * diagonal[row] * multipliers[row]);
  }
  spread(new Float64Array(rows.length).fill(1));
  const evenGain = sumOf(gained());
  for (const axis of lacks[0].keys()) {
    const lacking = Float64Array.from(rows, (row) => row.lacking[axis]);
    const multipliers = conjugateGradients(times, diagonal, lacking);
    // What the faces lack even then is spread over them all.
    spread(multipliers);
    const rest = evenGain && (sumOf(lacking) - sumOf(gained())) / evenGain;
    spread(multipliers.map((multiplier) => multiplier + rest));
    for (const node of touched) addTo(node, axis, change[node]);
  }
}
