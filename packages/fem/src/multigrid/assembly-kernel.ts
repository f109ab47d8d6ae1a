// The kernel that assembles the Jacobian of a pointwise function on linear simplices, four at a time.
import { memoised, oncePerObject, type Runtime } from '@vcycle/core';
import { range } from '../arrays';
import { Compiler } from '../pointwise/compile';
import { coefficientsOf } from '../pointwise/derivative';
import {
  type Code,
  doubles,
  highHalves,
  i32,
  interleaveHigh,
  interleaveLow,
  lowHalves,
  singles,
  v128,
} from '../wasm/instructions';
import { type Body, type Call, ModuleBuilder } from '../wasm/module';
import { blockArithmetic, type LowOrderForm } from './block-arithmetic';
import { rowOf, vectorsPerNode } from './block-kernels';

/** Addresses, in one table after another for each integrand. A part of the ordering owns its rows and its separator's, and has batches of all simplices that touch those. */
export const ASSEMBLY_WORDS = [
  ...(['bounds', 'separators', 'batchStarts'] as const),
  // By batch, corner and lane; and by batch and lane.
  ...(['points', 'weights'] as const),
  ...([
    'coordinates',
    'rowOfPoint',
    'state',
    'known',
    'parameters',
    'free',
    'layout',
    'columns',
    'values',
    'workspace',
  ] as const),
] as const;
/** For each part: each corner's rows and its shape function's gradient. */
export const WORKSPACE_BYTES = 4 * 64;

function transposeFour(body: Body, vectors: Code[]): Code[] {
  const [a, b, c, d] = range(4).map((k) => vectors.at(k) ?? v128.zero);
  const [abLow, cdLow, abHigh, cdHigh] = [
    interleaveLow(a, b),
    interleaveLow(c, d),
    interleaveHigh(a, b),
    interleaveHigh(c, d),
  ].map((code) => body.vector(code));
  return [
    lowHalves(abLow, cdLow),
    highHalves(abLow, cdLow),
    lowHalves(abHigh, cdHigh),
    highHalves(abHigh, cdHigh),
  ].map((code) => body.vector(code));
}

