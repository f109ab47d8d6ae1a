// A fluid that conducts electricity, in a uniform magnetic field B which it is too slow to disturb.
//
//   Ohm's law:            J = σ (−∇φ + u × B)
//   Charge is conserved:  ∇·J = 0
//   The Lorentz force:    J × B
import type { Plugin } from '@vcycle/core';
import { cross, scaled, sum } from '@vcycle/fem';
import { hpWith } from '@vcycle/fem-hp';

const component = (axis: string) => ({
  description: `The magnetic field along ${axis}`,
  default: 0,
  allowed: { least: -1e6, most: 1e6 },
});

export const lorentz = hpWith<{ bx: number; by: number; bz: number }>({
  name: 'lorentz',
  summary: 'hp with the Lorentz force of a uniform magnetic field',
  options: { bx: component('x'), by: component('y'), bz: component('z') },
  // The case declares the potential φ as a scalar, with σ as its diffusivity.
  governs: ['potential'],
  piece:
    (_, { bx, by, bz }) =>
    (point) => {
      const field = [bx, by, bz];
      const electric = sum(scaled(-1, point.gradient('potential')), cross(point.velocity, field));
      const current = scaled(point.diffusivity('potential'), electric);
      return { force: cross(current, field), transport: { potential: { flux: current } } };
    },
});

export default { methods: [lorentz] } satisfies Plugin;
