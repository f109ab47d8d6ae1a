// Chooses the next grid from the errors on the last: a higher degree, cells split where that gains more, or both.
//
// How fast the polynomials' terms decay in a cell predicts what each choice gains there (Mavriplis 1994). The choice
// with the least predicted work to reach the accuracy is taken.
import { clamp, sumOf } from '@vcycle/core';
import { range } from '@vcycle/fem';
import { type CellMesh, edgesOf, type Refinement, topologyOf } from '@vcycle/mesh/meshing';
import type { Indicators } from '../../solution/estimate/indicators';

export interface Choice {
  readonly degree: number;
  readonly refinements: readonly Refinement[];
}

export interface Situation {
  readonly mesh: CellMesh;
  readonly degree: number;
  readonly degrees: readonly number[];
  readonly indicators: Indicators;
  /** For each quantity, its bar over the error that it may have. */
  readonly excess: readonly number[];
  /** Those on singular corners and edges. */
  readonly singular: Int32Array;
  /** About the work of solving a grid, in any unit; Infinity if it would not fit. */
  workOf(choice: Choice): number;
}

/** The next grid aims at this fraction of the allowed error, since the prediction is rough. */
const AIM = 0.4;
/** What it is predicted to leave of the error: never more than the first, best no more than the second, and not believably less than the third. */
const PROGRESS = { least: 0.7, brisk: 0.05, most: 0.003 };
/** By the dimensions: the work to reach an error is taken to go as the error to minus this power. */
const WORK_EXPONENT = { 2: 0.3, 3: 0.5 };
/** A quantity's error goes as the flow's to a power between 1, as at a point, and 2, as for a load. */
const POWER = 1.5;
/** What a layer of cells leaves of the error at a singular corner, and the most layers at a time. */
const LAYER = { gain: 0.25, most: { 2: 4, 3: 2 } };
/** Conformity splits further cells, so each split adds about this many times its own. */
const CLOSURE = 1.5;

interface Cell {
  readonly vertices: Int32Array;
  /** Those along which the flow is poorly resolved, as pairs of vertices. */
  readonly edges: readonly number[];
}

/** One split of a cell, or one more layer round its singular vertices. */
interface Action {
  readonly cell: number;
  readonly layer: number;
  /** The fraction of the cell's error that it removes, and the cells that it adds. */
  readonly removes: number;
  readonly adds: number;
}

function cellsOf({ blocks }: CellMesh, { roughEdges }: Indicators): Cell[] {
  return blocks.flatMap(({ shape, first, count, vertices }) => {
    const { length } = topologyOf(shape).corners;
    return range(count).map((cell) => {
      const own = vertices.subarray(cell * length, (cell + 1) * length);
      const edges = edgesOf(shape).filter((_, k) => (roughEdges[first + cell] >> k) & 1);
      return { vertices: own, edges: edges.flatMap(([a, b]) => [own[a], own[b]]) };
    });
  });
}

function actionsOn(
  { mesh: { dimensions }, indicators: { decay }, singular, degree }: Situation,
  cells: readonly Cell[],
): Action[] {
  const isSingular = new Set(singular);
  return cells.flatMap(({ vertices, edges }, cell): Action[] => {
    if (vertices.some((vertex) => isSingular.has(vertex)))
      return range(LAYER.most[dimensions]).map((k) => ({
        cell,
        layer: k + 1,
        removes: LAYER.gain ** k * (1 - LAYER.gain),
        adds: 2,
      }));
    // Terms that decay as the degree to the power −2s belong to a flow whose error goes as the cell's size to the power s.
    const smoothness = Math.log(decay[cell]) / Math.log(degree / (degree + 1)) / 2;
    const all = (vertices.length * (vertices.length > dimensions + 1 ? dimensions : dimensions + 1)) / 2;
    const directions = clamp(Math.ceil((dimensions * edges.length) / 2 / all), 1, dimensions);
    const removes = 1 - 2 ** (-POWER * clamp(smoothness, 0.7, degree));
    return [{ cell, layer: 0, removes, adds: CLOSURE * (2 ** directions - 1) }];
  });
}

