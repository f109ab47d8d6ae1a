import { cellCount, nodesOfCell, type PlaneMesh } from '../mesh';

const TYPE_OF_SIZE: Record<number, number> = { 3: 2, 4: 3, 6: 9, 8: 16, 9: 10 };
const LINES_AT_A_TIME = 10_000;

function* lines(count: number, line: (k: number) => string): Generator<string> {
  for (let first = 0; first < count; first += LINES_AT_A_TIME) {
    yield Array.from(
      { length: Math.min(LINES_AT_A_TIME, count - first) },
      (_, k) => `${line(first + k)}\n`,
    ).join('');
  }
}

/** The mesh as Gmsh's version 2.2 in text, which most programs read, in pieces. */
export function* gmshText(mesh: PlaneMesh): Generator<string> {
  const { points, corners, ends, curved } = mesh;
  const groups = [...mesh.boundaries, ...(mesh.innerCurves ?? [])];
  const names = [...new Set(groups.map(([name]) => name))];
  const edges = groups.flatMap(([name, list]) => {
    const group = names.indexOf(name) + 1;
    return Array.from(list, (edge) => ({ edge, group }));
  });
  const element = (tag: number, type: number, group: number, nodes: number[]) =>
    [tag, type, 2, group, group, ...nodes.map((node) => node + 1)].join(' ');

  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${names.length + 1}\n`;
  // The format has no way to escape a quote or a line break.
  yield* lines(names.length, (k) => `1 ${k + 1} "${names[k].replaceAll('"', "'").replace(/[\r\n]/g, ' ')}"`);
  yield `2 ${names.length + 1} "domain"\n$EndPhysicalNames\n$Nodes\n${points.length / 2}\n`;
  yield* lines(points.length / 2, (node) => `${node + 1} ${points[2 * node]} ${points[2 * node + 1]} 0`);
  yield `$EndNodes\n$Elements\n${edges.length + cellCount(mesh)}\n`;
  yield* lines(edges.length, (k) => {
    const { edge, group } = edges[k];
    const nodes = [corners[edge], ends[edge], curved?.middles[edge] ?? -1].filter((node) => node >= 0);
    return element(k + 1, nodes.length === 2 ? 1 : 8, group, nodes);
  });
  yield* lines(cellCount(mesh), (cell) => {
    const nodes = nodesOfCell(mesh, cell);
    return element(edges.length + cell + 1, TYPE_OF_SIZE[nodes.length], names.length + 1, nodes);
  });
  yield '$EndElements\n';
}
