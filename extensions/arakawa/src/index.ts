// dcmg with another accurate residual: Arakawa's Jacobian (1966), which conserves energy and enstrophy.
// The smoother, the cycle, the grids and the start from rest stay dcmg's.
import { controlLength, type Operator, type Plugin } from '@vcycle/core';
import { dcmgWith, type SchemeLevel } from '@vcycle/fdm-vorticity';

/** The eight neighbours, counter-clockwise from the one on the right. */
const [STEP_X, STEP_Y] = [
  [1, 1, 0, -1, -1, -1, 0, 1],
  [0, 1, 1, 1, 0, -1, -1, -1],
];

function arakawa({ grid: { x, y }, layout, sticks, convection }: SchemeLevel): Operator {
  const { plane } = layout;

  function residualAt(i: number, j: number, state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    const node = layout.index(i, j);
    const [width, height] = [controlLength(x, i), controlLength(y, j)];
    const around = (k: number) => layout.index(i + STEP_X[k & 7], j + STEP_Y[k & 7]);
    const conductance = (k: number) =>
      k % 4 ? width / Math.abs(y[j + STEP_Y[k]] - y[j]) : height / Math.abs(x[i + STEP_X[k]] - x[i]);
    let [poisson, transport] = [rhs[node] + width * height * state[plane + node], rhs[plane + node]];

    const onWall = [i === 0, i === x.length - 1, j === 0, j === y.length - 1];
    const side = onWall.indexOf(true);
    if (side >= 0) {
      // Thom's formula. Corners and slip walls have no equation.
      const inward = [0, 4, 2, 6][side];
      const solved = sticks[side] && side === onWall.lastIndexOf(true);
      out[node] = solved ? poisson + conductance(inward) * state[around(inward)] : 0;
      out[plane + node] = 0;
      return;
    }
    for (let k = 0; k < 8; k++) {
      // The flow towards a neighbour is a difference of ψ between the nodes on either side of it.
      let flow = state[around(k + 1)] - state[around(k + 7)];
      const jump = state[plane + around(k)] - state[plane + node];
      if (k % 2 === 0) {
        flow += state[around(k + 2)] - state[around(k + 6)];
        poisson += conductance(k) * (state[around(k)] - state[node]);
        transport += conductance(k) * jump;
      }
      transport -= (convection.reynolds * flow * jump) / 12;
    }
    [out[node], out[plane + node]] = [poisson, transport];
  }

  return {
    size: 2 * plane,
    residual(state, rhs, out) {
      for (let j = 0; j < y.length; j++) for (let i = 0; i < x.length; i++) residualAt(i, j, state, rhs, out);
    },
  };
}

export default { methods: [dcmgWith('arakawa', { order: 2, residual: arakawa })] } satisfies Plugin;