/** For each singular vertex, all those of its corner or of its chain of edges. Layers that end within an edge leave poor cells. */
function singularGroups({ mesh, singular }: Situation, cells: readonly Cell[]): Map<number, number[]> {
  const groups = new Map(Array.from(singular, (vertex) => [vertex, [vertex]]));
  for (const { vertices } of mesh.dimensions === 3 ? cells : []) {
    const [first, ...others] = new Set(
      [...vertices].map((vertex) => groups.get(vertex)).filter((group) => !!group),
    );
    for (const vertex of others.flat()) {
      first.push(vertex);
      groups.set(vertex, first);
    }
  }
  return groups;
}

/** The layers come first. They cut no edge of a cell that is split, whereas splitting may put new vertices on a singular edge. */
function refinementsFor(
  actions: readonly Action[],
  cells: readonly Cell[],
  groups: ReadonlyMap<number, number[]>,
): Refinement[] {
  const none = new Int32Array();
  const layers = range(actions.reduce((most, { layer }) => Math.max(most, layer), 0)).map((k) => {
    const vertices = actions.flatMap(({ cell, layer }) => (layer > k ? [...cells[cell].vertices] : []));
    const corners = [...new Set(vertices.map((vertex) => groups.get(vertex)))].flatMap(
      (group) => group ?? [],
    );
    return { edges: none, corners: Int32Array.from(corners).sort() };
  });
  const edges = Int32Array.from(actions.flatMap(({ cell, layer }) => (layer === 0 ? cells[cell].edges : [])));
  return [...layers, ...(edges.length > 0 ? [{ edges, corners: none }] : [])];
}

/** Undefined if no choice is predicted to gain enough. */
export function adapted(situation: Situation): Choice | undefined {
  const { mesh, degree, degrees, indicators, excess } = situation;
  const cells = cellsOf(mesh, indicators);
  const [actions, groups] = [actionsOn(situation, cells), singularGroups(situation, cells)];
  // Each quantity's excess, divided among the cells.
  const parts = excess.flatMap((own, k) => {
    const errors = indicators.errors.at(k);
    const total = errors ? sumOf(errors) : 0;
    return errors && total > 0 && own > AIM ? [errors.map((error) => (own * error) / total)] : [];
  });
  const now = Math.max(...excess);
  const exponent = WORK_EXPONENT[mesh.dimensions];
  /** The next grid's work and that of the grids after it, in units of the former. */
  function remainingWork(predicted: number): number {
    if (predicted > Math.max(AIM, PROGRESS.least * now)) return Infinity;
    const left = Math.max(predicted, PROGRESS.most * now) / AIM;
    if (left <= 1) return 1;
    const slowness = Math.max(1, predicted / (PROGRESS.brisk * now));
    return 1 + Math.min(1, Math.log2(left) / 1.5) * (left * slowness) ** exponent;
  }

  const candidates = degrees.flatMap((next) => {
    const errors = parts.map((own) =>
      own.map((part, cell) => part * indicators.decay[cell] ** (POWER * (next - degree))),
    );
    const totals = errors.map((own) => sumOf(own));
    const unsplit = Math.max(...totals);
    // The quantities that are furthest from their accuracy count most.
    const gains = actions.map(
      ({ cell, removes, adds }) =>
        (sumOf(errors.map((own, k) => own[cell] * Math.min(1, (3 * totals[k]) / unsplit))) * removes) / adds,
    );
    const order = [...actions.keys()].sort((a, b) => gains[b] - gains[a]).map((k) => actions[k]);
    let [count, best] = [cells.length, { taken: 0, work: Infinity, predicted: unsplit }];
    for (const [k, { cell, removes, adds }] of order.entries()) {
      errors.forEach((own, n) => (totals[n] -= removes * own[cell]));
      const predicted = Math.max(...totals);
      const work = (count += adds) * remainingWork(predicted);
      if (work < best.work) best = { taken: k + 1, work, predicted };
    }
    return [
      { degree: next, refinements: [], predicted: unsplit },
      {
        degree: next,
        refinements: refinementsFor(order.slice(0, best.taken), cells, groups),
        predicted: best.predicted,
      },
    ];
  });
  const scored = candidates
    .filter(
      ({ predicted, ...choice }) =>
        remainingWork(predicted) < Infinity && (choice.degree > degree || choice.refinements.length > 0),
    )
    .map(({ predicted, ...choice }) => ({
      choice,
      predicted,
      work: situation.workOf(choice) * remainingWork(predicted),
    }));
  return scored
    .filter(({ work }) => work < Infinity)
    .sort((a, b) => a.work - b.work)
    .at(0)?.choice;
}
