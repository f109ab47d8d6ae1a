// Tensor products: the grid of a box, and a plane mesh swept along z.
import { range } from '../solid/vectors';
import { type CellMesh, inherited, type ShapeBlock, topologyOf } from './cell-mesh';

/** What a plane cell is swept into, and the face there of each of its sides, and then of its back and its front. */
const SWEPT = {
  triangle: { shape: 'prism', faces: [2, 4, 3, 0, 1] },
  quadrilateral: { shape: 'hexahedron', faces: [2, 1, 3, 0, 4, 5] },
} as const;

const sweptOf = ({ shape }: ShapeBlock) => SWEPT[shape === 'triangle' ? shape : 'quadrilateral'];

/** Layers between these rising values of z. Of n layers, cell c of the section becomes the cells from n c on. */
export function extruded(section: CellMesh, levels: readonly number[]): CellMesh {
  const layers = range(levels.length - 1);
  const n = layers.length;
  const blocks = section.blocks.map((block): ShapeBlock => {
    const { length } = topologyOf(block.shape).corners;
    const vertices = new Int32Array(2 * n * block.vertices.length).map((_, k) => {
      const [cell, corner] = [Math.floor(k / (2 * length)), k % (2 * length)];
      const below = block.vertices[Math.floor(cell / n) * length + (corner % length)];
      return (n + 1) * below + (cell % n) + Number(corner >= length);
    });
    return { shape: sweptOf(block).shape, first: n * block.first, count: n * block.count, vertices };
  });
  const sides = section.blocks.flatMap((block) => range(block.count).map(() => sweptOf(block).faces));
  const end = (layer: number, side: number) =>
    Int32Array.from(sides, (faces, cell) => 6 * (n * cell + layer) + faces[faces.length - 2 + side]);
  return {
    dimensions: 3,
    vertexCount: (n + 1) * section.vertexCount,
    blocks,
    mapAt({ shape }, points) {
      const block = section.blocks[blocks.findIndex((each) => each.shape === shape)];
      const [feet, numbers] = [[] as number[][], new Map<number, number>()];
      const below = points.map(([xi, eta]) => {
        const key = xi + Math.PI * eta;
        const known = numbers.get(key);
        if (known !== undefined && feet[known][0] === xi && feet[known][1] === eta) return 2 * known;
        numbers.set(key, feet.length);
        return 2 * (feet.push([xi, eta]) - 1);
      });
      const map = section.mapAt(block, feet);
      const plane = new Float64Array(2 * feet.length);
      let mapped = -1;
      return (cell, out) => {
        if (mapped !== Math.floor(cell / n)) map((mapped = Math.floor(cell / n)), plane);
        const [low, high] = [levels[cell % n], levels[(cell % n) + 1]];
        for (let k = 0; k < below.length; k++) {
          out[3 * k] = plane[below[k]];
          out[3 * k + 1] = plane[below[k] + 1];
          out[3 * k + 2] = low + points[k][2] * (high - low);
        }
      };
    },
    boundaries: new Map([
      ...inherited(section.boundaries, (face) => {
        const cell = Math.floor(face / 6);
        return layers.map((layer) => 6 * (n * cell + layer) + sides[cell][face % 6]);
      }),
      ['back', end(0, 0)],
      ['front', end(n - 1, 1)],
    ]),
    regions: inherited(section.regions, (cell) => layers.map((layer) => n * cell + layer)),
    periodic: [],
  };
}

/**
 * The cells between these rising coordinates along two or three axes. The sides are left, right, bottom, top, back
 * and front. No faces are periodic.
 */
export function boxCells(axes: readonly (readonly number[])[]): CellMesh {
  if (axes.length === 3) return extruded(boxCells(axes.slice(0, 2)), axes[2]);
  const [xs, ys] = axes;
  const [columns, rows] = [xs.length - 1, ys.length - 1];
  const count = columns * rows;
  const vertices = new Int32Array(4 * count).map(
    (_, k) => (k >> 2) + Math.floor((k >> 2) / columns) + (k & 1) + (k & 2 ? columns + 1 : 0),
  );
  const side = (length: number, first: number, step: number, face: number) =>
    new Int32Array(length).map((_, k) => 6 * (first + step * k) + face);
  return {
    dimensions: 2,
    vertexCount: xs.length * ys.length,
    blocks: [{ shape: 'quadrilateral', first: 0, count, vertices }],
    mapAt: (_, points) => (cell, out) => {
      const [i, j] = [cell % columns, Math.floor(cell / columns)];
      for (let k = 0; k < points.length; k++) {
        out[2 * k] = xs[i] + points[k][0] * (xs[i + 1] - xs[i]);
        out[2 * k + 1] = ys[j] + points[k][1] * (ys[j + 1] - ys[j]);
      }
    },
    boundaries: new Map([
      ['left', side(rows, 0, columns, 3)],
      ['right', side(rows, columns - 1, columns, 1)],
      ['bottom', side(columns, 0, 1, 0)],
      ['top', side(columns, count - columns, 1, 2)],
    ]),
    regions: new Map(),
    periodic: [],
  };
}
