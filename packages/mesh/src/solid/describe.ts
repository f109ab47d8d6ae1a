import { gaussRule, memoised } from '@vcycle/core';
import {
  blockOf,
  BOUNDARY,
  cellCentre,
  cellOf,
  countCells,
  faceNodes,
  outerFaces,
  type SolidMesh,
} from './mesh';
import { qualitiesOf } from './quality';
import { type CellKind, faceLattice, KINDS, PLURALS, referenceCell } from './reference';
import { jacobianAt, shapesAt } from './shapes';
import { areaProduct, areaTimesStep, cornersAt, surfaceOf } from './surface';
import { boundsOf } from './vectors';

export interface CellQuality {
  kind: CellKind;
  /** The mean of its corners. */
  at: number[];
  /** The lower of the next two: 1 for a regular cell, and 0 for a degenerate one. */
  quality: number;
  scaledJacobian: number;
  jacobianRatio: number;
  aspectRatio: number;
}

/** What `vcycle mesh --json` prints for a solid. Volumes and areas follow curved faces. */
export interface SolidDescription extends Record<(typeof PLURALS)[CellKind], number> {
  /** Those of the file that cells use. */
  nodes: number;
  cells: number;
  order: number;
  volume: number;
  /** The least and the greatest corner of the box around its nodes. */
  bounds: number[][];
  boundaries: Record<string, { faces: number; area: number }>;
  innerSurfaces: Record<string, { faces: number; area: number }>;
  regions: Record<string, { cells: number; volume: number }>;
  /** The boundaries that each motion takes onto others, and the rows of its [R t]. */
  periodic: { from: string[]; to: string[]; faces: number; transform: number[] }[];
  /** The lowest quality first. */
  worstCells: CellQuality[];
  largestAspectRatio: number;
  notes: string[];
}

const WORST_SHOWN = 5;
/** A face that is warped by less than this fraction of its width has the area of a plane one, to rounding. */
const PLANE = 1e-8;

/** Gauss's points on a face of 3 or 4 corners, which is the bottom of a reference cell. The rule is exact for volumes. */
function faceRule(corners: number, order: number) {
  const { points, weights } = gaussRule(2 * order + (corners === 3 ? 1 : 2));
  const cell = referenceCell(corners === 3 ? 'prism' : 'hexahedron', order);
  return faceLattice(4, points.length - 1).map(([i, j]) => {
    const width = corners === 3 ? 1 - points[j] : 1;
    const shapes = shapesAt(cell, [points[i] * width, points[j], 0]);
    return {
      shapes: shapes.slice(0, 4 * faceLattice(corners, order).length),
      weight: weights[i] * weights[j] * width,
    };
  });
}

/** The faces' area, and the flux of (x − x₀) / 3 through them, which for a closed surface is the volume within. */
function faceIntegrals(mesh: SolidMesh) {
  const { points, order } = mesh;
  const ruleOf = memoised((corners: number) => faceRule(corners, order));
  const [x, j] = [3 * (order + 1) ** 2, 9].map((length) => new Float64Array(length));
  return (faces: ArrayLike<number>) => {
    const surface = surfaceOf(mesh, faces);
    const { rings } = surface;
    const [origin] = rings;
    let area = 0,
      volume = 0;
    for (let own = 0; own < faces.length; own++) {
      const size = Math.sqrt(areaProduct(surface, own, own));
      const warp = areaTimesStep(surface, own, points, rings[4 * own], rings[4 * own + 3]);
      if (order === 1 && Math.abs(warp) <= PLANE * size * Math.sqrt(size)) {
        area += size;
        volume += areaTimesStep(surface, own, points, origin, rings[4 * own]) + warp / 2;
        continue;
      }
      const nodes = faceNodes(mesh, faces[own]);
      for (let k = 0; k < nodes.length; k++)
        for (let axis = 0; axis < 3; axis++)
          x[3 * k + axis] = points[3 * nodes[k] + axis] - points[3 * origin + axis];
      for (const { shapes, weight } of ruleOf(cornersAt(surface, own))) {
        jacobianAt(shapes, x, j);
        const nx = j[3] * j[7] - j[6] * j[4],
          ny = j[6] * j[1] - j[0] * j[7],
          nz = j[0] * j[4] - j[3] * j[1];
        let flux = 0;
        for (let k = 0; k < nodes.length; k++)
          flux += shapes[4 * k] * (x[3 * k] * nx + x[3 * k + 1] * ny + x[3 * k + 2] * nz);
        area += weight * Math.sqrt(nx * nx + ny * ny + nz * nz);
        volume += weight * flux;
      }
    }
    return { area, volume: volume / 3 };
  };
}

