// A solid mesh in the forms that viewers take.
import { NumberList } from '../draft';
import { cellCoordinates, cellOf, faceNodes, nodesOf, referenceFace, type SolidMesh } from './mesh';
import { cellOrder, faceOrder, VTK_TYPES } from './node-orders';
import { qualitiesOf } from './quality';
import { referenceCell } from './reference';
import { positionAt, shapesAt } from './shapes';
import { pointAt, range } from './vectors';

/**
 * The cells as VTK has them, and then the faces of each boundary and inner surface. `boundary` and `region` count
 * the names from 1, and are 0 elsewhere; a cell in several regions gets the smallest. VTK has no Lagrange pyramid,
 * so a curved one is a hexahedron whose top is one point, which has the same shape.
 */
export function vtkCells(mesh: SolidMesh) {
  const { order } = mesh;
  const [nodes, ends, types, quality, boundary, added] = range(6).map(() => new NumberList());
  function add(own: readonly number[], kind: keyof typeof VTK_TYPES, surface: number, value: number): void {
    for (const node of own) nodes.push(node);
    ends.push(nodes.length);
    types.push(VTK_TYPES[kind][order > 1 ? 1 : 0]);
    boundary.push(surface);
    quality.push(value);
  }
  for (const block of mesh.blocks) {
    const { reference, first, count } = block;
    const { scaledJacobians, jacobianRatios } = qualitiesOf(block, mesh.points);
    const cube = referenceCell('hexahedron', order);
    const collapsed =
      reference.kind === 'pyramid' && order > 1
        ? cellOrder('vtk', cube).map((node) => {
            const [u, v, w] = cube.lattice[node].map((step) => step / order);
            return shapesAt(reference, [u * (1 - w), v * (1 - w), w]);
          })
        : undefined;
    // VTK's linear wedge is left-handed, unlike its Lagrange wedge.
    const places =
      reference.kind === 'prism' && order === 1 ? [0, 2, 1, 3, 5, 4] : cellOrder('vtk', reference);
    for (let cell = first; cell < first + count; cell++) {
      const own = collapsed?.map((shapes) => {
        for (const x of positionAt(shapes, cellCoordinates(mesh, cell))) added.push(x);
        return (mesh.points.length + added.length) / 3 - 1;
      });
      add(
        own ?? nodesOf(mesh, cell, places),
        reference.kind,
        0,
        Math.min(scaledJacobians[cell - first], jacobianRatios[cell - first]),
      );
    }
  }
  const orders = [3, 4].map((corners) => faceOrder('vtk', corners, order));
  [...mesh.boundaries.values(), ...mesh.innerSurfaces.values()].forEach((faces, surface) => {
    for (const face of faces) {
      const [own, corners] = [
        faceNodes(mesh, face),
        referenceFace(mesh, face).corners.length === 3 ? 3 : 4,
      ] as const;
      add(
        orders[corners - 3].map((place) => own[place]),
        corners,
        surface + 1,
        quality.values[cellOf(face)],
      );
    }
  });
  const region = new Int32Array(types.length);
  const regions = [...mesh.regions.values()];
  for (const cells of regions.toSorted((a, b) => b.length - a.length)) {
    const number = regions.indexOf(cells) + 1;
    for (const cell of cells) region[cell] = number;
  }
  const points = new Float64Array(mesh.points.length + added.length);
  points.set(mesh.points);
  points.set(added.values, mesh.points.length);
  return {
    points,
    cells: {
      connectivity: new Int32Array(nodes.values),
      offsets: new Int32Array(ends.values),
      types: new Uint8Array(types.values),
    },
    boundary: new Int32Array(boundary.values),
    region,
    quality: quality.values,
  };
}

/** The nodes round the rim of each face of each boundary and inner surface, counter-clockwise as seen from outside. */
export function faceOutlines(mesh: SolidMesh): { name: string; inner: boolean; outlines: number[][][] }[] {
  const rims = [3, 4].map((corners) => {
    const places = faceOrder('gmsh', corners, mesh.order);
    const between = mesh.order - 1;
    return range(corners).flatMap((k) => [
      places[k],
      ...places.slice(corners + k * between, corners + (k + 1) * between),
    ]);
  });
  const outline = (face: number) => {
    const nodes = faceNodes(mesh, face);
    return rims[referenceFace(mesh, face).corners.length - 3].map((place) =>
      pointAt(mesh.points, nodes[place]),
    );
  };
  return [mesh.boundaries, mesh.innerSurfaces].flatMap((named, inner) =>
    [...named].map(([name, faces]) => ({ name, inner: inner > 0, outlines: Array.from(faces, outline) })),
  );
}
