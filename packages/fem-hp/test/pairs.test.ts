import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { drawsFor } from '../../../validation/hp-bars/draws';
import { exactValues, offerOf } from '../../../validation/hp-physics/exact-values';
import { type Feature, withNeeds } from '../../../validation/hp-physics/features';
import { manufactured } from '../../../validation/hp-physics/manufactured';
import { drawMesh } from '../../../validation/hp-physics/meshing';
import { drawQuantities } from '../../../validation/hp-physics/quantities';
import { MESH, solveCase } from './solve';

/** Between them they have every feature. `npm run validate -- hp-pairs` has every pair. */
const SETS: Feature[][] = [
  ['buoyancy', 'solid', 'convection', 'thermalViscosity', 'thermalConductivity'],
  ['swirl', 'porous', 'heatFlux', 'source', 'placeViscosity'],
  ['backflow', 'shearViscosity', 'scalarViscosity', 'fieldForce'],
  ['lowMach', 'buoyancy', 'region'],
  ['3D', 'placeConductivity'],
];

const folder = mkdtempSync(join(tmpdir(), 'vcycle-'));
afterAll(() => {
  rmSync(folder, { recursive: true });
});

describe('a manufactured flow', () => {
  it.each(SETS.map((set) => [set.join(', '), set] as const))(
    'with %s has its exact values within their bars',
    async (name, set) => {
      const draws = drawsFor(2, name);
      const flow = manufactured(draws, withNeeds(set));
      const { physics, regions, boundaries, depth } = flow;
      const { domain, grid } = drawMesh(draws, flow, join(folder, MESH.file), depth ? 1 : 3);
      const asked = drawQuantities(draws, flow, offerOf(flow), 3);
      const quantities = Object.fromEntries(
        Object.entries(asked).map(([key, { quantity }]) => [key, quantity]),
      );
      const isFile = domain.shape === 'mesh';
      const solve = { ...grid, options: { degree: depth ? 3 : 4 } };
      const { result } = await solveCase(
        { physics, regions, boundaries, quantities, solve, domain: isFile ? { ...domain, ...MESH } : domain },
        isFile ? readFileSync(domain.file) : undefined,
      );
      const references = exactValues(flow, asked);
      for (const [key, { value, error, note = '' }] of Object.entries(result.quantities)) {
        const exact = references[key];
        expect(Math.abs((value ?? NaN) - exact.value), `${key}: ${note}`).toBeLessThanOrEqual(
          (error ?? NaN) + exact.error,
        );
        expect(error, key).toBeLessThan(0.2 * (1 + Math.abs(exact.value)));
      }
    },
  );
});