export function volumeOfCells(mesh: SolidMesh, cells: Int32Array): number {
  const { neighbours } = mesh;
  const marks = new Uint8Array(neighbours.length / 6);
  for (const cell of cells) marks[cell] = 1;
  const skin = [];
  for (const cell of cells) {
    for (let face = 6 * cell; face < 6 * cell + 6; face++)
      if (neighbours[face] === BOUNDARY || (neighbours[face] >= 0 && !marks[cellOf(neighbours[face])]))
        skin.push(face);
  }
  return faceIntegrals(mesh)(skin).volume;
}

function worstCells(mesh: SolidMesh): CellQuality[] {
  const worst: { cell: number; quality: number }[] = [];
  for (const block of mesh.blocks) {
    const { scaledJacobians, jacobianRatios } = qualitiesOf(block, mesh.points);
    for (let k = 0; k < block.count; k++) {
      const quality = Math.min(scaledJacobians[k], jacobianRatios[k]);
      if (worst.length === WORST_SHOWN && quality >= worst[WORST_SHOWN - 1].quality) continue;
      worst.push({ cell: block.first + k, quality });
      worst.sort((a, b) => a.quality - b.quality).splice(WORST_SHOWN);
    }
  }
  return worst.map(({ cell, quality }) => {
    const block = blockOf(mesh, cell);
    const { scaledJacobians, jacobianRatios, aspectRatios } = qualitiesOf(block, mesh.points);
    const [scaledJacobian, jacobianRatio, aspectRatio] = [scaledJacobians, jacobianRatios, aspectRatios].map(
      (all) => rounded(all[cell - block.first]),
    );
    return {
      kind: block.reference.kind,
      at: cellCentre(mesh, cell),
      quality: rounded(quality),
      scaledJacobian,
      jacobianRatio,
      aspectRatio,
    };
  });
}

const rounded = (value: number) => Number(value.toPrecision(4));

export function describeSolid(mesh: SolidMesh): SolidDescription {
  const { blocks, neighbours, points } = mesh;
  const cells = countCells(blocks);
  const integrals = faceIntegrals(mesh);
  const { volume } = integrals(outerFaces(neighbours));
  const surfaces = (named: SolidMesh['boundaries']) =>
    Object.fromEntries(
      [...named].map(([name, faces]) => [name, { faces: faces.length, area: integrals(faces).area }]),
    );
  const namesOf = (faces: Int32Array) => {
    const own = new Set(faces);
    return [...mesh.boundaries].flatMap(([name, all]) => (all.some((face) => own.has(face)) ? name : []));
  };
  const [tetrahedra, hexahedra, prisms, pyramids] = KINDS.map((kind) =>
    countCells(blocks.filter(({ reference }) => reference.kind === kind)),
  );
  return {
    nodes: points.length / 3 - mesh.addedNodes,
    cells,
    tetrahedra,
    hexahedra,
    prisms,
    pyramids,
    order: mesh.order,
    volume,
    bounds: boundsOf(points),
    boundaries: surfaces(mesh.boundaries),
    innerSurfaces: surfaces(mesh.innerSurfaces),
    regions: Object.fromEntries(
      [...mesh.regions].map(([name, region]) => [
        name,
        { cells: region.length, volume: region.length === cells ? volume : volumeOfCells(mesh, region) },
      ]),
    ),
    periodic: mesh.periodic.map(({ faces, images, transform }) => ({
      from: namesOf(faces),
      to: namesOf(images),
      faces: faces.length,
      transform: [...transform],
    })),
    worstCells: worstCells(mesh),
    largestAspectRatio: rounded(
      Math.max(
        ...blocks.map((block) => qualitiesOf(block, points).aspectRatios.reduce((a, b) => Math.max(a, b))),
      ),
    ),
    notes: [...mesh.notes],
  };
}
