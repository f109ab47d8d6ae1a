import { gaussRule } from '@vcycle/core';

/** Lagrange's polynomials through the Gauss-Lobatto points of [0, 1]. */
export interface Basis {
  readonly degree: number;
  readonly nodes: Float64Array;
  /** The integral of each polynomial. */
  readonly weights: Float64Array;
  /** Each overwrites and returns `out`. */
  values(x: number, out?: Float64Array): Float64Array;
  slopes(x: number, out?: Float64Array): Float64Array;
  /** The same, remembered, for places that recur. The result must not be changed. */
  valuesAt(x: number): Float64Array;
  slopesAt(x: number): Float64Array;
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

const MOST_REMEMBERED = 256;

function remembered(evaluate: (x: number) => Float64Array): (x: number) => Float64Array {
  const known = new Map<number, Float64Array>();
  return (x) => {
    let found = known.get(x);
    if (found) return found;
    if (known.size === MOST_REMEMBERED) known.clear();
    known.set(x, (found = evaluate(x)));
    return found;
  };
}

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
  return {
    degree,
    nodes,
    weights,
    values,
    slopes,
    valuesAt: remembered(values),
    slopesAt: remembered(slopes),
  };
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
