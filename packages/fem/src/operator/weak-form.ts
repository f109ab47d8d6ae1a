// A sum of integrals over cells and boundary faces, applied without a matrix.
import { type Kernels, onOneThread, type Runtime, type Span } from '@vcycle/core';
import { range } from '../arrays';
import { femKernels, gathered, grouped } from '../indices';
import type { PointwiseFunction } from '../pointwise/form';
import { evaluatorOf } from '../reference/element';
import { tablesOf } from '../reference/tables';
import { type Block, cellCountOf, type FaceBlock, type Space, valuesOnCell } from '../space/space';
import { doubles, type Lanes, singles } from '../wasm/instructions';
import { type Action, BATCH, BLOCK_WORDS } from './cell-kernels';
import { compiledForm } from './compile-form';
import { type ReferenceIntegrand, useOf, useOfGeometry } from './integrands';
import { type Demand, numbersIn, scheduleOf, stepsFor, storeSteps, transposedSteps } from './schedule';

export interface Integral {
  /** The space's cells, a part of them, or some of its faces. */
  readonly over: readonly Block[];
  readonly integrand: PointwiseFunction;
  /**
   * For local projection stabilisation. It is given the fluctuation of the gradients, their part of the highest degree,
   * with local means of the values; and its fluxes are tested with the test functions' fluctuation. It has no data.
   */
  readonly stabilisation?: PointwiseFunction;
  /** Functions of place, which are evaluated once at the quadrature points of each cell of a block. */
  readonly data?: {
    readonly count: number;
    at(position: number[], block: Block, cell: number): readonly number[];
  };
}

export interface FormOptions {
  readonly fields: number;
  /** Further fields, which `setKnown` gives. They travel with the coordinates. */
  readonly known?: number;
  readonly parameters?: number;
  /** Those besides the residual. */
  readonly actions?: readonly Exclude<Action, 'residual'>[];
  /** Of those actions. Singles are twice as fast and half as large. */
  readonly precision?: 'single' | 'double';
}

interface Part {
  readonly block: Block;
  readonly integral: Integral;
  readonly integrands: readonly ReferenceIntegrand[];
  readonly batches: number;
  /** Where its results start, in numbers. */
  readonly firstResult: number;
}

/** By the dimensions, for `Runtime.span`. A plane solve of under some 40,000 unknowns is over before threads would help. */
const WORK_PER_VALUE: Record<number, number> = { 2: 1, 3: 4 };

type Arguments = Record<string, (number | ArrayBufferView)[]>;

export class WeakForm {
  readonly size: number;
  private readonly kernels: Kernels<Arguments>;
  private readonly stored: Lanes;
  private readonly parameters: readonly [Float64Array, Float32Array];
  private readonly launches = new Map<Action, { name: string; span: Span; table: number }[]>();
  private readonly parts: readonly Part[];
  private readonly results: Float64Array;
  private readonly incidence: readonly [starts: Int32Array, places: Int32Array];
  private readonly nodeSpan: Span;
  /** For each point, its coordinates and then the known fields. */
  private readonly places: Float64Array;

  constructor(
    private readonly runtime: Runtime,
    private readonly space: Space,
    integrals: readonly Integral[],
    private readonly options: FormOptions,
  ) {
    const { arena } = runtime;
    const { fields, known = 0, parameters = 0, precision = 'single' } = options;
    const actions: Action[] = ['residual', ...(options.actions ?? [])];
    this.size = fields * space.nodeCount;
    this.stored = precision === 'single' ? singles : doubles;
    this.parameters = [arena.doubles(parameters), arena.singles(parameters)];

    const pieces = integrals.flatMap((integral) => integral.over.map((block) => ({ block, integral })));
    const sources = pieces.map(({ block, integral: { integrand, stabilisation, data } }) => ({
      ...{ integrand, stabilisation, shape: block.element.shape },
      signature: { dimensions: space.dimensions, fields, known, parameters, data: data?.count ?? 0 },
    }));
    const { code, integrands } = compiledForm(sources, actions, this.stored);
    this.kernels = runtime.load(code);
    let resultCount = 0;
    const parts = pieces.map(({ block, integral }, k): Part => {
      const [batches, firstResult] = [Math.ceil(block.count / BATCH), resultCount];
      resultCount += batches * block.element.nodes.length * fields * BATCH;
      return { block, integral, integrands: integrands[k], batches, firstResult };
    });

    this.parts = parts;
    this.results = arena.doubles(resultCount);
    const { points, nodes, ...incidence } = arena.keepingOnly(() => this.batched(resultCount / fields));
    this.incidence = [incidence.starts, incidence.items];
    this.nodeSpan = runtime.span(space.nodeCount, 2 * fields);
    this.places = arena.doubles((space.dimensions + known) * space.nodeOfPoint.length);
    if (known === 0) this.places.set(space.coordinates);
    const coordinates = this.places.byteOffset;
    const tables = parts.map((part) => {
      const startIn = (all: Int32Array) => all.subarray(part.firstResult / fields).byteOffset;
      return this.tablesFor(part, actions, { coordinates, points: startIn(points), nodes: startIn(nodes) });
    });
    actions.forEach((action, a) => {
      const launches = parts.map(({ block }, k) => {
        const work = (WORK_PER_VALUE[space.dimensions] * fields * block.points.length) / runtime.threads;
        const span = runtime.span(runtime.threads, work);
        return { name: `${action} ${k}`, span: span.shared ? span : onOneThread(1), table: tables[k][a] };
      });
      this.launches.set(action, launches);
    });
  }

