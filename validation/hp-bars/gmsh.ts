// Writes a region's cells in Gmsh's format 2.2.
import { type Cell, liesOn } from './meshes';
import { centroid, type Point, type Region } from './region';

/** Gmsh's types of order 1 and 2; the corners between which each further node of order 2 lies; and those of each face. */
type Layout = readonly [linear: number, quadratic: number, nodes: string, faces: string];

/** By the dimensions, and then by the count of corners. */
const LAYOUTS: Record<number, Record<number, Layout>> = {
  1: { 2: [1, 8, '01', ''] },
  2: { 3: [2, 9, '01 12 20', '01 12 20'], 4: [3, 10, '01 12 23 30 0123', '01 12 23 30'] },
  3: {
    4: [4, 11, '01 12 20 30 32 31', '021 013 032 312'],
    5: [7, 14, '01 03 04 12 14 23 24 34 0321', '014 304 124 234 0321'],
    6: [6, 13, '01 02 03 12 14 25 34 35 45 0143 0352 1254', '021 345 0143 0352 1254'],
    8: [
      5,
      12,
      '01 03 04 12 15 23 26 37 45 47 56 67 0321 0154 0473 1265 2376 4567 01234567',
      '0321 0154 0473 1265 2376 4567',
    ],
  },
};

const picked = (cell: Cell, words: string) =>
  words.split(' ').map((word) => Array.from(word, (digit) => cell[Number(digit)]));

/** With `depth` the cells are solid, and their ends are named `back` and `front`, or in the zone `solid` `solid_back` and `solid_front`. */
export function gmshText(region: Region, cells: readonly Cell[], depth?: number): string {
  const { order = 1, period = Infinity, sides, place, zones = {} } = region;
  const dimensions = depth ? 3 : 2;
  const nodes = new Map<string, { number: number; at: Point }>();
  function numberOf(point: Point): number {
    const [s, t, z = 0] = point;
    const key = [s, t % period, z].map((part) => Math.round(part * 2 ** 44 + 0.123)).join();
    const node = nodes.get(key) ?? { number: nodes.size + 1, at: [...place([s, t]), z * (depth ?? 0)] };
    nodes.set(key, node);
    return node.number;
  }
  function element(cell: Cell, own: number, group: number): string {
    const layout = LAYOUTS[own][cell.length];
    // Neighbours must sum the same corners in the same order, or rounding may give them different nodes.
    const middleOf = (corners: Cell) =>
      centroid(corners.toSorted((a, b) => a.join().localeCompare(b.join())));
    const points = order === 1 ? cell : [...cell, ...picked(cell, layout[2]).map(middleOf)];
    return [layout[order - 1], 2, group, group, ...points.map(numberOf)].join(' ');
  }
  const ends = depth ? ['back', 'front'] : [];
  const zoneOf = (cell: Cell) => zones[centroid(cell).slice(0, 2).map(Math.floor).join()];
  const zoneNames = [...new Set(Object.values(zones))];
  const solidEnds = zoneNames.includes('solid') ? ends.map((end) => `solid_${end}`) : [];
  const names = [...new Set(sides.map(({ name }) => name)), ...ends, ...solidEnds];
  const nameOf = (face: Cell) =>
    (zoneOf(face) === 'solid' ? solidEnds : ends).find((_, z) => face.every((point) => point[2] === z)) ??
    sides.find((side) => face.every((point) => liesOn(point, side)))?.name;
  // Two cells have each face of a baffle, which is written once.
  const faces = new Map<string, string>();
  for (const face of cells.flatMap((cell) => picked(cell, LAYOUTS[dimensions][cell.length][3]))) {
    const name = nameOf(face);
    if (name)
      faces.set(face.map(numberOf).sort().join(), element(face, dimensions - 1, names.indexOf(name) + 1));
  }
  const groupOf = (zone?: string) => names.length + 2 + zoneNames.indexOf(zone);
  const elements = [
    ...faces.values(),
    ...cells.map((cell) => element(cell, dimensions, groupOf(zoneOf(cell)))),
  ];
  const section = (name: string, lines: string[]) => [`$${name}`, lines.length, ...lines, `$End${name}`];
  return [
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat',
    ...section('PhysicalNames', [
      ...names.map((name, k) => `${dimensions - 1} ${k + 1} "${name}"`),
      ...zoneNames.map((zone) => `${dimensions} ${groupOf(zone)} "${zone}"`),
    ]),
    ...section(
      'Nodes',
      [...nodes.values()].map(({ number, at }) => [number, ...at].join(' ')),
    ),
    ...section(
      'Elements',
      elements.map((line, k) => `${k + 1} ${line}`),
    ),
    '',
  ].join('\n');
}
