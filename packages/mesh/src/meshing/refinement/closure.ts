// Which further edges must be halved with some, to keep a mesh conforming and its cells in shape.
import { UnionFind } from '../../solid/matching';
import { range } from '../../solid/vectors';
import { type CellMesh, edgesOf, SHAPES, topologyOf } from '../cell-mesh';
import { ringOrder } from '../mapped-cells';
import { type RefinementCells, grouped, lengthBetween, Pairs, vertexCountOf } from './cells';
import { periodicRings } from './images';

/** An edge that is this fraction of a triangle's longest will do for it. */
const NEARLY_LONGEST = 0.9;
/** A triangle whose shortest edge is less than this fraction of its longest is meant to be thin. */
const NEEDLE = 0.2;
/** So is a plane quadrilateral whose sides differ by more than this factor. */
const THIN = 2.2;
/** A plane sheet runs to its ends through this many cells that did not ask for it, or through as many as did. */
const SHORT_SHEET = 2;
export const MOST_EDGES = 12;

/** For each shape, its edges, and those round each of its triangles and quadrilaterals. */
export const PARTS = SHAPES.map((shape) => {
  const [{ corners, faces }, edges] = [topologyOf(shape), edgesOf(shape)];
  const rings = (corners[0].length === 2 ? [ringOrder(range(corners.length))] : faces).map((ring) =>
    ring.map((from, k) =>
      edges.findIndex((ends) => ends.includes(from) && ends.includes(ring[(k + 1) % ring.length])),
    ),
  );
  const [triangles, quadrilaterals] = [3, 4].map((sides) => rings.filter(({ length }) => length === sides));
  return { edges, triangles, quadrilaterals };
});

/**
 * Edges that must be halved together are a class, which is known by its lowest: periodic images, and in a solid the
 * opposite edges of quadrilaterals. A sheet, as in hexahedral meshing, is all the edges that are linked as opposite edges of quadrilaterals.
 */
export function edgeTable(cells: RefinementCells, periodic: CellMesh['periodic']) {
  const { shapes, starts, vertices } = cells;
  const pairs = new Pairs(vertexCountOf(cells));
  const ofCells = new Int32Array(MOST_EDGES * shapes.length);
  for (let cell = 0; cell < shapes.length; cell++) {
    const [{ edges }, start] = [PARTS[shapes[cell]], starts[cell]];
    for (let k = 0; k < edges.length; k++)
      ofCells[MOST_EDGES * cell + k] = pairs.add(
        vertices[start + edges[k][0]],
        vertices[start + edges[k][1]],
      );
  }
  const joined = new UnionFind(pairs.count);
  for (const rings of periodicRings(cells, periodic))
    rings[0].forEach((_, k, { length }) => {
      const [edge, image] = rings.map((ring) => pairs.find(ring[k], ring[(k + 1) % length]));
      joined.join(edge, image);
    });
  const lowest = () => new Int32Array(pairs.count).map((_, edge) => joined.find(edge));
  const images = lowest();
  for (let cell = 0, at = 0; cell < shapes.length; cell++, at += MOST_EDGES)
    for (const ring of PARTS[shapes[cell]].quadrilaterals)
      for (let k = 0; k < 2; k++) joined.join(ofCells[at + ring[k]], ofCells[at + ring[k + 2]]);
  const sheets = lowest();
  const lengths = new Float64Array(pairs.count).map((_, edge) =>
    lengthBetween(cells, pairs.ends[2 * edge], pairs.ends[2 * edge + 1]),
  );
  return { pairs, ofCells, lengths, sheets, classes: cells.dimensions === 2 ? images : sheets };
}

type EdgeTable = ReturnType<typeof edgeTable>;

/** Whether each sheet of a plane mesh is short enough to run to its ends. */
function shortSheets(
  { shapes }: RefinementCells,
  { ofCells, sheets, classes }: EdgeTable,
  marked: Uint8Array,
) {
  const [asked, others] = [new Int32Array(sheets.length), new Int32Array(sheets.length)];
  for (let cell = 0, at = 0; cell < shapes.length; cell++, at += MOST_EDGES)
    for (const ring of PARTS[shapes[cell]].quadrilaterals)
      for (let k = 0; k < 2; k++) {
        const [edge, opposite] = [ofCells[at + ring[k]], ofCells[at + ring[k + 2]]];
        (marked[classes[edge]] && marked[classes[opposite]] ? asked : others)[sheets[edge]]++;
      }
  return others.map((count, sheet) => Number(count <= Math.max(SHORT_SHEET, asked[sheet])));
}

/** Marks further classes. A triangle that is split has its longest edge halved (Rivara 1984), so its angles stay bounded. */
export function close(cells: RefinementCells, table: EdgeTable, marked: Uint8Array): void {
  const { shapes, dimensions } = cells;
  const { ofCells, lengths, sheets, classes } = table;
  const isShort = dimensions === 2 ? shortSheets(cells, table, marked) : undefined;
  const cellsOn = grouped(classes.length, (add) => {
    for (let cell = 0; cell < shapes.length; cell++)
      for (let k = 0; k < PARTS[shapes[cell]].edges.length; k++)
        add(classes[ofCells[MOST_EDGES * cell + k]], cell);
  });
  const waiting = range(shapes.length);
  const isWaiting = new Uint8Array(shapes.length).fill(1);
  const has = (edge: number) => marked[classes[edge]];
  function mark(edge: number): void {
    if (has(edge)) return;
    marked[classes[edge]] = 1;
    for (const cell of cellsOn(classes[edge])) {
      if (!isWaiting[cell]) waiting.push(cell);
      isWaiting[cell] = 1;
    }
  }

  function closeTriangle(long: number, middle: number, short: number): void {
    if (lengths[middle] > lengths[long]) closeTriangle(middle, long, short);
    else if (lengths[short] > lengths[middle]) closeTriangle(long, short, middle);
    else if (lengths[short] < NEEDLE * lengths[long]) {
      // With only one long edge halved, a child would have an angle of nearly 180°.
      if (has(long)) mark(middle);
      if (has(middle)) mark(long);
    } else if (
      Math.max(has(middle) * lengths[middle], has(short) * lengths[short]) <
      NEARLY_LONGEST * lengths[long]
    )
      mark(long);
  }

  for (let cell; (cell = waiting.pop()) !== undefined;) {
    isWaiting[cell] = 0;
    const [{ triangles, quadrilaterals }, at] = [PARTS[shapes[cell]], MOST_EDGES * cell];
    for (const ring of triangles) {
      const [a, b, c] = [ofCells[at + ring[0]], ofCells[at + ring[1]], ofCells[at + ring[2]]];
      if (has(a) + has(b) + has(c) === 0) continue;
      closeTriangle(a, b, c);
      // Neither of two edges of one class comes first, so the triangle is split into four.
      if (has(a) && classes[a] === classes[b]) mark(c);
      if (has(b) && classes[b] === classes[c]) mark(a);
      if (has(c) && classes[c] === classes[a]) mark(b);
    }
    if (!isShort || quadrilaterals.length === 0) continue;
    const sides = quadrilaterals[0].map((k) => ofCells[at + k]);
    const own = sides.map((side) => lengths[side]);
    const isThin = Math.max(...own) > THIN * Math.min(...own);
    for (let k = 0; k < 4; k++)
      if (has(sides[k]) && (isThin || isShort[sheets[sides[k]]])) mark(sides[k ^ 2]);
  }
}
