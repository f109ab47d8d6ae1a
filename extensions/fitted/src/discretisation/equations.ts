// Lengths count in the box's shorter side. Field 0 of a vector is ψ, and field 1 is ω.
import { controlLength, PlaneLayout, type TensorGrid } from '@vcycle/core';
import type * as box from '@vcycle/core/box-flow';

/** To the neighbours on the left, on the right, below and above. The wall on side k looks the opposite way. */
const [STEP_X, STEP_Y] = [
  [-1, 1, 0, 0],
  [0, 0, -1, 1],
];

/** The weight of a neighbour, at the cell Péclet number of the flow towards it: exact for flow along a line. */
const bernoulli = (peclet: number) =>
  Math.abs(peclet) < 1e-6 ? 1 - peclet / 2 : peclet / Math.expm1(peclet);

/** The equations on one grid, integrated over each node's cell, and Gauss-Seidel for them. */
export function fittedLevel({ x, y }: TensorGrid, { sides }: box.BoxFlow, convection: { reynolds: number }) {
  const layout = new PlaneLayout(x.length, y.length);
  const { plane } = layout;

  /** Writes a node's residuals to `out`, or without it, relaxes the node. */
  function visit(i: number, j: number, state: Float64Array, rhs: Float64Array, out?: Float64Array): void {
    const node = layout.index(i, j);
    const [width, height] = [controlLength(x, i), controlLength(y, j)];
    const side = i === 0 ? 0 : i === x.length - 1 ? 1 : j === 0 ? 2 : j === y.length - 1 ? 3 : -1;
    let [poisson, transport] = [rhs[node] + width * height * state[plane + node], rhs[plane + node]];
    let [psiWeight, omegaWeight] = [0, 0];
    for (let k = 0; k < 4; k++) {
      if (side >= 0 && k !== (side ^ 1)) continue;
      const [di, dj] = [STEP_X[k], STEP_Y[k]];
      const other = layout.index(i + di, j + dj);
      const conductance = di ? height / Math.abs(x[i + di] - x[i]) : width / Math.abs(y[j + dj] - y[j]);
      poisson += conductance * (state[other] - state[node]);
      psiWeight += conductance;
      if (side >= 0) continue;
      // The flow through a face is the difference of ψ between its ends.
      const left = state[layout.index(i - dj, j + di)] + state[layout.index(i + di - dj, j + dj + di)];
      const right = state[layout.index(i + dj, j - di)] + state[layout.index(i + di + dj, j + dj - di)];
      const weight = conductance * bernoulli((convection.reynolds * (left - right)) / (4 * conductance));
      transport += weight * (state[plane + other] - state[plane + node]);
      omegaWeight += weight;
    }
    // On a wall ψ is 0, so its equation over the half cell gives ω instead. That is Thom's formula.
    const fixed = side >= 0 && (!sides[side].sticks || (side < 2 && j % (y.length - 1) === 0));
    if (out) [out[node], out[plane + node]] = [fixed ? 0 : poisson, side < 0 ? transport : 0];
    else if (side < 0) {
      state[plane + node] += transport / omegaWeight;
      state[node] += (poisson + (width * height * transport) / omegaWeight) / psiWeight;
    } else if (!fixed) state[plane + node] -= poisson / (width * height);
  }

  function sweep(state: Float64Array, rhs: Float64Array, out?: Float64Array): void {
    for (const colour of [0, 1])
      for (let j = 0; j < y.length; j++)
        for (let i = (j + colour) % 2; i < x.length; i += 2) visit(i, j, state, rhs, out);
  }

  function smooth(state: Float64Array, rhs: Float64Array, sweeps: number): void {
    for (let count = 0; count < sweeps; count++) sweep(state, rhs);
  }
  return { layout, operator: { size: 2 * plane, residual: sweep }, smoother: { smooth } };
}
