// One picture of a solution, in two steps, so that a solving thread need not do the drawing.
import type { FieldName, Mesh, Solution } from '@vcycle/core';
import { markup } from './markup';
import { flowPlot } from './page/figures';
import { solidOf, solidSlices } from './page/sections';
import { middleSlices } from './page/slices';
import { PLOT_STYLE } from './page/style';
import { type FieldPlot, fieldPlot } from './plots/field-plot';
import { isCurvedSolid } from './solid/cells';

/** Plain data, which can be posted to another thread. */
export interface Preview {
  readonly mesh: Mesh;
  readonly plot: FieldPlot;
}

/** The flow, or in a volume one slice of it. With no flow, the first of `fields`. */
export function previewOf(solution: Solution, fields: readonly FieldName[]): Preview {
  const mesh = solution.mesh();
  if (mesh.axes) {
    const [slice] = middleSlices(solution, mesh.axes);
    return { mesh: slice.mesh, plot: slice.flow() };
  }
  const slice = isCurvedSolid(mesh) && solidSlices(solidOf(solution, mesh)).next().value;
  if (slice) return { mesh: slice.mesh, plot: slice.flow() };
  const first = () => ({ description: fields[0], values: solution.field(fields[0]).nodal(), signed: false });
  return { mesh, plot: flowPlot(solution, mesh, fields) ?? first() };
}

/** An SVG file, `width` pixels wide. Put into a page, its styles reach every svg element in the same tree. */
export function previewSvg({ mesh, plot }: Preview, width: number): string {
  const backing = markup`><style>${PLOT_STYLE}</style><rect width="100%" height="100%" fill="#fff"/>`;
  return fieldPlot(mesh, plot, width).source.replace(
    '>',
    ` xmlns="http://www.w3.org/2000/svg" font-family="sans-serif"${backing.source}`,
  );
}
export type { Arrow, FieldPlot, RegionOutline } from './plots/field-plot';
