// A random mesh for a flow with regions: a file of any cells, or a generated one.
import { writeFileSync } from 'node:fs';
import type { Case } from 'vcycle';
import type { Flow } from '../hp-bars/flow';
import { gmshText } from '../hp-bars/gmsh';
import { FLAWS, PLANE_CELLS, planeMesh, SOLID_CELLS, solidMesh } from '../hp-bars/meshes';
import type { Point } from '../hp-bars/region';
import type { Draws } from '../random-flows';

export interface Meshing {
  /** The kind of its cells, or `generated`. */
  readonly mesh: string;
  readonly flaw?: string;
  readonly domain: Case['domain'];
  readonly grid: Case['solve'];
}

/** About `across` cells span the width. Half of the files are in thousandths of the case's unit of length. */
export function drawMesh(
  draws: Draws,
  { region, depth }: Pick<Flow, 'region' | 'depth'>,
  file: string,
  across: number,
  layers = 2,
): Meshing {
  const { domain, order } = region;
  if (domain && (!order || draws.between(0, 1) < 0.4)) {
    const cells = [across + 2, across + 2, ...(depth ? [layers] : [])].map(Math.round);
    const isCounted = domain.shape === 'box' && order && !(depth && domain.regions);
    return {
      mesh: 'generated',
      domain: { ...domain, ...(depth && { extrude: depth }) },
      grid: isCounted ? { cells } : { refine: 0 },
    };
  }
  const [flaw, scale] = [draws.oneOf(FLAWS), draws.oneOf([1, 1e-3])];
  const mesh = depth ? draws.oneOf(['tetrahedra', ...SOLID_CELLS] as const) : draws.oneOf(PLANE_CELLS);
  const cells = depth
    ? solidMesh(draws, region, mesh, flaw, [across, layers])
    : planeMesh(draws, region, mesh, flaw, across);
  const place = (at: Point) => region.place(at).map((part) => part / scale);
  writeFileSync(file, gmshText({ ...region, place }, cells, depth && depth / scale));
  return { mesh, flaw, domain: { shape: 'mesh', file, scale }, grid: { refine: 0 } };
}
