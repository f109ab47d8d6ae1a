import { describe, expect, it } from 'vitest';
import { ELEMENT_TYPES } from '../src/formats/gmsh-types';
import { describeMesh, gmshText, type PlaneMesh, pointAlong, readMeshFile } from '../src/index';
import { gmshLattice } from '../src/solid/node-orders';
import { gmshFile } from './sample-files';

function meshOf(content: Uint8Array | string): PlaneMesh {
  const read = readMeshFile(Buffer.from(content), 'm');
  if (!('mesh' in read)) throw new Error('It was taken for an airfoil.');
  return read.mesh;
}

describe.each([21, 23, 20, 22, 36, 37, 39, 40])("a plane cell of Gmsh's type %i", (type) => {
  const { corners = 0, order = 0, size = 0 } = ELEMENT_TYPES.get(type) ?? {};
  /** The unit triangle or square, whose side y = 0 bulges by 0.1 x^(order − 1) (1 − x). */
  function cell(clockwise: boolean): PlaneMesh {
    const points = gmshLattice(corners === 3 ? 'triangle' : 'quadrilateral', order).map(([i, j]) => {
      const [x, y] = (clockwise ? [j, i] : [i, j]).map((step) => step / order);
      return [x, y > 0 ? y : -0.1 * x ** (order - 1) * (1 - x), 0];
    });
    const elements = [{ dimension: 2, group: 1, type, nodes: [...Array(size).keys()] }];
    return meshOf(gmshFile({ points, groups: [], elements }, 2.2));
  }

  it('keeps its own shape, in either sense and when written again', () => {
    const mesh = cell(false);
    const area = (corners - 2) / 2 + 0.1 / (order * (order + 1));
    expect(describeMesh(mesh)).toMatchObject({
      order,
      nodes: size,
      area: expect.closeTo(area, 12) as number,
    });
    expect(cell(true).highOrder).toEqual(mesh.highOrder);
    expect(meshOf([...gmshText(mesh)].join(''))).toEqual(mesh);
  });

  it('says that the methods get a quadratic shape', () => {
    const mesh = cell(false);
    expect(pointAlong(mesh, 0, 0.5)).toEqual([
      expect.closeTo(0.5, 12),
      expect.closeTo(-0.1 / 2 ** order, 12),
    ]);
    expect(mesh.notes).toEqual([
      expect.stringMatching(
        `order ${order}.*only a quadratic shape.*up to 0.00${order === 3 ? 48 : 62} from`,
      ),
    ]);
  });
});