  setParameters(values: readonly number[]): void {
    for (const array of this.parameters) array.set(values);
  }

  /** From their values at each node. */
  setKnown(values: Float64Array): void {
    const { places, space, options } = this;
    const [{ dimensions, coordinates, nodeOfPoint }, { known = 0 }] = [space, options];
    for (let point = 0, to = 0; point < nodeOfPoint.length; point++) {
      for (let axis = 0; axis < dimensions; axis++) places[to++] = coordinates[dimensions * point + axis];
      for (let field = 0; field < known; field++) places[to++] = values[known * nodeOfPoint[point] + field];
    }
  }

  /**
   * out = rhs − weights × (the form at `vector`, or its derivative along `vector`, or the transpose of that). The
   * derivative is at the vector of the last residual. `out` may be `rhs`.
   */
  apply(
    action: Action,
    vector: Float64Array,
    weights: Float64Array,
    rhs: Float64Array,
    out: Float64Array,
  ): void {
    const launches = this.launches.get(action);
    if (!launches) throw new TypeError(`The form was built without the action ${action}.`);
    for (const { name, span, table } of launches) this.kernels[name](span, span.count, table, vector);
    const { count } = action === 'residual' ? doubles : this.stored;
    this.kernels[`sum ${count}`](this.nodeSpan, ...this.incidence, this.results, weights, rhs, out);
  }

  /**
   * Just after a residual: for each cell, the form's integral over it and its faces, with the function of these nodal
   * values as the test function.
   */
  testedByCell(test: Float64Array): Float64Array {
    const { results, space, options } = this;
    const { fields } = options;
    const sums = new Float64Array(cellCountOf(space));
    for (const { block, firstResult } of this.parts) {
      const size = block.element.nodes.length;
      const firstCell = cellCountOf({ blocks: space.blocks.slice(0, space.blocks.indexOf(block)) });
      const faces = 'faces' in block ? (block as FaceBlock).faces : undefined;
      for (let cell = 0; cell < block.count; cell++) {
        let [sum, at] = [0, firstResult + Math.floor(cell / BATCH) * size * fields * BATCH + (cell % BATCH)];
        for (let point = cell * size; point < (cell + 1) * size; point++) {
          const first = fields * space.nodeOfPoint[block.points[point]];
          for (let field = 0; field < fields; field++, at += BATCH) sum += results[at] * test[first + field];
        }
        sums[faces ? Math.floor(faces[cell] / 6) : (block.cells?.[cell] ?? firstCell + cell)] += sum;
      }
    }
    return sums;
  }

  /** The points and the nodes of all parts, by batch, node of the cell and lane; and for each node, where its results lie. */
  private batched(total: number) {
    const { runtime, space, parts, options } = this;
    const { arena } = runtime;
    const kernels = femKernels(runtime);
    const points = arena.integers(total);
    for (const { block, batches, firstResult } of parts) {
      const [size, own] = [block.element.nodes.length, points.subarray(firstResult / options.fields)];
      kernels.batchPoints(runtime.span(batches, size), arena.copyOf(block.points), size, block.count, own);
    }
    const isRenumbered = space.nodeOfPoint.some((node, point) => node !== point);
    const nodes = isRenumbered ? gathered(runtime, arena.copyOf(space.nodeOfPoint), points) : points;
    // The cells that fill up a short last batch do not count.
    const keys = arena.copyOf(nodes);
    for (const { block, batches, firstResult } of parts) {
      const size = block.element.nodes.length;
      const last = firstResult / options.fields + (batches - 1) * size * BATCH;
      for (let at = last; at < last + size * BATCH; at += BATCH)
        keys.fill(-1, at + block.count - (batches - 1) * BATCH, at + BATCH);
    }
    const { starts, items } = grouped(runtime, keys, space.nodeCount);
    kernels.placeResults(runtime.span(items.length, 1 / 4), items, options.fields);
    return { points, nodes, starts, items };
  }

