// Tensor grids of quadrilaterals, on boxes and on outlines whose edges follow the axes.
import { cellAt, InputError, isSolidIn, type Point, type Problem } from '@vcycle/core';
import { between, type Side } from '../geometry/sides';
import { range } from '../solid/vectors';
import type { SizeSource } from './requirements';
import { MappedCells } from './mapped-cells';
import { narrowWidth, sizeSourcesWithRegions } from './sizes';
import { distinct, type Fineness, type GradedPlace, type GridAxis, placesOn, splitPlaces } from './spacing';
import type { MeshingTask } from './task';

/** An outline whose corners lie on more lines than this, either way, gets triangles. */
const MOST_LINES = 16;
/** With regions, which are often thin, only one whose lines cut it into more blocks than this does. */
const MOST_BLOCKS = 1024;

export const tooFewCells = ({ diagnose }: Problem) =>
  new InputError(
    diagnose(
      ['solve', 'cells'],
      'are too few to follow the boundary',
      'Give more cells, or an accuracy in their place.',
    ),
  );

/** The vertices along an axis. Throws an InputError if they cannot make `count` cells. */
export function countedPlaces(
  problem: Problem,
  axis: GridAxis,
  fineness: Fineness,
  count?: number,
): number[] {
  const places = placesOn(axis, fineness, count);
  if (count && places.length !== count + 1) throw tooFewCells(problem);
  return places;
}

/** What the sides ask of one axis, given their ends in the grid's coordinates. */
export function linesOf(
  { loops, interfaces, requirements }: MeshingTask,
  endsOf: (side: Side) => readonly Point[],
  axis: number,
) {
  const sides = [...loops, ...interfaces].flat().map((side) => {
    const [from, to] = endsOf(side);
    const level = Math.abs(to[axis] - from[axis]) < Math.abs(to[1 - axis] - from[1 - axis]);
    const breaks = requirements.breaksOn(side).map((t) => between(from, to, t)[axis]);
    return { ends: [from[axis], to[axis]], level, breaks, type: requirements.typeOn(side) };
  });
  const levelsOf = (type: string) =>
    sides.flatMap((side) => (side.level && side.type === type ? side.ends[0] : []));
  const breaks = [...sides.flatMap(({ ends }) => ends), ...sides.flatMap((side) => side.breaks)];
  const open = levelsOf('outlet').filter(
    (at) => !levelsOf('wall').includes(at) && !levelsOf('inlet').includes(at),
  );
  return { breaks, walls: levelsOf('wall'), changes: breaks.filter((at) => !open.includes(at)) };
}

/** Names the edges along each side. */
export function nameSides(
  patches: MappedCells,
  { loops }: MeshingTask,
  endsOf: (side: Side) => readonly Point[],
  places: readonly number[][],
  vertexAt: (i: number, j: number) => number,
): void {
  const nearest = (list: number[], place: number) => {
    const k = cellAt(list, place);
    return place - list[k] < list[k + 1] - place ? k : k + 1;
  };
  for (const side of loops.flat()) {
    const [[i, j], [lastI, lastJ]] = endsOf(side).map((end) =>
      places.map((list, axis) => nearest(list, end[axis])),
    );
    const steps = range(Math.abs(lastI - i) + Math.abs(lastJ - j) + 1);
    patches.name(
      steps.map((k) => vertexAt(i + k * Math.sign(lastI - i), j + k * Math.sign(lastJ - j))),
      side.names,
    );
  }
}

/** Whether an outline's edges, which follow the axes, make a good grid when they are drawn right across it. */
function suitsGrid(
  { problem, interfaces, requirements, fineness }: MeshingTask,
  axes: readonly GridAxis[],
  sizeSources: readonly SizeSource[],
): boolean {
  const usual = axes[0].width / fineness.across;
  const least = (own: readonly SizeSource[]) =>
    own.reduce((size, sizeSource) => Math.min(size, sizeSource.size), usual);
  // Triangles keep small cells near a small detail, but cannot stretch along a narrow gap or a thin layer.
  const gaps = [...requirements.sizeSources, ...sizeSources.filter(({ along }) => along)];
  const sliver = 0.047 * fineness.across * least(sizeSources);
  const hasRoom = ({ from, to, breaks }: GridAxis) =>
    distinct(from, to, breaks).every((at, k, all) => k < MOST_LINES && !(at - all[k - 1] < sliver));
  /** The ends of a boundary's edges, along them. */
  const spans = (name: string) =>
    (problem.boundaries.get(name)?.curves ?? [])
      .flatMap((curve) => {
        const [x, y] = curve.tangent(0).map(Math.abs);
        return [0, 1].map((t) => curve.at(t)[x > y ? 0 : 1]);
      })
      .sort((a, b) => a - b);
  const isDivided = interfaces.length > 0;
  const rounding = isDivided ? 1e-9 * axes[0].width : 0;
  const match = (own: number[], theirs: number[]) =>
    own.length === theirs.length && own.every((at, k) => Math.abs(at - theirs[k]) <= rounding);
  const [columns, rows] = axes.map(({ from, to, breaks }) => distinct(from, to, breaks).length - 1);
  return (
    (isDivided
      ? columns * rows <= MOST_BLOCKS
      : least(sizeSources) >= 0.23 * least(gaps) && axes.every(hasRoom)) &&
    [...problem.boundaries].every(
      ([name, { condition }]) => condition.type !== 'periodic' || match(spans(name), spans(condition.with)),
    )
  );
}

