// References for plane flows, from solves of high degree on meshes that are graded beforehand. No error estimate has a part in them.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Case, solve } from 'vcycle';
import type { Flow, References } from './flow';
import { gmshText } from './gmsh';
import { evenCuts, graded, gridCells } from './meshes';

const CACHE = join(tmpdir(), 'vcycle-references');
export interface Fineness {
  /** The layers rise with the degree, so that the differences show what the corners lack too. */
  readonly solves: readonly { readonly degree: number; readonly layers: number }[];
  /** About so many cells span the width. */
  readonly across: number;
}
const FINEST: Fineness = {
  solves: [
    { degree: 6, layers: 11 },
    { degree: 7, layers: 13 },
    { degree: 8, layers: 15 },
  ],
  across: 12,
};
/** A true circle needs a generated mesh, which has no layers. An error that falls as degree^−2 is 3.3 times its last change. */
const UNGRADED = 4;
const TOLERANCE = 1e-12;
/** The least uncertainty, as a fraction of the value. */
const FLOOR = 1e-10;

export class NoReference extends Error {}

/** Cells shrink towards the ends of each block, where the walls and the shear layers are. */
function clusteredCuts(across: number, size: number): number[] {
  const even = evenCuts(Math.max(2, Math.round(across * size ** 0.6)));
  return even.map((cut) => cut + 0.6 * cut * (1 - cut) * (2 * cut - 1));
}

async function valuesOf(input: Case, mesh: string | undefined) {
  const key = createHash('sha256')
    .update(JSON.stringify([input, mesh]))
    .digest('hex')
    .slice(0, 24);
  const [stored, file, draft] = ['json', `${process.pid}.msh`, `${process.pid}.json`].map((end) =>
    join(CACHE, `${key}.${end}`),
  );
  if (!existsSync(stored)) {
    mkdirSync(CACHE, { recursive: true });
    if (mesh) writeFileSync(file, mesh);
    const { status, message, quantities } = await solve(
      mesh ? { ...input, domain: { shape: 'mesh', file } } : input,
      { threads: 1 },
    );
    rmSync(file, { force: true });
    if (status !== 'converged') throw new NoReference(`A reference is ${status}. ${message ?? ''}`);
    writeFileSync(draft, JSON.stringify(quantities));
    renameSync(draft, stored);
  }
  return JSON.parse(readFileSync(stored, 'utf8')) as Record<string, { value: number | null }>;
}

/** The uncertainty is the last change, or a quarter of the one before, since one change may be small by chance. */
export async function fineValues(
  { region, physics, regions, boundaries, quantities }: Flow,
  { solves, across } = FINEST,
): Promise<References> {
  const runs: Awaited<ReturnType<typeof valuesOf>>[] = [];
  for (const { degree, layers } of solves) {
    const mesh =
      region.order &&
      gmshText(
        region,
        graded(
          region,
          gridCells(region, (size) => clusteredCuts(across, size)),
          layers,
        ),
      );
    const settings = {
      method: 'hp',
      estimate: false,
      tolerance: TOLERANCE,
      refine: mesh ? 0 : 1,
      options: { degree },
    };
    const domain = region.domain ?? { shape: 'mesh', file: '' };
    runs.push(await valuesOf({ physics, domain, regions, boundaries, quantities, solve: settings }, mesh));
  }
  const entries = Object.keys(quantities).map((name) => {
    const [first, second, value] = runs.map((run) => run[name].value ?? NaN);
    const change = Math.max(Math.abs(value - second), Math.abs(second - first) / 4);
    const error = Math.max(change * (region.order ? 1 : UNGRADED), FLOOR * Math.abs(value));
    return [name, { value, error }] as const;
  });
  return Object.fromEntries(entries.filter(([, { error }]) => Number.isFinite(error)));
}
