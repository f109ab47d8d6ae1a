import { gaussRule } from '@vcycle/core';

export type Degree = 2 | 3 | 4 | 5;

/** Q2/Q1, Q3/Q1, Q4/Q2 and Q5/Q3. */
export const pressureDegree = (degree: number) => Math.max(1, degree - 2);

/** Lagrange's polynomials through the Gauss-Lobatto points of [0, 1]. */
export interface Basis {
  readonly degree: number;
  readonly nodes: Float64Array;
  /** The integral of each polynomial. */
  readonly weights: Float64Array;
  /** Each overwrites and returns `out`. */
  values(x: number, out?: Float64Array): Float64Array;
  slopes(x: number, out?: Float64Array): Float64Array;
}

const [INNER, OUTER] = [-1, 1].map((sign) => Math.sqrt(1 / 3 + (sign * 2) / Math.sqrt(63)));
/** The inner Gauss-Lobatto points of [−1, 1], by degree. */
const LOBATTO = [
  [],
  [],
  [0],
  [-Math.sqrt(1 / 5), Math.sqrt(1 / 5)],
  [-Math.sqrt(3 / 7), 0, Math.sqrt(3 / 7)],
  [-OUTER, -INNER, INNER, OUTER],
];

function makeBasis(degree: number): Basis {
  const nodes = Float64Array.from([-1, ...LOBATTO[degree], 1], (x) => (1 + x) / 2);
  const divisors = nodes.map((own, i) =>
    nodes.reduce((all, other, k) => (k === i ? all : all * (own - other)), 1),
  );

  function values(x: number, out: Float64Array = new Float64Array(degree + 1)): Float64Array {
    for (let i = 0; i <= degree; i++) {
      let product = 1;
      for (let k = 0; k <= degree; k++) if (k !== i) product *= x - nodes[k];
      out[i] = product / divisors[i];
    }
    return out;
  }

  function slopes(x: number, out: Float64Array = new Float64Array(degree + 1)): Float64Array {
    for (let i = 0; i <= degree; i++) {
      let product = 1;
      let slope = 0;
      for (let k = 0; k <= degree; k++) {
        if (k === i) continue;
        slope = slope * (x - nodes[k]) + product;
        product *= x - nodes[k];
      }
      out[i] = slope / divisors[i];
    }
    return out;
  }

  const gauss = gaussRule(degree);
  const weights = nodes.map((_, i) =>
    gauss.points.reduce((sum, x, k) => sum + gauss.weights[k] * values(x)[i], 0),
  );
  return { degree, nodes, weights, values, slopes };
}

const bases: (Basis | undefined)[] = [];
export const basisOf = (degree: number): Basis => (bases[degree] ??= makeBasis(degree));

/** Σ weights[k] × values[nodes[first + k]] */
export function combination(
  weights: Float64Array,
  values: ArrayLike<number>,
  nodes: ArrayLike<number>,
  first = 0,
): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * values[nodes[first + k]];
  return sum;
}

/** The same over a cell's rows of nodes, with one set of weights for each direction. */
export function tensorCombination(
  alongS: Float64Array,
  alongT: Float64Array,
  values: ArrayLike<number>,
  nodes: ArrayLike<number>,
  first: number,
): number {
  let sum = 0;
  for (let j = 0; j < alongT.length; j++)
    sum += alongT[j] * combination(alongS, values, nodes, first + j * alongS.length);
  return sum;
}
