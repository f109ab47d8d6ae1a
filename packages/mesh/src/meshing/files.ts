// The cells of a mesh file, with the Lagrange maps through its nodes.
import { curveAt, sidesOf } from '../high-order';
import { cellCount, type PlaneMesh, pointAlong } from '../mesh';
import { countCells, type SolidMesh } from '../solid/mesh';
import { gmshLattice } from '../solid/node-orders';
import { referenceCell } from '../solid/reference';
import { shapeTable } from '../solid/shapes';
import { range, times } from '../solid/vectors';
import { pointOf } from '../triangles/triangulation';
import { blended } from './blending';
import { type CellMap, type CellMesh, inherited, PLANE_SHAPES, type ShapeBlock } from './cell-mesh';

/** x = Σ Nₖ xₖ over the `size` nodes of each cell. `shapes` has the Nₖ of each point in turn, and is overwritten. */
function lagrangeMap(
  dimensions: number,
  points: Float64Array,
  { first, count, nodes }: { first: number; count: number; nodes: Int32Array },
  shapes: Float64Array,
): CellMap {
  const size = nodes.length / count;
  const [places, offsets] = [shapes.length / size, new Array<number>(3 * size).fill(NaN)];
  // On the cell's edges and faces, where most points lie, most shape functions are 0.
  const [ends, columns] = [[0], [] as number[]];
  for (let row = 0; row < places; row++) {
    for (let k = 1; k < size; k++) {
      const weight = shapes[row * size + k];
      if (Math.abs(weight) > 1e-15) shapes[columns.push(k) - 1] = weight;
    }
    ends.push(columns.length);
  }
  const used = [...new Set(columns)];
  // In the plane, y stands for z too.
  const last = dimensions - 1;
  return (cell, out) => {
    const start = (cell - first) * size;
    // Differences keep their digits far from the origin.
    const origin = dimensions * nodes[start];
    for (let k = 0; k < used.length; k++) {
      const to = 3 * used[k];
      const from = dimensions * nodes[start + used[k]];
      offsets[to] = points[from] - points[origin];
      offsets[to + 1] = points[from + 1] - points[origin + 1];
      offsets[to + 2] = points[from + last] - points[origin + last];
    }
    for (let row = 0, k = 0; row < places; row++) {
      let x = 0,
        y = 0,
        z = 0;
      for (const end = ends[row + 1]; k < end; k++) {
        x += shapes[k] * offsets[3 * columns[k]];
        y += shapes[k] * offsets[3 * columns[k] + 1];
        z += shapes[k] * offsets[3 * columns[k] + 2];
      }
      out[dimensions * row] = points[origin] + x;
      out[dimensions * row + 1] = points[origin + 1] + y;
      out[dimensions * row + last] = points[origin + last] + z;
    }
  };
}

/** Numbers the nodes that are vertices, as they are first asked for. */
function vertexNumbers(nodeCount: number) {
  const numbers = new Int32Array(nodeCount).fill(-1);
  let count = 0;
  return {
    of: (node: number) => (numbers[node] < 0 ? (numbers[node] = count++) : numbers[node]),
    count: () => count,
  };
}

/** Cells and faces keep their numbers. No faces are periodic: that is for a case to say. */
export function solidCells({ order, points, blocks: own, boundaries, regions }: SolidMesh): CellMesh {
  const numbers = vertexNumbers(points.length / 3);
  const blocks = own.map(({ reference: { kind, lattice, cornerNodes }, first, count, nodes }) => {
    const { length } = cornerNodes;
    const vertices = new Int32Array(count * length).map((_, k) =>
      numbers.of(nodes[Math.floor(k / length) * lattice.length + cornerNodes[k % length]]),
    );
    return { shape: kind, first, count, vertices };
  });
  const everyNode = own.map(({ reference }) => range(reference.lattice.length));
  const mapAt: CellMesh['mapAt'] = ({ shape }, places) => {
    const k = blocks.findIndex((each) => each.shape === shape);
    return lagrangeMap(3, points, own[k], shapeTable(own[k].reference, everyNode[k], places));
  };
  return {
    dimensions: 3,
    order,
    vertexCount: numbers.count(),
    blocks,
    mapAt,
    boundaries,
    regions,
    periodic: [],
  };
}

