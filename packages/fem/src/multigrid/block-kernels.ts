// Kernels for sparse matrices of square blocks in single precision, for any count of fields. A node's values fill whole
// vectors of four, and a block is stored by columns of that form.
import { memoised, type Runtime } from '@vcycle/core';
import { range } from '../arrays';
import {
  type Code,
  copyBytes,
  i32,
  lowHalves,
  highHalves,
  singles,
  spreadLane,
  v128,
} from '../wasm/instructions';
import { type Body, type Call, ModuleBuilder, type Variable } from '../wasm/module';

/** What the kernels of a matrix depend on. */
export interface BlockFormat {
  /** The rows of a block, and its columns. */
  readonly fields: number;
  /** For each field, the part of the fill that ILU drops which it adds to the diagonal. That keeps weak pivots from failing. */
  readonly compensation?: readonly number[];
}

export type PatternArguments = [rowStarts: Int32Array, columns: Int32Array];
/** The factors have the matrix's pattern, with each pivot inverted. */
export type Factors = [bounds: Int32Array, layout: Int32Array, columns: Int32Array, factors: Float32Array];

/**
 * A layout has four words for each row, and for one more: its first and its diagonal entry, and the places of the blocks
 * of those two. The blocks of later entries follow them.
 */
export function rowOf(body: Body, layout: Code, blocks: Code, blockBytes: number, row: Code) {
  const words = body.integer(i32.item(layout, row, 16));
  const [first, diagonal, last] = [0, 4, 16].map((offset) => body.integer(i32.load(words, offset)));
  const [left, pivot] = [8, 12].map((offset) =>
    body.integer(i32.item(blocks, i32.load(words, offset), blockBytes)),
  );
  return { first, diagonal, last, left, pivot };
}

export type BlockArguments = {
  /** out = rhs − A x */
  residual: [
    ...PatternArguments,
    values: Float32Array,
    x: Float32Array,
    rhs: Float32Array,
    out: Float32Array,
  ];
  /** These three run over ranges of rows between `bounds`. `values` are the factors themselves, or in the order of the entries. */
  factor: [...Factors, values: Float32Array];
  forward: [...Factors, rhs: Float32Array, out: Float32Array];
  /**
   * As `factor`, for factors that are 0 and have room for all fill. Their row k is row `order[k]` of the matrix, and `rows`
   * is the inverse of that. `places` has a word for each row, so it runs on one thread.
   */
  factorFully: [
    ...Factors,
    order: Int32Array,
    rows: Int32Array,
    ...PatternArguments,
    values: Float32Array,
    places: Int32Array,
  ];
  /** Solves in place, and then overwrites `x` with the solution, or `adds` it. */
  backward: [...Factors, solution: Float32Array, adds: number, x: Float32Array];
  /** out = factors × (W x), plus `out` if it `adds`. */
  transfer: [
    ...PatternArguments,
    weights: Float32Array,
    x: Float32Array,
    factors: Float32Array,
    adds: number,
    out: Float32Array,
  ];
  /** Transposes the matrix in place. Each row swaps the blocks on and left of its diagonal with their mirror images. */
  transpose: [layout: Int32Array, columns: Int32Array, values: Float32Array];
  /** Inverts each pivot of some factors; and multiplies each block of L by the pivot above it. */
  invertPivots: [layout: Int32Array, factors: Float32Array];
  timesPivots: [layout: Int32Array, columns: Int32Array, factors: Float32Array];
  /** Multiplies each row by its value in `left`, and each column by its value in `right`. */
  scale: [
    layout: Int32Array,
    columns: Int32Array,
    values: Float32Array,
    left: Float32Array,
    right: Float32Array,
  ];
  /** Between a node's doubles and its row's singles. */
  toRows: [rows: Int32Array, x: Float64Array, factors: Float32Array, out: Float32Array];
  toNodes: [rows: Int32Array, x: Float32Array, out: Float64Array];
};

export const vectorsPerNode = (fields: number) => Math.ceil(fields / 4);

/**
 * `rewrite(row, layout, columns, values, left, right)` replaces each vector of a row's blocks. `factor` is the product of
 * the row's values in the vector `left` and the column's in `right`.
 */
