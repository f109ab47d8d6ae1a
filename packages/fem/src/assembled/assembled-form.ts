// A sum of integrals whose Jacobian is assembled. Its tables are dense, which is the quicker way at degrees 1 and 2;
// a `WeakForm` is for higher ones.
import { memoised, oncePerObject, onOneThread, type Runtime } from '@vcycle/core';
import type { BlockMatrix } from '../multigrid/block-matrix';
import type { Integral } from '../operator/weak-form';
import type { Signature } from '../pointwise/coupling';
import { type Element, FACTORS, shapesAt } from '../reference/element';
import { productRule, type Rule, ruleOn } from '../reference/quadrature';
import { type Block, cellCountOf, type Cells, type Space } from '../space/space';
import { doubles, singles } from '../wasm/instructions';
import { jacobianCode, residualCode, WORDS, workspaceBytes } from './kernels';
import { type LocalFunction, localTerms } from './local-terms';

/** It may give more or fewer equations than there are fields, and then has no Jacobian. */
export type AssembledIntegral = LocalFunction &
  Pick<Integral, 'over' | 'data'> & {
    /** By default it is exact for products of two shape functions. */
    readonly rule?: Rule;
  };

type AssembledAction = 'residual' | 'jacobian';

export interface AssembledOptions {
  readonly fields: number;
  /** Which of the two it is to give. Each is compiled, and by default only the residual is. */
  readonly residual?: boolean;
  readonly jacobian?: boolean;
  /** Both are in the arena, and are read at each call. `known` has further fields, which are given, at each node. */
  readonly parameters?: Float64Array;
  readonly known?: Float64Array;
  /** Of the arithmetic for the Jacobian. Singles are twice as fast. */
  readonly precision?: 'single' | 'double';
}

const defaultRule = oncePerObject(({ shape, degree }: Element) =>
  FACTORS[shape].map((factor) => ruleOn(factor, 2 * degree)).reduce(productRule),
);

/** All grids of a case have the same. */
const compiled = oncePerObject((_: object, local: LocalFunction) =>
  oncePerObject((element: Element) =>
    memoised((key: string) => {
      const terms = localTerms(local, element, ...(JSON.parse(key) as [Rule, Signature]));
      const code = memoised((kind: 'residual' | 'single' | 'double') =>
        kind === 'residual'
          ? residualCode(terms)
          : jacobianCode(terms, kind === 'single' ? singles : doubles),
      );
      return { terms, code };
    }),
  ),
);

/** By cell and point. */
function dataAt(
  { arena }: Runtime,
  { coordinates, dimensions }: Cells,
  block: Block,
  rule: Rule,
  data: Required<Integral>['data'],
): Float64Array {
  const values = arena.doubles(block.count * rule.points.length * data.count);
  const table = rule.points.map((point) => shapesAt(block.element, point));
  const position = new Array<number>(dimensions);
  for (let cell = 0, filled = 0; cell < block.count; cell++) {
    for (const shapes of table) {
      position.fill(0);
      for (let node = 0, at = cell * shapes.length; node < shapes.length; node++, at++)
        for (let axis = 0; axis < dimensions; axis++)
          position[axis] += shapes[node] * coordinates[dimensions * block.points[at] + axis];
      for (const value of data.at(position, block, cell)) values[filled++] = value;
    }
  }
  return values;
}

export class AssembledForm {
  /** Of each cell, by its given number, from the last residual. */
  readonly indicators: Float64Array;
  private readonly launches: Record<AssembledAction, ((arrays: Record<string, ArrayBufferView>) => void)[]> =
    {
      residual: [],
      jacobian: [],
    };

  /** The space's coordinates and nodes are in the arena, as those of an `OrderedSpace` are. */
  constructor(
    runtime: Runtime,
    space: Space,
    integrals: readonly AssembledIntegral[],
    options: AssembledOptions,
  ) {
    const { arena } = runtime;
    const { dimensions, nodeCount, coordinates, nodeOfPoint } = space;
    const { fields, parameters, known, precision = 'single', residual = true, jacobian = false } = options;
    const actions = (['residual', 'jacobian'] as const).filter((action) => ({ residual, jacobian })[action]);
    const signature = {
      dimensions,
      fields,
      known: (known?.length ?? 0) / nodeCount,
      parameters: parameters?.length ?? 0,
    };
    const parts = integrals.flatMap((integral) =>
      integral.over
        .filter(({ count }) => count > 0 && actions.length > 0)
        .map((block) => {
          const rule = integral.rule ?? defaultRule(block.element);
          const key = JSON.stringify([rule, { ...signature, data: integral.data?.count ?? 0 }]);
          // The cache outlives the grid, so it must not hold the integral's blocks.
          const local =
            'integrand' in integral
              ? { integrand: integral.integrand }
              : { simplexFunction: integral.simplexFunction };
          return {
            block,
            rule,
            data: integral.data,
            ...compiled(local.integrand ?? local.simplexFunction, local)(block.element)(key),
          };
        }),
    );
    const indicators = arena.doubles(
      parts.some(({ terms }) => terms.indicator !== 0) ? cellCountOf(space) : 0,
    );
    this.indicators = indicators;
    const inArena = (array: Int32Array) =>
      array.buffer instanceof ArrayBuffer ? arena.copyOf(array) : array;

    for (const { block, rule, data, terms, code } of parts) {
      if (terms.indicator !== 0 && !block.cells)
        throw new TypeError('Only cells of the space have indicators.');
      const span = runtime.span(runtime.threads, (2 * fields * block.points.length) / runtime.threads);
      const threads = span.shared ? span : onOneThread(1);
      const common = {
        ...{
          coordinates,
          nodeOfPoint,
          known,
          parameters,
          indicators,
          nodeCount,
          cellCount: block.count,
        },
        points: inArena(block.points),
        cells: block.cells && inArena(block.cells),
        data: data && dataAt(runtime, space, block, rule, data),
        workspace: arena.doubles((threads.count * workspaceBytes(terms)) / 8),
      };
      for (const action of actions) {
        const kind = action === 'residual' ? action : precision;
        const { run } = runtime.load<{ run: [threads: number, table: Int32Array] }>(code(kind));
        const entries = terms.tables.flat();
        const tables = kind === 'single' ? arena.singles(entries.length) : arena.doubles(entries.length);
        tables.set(entries);
        const table = arena.integers(WORDS.length);
        const fill = (words: Record<string, ArrayBufferView | number | undefined>) => {
          WORDS.forEach((word, k) => {
            const value = words[word];
            if (value !== undefined) table[k] = typeof value === 'number' ? value : value.byteOffset;
          });
        };
        fill({ ...common, tables });
        this.launches[action].push((arrays) => {
          fill(arrays);
          run(threads, threads.count, table);
        });
      }
    }
  }

  /** out −= the form at `state`. Both are in the arena. */
  subtract(state: Float64Array, out: Float64Array): void {
    for (const launch of this.launches.residual) launch({ state, out });
  }

  /** Adds the Jacobian at `state` to a matrix that has the space's pattern. */
  addJacobian(state: Float64Array, { layout, columns, values }: BlockMatrix): void {
    for (const launch of this.launches.jacobian) launch({ state, layout, columns, values });
  }
}
