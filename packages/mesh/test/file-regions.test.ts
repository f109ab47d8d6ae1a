import { type Case, type Problem, readCase, sumOf } from '@vcycle/core';
import { flowModel, singularitiesOf } from '@vcycle/core/model';
import { describe, expect, it } from 'vitest';
import { describeMesh, gmshText, meshOf, withGeometry } from '../src';
import { cellMeshOf, singularVertices } from '../src/meshing/index';
import { readAnyMeshFile } from '../src/solid';
import { expectSound } from './cell-meshes';
import { gmshFile, type GmshSample, rectangle } from './sample-files';
import { block } from './sample-solids';

const REQUEST = { across: 2, refinements: 0, cornerLayers: 0 };
const physics = {
  model: 'incompressible',
  viscosity: 1,
  heat: { conductivity: 1, specificHeat: 1 },
} as const;
const metal = { type: 'solid', conductivity: 50 } as const;
const boundaries = { default: { type: 'wall', temperature: 0 } } as const;

function onFile(content: Uint8Array, more: Partial<Case> = {}, domain = {}): Problem {
  const problem = readCase({ physics, boundaries, domain: { shape: 'mesh', file: 'm', ...domain }, ...more });
  return withGeometry(problem, () => readAnyMeshFile(content));
}
const stressed = (problem: Problem) =>
  singularitiesOf(flowModel(problem), () => 0).filter(({ unbounded }) => unbounded.includes('wallShear'));

/** Four squares by three, with a `fin` from (1, 0) to (3, 2) whose top is the curve `tip`. */
function finned(twice = false): GmshSample {
  const { points, cells } = rectangle(4, 3);
  const isFin = (nodes: number[]) =>
    nodes.every((node) => Math.abs(points[node][0] - 2) <= 1 && points[node][1] <= 2);
  return {
    points,
    groups: [
      { dimension: 1, tag: 1, name: 'tip' },
      ...['fluid', 'fin', 'all'].map((name, k) => ({ dimension: 2, tag: k + 1, name })),
    ],
    elements: [
      ...[11, 12].map((node) => ({ dimension: 1, group: 1, type: 1, nodes: [node, node + 1] })),
      ...cells.flatMap((nodes) =>
        [isFin(nodes) ? 2 : 1, ...(twice ? [3] : [])].map((group) => ({
          dimension: 2,
          group,
          type: nodes.length - 1,
          nodes,
        })),
      ),
    ],
  };
}

describe("a plane file's named surfaces", () => {
  it.each([2.2, 4.1] as const)(
    'are regions in version %s, also when scaled, extruded or written again',
    (version) => {
      const written = Buffer.from([...gmshText(meshOf(onFile(gmshFile(finned(true), version))))].join(''));
      expect(describeMesh(meshOf(onFile(written))).regions).toMatchObject({
        fin: { area: 4 },
        all: { area: 12 },
      });
      for (const extrude of [undefined, 3]) {
        const problem = onFile(
          gmshFile(finned(), version),
          { regions: { fin: metal } },
          { scale: 0.5, extrude },
        );
        const fin = problem.shape?.regions?.get('fin');
        const mesh = cellMeshOf(problem, { ...REQUEST, cornerLayers: 1 });
        const { volumes } = expectSound(mesh, 1e-12, 2);
        const size = expect.closeTo(extrude ?? 1, 9) as number;
        expect([fin?.size, mesh.regions.get('fin')?.reduce((sum, cell) => sum + volumes[cell], 0)]).toEqual([
          size,
          size,
        ]);
        expect(
          fin?.points.every((point) => fin.contains(point) && Math.abs(point[0] - 1) < 0.5 && point[1] < 1),
        ).toBe(true);
        expect(fin?.contains([1, 1.2, 1])).toBe(false);
        expect(new Set(stressed(problem).map(({ at }) => at.slice(0, 2).join()))).toEqual(
          new Set(['0.5,1', '1.5,1']),
        );
      }
    },
  );

  it('change the fingerprint only where they have materials', () => {
    const [plain, twice] = [false, true].map((own) => gmshFile(finned(own), 2.2));
    expect(onFile(twice).shape?.fingerprint).toBe(onFile(plain).shape?.fingerprint);
    expect(onFile(plain, { regions: { fin: metal } }).shape?.fingerprint).not.toBe(
      onFile(plain).shape?.fingerprint,
    );
  });

  it('are refused with two materials in a cell, or a wall between a solid and the fluid', () => {
    const file = gmshFile(finned(true), 2.2);
    expect(() => onFile(file, { regions: { fin: metal, all: { type: 'fluid' } } })).toThrow(
      /fin and all share the cell/,
    );
    expect(onFile(file, { regions: { fin: metal, all: metal } }).shape?.junctions?.()).not.toEqual([]);
    expect(() => onFile(file, { regions: { fins: metal } })).toThrow(/Did you mean fin\?/);
    const baffled = { boundaries: { ...boundaries, tip: { type: 'wall' } } } as const;
    expect(onFile(file, baffled).shape?.features).toContain('baffle');
    expect(() => onFile(file, { ...baffled, regions: { fin: metal } })).toThrow(
      /tip lies between the solid fin/,
    );
  });
});

describe("a solid file's named volumes", () => {
  it.each(['hexahedron', 'tetrahedron', 'mixed'] as const)(
    'have sizes, points and singular edges: %s',
    (kind) => {
      const sample = block({ size: [3, 2, 2], kind, seed: 2 });
      // Of the lower volume, a rib along y is left.
      for (const element of sample.elements)
        if (
          element.dimension === 3 &&
          element.nodes.some((node) => Math.abs(sample.points[node][0] - 1.5) > 0.5)
        )
          element.group = sample.groups.find(({ name }) => name === 'upper')?.tag ?? 0;
      const problem = onFile(gmshFile(sample, 2.2), { regions: { lower: metal } });
      const rib = problem.shape?.regions?.get('lower');
      expect(rib?.size).toBeCloseTo(2, 9);
      expect(
        rib?.points.every((point) => rib.contains(point) && Math.abs(point[0] - 1.5) < 0.5 && point[2] < 1),
      ).toBe(true);
      expect(rib?.contains([0.5, 1, 0.5])).toBe(false);
      expect(sumOf(stressed(problem).map(({ at, to = at }) => Math.abs(to[1] - at[1])))).toBeCloseTo(4, 9);
      expect(singularVertices(cellMeshOf(problem, REQUEST), problem)).toHaveLength(6);
    },
  );

  it('end at their surface, though curved cells claim points just outside them', () => {
    const problem = onFile(gmshFile(block({ size: [2, 2, 2], order: 2 }), 4.1), {
      regions: { lower: metal },
    });
    const holds = (z: number) => problem.shape?.regions?.get('lower')?.contains([0.6, 0.7, z]);
    expect([-1e-4, 1 - 1e-5, 1, 1 + 1e-5].map(holds)).toEqual([true, true, true, false]);
  });

  it('are refused as solids behind an outlet or a baffle', () => {
    const file = gmshFile(block({ size: [2, 2, 2] }), 4.1);
    const given = (more: Case['boundaries']) => () =>
      onFile(file, { regions: { lower: metal }, boundaries: { ...boundaries, ...more } });
    expect(given({ left: { type: 'outlet' } })).toThrow(/left is of type outlet, but bounds the solid lower/);
    expect(given({ middle: { type: 'wall' } })).toThrow(/middle lies between the solid lower/);
  });
});
