import { GMSH_TYPES } from '../formats/gmsh-types';
import { lines, quoted } from '../formats/write-gmsh';
import { cellOf, countCells, faceNodes, nodesOf, referenceFace, type SolidMesh } from './mesh';
import { cellOrder, faceOrder } from './node-orders';

/** The physical groups of each item, as their tags from `first` on. */
function groupsOf(
  named: readonly (readonly [string, Int32Array])[],
  names: readonly string[],
  first: number,
) {
  const groups = new Map<number, number[]>();
  for (const [name, items] of named) {
    const own = [first + names.indexOf(name)];
    for (const item of items) groups.set(item, groups.get(item)?.concat(own) ?? own);
  }
  return groups;
}

/** The mesh as Gmsh's version 2.2 in text, in pieces. An element in several groups stands once for each, as Gmsh has it. */
export function* solidGmshText(mesh: SolidMesh): Generator<string> {
  const { order, points, blocks, periodic } = mesh;
  const surfaces = [...mesh.boundaries, ...mesh.innerSurfaces];
  const surfaceNames = [...new Set(surfaces.map(([name]) => name))];
  const names = [...surfaceNames, ...mesh.regions.keys()];
  const faceGroups = groupsOf(surfaces, surfaceNames, 1);
  const cellGroups = groupsOf([...mesh.regions], [...mesh.regions.keys()], surfaceNames.length + 1);

  // Groups and periodic links belong to entities, so each combination of them is an entity.
  const entities = new Map<string, number>();
  const entity = (key: string) => entities.get(key) ?? entities.set(key, entities.size + 1).size;
  const sides = new Map<number, string>();
  periodic.forEach(({ faces, images }, motion) => {
    faces.forEach((face, k) => {
      const link = [motion, faceGroups.get(face), faceGroups.get(images[k])].join(' ');
      sides.set(face, `from ${link}`).set(images[k], `to ${link}`);
    });
  });
  const faceEntity = (face: number) => entity(`${sides.get(face) ?? ''} ${String(faceGroups.get(face))}`);
  let tag = 0;
  const element = (type: number, groups: number[], owner: number, nodes: number[]) =>
    groups
      .map((group) => `${++tag} ${type} 2 ${group} ${owner} ${nodes.map((node) => node + 1).join(' ')}`)
      .join('\n');

  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${names.length}\n`;
  yield* lines(names.length, (k) => `${k < surfaceNames.length ? 2 : 3} ${k + 1} ${quoted(names[k])}`);
  yield `$EndPhysicalNames\n$Nodes\n${points.length / 3}\n`;
  yield* lines(
    points.length / 3,
    (node) => `${node + 1} ${points[3 * node]} ${points[3 * node + 1]} ${points[3 * node + 2]}`,
  );
  const listed = [...surfaces, ...mesh.regions].reduce((sum, [, items]) => sum + items.length, 0);
  yield `$EndNodes\n$Elements\n${listed + countCells(blocks) - cellGroups.size}\n`;
  for (const corners of [3, 4]) {
    const faces = [...faceGroups].filter(([face]) => referenceFace(mesh, face).corners.length === corners);
    const [type, places] = [
      GMSH_TYPES[corners === 3 ? 'triangle' : 'quadrilateral'][order - 1],
      faceOrder('gmsh', corners, order),
    ];
    yield* lines(faces.length, (k) => {
      const [face, groups] = faces[k];
      const nodes = faceNodes(mesh, face);
      return element(
        type,
        groups,
        faceEntity(face),
        places.map((place) => nodes[place]),
      );
    });
  }
  for (const { reference, first, count } of blocks) {
    const [type, places] = [GMSH_TYPES[reference.kind][order - 1], cellOrder('gmsh', reference)];
    yield* lines(count, (k) => {
      const groups = cellGroups.get(first + k) ?? [0];
      return element(type, groups, entity(groups.join()), nodesOf(mesh, first + k, places));
    });
  }
  yield '$EndElements\n';

  const links = new Map<string, Map<number, number>>();
  for (const { faces, images, orientations, transform } of periodic) {
    faces.forEach((face, k) => {
      const head = `2 ${faceEntity(images[k])} ${faceEntity(face)}\nAffine ${transform.join(' ')} 0 0 0 1`;
      const pairs = links.get(head) ?? new Map<number, number>();
      const across = nodesOf(
        mesh,
        cellOf(images[k]),
        referenceFace(mesh, images[k]).nodesAcross[orientations[k]],
      );
      faceNodes(mesh, face).forEach((node, n) => pairs.set(across[n] + 1, node + 1));
      links.set(head, pairs);
    });
  }
  if (links.size === 0) return;
  yield `$Periodic\n${links.size}\n`;
  for (const [head, pairs] of links)
    yield `${head}\n${pairs.size}\n${[...pairs].map((pair) => pair.join(' ')).join('\n')}\n`;
  yield '$EndPeriodic\n';
}
