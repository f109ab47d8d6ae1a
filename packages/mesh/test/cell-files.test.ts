import { describe, expect, it } from 'vitest';
import { ELEMENT_TYPES } from '../src/formats/gmsh-types';
import { readMeshFile } from '../src/index';
import { boxCells, planeCells, solidCells } from '../src/meshing/index';
import { readAnyMeshFile } from '../src/solid/index';
import { gmshLattice } from '../src/solid/node-orders';
import { slit } from '../src/slit';
import { cornersOn, expectSound, facesOf } from './cell-meshes';
import { gmshFile } from './sample-files';
import { bent, block } from './sample-solids';

describe('the cells of a file or a box', () => {
  it.each([1, 3])('has the volume and the names of a solid of order %i', (order) => {
    const sample = block({
      size: [2, 1, 2],
      kind: 'mixed',
      order,
      seed: order,
      map: order > 1 ? bent : undefined,
    });
    const read = readAnyMeshFile(gmshFile(sample, 2.2));
    if (!('solid' in read)) throw new Error('It was taken for a plane mesh.');
    const mesh = solidCells(read.solid);
    expect(expectSound(mesh, 1e-12, 2).volume).toBeCloseTo(4, 6);
    expect(new Set(cornersOn(mesh, 'floor').map(([, , z]) => Math.abs(z) < 1e-12))).toEqual(new Set([true]));
  });

  it.each([2, 9, 21, 23, 20, 22, 3, 10, 36, 37, 16, 39, 40])(
    "follows a plane cell of Gmsh's type %i",
    (type) => {
      const { corners = 0, order = 0, size = 0 } = ELEMENT_TYPES.get(type) ?? {};
      const bend = order > 1 ? 0.1 : 0;
      const map = ([s, t]: readonly number[]) => [1e6 + s + bend * s * t, t + bend * s * s, 0];
      const points = gmshLattice(corners === 3 ? 'triangle' : 'quadrilateral', order).map((steps) =>
        map(steps.map((step) => step / order)),
      );
      const elements = [{ dimension: 2, group: 1, type, nodes: [...Array(size).keys()] }];
      const read = readMeshFile(gmshFile({ points, groups: [], elements }, 2.2));
      if (!('mesh' in read)) throw new Error('It was taken for an airfoil.');
      const mesh = planeCells(read.mesh);
      expectSound(mesh, 1e-9);
      if (order > 2) expect(facesOf(planeCells(slit(read.mesh, new Set([0]))))).toEqual(facesOf(mesh));
      const out = new Float64Array(2);
      mesh.mapAt(mesh.blocks[0], [[0.2, 0.3]])(0, out);
      out.forEach((x, axis) => {
        expect(x).toBeCloseTo(map([0.2, 0.3])[axis], 8);
      });
    },
  );

  it.each([2, 3])('names the sides of a box in %i dimensions', (dimensions) => {
    const axes = [
      [1, 2, 4, 5],
      [0, 0.5, 2],
      [-1, 0, 2],
    ].slice(0, dimensions);
    const mesh = boxCells(axes);
    expect(expectSound(mesh).volume).toBeCloseTo(dimensions === 2 ? 8 : 24, 8);
    ['left', 'right', 'bottom', 'top', 'back', 'front'].slice(0, 2 * dimensions).forEach((name, k) => {
      const levels = new Set(cornersOn(mesh, name).map((point) => point[k >> 1]));
      expect([...levels]).toEqual([axes[k >> 1].at(-(k % 2))]);
    });
  });
});
