// The experiments of Heuveline (2003), and the figures of its Tables I to VII.

const CONSTANT_VISCOSITY = { 'physics.viscosity': 'mu0' };

export interface Experiment {
  readonly name: string;
  /** What turns the example `hot-cavity` into it. */
  readonly set: Record<string, number | string>;
  /** Table IV: the Nusselt number, and the pressure over that at rest. */
  readonly reference: readonly [number, number];
  /** Tables II and III: those two with Q2/Q1, on each of `ROWS`. */
  readonly nusselt: readonly number[];
  readonly pressure: readonly number[];
  /** Table V: the error asked for, and for each of `PAIRS` the time over the least, or NaN where it diverged. */
  readonly tolerance: number;
  readonly times: readonly number[];
  /** Tables VI and VII: the reduction by a linear iteration, for each of `COLUMNS` on each of `ROWS`. */
  readonly linearFactors?: readonly (readonly number[])[];
}

/** The cells each way with Q2/Q1. Q4/Q2 has the same unknowns on half as many. */
export const ROWS = [16, 32, 64, 128, 256];

/** The graded mesh is Δ(3, 0.35), bisected. */
export const GRADED = { grading: 'auto', layers: 3 };

export const COLUMNS = [
  { name: 'Q2 uniform', degree: 2, grading: 'uniform', layers: 0 },
  { name: 'Q2 graded', degree: 2, ...GRADED },
  { name: 'Q4 graded', degree: 4, ...GRADED },
];

/** The grids of Table V, which gives their unknowns. Its 9,668 for Q5/Q3 is a misprint for 5,668. */
export const PAIRS = [
  { degree: 2, cells: 64 },
  { degree: 3, cells: 32 },
  { degree: 4, cells: 16 },
  { degree: 5, cells: 8 },
];

export const EXPERIMENTS: readonly Experiment[] = [
  {
    name: 'E1',
    set: { Ra: 1e5, epsilon: 0.01, ...CONSTANT_VISCOSITY },
    reference: [4.521649, 0.999963],
    nusselt: [4.517659, 4.521599, 4.521664, 4.521649, 4.521649],
    pressure: [0.999963, 0.999963, 0.999963, 0.999963, 0.999963],
    tolerance: 1e-5,
    times: [5.7, 4.2, 1.3, 1],
    linearFactors: [
      [0.2, 0.23, 0.28, 0.28, 0.29],
      [0.21, 0.24, 0.27, 0.28, 0.29],
      [0.18, 0.2, 0.32, 0.33, 0.34],
    ],
  },
  {
    name: 'E2',
    set: CONSTANT_VISCOSITY,
    reference: [8.85978, 0.856337],
    nusselt: [8.84801, 8.855156, 8.859982, 8.859804, 8.85978],
    pressure: [0.856601, 0.856333, 0.856333, 0.856338, 0.856338],
    tolerance: 1e-4,
    times: [2.8, 2.1, 1, 1.2],
  },
  {
    name: 'E3',
    set: {},
    reference: [8.6866, 0.9244],
    nusselt: [8.638586, 8.683251, 8.688562, 8.686877, 8.686641],
    pressure: [0.920777, 0.923646, 0.924782, 0.924475, 0.924448],
    tolerance: 1e-3,
    times: [1.6, 1, 4.3, 8.3],
    linearFactors: [
      [0.28, 0.31, 0.31, 0.32, 0.31],
      [0.27, 0.34, 0.33, 0.34, 0.35],
      [0.2, 0.37, 0.37, 0.38, 0.38],
    ],
  },
  {
    name: 'E4',
    set: { Ra: 1e7 },
    reference: [16.241, 0.9226],
    nusselt: [16.387549, 16.23786, 16.244374, 16.242052, 16.241706],
    pressure: [0.938574, 0.922782, 0.922991, 0.922822, 0.922637],
    tolerance: 1e-3,
    times: [1.3, 1, NaN, NaN],
  },
];
