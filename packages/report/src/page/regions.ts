// The outlines of a domain's regions, in the plane or on a section.
import type { Mesh } from '@vcycle/core';
import type { RegionOutline } from '../plots/field-plot';
import { unpaired } from '../solid/cut';

/** The nodes round a plane Lagrange cell, counter-clockwise, as their places among its own. */
function perimeterOf(isTriangle: boolean, degree: number): number[] {
  const place = (i: number, j: number) => i + j * (degree + 1) - (isTriangle ? (j * (j - 1)) / 2 : 0);
  const side = (at: (step: number) => number) => Array.from({ length: degree }, (_, step) => at(step));
  return [
    ...side((k) => place(k, 0)),
    ...(isTriangle
      ? side((k) => place(degree - k, k))
      : [...side((k) => place(degree, k)), ...side((k) => place(degree - k, degree))]),
    ...side((k) => place(0, degree - k)),
  ];
}

/** `pressure` is at the mesh's points. A solid is known by its having none. */
export function planeRegions({ curved, points }: Mesh, pressure: () => Float64Array): RegionOutline[] {
  if (!curved?.regions?.size) return [];
  const { degree, blocks, regions } = curved;
  const cells = blocks.flatMap(({ shape, nodes }) => {
    const size = shape === 'triangle' ? ((degree + 1) * (degree + 2)) / 2 : (degree + 1) ** 2;
    const perimeter = perimeterOf(shape === 'triangle', degree);
    return Array.from({ length: nodes.length / size }, (_, k) => ({
      perimeter,
      nodes: nodes.subarray(size * k, size * (k + 1)),
    }));
  });
  const values = pressure();
  return [...regions.values()].map((numbers) => {
    const own = Array.from(numbers, (number) => cells[number]);
    const sides = own.flatMap(({ perimeter, nodes }) =>
      perimeter.flatMap((place, k) => [nodes[place], nodes[perimeter[(k + 1) % perimeter.length]]]),
    );
    return { points, outline: unpaired(sides, points.length / 2), solid: isSolid(own, values) };
  });
}

/** Whether any of these cells has a node with no pressure. */
export const isSolid = (cells: readonly { nodes: Int32Array }[], pressure: Float64Array) =>
  cells.some(({ nodes }) => nodes.some((node) => Number.isNaN(pressure[node])));
