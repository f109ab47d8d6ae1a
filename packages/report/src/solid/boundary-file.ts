// boundaries.vtu: the named faces of a solid, with the pressure, the temperature, the scalars and the stress on them.
import { type Plan, scalarsOf, type Solution } from '@vcycle/core';
import { vtkForm } from '@vcycle/mesh/lagrange';
import { type DataArray, lagrangeGrid, unstructuredGrid } from '../vtu';
import { boundariesOf, sizesOf, typeOf, wallStress } from './surface';

export function boundaryVtu(solution: Solution, { problem, fields }: Plan): Iterable<string | Uint8Array> {
  const mesh = solution.mesh();
  const boundaries = boundariesOf(mesh);
  const used = [...new Set(boundaries.flatMap(({ faces }) => faces.flatMap(({ nodes }) => nodes)))];
  const numbers = new Int32Array(mesh.points.length / 3);
  used.forEach((node, k) => (numbers[node] = k));
  const gathered = (values: Float64Array, size: number) =>
    new Float64Array(size * used.length).map(
      (_, k) => values[size * used[Math.floor(k / size)] + (k % size)],
    );

  const blocks = boundaries.flatMap(({ faces }, boundary) =>
    [3, 4].map((corners) => {
      const own = faces.filter((face) => face.corners === corners);
      return {
        form: vtkForm(corners === 3 ? 'triangle' : 'quadrilateral', mesh.curved?.degree ?? 1),
        nodes: Int32Array.from(own.flatMap(({ nodes }) => nodes.map((node) => numbers[node]))),
        labels: own.map(() => boundary + 1),
      };
    }),
  );
  const walls = boundaries.filter((boundary) => typeOf(problem, boundary) === 'wall');
  const stress = wallStress(solution, walls);
  const carried = fields.filter((name) => name === 'T' || scalarsOf(problem).some(([own]) => own === name));
  const atPoints = ['p' as const, ...carried].map((name): DataArray => [
    name,
    () => gathered(solution.field(name).nodal(), 1),
    1,
  ]);
  if (stress)
    atPoints.push(
      ['wallShear', () => sizesOf(gathered(stress, 3)), 1],
      ['wallShearStress', () => gathered(stress, 3), 3],
    );
  return unstructuredGrid(
    gathered(mesh.points, 3),
    lagrangeGrid(blocks),
    {
      FieldData: boundaries.map(({ name }, k) => [name, () => Int32Array.of(k + 1), 1]),
      PointData: atPoints,
      CellData: [['boundary', () => Int32Array.from(blocks.flatMap(({ labels }) => labels)), 1]],
    },
    3,
  );
}