function assemblyCode(dimensions: number, form: LowOrderForm): string {
  const module = new ModuleBuilder();
  const { fields, known = 0 } = form;
  const [corners, lanes, quads] = [range(dimensions + 1), range(4), range(vectorsPerNode(fields))];
  const nodeBytes = 16 * quads.length;
  const blockBytes = fields * nodeBytes;

  const batchAdder = (arithmetic: ReturnType<typeof blockArithmetic>) =>
    module.function((body, table, part, batch) => {
      const words = body.words(table, ASSEMBLY_WORDS);
      const workspace = body.integer(i32.item(words.workspace, part, WORKSPACE_BYTES));
      const indices = body.integer(i32.item(words.points, batch, 16 * corners.length));
      const points = corners.map((corner) =>
        lanes.map((lane) => body.integer(i32.load(indices, 16 * corner + 4 * lane))),
      );
      const rows = points.map((own) => own.map((point) => body.integer(i32.at(words.rowOfPoint, point))));
      const compiler = new Compiler(body, singles);
      // Differences are taken in doubles, so that small cells keep their digits.
      const placeOf = (point: Code, pair: number) =>
        v128.load(i32.item(words.coordinates, point, 8 * dimensions), 16 * pair);
      [arithmetic.corner, ...arithmetic.tangents].forEach((tangent, k) => {
        const edges = lanes.map((lane) => {
          const [low, high] = [0, 1].map((pair) => {
            const [from, to] = [0, k].map((corner) => placeOf(points[corner][lane], pair));
            return v128.demote(k === 0 ? to : doubles.sub(to, from));
          });
          return body.vector(dimensions === 2 ? low : lowHalves(low, high));
        });
        const components = transposeFour(body, edges);
        compiler.bind(tangent, (axis) => components[axis]);
      });
      arithmetic.nodal.forEach((values, corner) => {
        const gather = (vector: Code, count: number) =>
          range(vectorsPerNode(count))
            .flatMap((k) =>
              transposeFour(
                body,
                rows[corner].map((row) =>
                  body.vector(v128.load(i32.item(vector, row, 16 * vectorsPerNode(count)), 16 * k)),
                ),
              ),
            )
            .slice(0, count);
        const gathered = [...gather(words.state, fields), ...gather(words.known, known)];
        compiler.bind(values, (field) => gathered[field]);
      });
      compiler.bind([arithmetic.weight], () => v128.load(i32.item(words.weights, batch, 16)));
      compiler.bind(arithmetic.parameters, (k) => singles.broadcast(words.parameters, 4 * k));
      compiler.bind(arithmetic.state, (k) => compiler.value(arithmetic.stateValues[k]));
      for (const corner of corners) {
        for (const lane of lanes) body.do(i32.store(workspace, rows[corner][lane], 64 * corner + 4 * lane));
        for (const [axis, part] of arithmetic.shapeGradients[corner].entries())
          body.do(v128.store(workspace, compiler.value(part), 64 * corner + 16 * (axis + 1)));
      }
      for (const term of coefficientsOf(arithmetic.ofTrial)) compiler.value(term);
      const owned = [words.bounds, words.separators].map((bounds) => {
        const begin = body.integer(i32.at(bounds, part));
        return [begin, body.integer(i32.sub(i32.at(bounds, part, 1), begin))];
      });
      const forEachCorner = (visit: (corner: Code) => void) => {
        body.for(workspace, i32.add(workspace, 64 * corners.length), 64, visit);
      };

      forEachCorner((trial) => {
        const outer = new Compiler(body, singles, compiler);
        outer.bind(arithmetic.trial, (axis) => v128.load(trial, 16 * (axis + 1)));
        for (const term of arithmetic.ofTrial) outer.value(term);
        forEachCorner((test) => {
          const inner = new Compiler(body, singles, outer);
          const diagonal = body.vector(v128.zero);
          body.when(i32.equal(test, trial), () => {
            body.set(diagonal, singles.constant(1));
          });
          inner.bind(arithmetic.test, (axis) => v128.load(test, 16 * (axis + 1)));
          inner.bind([arithmetic.diagonal], () => diagonal);
          const vectors = arithmetic.columns.flatMap((column) =>
            quads.map((k) =>
              transposeFour(
                body,
                column.slice(4 * k, 4 * k + 4).map((entry) => inner.value(entry)),
              ),
            ),
          );
          for (const lane of lanes) {
            const [row, column] = [test, trial].map((corner) => body.integer(i32.load(corner, 4 * lane)));
            const [inPart, inSeparator] = owned.map(([begin, count]) => i32.less(i32.sub(row, begin), count));
            body.when(i32.or(inPart, inSeparator), () => {
              const layout = body.integer(i32.item(words.layout, row, 16));
              const entry = body.integer(i32.load(layout));
              // Most rows are searched in one pass, with no branch to mispredict. It may read on into the next array.
              const found = body.integer(0);
              body.doWhile(
                () => {
                  body.set(found, i32.matches(i32.item(words.columns, entry, 4), column));
                  body.increase(entry, 16);
                },
                i32.equal(found, 0),
              );
              const side = body.integer(i32.item(layout, i32.sub(1, i32.less(column, row)), 4));
              const place = i32.sub(
                i32.add(i32.load(side, 8), entry, i32.lowestBit(found)),
                16,
                i32.load(side),
              );
              const block = body.integer(i32.item(words.values, place, blockBytes));
              for (const [k, vector] of vectors.entries())
                body.do(v128.store(block, singles.add(v128.load(block, 16 * k), vector[lane]), 16 * k));
            });
          }
        });
      });
    });

  const addBatches = form.integrands.map((integrand) =>
    batchAdder(blockArithmetic(dimensions, form, integrand)),
  );

  /** Rewrites each vector of a row's blocks, from the masks of the row and of the column. */
  const rewriting = (value: (old: Code, mask: Code) => Code) =>
    module.function((body, table, row) => {
      const words = body.words(table, ASSEMBLY_WORDS);
      const own = quads.map((k) => body.vector(v128.load(i32.item(words.free, row, nodeBytes), 16 * k)));
      const { first, diagonal, last, left, pivot } = rowOf(body, words.layout, words.values, blockBytes, row);
      for (const [block, from, to] of [
        [left, first, diagonal],
        [pivot, diagonal, last],
      ]) {
        body.for(from, to, 1, (entry) => {
          const free = body.integer(i32.item(words.free, i32.at(words.columns, entry), nodeBytes));
          for (const field of range(fields)) {
            for (const k of quads) {
              const [offset, mask] = [
                field * nodeBytes + 16 * k,
                singles.mul(singles.broadcast(free, 4 * field), own[k]),
              ];
              body.do(v128.store(block, value(v128.load(block, offset), mask), offset));
            }
          }
          body.increase(block, blockBytes);
        });
      }
    });
  const [clearRow, maskRow] = [rewriting(() => v128.zero), rewriting(singles.mul)];

  module.kernel('assemble', (body, begin, end, table) => {
    const words = body.words(table, ASSEMBLY_WORDS);
    body.for(begin, end, 1, (part) => {
      function forEachRow(call: Call): void {
        for (const bounds of [words.bounds, words.separators]) {
          body.for(i32.at(bounds, part), i32.at(bounds, part, 1), 1, (row) => {
            body.do(call(table, row));
          });
        }
      }
      forEachRow(clearRow);
      addBatches.forEach((addBatch, k) => {
        const own = body.integer(i32.add(table, 4 * k * ASSEMBLY_WORDS.length));
        const starts = body.integer(i32.load(own, 4 * ASSEMBLY_WORDS.indexOf('batchStarts')));
        body.for(i32.at(starts, part), i32.at(starts, part, 1), 1, (batch) => {
          body.do(addBatch(own, part, batch));
        });
      });
      forEachRow(maskRow);
    });
  });
  return module.encode();
}

const codeFor = oncePerObject((form: LowOrderForm) =>
  memoised((dimensions: number) => assemblyCode(dimensions, form)),
);

/** `assemble` runs over the parts of the ordering. It overwrites the matrix, with zeros for the unknowns that are not free. */
export const assemblyKernel = (runtime: Runtime, dimensions: number, form: LowOrderForm) =>
  runtime.load<{ assemble: [table: Int32Array] }>(codeFor(form)(dimensions));