export function rowRewriter(
  module: ModuleBuilder,
  fields: number,
  value: (old: Code, factor: Code) => Code,
): Call {
  const quads = range(vectorsPerNode(fields));
  const nodeBytes = 16 * quads.length;
  return module.function((body, row, layout, columns, values, left, right) => {
    const ofRow = quads.map((k) => body.vector(v128.load(i32.item(left, row, nodeBytes), 16 * k)));
    const own = rowOf(body, layout, values, fields * nodeBytes, row);
    for (const [block, from, to] of [
      [own.left, own.first, own.diagonal],
      [own.pivot, own.diagonal, own.last],
    ]) {
      body.for(from, to, 1, (entry) => {
        const ofColumn = body.integer(i32.item(right, i32.at(columns, entry), nodeBytes));
        for (const field of range(fields)) {
          for (const k of quads) {
            const offset = field * nodeBytes + 16 * k;
            const factor = singles.mul(singles.broadcast(ofColumn, 4 * field), ofRow[k]);
            body.do(v128.store(block, value(v128.load(block, offset), factor), offset));
          }
        }
        body.increase(block, fields * nodeBytes);
      });
    }
  });
}

const treeSum = (terms: Code[]): Code =>
  terms.length === 1
    ? terms[0]
    : singles.add(treeSum(terms.slice(0, terms.length >> 1)), treeSum(terms.slice(terms.length >> 1)));

