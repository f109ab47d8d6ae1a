import type { Runtime } from '../runtime/runtime';
import { coreKernels, vectorsOfLength } from '../runtime/vectors';
import type { Iteration } from './roles';

export interface AndersonOptions {
  /** How many earlier steps are combined. Each costs as much memory as one state. */
  readonly depth: number;
  /**
   * What each unknown weighs in the norm that is minimised, from the arena. The default is 1,
   * which suits unknowns of moderate size: weighted steps are squared in single precision.
   */
  readonly weights?: Float32Array;
}

const BLOCK = 512;
/** A column whose new part is below this fraction of its square norm is rounding in single precision. */
const DEPENDENT = 1e-5;

/**
 * Solves the normal equations by Cholesky's method, taking columns in `order` and leaving out those that
 * depend on earlier ones.
 */
function leastSquares(
  gram: Float64Array[],
  right: Float64Array,
  order: number[],
  solution: Float64Array,
): void {
  const kept: number[] = [];
  const factor: number[][] = [];
  const forward: number[] = [];
  for (const column of order) {
    const row: number[] = [];
    let pivot = gram[column][column];
    let value = right[column];
    for (let a = 0; a < kept.length; a++) {
      let entry = gram[column][kept[a]];
      for (let b = 0; b < a; b++) entry -= row[b] * factor[a][b];
      row.push((entry /= factor[a][a]));
      pivot -= entry * entry;
      value -= entry * forward[a];
    }
    if (!(pivot > DEPENDENT * gram[column][column])) continue;
    row.push(Math.sqrt(pivot));
    kept.push(column);
    factor.push(row);
    forward.push(value / Math.sqrt(pivot));
  }
  solution.fill(0);
  for (let a = kept.length - 1; a >= 0; a--) {
    let value = forward[a];
    for (let b = a + 1; b < kept.length; b++) value -= factor[b][a] * solution[kept[b]];
    solution[kept[a]] = value / factor[a][a];
  }
}

/**
 * Anderson acceleration of the map x → g(x). With the step f = g(x) − x, and ΔF and ΔG the differences of
 * recent f and g, it finds the γ that minimises ‖f − ΔF γ‖ and continues from g(x) − ΔG γ.
 * On a linear problem this is close to GMRES. Differences shrink with the error, so they are kept in
 * single precision without limiting the accuracy.
 */
export function accelerate(runtime: Runtime, iteration: Iteration, options: AndersonOptions): Iteration {
  const { arena } = runtime;
  const { operator } = iteration;
  const { depth, weights = arena.singles(BLOCK).fill(1) } = options;
  const kernels = coreKernels(runtime);
  const vectors = vectorsOfLength(runtime, operator.size);
  // The kernels round this up to a multiple of four, into the arena's slack, which is zero and stays so.
  const length = operator.size;
  const blocks = runtime.span(Math.ceil(length / BLOCK), BLOCK / 2);
  const before = arena.doubles(length);
  const deltaF = arena.singles(blocks.count * BLOCK * depth);
  const deltaG = arena.singles(blocks.count * BLOCK * depth);
  const sums = arena.doubles(2 * blocks.count * depth);
  const gamma = arena.doubles(depth);
  const step = arena.singles(length);
  const gram = Array.from({ length: depth }, () => new Float64Array(depth));
  const products = new Float64Array(2 * depth);
  const [withNewest, withStep] = [products.subarray(0, depth), products.subarray(depth)];
  let steps = 0;

  return {
    operator,
    restart() {
      steps = 0;
      iteration.restart?.();
    },
    advance(state, rhs, residual) {
      vectors.scale(before, 1, state);
      iteration.advance(state, rhs, residual);

      const used = Math.min(steps, depth);
      const newest = (steps + depth - 1) % depth;
      kernels.recordStep(
        blocks,
        BLOCK,
        length,
        depth,
        used,
        newest,
        before,
        state,
        weights,
        options.weights ? 1 : 0,
        step,
        deltaF,
        deltaG,
        sums,
      );
      products.fill(0);
      for (let slot = 0; slot < used; slot++) {
        for (let entry = 2 * slot; entry < sums.length; entry += 2 * depth) {
          withNewest[slot] += sums[entry];
          withStep[slot] += sums[entry + 1];
        }
      }
      operator.split?.communicator.sum(products);
      for (let slot = 0; slot < used; slot++) gram[slot][newest] = gram[newest][slot] = withNewest[slot];
      const newestFirst = Array.from({ length: used }, (_, age) => (newest - age + depth) % depth);
      leastSquares(gram, withStep, newestFirst, gamma);
      kernels.extrapolate(
        blocks,
        BLOCK,
        length,
        depth,
        used,
        steps % depth,
        state,
        step,
        gamma,
        deltaF,
        deltaG,
      );
      steps++;
    },
  };
}