/** The grid of a box, or of an outline that suits one, with any layers along whole lines across each axis. */
export function rectilinearPatches(
  task: MeshingTask,
  layers: readonly (readonly GradedPlace[])[] = [[], []],
): MappedCells | undefined {
  const { problem, loops, interfaces, requirements, fineness, cells } = task;
  const sides = [...loops, ...interfaces].flat();
  const endsOf = (side: Side) => [side.at(0), side.at(1)];
  const isAligned = (side: Side) => {
    const steps = side.tangent(0).map(Math.abs);
    return side.chords === 1 && Math.min(...steps) <= 1e-12 * Math.max(...steps);
  };
  if (!sides.every(isAligned)) return undefined;
  const width = narrowWidth(loops);
  const sizeSources = [
    ...requirements.sizeSources,
    ...(fineness.graded ? sizeSourcesWithRegions(task, loops, width) : []),
  ];
  const [low, high] = [Math.min, Math.max].map((end) =>
    [0, 1].map((axis) => end(...sides.map((side) => side.at(0)[axis]))),
  );
  const axes = [0, 1].map((axis): GridAxis => {
    const lines = linesOf(task, endsOf, axis);
    const wet = sides.flatMap((side) =>
      isSolidIn(problem, side.regions) ? [] : [endsOf(side).map((end) => end[axis])],
    );
    const jumps = cells ? [] : requirements.forceBreaks(low, high, axis);
    return {
      ...lines,
      from: Math.min(...lines.breaks),
      to: Math.max(...lines.breaks),
      breaks: [...lines.breaks, ...jumps, ...layers[axis].map(({ at }) => at)],
      width,
      isDry:
        wet.length < sides.length
          ? (place) => wet.every(([from, to]) => from < place === to < place)
          : undefined,
      changes: [...lines.changes, ...jumps, ...requirements.corners.map(({ at }) => at[axis])],
      sizeSources: sizeSources.flatMap(({ at, size, along }) =>
        !along || Math.abs(along[axis]) > 0.5 ? { at: at[axis], size } : [],
      ),
    };
  });
  const mustBeGrid = cells ?? (problem.domain.shape === 'box' && interfaces.length === 0);
  if (!mustBeGrid && !suitsGrid(task, axes, sizeSources)) return undefined;
  const [xs, ys] = axes.map((axis, k) =>
    splitPlaces(countedPlaces(problem, axis, fineness, cells?.[k]), 0, layers[k]),
  );
  const patches = new MappedCells(ys.flatMap((y) => xs.map((x) => [x, y])));
  const vertexAt = (i: number, j: number) => i + xs.length * j;
  const ends = sides.map(endsOf);
  for (const j of range(ys.length - 1)) {
    const y = (ys[j] + ys[j + 1]) / 2;
    const crossings = ends
      .flatMap(([from, to], k) =>
        from[1] < y === to[1] < y ? [] : { x: from[0], enters: to[1] < y, side: sides[k] },
      )
      .sort((a, b) => a.x - b.x);
    for (const i of range(xs.length - 1)) {
      const passed = crossings.filter(({ x }) => x < (xs[i] + xs[i + 1]) / 2);
      if (passed.length % 2 === 1)
        patches.cells.push({
          vertices: [vertexAt(i, j), vertexAt(i + 1, j), vertexAt(i + 1, j + 1), vertexAt(i, j + 1)],
          regions: passed.findLast(({ enters }) => enters)?.side.regions,
        });
    }
  }
  nameSides(patches, task, endsOf, [xs, ys], vertexAt);
  return patches;
}
