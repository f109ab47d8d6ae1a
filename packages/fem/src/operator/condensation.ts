// Applies Cᵀ A C for a form A on a space with hanging nodes, which C interpolates from their parents.
import type { Runtime, Span } from '@vcycle/core';
import { femKernels, grouped } from '../indices';
import type { HangingNodes } from '../space/hanging';

export class Condensation {
  readonly count: number;
  readonly span: Span;
  /** The arguments with which a sum kernel writes the cells' sums at the hanging nodes, negated, for `condense`. */
  readonly sums: readonly [weights: Float64Array, rhs: Float64Array, out: Float64Array];
  private readonly rows;
  private readonly columns;

  constructor(
    private readonly runtime: Runtime,
    private readonly hanging: HangingNodes,
    private readonly nodeCount: number,
    private readonly fields: number,
  ) {
    const { arena } = runtime;
    const count = (this.count = hanging.size);
    this.span = runtime.span(count, 2 * fields);
    const rows = [...hanging.values()];
    const starts = arena.integers(count + 1);
    for (let k = 0; k < count; k++) starts[k + 1] = starts[k] + rows[k].parents.length;
    const [parents, weights] = [arena.integers(starts[count]), arena.doubles(starts[count])];
    const rowOfEntry = new Int32Array(parents.length);
    rows.forEach((row, k) => {
      parents.set(row.parents, starts[k]);
      weights.set(row.weights, starts[k]);
      rowOfEntry.fill(k, starts[k], starts[k + 1]);
    });
    this.rows = [arena.copyOf(Int32Array.from(hanging.keys())), starts, parents, weights] as const;
    this.columns = arena.keepingOnly(() => {
      const { starts: all, items } = grouped(runtime, parents, nodeCount);
      const nodes = new Int32Array(nodeCount)
        .map((_, node) => node)
        .filter((node) => all[node + 1] > all[node]);
      return [
        arena.copyOf(nodes),
        arena.copyOf(new Int32Array(nodes.length + 1).map((_, k) => all[nodes.at(k) ?? nodeCount])),
        arena.copyOf(items.map((entry) => rowOfEntry[entry])),
        arena.copyOf(new Float64Array(items.length).map((_, k) => weights[items[k]])),
      ] as const;
    });
    const vector = () => arena.doubles(fields * count);
    this.sums = [vector().fill(1), vector(), vector()];
  }

  /** For each node, the number under which its cells' results are summed. Those of hanging nodes follow all the nodes'. */
  keys(): Int32Array {
    const keys = new Int32Array(this.nodeCount).map((_, node) => node);
    for (const [k, node] of [...this.hanging.keys()].entries()) keys[node] = this.nodeCount + k;
    return keys;
  }

  /** vector ← C vector */
  interpolate(vector: Float64Array): void {
    const { runtime, rows, fields } = this;
    const span = runtime.span(this.count, (fields * rows[2].length) / this.count);
    femKernels(runtime).interpolateHanging(span, ...rows, fields, vector);
  }

  /** out += factors × Cᵀ (the sums) */
  condense(factors: Float64Array, out: Float64Array): void {
    const { runtime, columns, fields } = this;
    const span = runtime.span(columns[0].length, (fields * columns[2].length) / columns[0].length);
    femKernels(runtime).condenseHanging(span, ...columns, fields, this.sums[2], factors, out);
  }
}
