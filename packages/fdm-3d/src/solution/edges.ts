import { cellAt, type Singularity } from '@vcycle/core';
import { singularEdges } from '@vcycle/core/model';
import type { VolumeFlow } from '../discretisation/flow';
import type { CellLayout } from '../discretisation/layout';
import { widthOf } from '../discretisation/line';

/** Values are not trusted within this many cells of a jump. */
const CELLS_NEAR_SINGULARITY = 2;

export const singularitiesOn = ({ lines }: CellLayout, { model, frame }: VolumeFlow): Singularity[] =>
  singularEdges(model).map((edge) => {
    const [from, to] = [frame.point(edge.at), frame.point(edge.to)];
    const widths = lines.map((line, axis) =>
      from[axis] === to[axis] ? widthOf(line, cellAt(line.faces, from[axis]) + 1) : 0,
    );
    return { ...edge, radius: CELLS_NEAR_SINGULARITY * frame.length * Math.max(...widths) };
  });
