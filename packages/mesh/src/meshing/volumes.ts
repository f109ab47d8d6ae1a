// The grid of a box in three dimensions, and the layers of an extrusion.
import type { Point } from '@vcycle/core';
import { dataOf, type FlowModel } from '@vcycle/core/model';
import { range } from '../solid/vectors';
import type { CellMesh } from './cell-mesh';
import { countedPlaces } from './grids';
import type { MeshRequest } from './request';
import { breakLines, crossingsOf, forceBreaks, KINK, singularEdgesOf } from './requirements';
import { faceSampler } from './periodic';
import { type GridAxis, type Fineness, splitPlaces } from './spacing';
import { boxCells } from './tensor';

/** A boundary's condition on a plane across an axis. */
interface BoundaryPlane {
  readonly at: number;
  readonly type?: string;
}

/** The vertices along one axis of a solid. `kinks` are where data are not smooth, and `borders` where names or forces change. */
function placesAlong(
  model: FlowModel,
  axis: number,
  given: Pick<GridAxis, 'from' | 'to' | 'width'> & {
    levels: BoundaryPlane[];
    borders: number[];
    kinks: number[];
  },
  fineness: Fineness,
  { cells, refinements, cornerLayers }: MeshRequest,
): number[] {
  const { problem } = model;
  const { from, to, levels, borders, kinks } = given;
  const edges = singularEdgesOf(model).flatMap(({ at, level, strength }) =>
    level[axis] ? { at: at[axis], strength } : [],
  );
  const inner = borders.filter((at) => at > from && at < to);
  const places = countedPlaces(
    problem,
    {
      ...given,
      breaks: [...borders, ...kinks],
      walls: levels.flatMap(({ at, type }) => (type === 'wall' ? at : [])),
      changes: [
        ...levels.flatMap(({ at, type }) => (type === 'outlet' ? [] : at)),
        ...inner,
        ...kinks,
        ...edges.map(({ at }) => at),
      ],
      sizeSources: crossingsOf(problem, fineness)
        .flat()
        .filter((crossing) => crossing.from[axis] !== crossing.to[axis])
        .map((crossing) => ({ at: (crossing.from[axis] + crossing.to[axis]) / 2, size: crossing.size })),
    },
    fineness,
    cells?.at(axis),
  );
  // Where a singular edge ends on a wall, the solution changes quickly along it too.
  const isEnded = singularEdgesOf(model).some(({ level }) => !level[axis]);
  const ends = levels.filter(({ type }) => isEnded && type === 'wall');
  return splitPlaces(places, refinements, [
    ...ends.map(({ at }) => ({ at, layers: Math.floor(KINK * cornerLayers) })),
    ...edges.map(({ at, strength }) => ({ at, layers: Math.round(strength * cornerLayers) })),
    ...kinks.map((at) => ({ at, layers: Math.round(KINK * cornerLayers) })),
  ]);
}

export function volumeCells(
  model: FlowModel,
  origin: Point,
  size: Point,
  fineness: Fineness,
  request: MeshRequest,
): CellMesh {
  const patches = [...model.conditions.values()].flatMap((condition) =>
    condition.patches.map((patch) => ({ ...patch, condition })),
  );
  const box = boxCells(
    range(3).map((axis) => {
      const beside = patches.filter(({ face }) => face >> 1 !== axis);
      const kinks = beside.flatMap(({ face, low, high, condition }) => {
        const other = 3 - axis - (face >> 1);
        const at = (k: number, t: number) => low[k] + t * (high[k] - low[k]);
        return breakLines(dataOf(condition), model.problem, (s, t) =>
          low.with(axis, at(axis, s)).with(other, at(other, t)),
        ).map((s) => at(axis, s));
      });
      const levels = patches
        .filter(({ face }) => face >> 1 === axis)
        .map(({ low, condition }) => ({ at: low[axis], type: condition.type }));
      const borders = [
        ...beside.flatMap(({ low, high }) => [low[axis], high[axis]]),
        ...(request.cells
          ? []
          : forceBreaks(
              model,
              origin,
              origin.map((start, k) => start + size[k]),
              axis,
            )),
      ];
      const extent = { from: origin[axis], to: origin[axis] + size[axis], width: Math.min(...size) };
      return placesAlong(model, axis, { ...extent, levels, borders, kinks }, fineness, request);
    }),
  );
  const sample = faceSampler(box);
  const sides = [...box.boundaries.values()].map((faces) =>
    Array.from(faces, (face) => ({ face, centre: sample(face)[0] })),
  );
  const boundaries = [...model.conditions].map(([name, condition]) => {
    const faces = condition.patches.flatMap(({ face: side, low, high }) =>
      sides[side]
        .filter(({ centre }) =>
          centre.every((x, axis) => axis === side >> 1 || (x > low[axis] && x < high[axis])),
        )
        .map(({ face }) => face),
    );
    return [name, Int32Array.from(faces).sort()] as const;
  });
  return { ...box, boundaries: new Map(boundaries) };
}

/** The values of z between an extrusion's layers. `width` is the narrow width of its section. */
export function levelsOf(
  model: FlowModel,
  depth: number,
  width: number,
  fineness: Fineness,
  request: MeshRequest,
): number[] {
  const { problem, conditions } = model;
  const levels = ['back', 'front'].map((name, end) => ({
    at: end * depth,
    type: conditions.get(name)?.type,
  }));
  const kinks = [...conditions].flatMap(([name, condition]) =>
    // A mesh file has a curve for each edge, and a few of them tell enough.
    (problem.boundaries.get(name)?.curves ?? [])
      .filter((_, k, { length }) => k % Math.ceil(length / 8) === 0)
      .flatMap((curve) =>
        breakLines(dataOf(condition), problem, (s, t) => [...curve.at(t), s * depth]).map((s) => s * depth),
      ),
  );
  const extent = { from: 0, to: depth, width: Math.min(width, depth) };
  return placesAlong(model, 2, { ...extent, levels, borders: [], kinks }, fineness, request);
}