  private dataOf({ block, batches, integral: { data } }: Part, pointCount: number): number {
    if (!data) return 0;
    const { coordinates, dimensions } = this.space;
    const evaluate = evaluatorOf(
      block.element,
      tablesOf(block.element).map(({ rule }) => rule.points),
    );
    const values = this.runtime.arena.doubles(batches * pointCount * data.count * BATCH);
    const position = range(dimensions);
    for (let slot = 0; slot < batches * BATCH; slot++) {
      const cell = Math.min(slot, block.count - 1);
      const places = evaluate(valuesOnCell(block, cell, coordinates, dimensions), dimensions);
      let at = Math.floor(slot / BATCH) * pointCount * data.count * BATCH + (slot % BATCH);
      for (let from = 0; from < places.length;) {
        for (let axis = 0; axis < dimensions; axis++) position[axis] = places[from++];
        for (const value of data.at(position, block, cell)) values[(at += BATCH) - BATCH] = value;
      }
    }
    return values.byteOffset;
  }

  /** The address of each action's table. */
  private tablesFor(
    part: Part,
    actions: readonly Action[],
    addresses: Record<'coordinates' | 'points' | 'nodes', number>,
  ): number[] {
    const { space, stored, runtime } = this;
    const { arena } = runtime;
    const { fields, known = 0 } = this.options;
    const width = space.dimensions + known;
    const { block, integrands, batches, firstResult } = part;
    const { element } = block;
    const stabilised = integrands.length > 1;
    const geometry = scheduleOf(element, stabilised, 'coordinates');
    const { steps, sums } = scheduleOf(element, stabilised, 'fields');
    const located = geometry.sums.flatMap(({ values, derivatives }, k) =>
      useOfGeometry(integrands[k], width).map((count, n): Demand => [[values, ...derivatives][n], count]),
    );
    const fieldBytes = 16 * fields * geometry.items;
    // A cache line lies between the threads' workspaces.
    const threadBytes = 64 * Math.ceil((fieldBytes + 16 * width * geometry.items) / 64 + 1);
    const common = {
      ...addresses,
      ...{ batches, fieldBytes, threadBytes },
      nodeCount: element.nodes.length,
      geometry: storeSteps(arena, doubles, stepsFor(geometry.steps, located, width)),
      workspace: arena.doubles((runtime.threads * threadBytes) / 8).byteOffset,
    };
    const perSum = geometry.sums.map(({ weights }, k) => [
      weights.length,
      numbersIn(arena, doubles, weights),
      arena.singles((batches * weights.length * integrands[k].coefficients.length * BATCH * stored.bytes) / 4)
        .byteOffset,
      k === 0 ? this.dataOf(part, weights.length) : 0,
    ]);

    return actions.map((action) => {
      const lanes = action === 'residual' ? doubles : stored;
      const demandsTo = (use: 'reads' | 'writes') =>
        sums.flatMap(({ values, derivatives }, k) => {
          const starts = [values, ...integrands[k].axes.map((axis) => derivatives[axis])];
          return useOf(integrands[k][action], fields)[use].map((count, n): Demand => [starts[n], count]);
        });
      // The sources make the result whole, even where they are 0.
      const written = demandsTo('writes').with(0, [sums[0].values, fields]);
      const words = {
        ...common,
        results: this.results.byteOffset + firstResult * lanes.bytes,
        parameters: this.parameters[lanes === doubles ? 0 : 1].byteOffset,
        fraction: numbersIn(arena, lanes, [1 / element.degree]),
        forward: storeSteps(arena, lanes, stepsFor(steps, demandsTo('reads'), fields)),
        backward: storeSteps(arena, lanes, transposedSteps(steps, written, fields)),
      };
      const startsOf = ({ values, derivatives }: (typeof sums)[number]) => [
        values,
        ...range(3).map((axis) => derivatives.at(axis) ?? 0),
      ];
      const ofSums = sums.flatMap((sum, k) => [
        ...perSum[k],
        ...startsOf(sum),
        ...startsOf(geometry.sums[k]),
      ]);
      return arena.copyOf(Int32Array.of(...BLOCK_WORDS.map((word) => words[word]), ...ofSums)).byteOffset;
    });
  }
}
