// A space divided by materials, and its faces by the conditions that hold on them.
import { memoised } from '@vcycle/core';
import { type BoundaryCondition, conditionForNames, constantDatum, type FlowModel } from '@vcycle/core/model';
import {
  cellCountOf,
  cornerNodesOf,
  faceBlocksOf,
  forEachCell,
  partOf,
  pointsOfFace,
  type Space,
} from '@vcycle/fem';
import type { Formulation } from '../formulation/formulation';
import { axisOffsetOf } from '../units';
import type { Patch } from './patches';

type Named = ReadonlyMap<string, Int32Array>;

export interface Partition {
  readonly space: Space;
  /** For each cell, the number of its material. */
  readonly materialOf: Int32Array;
  /** The cells of each material, of all the fluid, and of all solids if there are any. */
  readonly parts: readonly Space[];
  readonly fluid: Space;
  readonly solid: Space | undefined;
  readonly patches: readonly Patch[];
  /** The mesh's own, and under each solid region's name its surface, as faces of the fluid's cells. */
  readonly boundaries: Named;
  /** Solids may cut the fluid into bodies. For each node, the number of its body, or −1. */
  readonly bodyOf: Int32Array;
  /** For each body, whether it has no outlet, so that its pressure has no level. */
  readonly closed: readonly boolean[];
}

/** A face nearer to the axis than this lies on it. */
const ON_AXIS = 1e-10;

/** The fluid's faces that a solid's cell has too, each with that cell. */
function interfacesOf(space: Space, fluid: Space, solid: Space): Map<number, number> {
  const sides = new Uint8Array(space.nodeOfPoint.length);
  for (const [bit, { blocks }] of [fluid, solid].entries())
    for (const { points } of blocks) for (const point of points) sides[point] |= 1 << bit;
  const [ofFluid, ofSolid] = [fluid, solid].map(({ blocks }) => {
    const found = new Map<string, number>();
    forEachCell(blocks, ({ element, points, cells }, cell) => {
      const pointAt = (corner: number) =>
        points[cell * element.nodes.length + cornerNodesOf(element)[corner]];
      element.faces.forEach((ring, k) => {
        if (ring.every((corner) => sides[pointAt(corner)] === 3))
          found.set(ring.map(pointAt).sort().join(), 6 * (cells?.[cell] ?? 0) + k);
      });
    });
    return found;
  });
  return new Map(
    [...ofFluid].flatMap(([key, face]) =>
      ofSolid.has(key) ? [[face, Math.floor((ofSolid.get(key) ?? 0) / 6)]] : [],
    ),
  );
}

function bodiesOf({ blocks, nodeCount, nodeOfPoint }: Space): { bodyOf: Int32Array; count: number } {
  const parents = new Int32Array(nodeCount).fill(-1);
  function rootOf(start: number): number {
    let node = start;
    if (parents[node] < 0) parents[node] = node;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  }
  for (const { points, element } of blocks)
    for (let at = 0; at < points.length; at++) {
      const root = rootOf(nodeOfPoint[points[at - (at % element.nodes.length)]]);
      parents[rootOf(nodeOfPoint[points[at]])] = root;
    }
  const numbers = new Map<number, number>();
  const numberOf = (root: number) => numbers.get(root) ?? numbers.set(root, numbers.size).size - 1;
  return {
    bodyOf: parents.map((parent, node) => (parent < 0 ? -1 : numberOf(rootOf(node)))),
    count: numbers.size,
  };
}

const solidSurface = ({ problem }: FlowModel, name: string): BoundaryCondition => ({
  ...{ name, type: 'wall', path: ['regions', name], permeable: false, besideMovingWall: false },
  ...{ curves: [], faces: [], patches: [], openings: [] },
  velocity: Array.from({ length: problem.dimensions }, () => constantDatum(0)),
});

export function partitionOf(
  { model, materials }: Formulation,
  space: Space,
  named: Named,
  regions: Named,
): Partition {
  const materialOf = new Int32Array(cellCountOf(space));
  for (const [number, material] of materials.entries())
    for (const name of number > 0 ? material.regions : [])
      for (const cell of regions.get(name) ?? []) materialOf[cell] = number;
  const isSolid = (cell: number) => materials[materialOf[cell]].solid;
  const isPlain = materials.length === 1;
  const solid = materialOf.some((number) => materials[number].solid) ? partOf(space, isSolid) : undefined;
  const fluid = solid ? partOf(space, (cell) => !isSolid(cell)) : space;

  const names = new Map<number, string[]>();
  for (const [name, faces] of named) {
    const alone = [name];
    for (const face of faces) names.set(face, names.get(face)?.concat(name) ?? alone);
  }
  const groups = new Map<string, Omit<Patch, 'blocks'> & { faces: number[] }>();
  function addFace(face: number, condition: BoundaryCondition, kind: Patch['kind']): void {
    const material = materialOf[Math.floor(face / 6)];
    const key = `${kind} ${material} ${condition.name}`;
    if (!groups.get(key)?.faces.push(face)) groups.set(key, { condition, kind, material, faces: [face] });
  }
  const [conditionOf, offset] = [
    memoised((own: string[]) => conditionForNames(model, own)),
    axisOffsetOf(model),
  ];
  const liesOnAxis = (face: number) =>
    offset !== undefined &&
    pointsOfFace(space, face).every((point) => space.coordinates[2 * point + 1] + offset < ON_AXIS);
  for (const [face, own] of names)
    addFace(
      face,
      conditionOf(own),
      isSolid(Math.floor(face / 6)) ? 'solid' : liesOnAxis(face) ? 'axis' : 'fluid',
    );

  const [boundaries, seen] = [new Map(named), new Set<number>()];
  const interfaces = solid ? [...interfacesOf(space, fluid, solid)] : [];
  for (const name of materials.flatMap((own) => (own.solid ? own.regions : []))) {
    const [cells, condition] = [new Set(regions.get(name)), solidSurface(model, name)];
    const faces = interfaces.flatMap(([face, cell]) => (cells.has(cell) ? face : []));
    if (!boundaries.has(name)) boundaries.set(name, Int32Array.from(faces));
    for (const face of faces.filter((own) => !seen.has(own) && seen.add(own)))
      addFace(face, condition, 'interface');
  }
  const patches = [...groups.values()].map(({ faces, ...patch }) => ({
    ...patch,
    blocks: faceBlocksOf(space, faces),
  }));

  const { bodyOf, count } = solid ? bodiesOf(fluid) : { bodyOf: new Int32Array(space.nodeCount), count: 1 };
  const closed = new Array<boolean>(count).fill(true);
  for (const { points } of patches.flatMap(({ condition, blocks }) => (condition.pressure ? blocks : [])))
    for (const point of points) closed[bodyOf[space.nodeOfPoint[point]]] = false;
  const parts = materials.map((_, number) =>
    isPlain ? space : partOf(space, (cell) => materialOf[cell] === number),
  );
  return { space, materialOf, parts, fluid, solid, patches, boundaries, bodyOf, closed };
}
