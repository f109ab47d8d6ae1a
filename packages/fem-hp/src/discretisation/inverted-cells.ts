// The elements are isoparametric, so a sound curved cell may fold over when it is drawn through the nodes of a low degree.
import { briefPoint, InputError } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import {
  type Block,
  forEachRun,
  geometryAt,
  pointsOfCell,
  quadratureOn,
  range,
  type Space,
} from '@vcycle/fem';
import type { HpGrid } from './grids/grid';
import { inCase } from './units';

/** A node is where an affine map has it, within this fraction of the cell's thickness. */
const AFFINE = 1e-4;

/** Whether a cell is a right-handed affine image of the reference cell, as most are. That is far quicker to tell. */
function affineTest(
  { coordinates, dimensions }: Space,
  { element, points }: Block,
): (cell: number) => boolean {
  const places = Float64Array.from(element.nodes.flat());
  const size = element.nodes.length;
  const ends = range(dimensions).map((axis) =>
    element.nodeAt(range(dimensions).map((k) => (k === axis ? element.degree : 0))),
  );
  // The edges from the first node, by rows of three. A plane cell has the unit vector along z as its third.
  const e = Float64Array.of(0, 0, 0, 0, 0, 0, 0, 0, 1);
  return (cell) => {
    const origin = dimensions * points[cell * size];
    let longest = 0;
    for (let edge = 0; edge < dimensions; edge++) {
      for (let axis = 0; axis < dimensions; axis++) {
        e[3 * edge + axis] =
          coordinates[dimensions * points[cell * size + ends[edge]] + axis] - coordinates[origin + axis];
        longest = Math.max(longest, Math.abs(e[3 * edge + axis]));
      }
    }
    const volume =
      e[0] * (e[4] * e[8] - e[5] * e[7]) -
      e[1] * (e[3] * e[8] - e[5] * e[6]) +
      e[2] * (e[3] * e[7] - e[4] * e[6]);
    const slack = (AFFINE * volume) / (dimensions === 3 ? longest * longest : longest);
    for (let node = 1; node < size; node++) {
      for (let axis = 0; axis < dimensions; axis++) {
        let gap = coordinates[dimensions * points[cell * size + node] + axis] - coordinates[origin + axis];
        for (let edge = 0; edge < dimensions; edge++)
          gap -= places[dimensions * node + edge] * e[3 * edge + axis];
        if (!(Math.abs(gap) < slack)) return false;
      }
    }
    return true;
  };
}

/** The first point of the block's first inverted cell, if it has one. */
function invertedIn(space: Space, block: Block): number | undefined {
  const { element } = block;
  const [isAffine, rule] = [affineTest(space, block), quadratureOn(element)];
  const others = range(block.count).filter((cell) => !isAffine(cell));
  const curved = {
    element,
    count: others.length,
    points: new Int32Array(others.length * element.nodes.length),
  };
  for (const [k, cell] of others.entries())
    curved.points.set(pointsOfCell(block, cell), k * element.nodes.length);
  let found: number | undefined;
  forEachRun(curved, (first, count) => {
    const at = geometryAt(space, curved, first, rule, count).weights.findIndex((weight) => !(weight > 0));
    if (at >= 0) found ??= pointsOfCell(curved, first + Math.floor(at / rule.count))[0];
  });
  return found;
}

/** Whether a grid must be passed over for that. If it is the one that the case asks for, this throws an InputError. */
export function hasInvertedCell(model: FlowModel, grid: HpGrid, space: Space): boolean {
  if (!space.hanging && space.degree >= (grid.cells().mesh.order ?? Infinity)) return false;
  for (const block of space.blocks) {
    const point = invertedIn(space, block);
    if (point === undefined) continue;
    if (!grid.last) return true;
    const place = briefPoint(inCase(model, space.coordinates, point));
    throw new InputError(
      model.problem.diagnose(
        ['domain'],
        `the curved ${block.element.shape} at ${place} is inverted when its shape is taken to degree ${space.degree}`,
        'Raise solve.options.degree, or use smaller cells there.',
      ),
    );
  }
  return false;
}
