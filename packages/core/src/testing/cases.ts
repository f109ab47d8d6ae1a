// The suite's cases that are not a closed box: each has a smooth exact solution.
import { solveByBisection } from '../bisection';
import type { Point } from '../case/problem';
import { compileFields, type Manufactured, POINTS } from './manufactured';

/**
 * A potential flow u = ∇φ, with φ + iψ = exp(x + iy) / 2, which carries T = exp(φ / α) + ψ. The body force cancels the
 * buoyancy. The bottom is a sliding wall with a heat flux, and the other sides have a velocity and a temperature.
 */
export function heatedFlow(): Manufactured {
  const heat = {
    conductivity: 3,
    specificHeat: 2,
    expansion: 0.5,
    referenceTemperature: 2,
    gravity: [1, -4],
  };
  const fields = { u: 'exp(x)*cos(y)/2', v: '-exp(x)*sin(y)/2', T: 'exp(exp(x)*cos(y)) + exp(x)*sin(y)' };
  const density = 3;
  const bodyForce = heat.gravity.map(
    (part) => `${density * heat.expansion * part}*(${fields.T} - ${heat.referenceTemperature})`,
  );
  return {
    case: {
      physics: { model: 'incompressible', density, viscosity: 1, bodyForce, heat },
      domain: { shape: 'box', size: [1, 1] },
      boundaries: {
        bottom: { type: 'wall', velocity: [fields.u, 0], heatFlux: `-${heat.conductivity}*exp(x)` },
        default: { type: 'inlet', velocity: [fields.u, fields.v], temperature: fields.T },
      },
    },
    exact: compileFields(fields),
    points: POINTS,
  };
}

/** Prandtl and Meyer's expansion of air at Mach 2 along the wall y = −x³ / 10. The state is constant on each Mach line. */
export function supersonicExpansion(): Manufactured {
  const mach = 2;
  const turnOf = (local: number) =>
    Math.sqrt(6) * Math.atan(Math.sqrt((local * local - 1) / 6)) - Math.acos(1 / local);
  function stateFrom(foot: number) {
    const angle = -Math.atan(0.3 * foot * foot);
    const local = solveByBisection(turnOf, turnOf(mach) - angle, mach, 2 * mach);
    const T = (5 + mach * mach) / (5 + local * local);
    return { angle, local, T, speed: (local / mach) * Math.sqrt(T) };
  }
  function stateAt([x, y]: Point) {
    const gap = (foot: number) => {
      const { angle, local } = stateFrom(foot);
      return y + foot ** 3 / 10 - (x - foot) * Math.tan(angle + Math.asin(1 / local));
    };
    return stateFrom(solveByBisection(gap, 0, 0, x));
  }
  const field = (of: (state: ReturnType<typeof stateAt>) => number) => (point: Point) => of(stateAt(point));
  return {
    case: {
      physics: { model: 'compressible', mach },
      domain: { shape: 'mapped', x: 'xi', y: '0.75*eta - (1 - eta)*xi^3/10' },
      boundaries: { bottom: { type: 'wall' }, right: { type: 'outlet' }, default: { type: 'farfield' } },
    },
    exact: {
      u: field(({ speed, angle }) => speed * Math.cos(angle)),
      v: field(({ speed, angle }) => speed * Math.sin(angle)),
      cp: field(({ T }) => (T ** 3.5 - 1) / (0.7 * mach * mach)),
      density: field(({ T }) => T ** 2.5),
    },
    points: [0.75, 0.625].flatMap((s) => [0.25, 0.125].map((t) => [s, 0.75 * t - ((1 - t) * s ** 3) / 10])),
  };
}

/** A steady flux F through a slab with E = T⁴ = exp(−x). The limited diffusivity carries it if z³ = T³ (E − F) / 3F. */
export function radiatingSlab(): Manufactured {
  const flux = 0.1;
  const fields = { E: 'exp(-x)', T: 'exp(-x/4)' };
  return {
    case: {
      physics: {
        model: 'radiation-diffusion',
        atomicNumber: `${fields.T}*((${fields.E} - ${flux})/${3 * flux})^(1/3)`,
        conductivity: 0,
      },
      domain: { shape: 'box', size: [1, 1] },
      boundaries: {
        left: { type: 'radiation', incoming: (1 / 2 + flux) / 2 },
        right: { type: 'radiation', incoming: (Math.exp(-1) / 2 - flux) / 2 },
        default: { type: 'wall' },
      },
      initial: fields,
      time: { end: 1, step: 0.25 },
    },
    exact: compileFields(fields),
    points: POINTS,
  };
}

/** A plane incompressible flow in a box, between two slip faces across z. */
export function extruded({ case: plane, exact: { u, v, p }, points }: Manufactured): Manufactured {
  const depth = 0.25;
  const withZ = (key: string, value: unknown) =>
    Array.isArray(value) ? [...(value as unknown[]), key === 'size' ? depth : 0] : value;
  const solid = JSON.parse(JSON.stringify(plane, withZ)) as Manufactured['case'];
  return {
    case: { ...solid, boundaries: { ...solid.boundaries, front: { type: 'slip' }, back: { type: 'slip' } } },
    exact: { u, v, p },
    points: points.map((point) => [...point, depth / 2]),
  };
}