function blockCode({ fields, compensation = [] }: BlockFormat): string {
  const module = new ModuleBuilder();
  const quads = range(vectorsPerNode(fields));
  const nodeBytes = 16 * quads.length;
  const blockBytes = fields * nodeBytes;
  const nodeAt = (body: Body, vector: Code, node: Code) => body.integer(i32.item(vector, node, nodeBytes));
  const loadNode = (body: Body, address: Code, offset = 0) =>
    quads.map((k) => body.vector(v128.load(address, offset + 16 * k)));
  const loadBlock = (body: Body, address: Code) =>
    range(fields).map((column) => loadNode(body, address, column * nodeBytes));
  function storeNode(body: Body, address: Code, values: Code[], offset = 0): void {
    for (const k of quads) body.do(v128.store(address, values[k], offset + 16 * k));
  }
  const inMemory = (block: Code) =>
    range(fields).map((column) => quads.map((k) => v128.load(block, column * nodeBytes + 16 * k)));
  /** A block times the values at an address. */
  function product(body: Body, block: Code[][], address: Code, offset = 0): Code[] {
    const factors = block.map((_, column) => body.vector(singles.broadcast(address, offset + 4 * column)));
    return quads.map((k) => treeSum(block.map((column, c) => singles.mul(column[k], factors[c]))));
  }
  /** Takes from `sums` the products of some entries of a row, whose blocks follow one another. */
  function subtractRow(
    body: Body,
    sums: Variable[],
    columns: Code,
    [from, to]: Code[],
    blocks: Code,
    x: Code,
  ): void {
    const block = body.integer(blocks);
    body.for(i32.item(columns, from, 4), i32.item(columns, to, 4), 4, (column) => {
      const terms = product(body, inMemory(block), nodeAt(body, x, i32.load(column)));
      for (const k of quads) body.set(sums[k], singles.sub(sums[k], terms[k]));
      body.increase(block, blockBytes);
    });
  }

  module.kernel('residual', (body, begin, end, rowStarts, columns, values, x, rhs, out) => {
    body.for(begin, end, 1, (row) => {
      const sums = loadNode(body, nodeAt(body, rhs, row));
      const entries = [0, 1].map((shift) => body.integer(i32.at(rowStarts, row, shift)));
      subtractRow(body, sums, columns, entries, i32.item(values, entries[0], blockBytes), x);
      storeNode(body, nodeAt(body, out, row), sums);
    });
  });

  /** By Gauss-Jordan on the columns, without pivoting. A fixed unknown has a zero pivot, and keeps zeros in the inverse. */
  const invert = module.function((body, block) => {
    const unit = (column: number) =>
      quads.map((k) =>
        body.vector(singles.constants(range(4).map((lane) => Number(4 * k + lane === column)))),
      );
    const columns = loadBlock(body, block).map((own, column) => [...own, ...unit(column)]);
    columns.forEach((pivotColumn, row) => {
      const entryOf = (column: Code[]) => body.vector(spreadLane(column[row >> 2], row & 3));
      const pivot = entryOf(pivotColumn);
      const inverse = body.vector(
        v128.and(singles.div(singles.constant(1), pivot), singles.unequal(pivot, v128.zero)),
      );
      for (const part of pivotColumn) body.set(part, singles.mul(part, inverse));
      for (const column of columns.filter((other) => other !== pivotColumn)) {
        const factor = entryOf(column);
        for (const [k, part] of column.entries())
          body.set(part, singles.sub(part, singles.mul(factor, pivotColumn[k])));
      }
    });
    for (const [k, column] of columns.entries())
      storeNode(body, block, column.slice(quads.length), k * nodeBytes);
  });

  /** Multiplies a block of L by the inverted pivot above it, in place, and returns it. */
  function multiplierAt(body: Body, address: Code, pivot: Code): Code[][] {
    const block = loadBlock(body, address);
    const multiplier = range(fields).map((column) =>
      product(body, block, pivot, column * nodeBytes).map((code) => body.vector(code)),
    );
    for (const [k, column] of multiplier.entries()) storeNode(body, address, column, k * nodeBytes);
    return multiplier;
  }
  function subtractProduct(body: Body, target: Code, multiplier: Code[][], source: Code): void {
    for (const offset of range(fields).map((column) => column * nodeBytes)) {
      const terms = product(body, multiplier, source, offset);
      const left = quads.map((k) => singles.sub(v128.load(target, offset + 16 * k), terms[k]));
      storeNode(body, target, left, offset);
    }
  }
  /** Adds to a pivot's diagonal a part of the size of the fill that is dropped (after Ajiz and Jennings 1984). */
  function compensate(body: Body, pivot: Code, multiplier: Code[][], source: Code): void {
    compensation.forEach((part, field) => {
      if (part === 0) return;
      const fill = product(body, multiplier, source, field * nodeBytes)[field >> 2];
      const parts = singles.constants(range(4).map((lane) => (lane === (field & 3) ? part : 0)));
      const offset = field * nodeBytes + 16 * (field >> 2);
      body.do(
        v128.store(
          pivot,
          singles.add(v128.load(pivot, offset), singles.mul(parts, singles.abs(fill))),
          offset,
        ),
      );
    });
  }
  const blockOf = (start: Code, entry: Code, from: Code) => i32.item(start, i32.sub(entry, from), blockBytes);

  const factorRow = module.function((body, row, layout, columns, factors, values) => {
    const own = rowOf(body, layout, factors, blockBytes, row);
    body.when(i32.unequal(values, factors), () => {
      for (const [to, from, until] of [
        [own.left, own.first, own.diagonal],
        [own.pivot, own.diagonal, own.last],
      ])
        body.do(copyBytes(to, i32.item(values, from, blockBytes), i32.mul(i32.sub(until, from), blockBytes)));
    });
    body.for(own.first, own.diagonal, 1, (entry) => {
      const above = rowOf(body, layout, factors, blockBytes, i32.at(columns, entry));
      const multiplier = multiplierAt(body, body.integer(blockOf(own.left, entry, own.first)), above.pivot);
      // Both rows are sorted, so one pass over each finds the columns that they have in common.
      const [mine, theirs] = [entry, above.diagonal].map((start) => body.integer(i32.add(start, 1)));
      body.while(i32.less(theirs, above.last), () => {
        const [a, b] = [mine, theirs].map((at) => body.integer(i32.at(columns, at)));
        body.when(i32.equal(mine, own.last), () => {
          body.set(a, i32.add(b, 1));
        });
        const source = () => body.integer(blockOf(above.pivot, theirs, above.diagonal));
        body.when(i32.less(b, a), () => {
          compensate(body, own.pivot, multiplier, source());
        });
        body.when(i32.equal(a, b), () => {
          const target = body.integer(blockOf(own.pivot, mine, own.diagonal));
          body.when(i32.less(mine, own.diagonal), () => {
            body.set(target, blockOf(own.left, mine, own.first));
          });
          subtractProduct(body, target, multiplier, source());
        });
        body.increase(mine, i32.sub(1, i32.less(b, a)));
        body.increase(theirs, i32.sub(1, i32.less(a, b)));
      });
    });
    body.do(invert(own.pivot));
  });

  module.kernel('factor', (body, begin, end, bounds, layout, columns, factors, values) => {
    body.for(i32.at(bounds, begin), i32.at(bounds, end), 1, (row) => {
      body.do(factorRow(row, layout, columns, factors, values));
    });
  });

  const factorRowFully = module.function(
    (body, row, layout, columns, factors, source, rows, givenStarts, givenColumns, values, places) => {
      const own = rowOf(body, layout, factors, blockBytes, row);
      for (const [start, from, until] of [
        [own.left, own.first, own.diagonal],
        [own.pivot, own.diagonal, own.last],
      ])
        body.for(from, until, 1, (entry) => {
          body.do(i32.store(i32.item(places, i32.at(columns, entry), 4), blockOf(start, entry, from)));
        });
      body.for(i32.at(givenStarts, source), i32.at(givenStarts, source, 1), 1, (entry) => {
        const target = body.integer(i32.at(places, i32.at(rows, i32.at(givenColumns, entry))));
        for (const [k, column] of inMemory(i32.item(values, entry, blockBytes)).entries())
          storeNode(body, target, column, k * nodeBytes);
      });
      body.for(own.first, own.diagonal, 1, (entry) => {
        const above = rowOf(body, layout, factors, blockBytes, i32.at(columns, entry));
        const multiplier = multiplierAt(body, body.integer(blockOf(own.left, entry, own.first)), above.pivot);
        body.for(i32.add(above.diagonal, 1), above.last, 1, (theirs) => {
          body.increase(above.pivot, blockBytes);
          subtractProduct(
            body,
            body.integer(i32.at(places, i32.at(columns, theirs))),
            multiplier,
            above.pivot,
          );
        });
      });
      body.do(invert(own.pivot));
    },
  );

  module.kernel(
    'factorFully',
    (body, begin, end, bounds, layout, columns, factors, order, rows, starts, given, values, places) => {
      body.for(i32.at(bounds, begin), i32.at(bounds, end), 1, (row) => {
        const source = i32.at(order, row);
        body.do(factorRowFully(row, layout, columns, factors, source, rows, starts, given, values, places));
      });
    },
  );

  module.kernel('forward', (body, begin, end, bounds, layout, columns, factors, rhs, out) => {
    body.for(i32.at(bounds, begin), i32.at(bounds, end), 1, (row) => {
      const { first, diagonal, left } = rowOf(body, layout, factors, blockBytes, row);
      const sums = loadNode(body, nodeAt(body, rhs, row));
      subtractRow(body, sums, columns, [first, diagonal], left, out);
      storeNode(body, nodeAt(body, out, row), sums);
    });
  });

  module.kernel('backward', (body, begin, end, bounds, layout, columns, factors, solution, adds, x) => {
    const [row, least] = [end, begin].map((part) => body.integer(i32.at(bounds, part)));
    body.while(i32.less(least, row), () => {
      body.increase(row, -1);
      const { diagonal, last, pivot } = rowOf(body, layout, factors, blockBytes, row);
      const [own, target] = [solution, x].map((vector) => nodeAt(body, vector, row));
      const sums = loadNode(body, own);
      subtractRow(body, sums, columns, [i32.add(diagonal, 1), last], i32.add(pivot, blockBytes), solution);
      storeNode(body, own, sums);
      const solved = product(body, inMemory(pivot), own).map((code) => body.vector(code));
      storeNode(body, own, solved);
      body.when(adds, () => {
        for (const k of quads) body.set(solved[k], singles.add(solved[k], v128.load(target, 16 * k)));
      });
      storeNode(body, target, solved);
    });
  });

  module.kernel('transfer', (body, begin, end, rowStarts, columns, weights, x, factors, adds, out) => {
    body.for(begin, end, 1, (row) => {
      const sums = quads.map(() => body.vector(v128.zero));
      body.for(i32.at(rowStarts, row), i32.at(rowStarts, row, 1), 1, (entry) => {
        const [weight, source] = [
          body.vector(singles.broadcast(i32.item(weights, entry, 4))),
          nodeAt(body, x, i32.at(columns, entry)),
        ];
        for (const k of quads)
          body.set(sums[k], singles.add(sums[k], singles.mul(weight, v128.load(source, 16 * k))));
      });
      const [factor, target] = [factors, out].map((vector) => nodeAt(body, vector, row));
      for (const k of quads) body.set(sums[k], singles.mul(sums[k], v128.load(factor, 16 * k)));
      body.when(adds, () => {
        for (const k of quads) body.set(sums[k], singles.add(sums[k], v128.load(target, 16 * k)));
      });
      storeNode(body, target, sums);
    });
  });

  module.kernel('transpose', (body, begin, end, layout, columns, values) => {
    function swapTransposed(own: Code, mirror: Code): void {
      const entries = range(fields).flatMap((i) => range(fields).map((j) => [i, j]));
      const read = (block: Code) =>
        entries.map(([i, j]) => body.integer(i32.load(block, j * nodeBytes + 4 * i)));
      const [a, b] = [read(own), read(mirror)];
      entries.forEach(([i, j], k) => {
        body.do(i32.store(mirror, a[k], i * nodeBytes + 4 * j));
        body.do(i32.store(own, b[k], i * nodeBytes + 4 * j));
      });
    }
    body.for(begin, end, 1, (row) => {
      const own = rowOf(body, layout, values, blockBytes, row);
      body.for(own.first, own.diagonal, 1, (entry) => {
        const above = rowOf(body, layout, values, blockBytes, i32.at(columns, entry));
        const mirror = body.integer(above.diagonal);
        body.while(i32.less(i32.at(columns, mirror), row), () => {
          body.increase(mirror, 1);
        });
        swapTransposed(
          body.integer(i32.item(own.left, i32.sub(entry, own.first), blockBytes)),
          body.integer(i32.item(above.pivot, i32.sub(mirror, above.diagonal), blockBytes)),
        );
      });
      swapTransposed(own.pivot, own.pivot);
    });
  });

  module.kernel('invertPivots', (body, begin, end, layout, factors) => {
    body.for(begin, end, 1, (row) => {
      body.do(invert(rowOf(body, layout, factors, blockBytes, row).pivot));
    });
  });

  module.kernel('timesPivots', (body, begin, end, layout, columns, factors) => {
    body.for(begin, end, 1, (row) => {
      const own = rowOf(body, layout, factors, blockBytes, row);
      body.for(own.first, own.diagonal, 1, (entry) => {
        const { pivot } = rowOf(body, layout, factors, blockBytes, i32.at(columns, entry));
        multiplierAt(body, body.integer(blockOf(own.left, entry, own.first)), pivot);
      });
    });
  });

  const scaleRow = rowRewriter(module, fields, singles.mul);
  module.kernel('scale', (body, begin, end, layout, columns, values, left, right) => {
    body.for(begin, end, 1, (row) => {
      body.do(scaleRow(row, layout, columns, values, left, right));
    });
  });

  module.kernel('toRows', (body, begin, end, rows, x, factors, out) => {
    body.for(begin, end, 1, (node) => {
      const source = body.integer(i32.item(x, node, 8 * fields));
      const [factor, target] = [factors, out].map((vector) => nodeAt(body, vector, i32.at(rows, node)));
      const values = quads.map((k) =>
        lowHalves(v128.demote(v128.load(source, 32 * k)), v128.demote(v128.load(source, 32 * k + 16))),
      );
      storeNode(
        body,
        target,
        values.map((value, k) => singles.mul(value, v128.load(factor, 16 * k))),
      );
    });
  });

  module.kernel('toNodes', (body, begin, end, rows, x, out) => {
    body.for(begin, end, 1, (node) => {
      const values = loadNode(body, nodeAt(body, x, i32.at(rows, node)));
      const target = body.integer(i32.item(out, node, 8 * fields));
      for (let field = 0; field < fields; field += 2) {
        const value = values[field >> 2];
        const pair = v128.promote(field & 2 ? highHalves(value, value) : value);
        body.do((field + 1 < fields ? v128.store : v128.storeLowHalf)(target, pair, 8 * field));
      }
    });
  });

  return module.encode();
}

const codeFor = memoised((format: string) => blockCode(JSON.parse(format) as BlockFormat));

export const blockKernels = (runtime: Runtime, { fields, compensation }: BlockFormat) =>
  runtime.load<BlockArguments>(codeFor(JSON.stringify({ fields, compensation })));
