import { describe, it } from 'vitest';
import { expectCovered, solve } from './solve';

describe('an extrapolated value’s bar', () => {
  it('covers the lift on a rib, where the edges’ slow terms cancel in the observed order', async () => {
    const corners = [
      [0, 0, 'walls'],
      [1.5, 0, 'rib'],
      [1.5, 0.5, 'rib'],
      [2, 0.5, 'rib'],
      [2, 0, 'walls'],
      [7, 0, 'out'],
      [7, 1, 'walls'],
      [0, 1, 'in'],
    ] as const;
    const run = await solve({
      physics: { model: 'incompressible', viscosity: 0.5238344683 },
      domain: { shape: 'outline', edges: corners.map(([x, y, name]) => ({ from: [x, y], name })) },
      boundaries: {
        in: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
        out: { type: 'outlet' },
        default: { type: 'wall' },
      },
      quantities: { lift: { force: 'rib', direction: [0, 1] } },
      solve: { accuracy: 3e-4 },
    });
    // By supg on adapted meshes, to 7e-5.
    expectCovered(run, 'lift', -25.11579, 3e-4);
  });

  it('covers drifting vortices, on grids where the convection scheme changes', async () => {
    const [viscosity, drift, end, x, y] = [0.01523, 0.5294, 1.469, 5.3049, 2.616];
    const run = await solve({
      physics: { model: 'incompressible', viscosity },
      domain: { shape: 'box', size: [2 * Math.PI, Math.PI] },
      boundaries: { left: { type: 'periodic', with: 'right' }, default: { type: 'slip' } },
      initial: { u: `sin(x)*cos(y) + ${drift}`, v: '-sin(y)*cos(x)' },
      time: { end, step: end / 10 },
      quantities: { v: { probe: 'v', at: [x, y] } },
      solve: { accuracy: 5e-3 },
    });
    expectCovered(run, 'v', -Math.sin(y) * Math.cos(x - drift * end) * Math.exp(-2 * viscosity * end), 5e-3);
  });
});
