import { cellAt, type Singularity } from '@vcycle/core';
import { singularEdges } from '@vcycle/core/model';
import type { Flow } from '../discretisation/flow';
import type { Layout } from '../discretisation/layout';
import { widthOf } from '../discretisation/line';

/** Values are not trusted within this many cells of a jump. */
const CELLS_IN_DOUBT = 2;

export const singularitiesOn = ({ lines }: Layout, { model, frame }: Flow): Singularity[] =>
  singularEdges(model).map((edge) => {
    const [from, to] = [frame.point(edge.at), frame.point(edge.to)];
    const widths = lines.map((line, axis) =>
      from[axis] === to[axis] ? widthOf(line, cellAt(line.faces, from[axis]) + 1) : 0,
    );
    return { ...edge, radius: CELLS_IN_DOUBT * frame.length * Math.max(...widths) };
  });
