// curvilinear's error bars, against exact solutions and against the other methods.
import { type Case, formatWithError, solve } from 'vcycle';
import { printTable, verdict } from './table';

interface Trial {
  readonly name: string;
  readonly case: Case;
  /** The exact values, or a method that finds them far more closely. */
  readonly truth: Readonly<Record<string, number>> | string;
}

const ACCURACIES = [3e-2, 3e-3];
const { PI, exp, sin, cos, log } = Math;
const series = (term: (n: number) => number) =>
  Array.from({ length: 200 }, (_, n) => term(n)).reduce((sum, part) => sum + part);
const wall = { type: 'wall' } as const;

const decay = 20 - Math.sqrt(400 + 4 * PI ** 2);
const kovasznay: Trial = {
  name: 'Kovasznay, warped',
  case: {
    parameters: { decay },
    physics: { model: 'incompressible', viscosity: 1 / 40 },
    domain: { shape: 'mapped', x: '1.5*xi - 0.5 + 0.3*eta', y: 'eta - 0.4 + 0.1*sin(pi*xi)' },
    boundaries: {
      default: {
        type: 'inlet',
        velocity: ['1 - exp(decay*x)*cos(2*pi*y)', 'decay/(2*pi)*exp(decay*x)*sin(2*pi*y)'],
      },
    },
    quantities: { u: { probe: 'u', at: [0.3, 0.1] }, v: { probe: 'v', at: [0, 0.3] } },
  },
  truth: { u: 1 - exp(0.3 * decay) * cos(0.2 * PI), v: (decay / (2 * PI)) * sin(0.6 * PI) },
};

/** The zeros of J₀ that matter after a short time. */
const BESSEL_ZEROS = [2.404825557695773, 5.520078110286311, 8.653727912911013, 11.79153443901428];
const startingPipe: Trial = {
  name: 'pipe, started',
  case: {
    physics: { model: 'incompressible', viscosity: 1, axisymmetric: true, bodyForce: [8, 0] },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { left: { type: 'periodic', with: 'right' }, bottom: { type: 'slip' }, top: wall },
    time: { end: 0.2, step: 0.05 },
    quantities: { flow: { flowRate: 'right' }, drag: { force: 'top', direction: [1, 0] } },
  },
  truth: {
    flow: PI * BESSEL_ZEROS.reduce((sum, zero) => sum - (32 * exp(-0.2 * zero ** 2)) / zero ** 4, 1),
    drag: 8 * PI * BESSEL_ZEROS.reduce((sum, zero) => sum - (4 * exp(-0.2 * zero ** 2)) / zero ** 2, 1),
  },
};

const slab: Trial = {
  name: 'slab, heated suddenly',
  case: {
    physics: {
      model: 'incompressible',
      density: 2,
      viscosity: 1,
      heat: { conductivity: 3, specificHeat: 1.5 },
    },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { left: { ...wall, temperature: 1 }, default: wall },
    initial: { T: 0 },
    time: { end: 0.1, step: 0.01 },
    quantities: { heat: { heatFlow: 'left' }, mean: { mean: 'T' } },
  },
  truth: {
    heat: 6 * series((n) => exp(-0.1 * ((n + 0.5) * PI) ** 2)),
    mean: 1 - 2 * series((n) => exp(-0.1 * ((n + 0.5) * PI) ** 2) / ((n + 0.5) * PI) ** 2),
  },
};

const shells: Trial = {
  name: 'spherical shell',
  case: {
    physics: {
      model: 'incompressible',
      density: 0,
      viscosity: 1,
      axisymmetric: true,
      heat: { conductivity: 1, specificHeat: 1 },
    },
    domain: { shape: 'mapped', x: '(1 + eta)*cos(pi*xi)', y: '(1 + eta)*sin(pi*xi)' },
    boundaries: {
      bottom: { ...wall, velocity: [1, 0], temperature: 1 },
      top: { ...wall, temperature: 0 },
      default: { type: 'slip' },
    },
    quantities: { heat: { heatFlow: 'bottom' }, drag: { force: 'bottom', direction: [-1, 0] } },
  },
  // A sphere that moves inside another of twice its radius (Happel and Brenner 1965).
  truth: { heat: 8 * PI, drag: (6 * PI * (1 - 1 / 32)) / (1 - 9 / 8 + 5 / 16 - 9 / 128 + 1 / 64) },
};

const gap = 3 / log(2);
const annularDuct: Trial = {
  name: 'annular duct',
  case: {
    physics: { model: 'incompressible', viscosity: 0.1, axisymmetric: true },
    domain: { shape: 'box', size: [4, 1], origin: [0, 1] },
    boundaries: {
      left: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
      right: { type: 'outlet' },
      default: wall,
    },
    quantities: { drop: { mean: 'p', over: 'left' }, u: { probe: 'u', at: [3, 1.3] } },
  },
  truth: { drop: 3.2 / (5 - gap), u: (2 * (1 - 1.69 + gap * log(1.3))) / (5 - gap) },
};

const belt: Trial = {
  name: 'box with a belt',
  case: {
    physics: { model: 'incompressible', viscosity: 0.005 },
    domain: { shape: 'box', size: [2, 1], parts: { belt: 'y > 0.999 and x > 0.47 and x < 1.3' } },
    boundaries: { belt: { ...wall, velocity: [1, 0] }, left: { type: 'slip' }, default: wall },
    quantities: {
      psi: { min: 'streamfunction' },
      u: { probe: 'u', at: [1.1, 0.3] },
      floor: { force: 'bottom', direction: [1, 0] },
    },
  },
  truth: 'dcmg',
};

const journal: Trial = {
  name: 'thin bearing',
  case: {
    physics: { model: 'incompressible', density: 500, viscosity: 1 },
    domain: { shape: 'annulus', innerRadius: 1, outerRadius: 1.02, offset: 0.015 },
    boundaries: { inner: { ...wall, rotation: 1 }, outer: { ...wall, rotation: -0.3 } },
    quantities: {
      load: { force: 'inner', direction: [0, 1] },
      torque: { torque: 'outer', about: [0.015, 0] },
      peak: { max: 'p' },
    },
  },
  truth: 'conformal',
};

export async function curvilinearBars(): Promise<void> {
  const rows = [];
  let covered = true;
  for (const trial of [kovasznay, startingPipe, slab, shells, annularDuct, belt, journal]) {
    const { truth } = trial;
    const reference =
      typeof truth === 'string'
        ? (await solve(trial.case, { method: truth, accuracy: 2e-4 })).quantities
        : undefined;
    for (const accuracy of ACCURACIES) {
      const { status, quantities, grids } = await solve(trial.case, { method: 'curvilinear', accuracy });
      for (const [name, { value, error }] of Object.entries(quantities)) {
        const exact = typeof truth === 'string' ? reference?.[name].value : truth[name];
        const ratio =
          Math.abs((value ?? NaN) - (exact ?? NaN)) / ((error ?? NaN) + (reference?.[name].error ?? 0));
        covered &&= status === 'converged' && ratio <= 1;
        rows.push([
          trial.name,
          name,
          String(accuracy),
          grids.at(-1)?.grid ?? '',
          formatWithError(value, error),
          ratio.toFixed(2),
        ]);
      }
    }
  }
  printTable('curvilinear’s error bars', [
    ['case', 'quantity', 'accuracy', 'grid', 'result', 'error / bar'],
    ...rows,
  ]);
  verdict(covered, `all ${rows.length} bars cover the true value`);
}
