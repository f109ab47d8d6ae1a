import { type Case, planSolve, type Point, readCase, type Run, runPlan } from '@vcycle/core';
import type { Manufactured } from '@vcycle/core/testing';
import plugin from '@vcycle/fdm-3d';
import { DGS_OPTIONS, type DgsOptions } from '../src/options';

export async function solveCase(input: Case): Promise<Run> {
  return runPlan(await planSolve(readCase(input), plugin.methods), { threads: 1 });
}

export const ductCase = (reynolds: number, length: number): Case => ({
  physics: { model: 'incompressible', density: reynolds, viscosity: 1 },
  domain: { shape: 'box', size: [1, 1, length] },
  boundaries: {
    back: { type: 'inlet', velocity: [0, 0, 1] },
    front: { type: 'outlet' },
    default: { type: 'wall' },
  },
});

export const cubeCase = (reynolds: number): Case => ({
  physics: { model: 'incompressible', density: reynolds, viscosity: 1 },
  domain: { shape: 'box', size: [1, 1, 1] },
  boundaries: { top: { type: 'wall', velocity: [1, 0, 0] }, default: { type: 'wall' } },
});

/** Water through a sudden expansion of 1 to 3, between slip faces. Its jet leans to one wall or the other. */
export const expansionCase = (push: number, cells: number[]): Case => ({
  physics: { model: 'incompressible', density: 1000, viscosity: 0.001 },
  domain: { shape: 'box', size: [0.2, 0.03, 0.03], parts: { jet: 'x < 1e-9 and y > 0.01 and y < 0.02' } },
  boundaries: {
    jet: { type: 'inlet', velocity: ['600*(y - 0.01)*(0.02 - y)', 0, 0] },
    right: { type: 'outlet' },
    back: { type: 'slip' },
    front: { type: 'slip' },
    default: { type: 'wall' },
  },
  initial: { v: `${push}*exp(-((x - 0.04)/0.02)^2)` },
  quantities: { v: { probe: 'v', at: [0.04, 0.015, 0.015] } },
  solve: { cells, options: { relaxation: 'point' } },
});

/** The case of the stored checkpoints. Its axes are turned and mirrored in the solver. */
export const STORED: Case = {
  physics: { model: 'incompressible', density: 2, viscosity: 0.3, bodyForce: [0, -1, 0] },
  domain: { shape: 'box', size: [2, 0.8, 1] },
  boundaries: {
    right: { type: 'inlet', velocity: [-3, 0, 0] },
    left: { type: 'outlet', pressure: 5 },
    default: { type: 'wall' },
  },
  solve: { cells: [6, 4, 5] },
};

/** Developed flow in a square duct, by its series: the peak over the mean speed, and −∇p H²/(μ U). */
export const SQUARE_DUCT = { peak: 2.096256, gradient: 28.454154 };

const WAVES = [1.5, 2, 1];
const PHASES = [0.3, -0.4, 0.9];
/** Their products with the wave numbers add up to 0, so the flow has no divergence. */
const AMPLITUDES = [1, -1.25, 1];

/**
 * A flow through all six faces of a box. Each component is a sine along its own axis and a cosine along the other
 * two, and the body force is what the momentum equation then needs.
 */
export function manufacturedVolume(density = 10): Manufactured {
  const size = [1, 0.8, 1.25];
  const axes = [0, 1, 2];
  const angle = (axis: number) => `(${WAVES[axis]}*${'xyz'[axis]} + ${PHASES[axis]})`;
  function component(own: number, derived?: number): string {
    const factors = axes.map((axis) => {
      if (axis !== derived) return `${axis === own ? 'sin' : 'cos'}${angle(axis)}`;
      return axis === own ? `${WAVES[axis]}*cos${angle(axis)}` : `(-${WAVES[axis]})*sin${angle(axis)}`;
    });
    return `(${AMPLITUDES[own]})*${factors.join('*')}`;
  }
  const slopes = ['-pi*sin(pi*x)*exp(y)*z', 'cos(pi*x)*exp(y)*z', 'cos(pi*x)*exp(y)'];
  const bodyForce = axes.map((own) => {
    const convection = axes.map((axis) => `${component(axis)}*${component(own, axis)}`).join(' + ');
    return `${density}*(${convection}) + ${Math.hypot(...WAVES) ** 2}*${component(own)} + ${slopes[own]}`;
  });
  const product = (amplitude: number, sines: number[]) => (point: Point) =>
    axes.reduce(
      (value, axis) =>
        value * (sines.includes(axis) ? Math.sin : Math.cos)(WAVES[axis] * point[axis] + PHASES[axis]),
      amplitude,
    );
  const [u, v, w] = axes.map((own) => product(AMPLITUDES[own], [own]));
  const fractions = [0.2, 0.45, 0.85];
  return {
    case: {
      physics: { model: 'incompressible', density, viscosity: 1, bodyForce },
      domain: { shape: 'box', size },
      boundaries: { default: { type: 'wall', velocity: axes.map((own) => component(own)) } },
    },
    exact: {
      u,
      v,
      w,
      p: ([x, y, z]) => Math.cos(Math.PI * x) * Math.exp(y) * z,
      vorticity: product(AMPLITUDES[0] * WAVES[1] - AMPLITUDES[1] * WAVES[0], [0, 1]),
    },
    points: fractions.flatMap((x) =>
      fractions.flatMap((y) => fractions.map((z) => [x, y * size[1], z * size[2]])),
    ),
  };
}

export const DEFAULT_OPTIONS = Object.fromEntries(
  Object.entries(DGS_OPTIONS).map(([name, option]) => [name, option.default]),
) as DgsOptions;
