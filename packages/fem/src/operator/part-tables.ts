// The tables of words that describe to the kernels one integral over one block of cells.
import type { Runtime } from '@vcycle/core';
import { range } from '../arrays';
import type { Signature } from '../pointwise/coupling';
import { doubles, singles } from '../wasm/instructions';
import { type Action, BATCH, BLOCK_WORDS, type Precision } from './cell-kernels';
import { type ReferenceIntegrand, useOf, useOfGeometry } from './integrands';
import { batchCountOf, type Restriction } from './restriction';
import {
  type Demand,
  numbersIn,
  raisingSteps,
  scheduleOf,
  stepsFor,
  storeSteps,
  transposedSteps,
} from './schedule';

/** What all parts of a form have in common. */
interface FormArrays {
  readonly restrictions: readonly Restriction[];
  readonly precision: Precision;
  readonly actions: readonly (Action | 'matrices')[];
  readonly places: Float64Array;
  readonly parameters: readonly [Float64Array, Float32Array];
}

interface FormPart {
  /** That of its block in the restrictions. */
  readonly number: number;
  readonly signature: Signature;
  readonly integrands: readonly ReferenceIntegrand[];
  /** The address of its functions of place. */
  readonly data: number;
}

export interface PartTables {
  /** The address of each action's table. */
  readonly tables: Partial<Record<Action | 'matrices', number>>;
  /** In bytes from the start of a workspace: the nodal values of a field of lower degree, and the end of all fields. */
  readonly lowerInWorkspace: number;
  readonly fieldBytes: number;
}

export function tablesOfPart(
  { arena, threads }: Runtime,
  { restrictions, precision, actions, places, parameters }: FormArrays,
  { number, signature, integrands, data }: FormPart,
): PartTables {
  const { dimensions, fields, known = 0 } = signature;
  const [own, lower] = [restrictions[0], restrictions.at(1)];
  const [block, width] = [own.blocks[number], dimensions + known];
  const [{ element }, batches] = [block, batchCountOf(block)];
  const stabilised = integrands.length > 1;
  const geometry = scheduleOf(element, stabilised, 'coordinates');
  const { steps, sums } = scheduleOf(element, stabilised, 'fields');
  const { raising, lowering, items } = lower
    ? raisingSteps(lower.blocks[number].element, element, geometry.items)
    : { raising: [], lowering: [], items: geometry.items };
  const located = geometry.sums.flatMap(({ values, derivatives }, k) =>
    useOfGeometry(integrands[k], width).map((count, n): Demand => [[values, ...derivatives][n], count]),
  );
  const fieldBytes = 16 * fields * items;
  // A cache line lies between the threads' workspaces.
  const threadBytes = 64 * Math.ceil((fieldBytes + 16 * width * geometry.items) / 64 + 1);
  const startIn = ({ firsts }: Restriction, list: Int32Array) => list.byteOffset + 4 * firsts[number];
  const common = {
    ...{ batches, fieldBytes, threadBytes },
    coordinates: places.byteOffset,
    points: startIn(own, own.points),
    nodes: startIn(own, own.nodes),
    nodeCount: element.nodes.length,
    geometry: storeSteps(arena, doubles, stepsFor(geometry.steps, located, width)),
    workspace: arena.doubles((threads * threadBytes) / 8).byteOffset,
    lowerCount: lower?.blocks[number].element.nodes.length ?? 0,
    lowerNodes: lower ? startIn(lower, lower.nodes) : 0,
    lowerInVector: 8 * (lower?.offset ?? 0),
    lowerInWorkspace: 16 * (fields * geometry.items + fields - 1),
  };
  const startsOf = ({ values, derivatives }: (typeof sums)[number]) => [
    values,
    ...range(3).map((axis) => derivatives.at(axis) ?? 0),
  ];
  const ofSums = geometry.sums.flatMap((sum, k) => {
    const coefficients = batches * BATCH * sum.weights.length * integrands[k].coefficients.length;
    return [
      sum.weights.length,
      numbersIn(arena, doubles, sum.weights),
      arena.singles((coefficients * precision.stored.bytes) / 4).byteOffset,
      k === 0 ? data : 0,
      ...startsOf(sums[k]),
      ...startsOf(sum),
    ];
  });

  function tableFor(action: Action | 'matrices'): number {
    const lanes = action === 'residual' ? doubles : action === 'matrices' ? singles : precision.applied;
    const demandsTo = (use: 'reads' | 'writes') =>
      sums.flatMap(({ values, derivatives }, k) => {
        const starts = [values, ...integrands[k].axes.map((axis) => derivatives[axis])];
        const mapping = integrands[k][action === 'matrices' ? 'jacobian' : action];
        return useOf(mapping, fields)[use].map((count, n): Demand => [starts[n], count]);
      });
    // The sources make the result whole, even where they are 0.
    const written = demandsTo('writes').with(0, [sums[0].values, fields]);
    const resultsOf = (each: Restriction) =>
      each.results.byteOffset + each.width * each.firsts[number] * lanes.bytes;
    const words = {
      ...common,
      results: resultsOf(own),
      lowerResults: lower ? resultsOf(lower) : 0,
      parameters: parameters[lanes === doubles ? 0 : 1].byteOffset,
      fraction: numbersIn(arena, lanes, [1 / element.degree]),
      forward: storeSteps(arena, lanes, [...raising, ...stepsFor(steps, demandsTo('reads'), fields)]),
      backward: storeSteps(arena, lanes, [...transposedSteps(steps, written, fields), ...lowering]),
    };
    return arena.copyOf(Int32Array.of(...BLOCK_WORDS.map((word) => words[word]), ...ofSums)).byteOffset;
  }
  const tables = Object.fromEntries(actions.map((action) => [action, tableFor(action)]));
  return { tables, fieldBytes, lowerInWorkspace: common.lowerInWorkspace };
}