/** Each cell's nodes in Gmsh's order. Those that a cell lacks are put where the blending of its sides has them. */
function completeCells(mesh: PlaneMesh) {
  const { cellStarts, corners, curved, highOrder = mesh.unslitHighOrder } = mesh;
  const order = highOrder?.order ?? (curved ? 2 : 1);
  const given = (highOrder ?? mesh).points;
  const points = [...given];
  const lattices = PLANE_SHAPES.map((shape) => gmshLattice(shape, order));
  const highSides = highOrder && sidesOf(mesh, highOrder);
  const sideOf = (edge: number) => (t: number) => {
    if (!highSides) return pointAlong(mesh, edge, t);
    const nodes = highSides(edge);
    return pointOf(given, nodes[0]).map((x, axis) => x + curveAt(given, nodes, t)[axis]);
  };
  const cells = range(cellCount(mesh)).map((cell) => {
    const edges = range(cellStarts[cell + 1] - cellStarts[cell]).map((k) => cellStarts[cell] + k);
    const nodes = highOrder?.cells[cell] ?? [
      ...edges.map((edge) => corners[edge]),
      ...(curved ? [...edges.map((edge) => curved.middles[edge]), curved.centres[cell]] : []),
    ];
    return lattices[edges.length - 3].map((steps, k) => {
      if (nodes[k] >= 0) return nodes[k];
      const ring = edges.map((_, corner) => pointOf(given, nodes[corner]));
      return points.push(...blended(ring, edges.map(sideOf), times(steps, 1 / order))) / 2 - 1;
    });
  });
  return { order, points: Float64Array.from(points), cells };
}

/** Triangles come before quadrilaterals, each in the file's order. No faces are periodic. */
export function planeCells(mesh: PlaneMesh): CellMesh {
  const { cellStarts, corners } = mesh;
  const { order, points, cells } = completeCells(mesh);
  const numbers = vertexNumbers(mesh.points.length / 2);
  const faces = new Int32Array(corners.length);
  const blocks: (ShapeBlock & { nodes: Int32Array })[] = [];
  PLANE_SHAPES.forEach((shape, k) => {
    const members = range(cells.length).filter((cell) => cellStarts[cell + 1] - cellStarts[cell] === 3 + k);
    if (members.length === 0) return;
    const first = countCells(blocks);
    const ring = k === 0 ? [0, 1, 2] : [0, 1, 3, 2];
    members.forEach((cell, n) => {
      for (const side of ring) faces[cellStarts[cell] + side] = 6 * (first + n) + side;
    });
    const vertices = members.flatMap((cell) =>
      ring.map((side) => numbers.of(corners[cellStarts[cell] + side])),
    );
    const nodes = Int32Array.from(members.flatMap((cell) => cells[cell]));
    blocks.push({ shape, first, count: members.length, vertices: Int32Array.from(vertices), nodes });
  });
  // A plane cell is the base of a prism or a hexahedron.
  const bases = blocks.map(({ shape }) => {
    const reference = referenceCell(shape === 'triangle' ? 'prism' : 'hexahedron', order);
    const lattice = gmshLattice(shape === 'triangle' ? shape : 'quadrilateral', order);
    return { reference, nodes: lattice.map(([i, j]) => reference.nodeAt([i, j, 0])) };
  });
  return {
    dimensions: 2,
    vertexCount: numbers.count(),
    blocks,
    mapAt({ shape }, places) {
      const k = blocks.findIndex((each) => each.shape === shape);
      return lagrangeMap(2, points, blocks[k], shapeTable(bases[k].reference, bases[k].nodes, places));
    },
    boundaries: inherited(mesh.boundaries, (edge) => faces[edge]),
    regions: inherited(mesh.regions ?? new Map(), (cell) => Math.floor(faces[cellStarts[cell]] / 6)),
    periodic: [],
  };
}
