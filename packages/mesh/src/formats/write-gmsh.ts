import { sidesOf } from '../high-order';
import { cellCount, nodesOfCell, type PlaneMesh, UNNAMED } from '../mesh';
import { ELEMENT_TYPES, GMSH_TYPES } from './gmsh-types';

const LINES_AT_A_TIME = 10_000;

/** The format has no way to escape a quote or a line break. */
export const quoted = (name: string) => `"${name.replaceAll('"', "'").replace(/[\r\n]/g, ' ')}"`;

export function* lines(count: number, line: (k: number) => string): Generator<string> {
  for (let first = 0; first < count; first += LINES_AT_A_TIME) {
    yield Array.from(
      { length: Math.min(LINES_AT_A_TIME, count - first) },
      (_, k) => `${line(first + k)}\n`,
    ).join('');
  }
}

/** The mesh as Gmsh's version 2.2 in text, which most programs read, in pieces. */
export function* gmshText(mesh: PlaneMesh): Generator<string> {
  const { cellStarts, corners, ends, curved, highOrder } = mesh;
  const { points } = highOrder ?? mesh;
  const sideOf = highOrder
    ? sidesOf(mesh, highOrder)
    : (edge: number) => [corners[edge], curved?.middles[edge] ?? -1, ends[edge]].filter((node) => node >= 0);
  const groups = [...mesh.boundaries, ...(mesh.innerCurves ?? [])];
  const names = [...new Set(groups.map(([name]) => name))];
  const edges = groups.flatMap(([name, list]) => {
    const group = names.indexOf(name) + 1;
    return Array.from(list, (edge) => ({ edge, group }));
  });
  // A cell is listed once for each of its groups, and Gmsh keeps only cells that have one.
  const regions = [...(mesh.regions ?? [])];
  const grouped = new Set(regions.flatMap(([, cells]) => [...cells]));
  const rest = Int32Array.from({ length: cellCount(mesh) }, (_, cell) => cell).filter(
    (cell) => !grouped.has(cell),
  );
  if (rest.length > 0) regions.push([mesh.regions?.has('domain') ? UNNAMED : 'domain', rest]);
  const cells = regions
    .flatMap(([, own], k) => Array.from(own, (cell) => ({ cell, group: names.length + 1 + k })))
    .sort((a, b) => a.cell - b.cell);
  const element = (tag: number, type: number, group: number, nodes: readonly number[]) =>
    [tag, type, 2, group, group, ...nodes.map((node) => node + 1)].join(' ');

  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${names.length + regions.length}\n`;
  yield* lines(names.length, (k) => `1 ${k + 1} ${quoted(names[k])}`);
  yield* lines(regions.length, (k) => `2 ${names.length + 1 + k} ${quoted(regions[k][0])}`);
  yield `$EndPhysicalNames\n$Nodes\n${points.length / 2}\n`;
  yield* lines(points.length / 2, (node) => `${node + 1} ${points[2 * node]} ${points[2 * node + 1]} 0`);
  yield `$EndNodes\n$Elements\n${edges.length + cells.length}\n`;
  yield* lines(edges.length, (k) => {
    const { edge, group } = edges[k];
    const [start, ...rest] = sideOf(edge);
    return element(k + 1, GMSH_TYPES.line[rest.length - 1], group, [start, ...rest.splice(-1), ...rest]);
  });
  yield* lines(cells.length, (k) => {
    const { cell, group } = cells[k];
    const nodes = highOrder?.cells[cell] ?? nodesOfCell(mesh, cell);
    const types = GMSH_TYPES[cellStarts[cell + 1] - cellStarts[cell] === 3 ? 'triangle' : 'quadrilateral'];
    // Sixteen nodes are a complete quadrilateral of order 3, or a serendipity one of order 4.
    const [type] = types
      .slice(highOrder ? highOrder.order - 1 : 0)
      .filter((own) => ELEMENT_TYPES.get(own)?.size === nodes.length);
    return element(edges.length + k + 1, type, group, nodes);
  });
  yield '$EndElements\n';
}
