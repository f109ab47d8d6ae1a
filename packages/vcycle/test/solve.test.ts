import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { type Case, InputError, type Progress, solve } from '../src/index';

const cavity: Case = {
  parameters: { Re: 100 },
  physics: { model: 'incompressible', viscosity: '1/Re' },
  domain: { shape: 'box', size: [1, 1] },
  boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
  quantities: { psi: { min: 'streamfunction' } },
};

describe('solve', () => {
  it('gives the result with progress events, and samples the fields', async () => {
    const events: Progress[] = [];
    const result = await solve(cavity, { accuracy: 1e-4, onProgress: (event) => events.push(event) });
    expect(result.quantities.psi.value).toBeCloseTo(-0.103521, 5);
    expect(events.filter(({ type }) => type === 'grid')).toHaveLength(result.grids.length);
    expect(events[0]).toMatchObject({ type: 'iteration', iteration: 0, rate: null });
    // Marchi, Suero and Araki (2009).
    expect(result.sample('u', [0.5, 0.5])).toBeCloseTo(-0.2091491, 4);
    expect(() => result.sample('u', [1.5, 0.5])).toThrow(/outside/);
  });

  const edges = [
    [0, 0],
    [2, 0],
    [2, 2],
    [0, 2],
  ].map((from) => ({ from, name: 'side' }));
  const holes = [{ name: 'pin', circle: { centre: [1, 1], radius: 0.4 } }];
  it.each([
    ['supg', { shape: 'outline', edges, holes }, [1, 1]],
    ['supg', { shape: 'mapped', x: 'xi + eta/2', y: 'eta' }, [0.1, 0.9]],
    ['lowmach', { shape: 'mapped', x: 'xi + eta/2', y: 'eta' }, [0.1, 0.9]],
  ])('samples nothing outside the fluid, by %s in %j', async (method, domain, outside) => {
    const physics = { model: 'incompressible', viscosity: 1, bodyForce: ['y', 0] };
    const set = { domain, physics, boundaries: { default: { type: 'wall' } }, 'solve.maxUnknowns': 4000 };
    const result = await solve(cavity, { method, set });
    expect(result.sample('u', [0.5, 0.2])).toBeLessThan(0);
    for (const point of [outside, [3, 0.5], [NaN, 0.5], [0.5]])
      expect(() => result.sample('u', point)).toThrow(/outside the domain/);
  });

  it('writes the same result to a folder, and resumes from it', async () => {
    const out = mkdtempSync(join(tmpdir(), 'vcycle-'));
    const first = await solve('cavity', { set: { Re: 50 }, accuracy: 1e-2, out });
    expect(JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))).toEqual(first);
    const second = await solve('cavity', { set: { Re: 50 }, accuracy: 1e-6, out, resume: true });
    rmSync(out, { recursive: true });
    expect(second.grids.slice(0, first.grids.length)).toEqual(first.grids);
    expect(second.unknowns).toBeGreaterThan(first.unknowns);
  });

  it('resumes by the method of the checkpoint, where auto would now take another', async () => {
    const out = mkdtempSync(join(tmpdir(), 'vcycle-'));
    const first = await solve(cavity, { method: 'centred-multigrid', accuracy: 0.1, out });
    const second = await solve(cavity, { accuracy: 1e-3, out, resume: true });
    await expect(solve(cavity, { method: 'dcmg', out, resume: true })).rejects.toThrow(
      /differs in solve.method/,
    );
    rmSync(out, { recursive: true });
    expect(second.method).toBe('centred-multigrid');
    expect(second.grids.slice(0, first.grids.length)).toEqual(first.grids);
  });

  it('leaves a gap where a sampled line crosses a body', async () => {
    const out = mkdtempSync(join(tmpdir(), 'vcycle-'));
    const samples = { across: { from: [-2, 0], to: [2, 0], fields: ['v'], points: 5 } };
    await solve('bearing', {
      set: { domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 }, samples },
      out,
    });
    const rows = readFileSync(join(out, 'samples.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .filter((row) => row.startsWith('across'));
    rmSync(out, { recursive: true });
    expect(rows.map((row) => row.endsWith(','))).toEqual([false, false, true, false, false]);
  });

  it('feels a spot of force that only a fine grid sees', async () => {
    const spot = 'if(abs(x - 0.4025) < 0.0025 and abs(y - 0.7025) < 0.0025, 1, 0)';
    const { quantities } = await solve({
      ...cavity,
      physics: { model: 'incompressible', viscosity: 1, bodyForce: [spot, 0] },
      boundaries: { default: { type: 'wall' } },
      quantities: { u: { probe: 'u', at: [0.4025, 0.7025] } },
      solve: { method: 'centred-multigrid', cells: [400, 400] },
    });
    // A Stokeslet of 2.5e-5, seen from within a spot a hundredth as wide as its distance from the wall.
    expect(quantities.u.value).toBeGreaterThan(5e-6);
    expect(quantities.u.value).toBeLessThan(1.5e-5);
  });

  it('says which keys have no effect', async () => {
    const { notes } = await solve('heated-cavity', { set: { 'physics.heat.gravity': null }, accuracy: 0.1 });
    expect(notes).toContain('physics.heat.expansion has no effect without gravity.');
  });

  it('reports the walls of a turbulent flow, and warns of a y+ that is wrong for its model', async () => {
    const out = mkdtempSync(join(tmpdir(), 'vcycle-'));
    const physics = { model: 'incompressible', viscosity: 1e-3, turbulence: 'k-epsilon' } as const;
    const { turbulence } = await solve({ ...cavity, physics, solve: { cells: [12, 12] } }, { out });
    const page = readFileSync(join(out, 'report.html'), 'utf8');
    rmSync(out, { recursive: true });
    expect(turbulence?.warning).toMatch(/y\+ is below 20/);
    for (const text of [
      'Check the walls.',
      'not the k-epsilon model',
      'Eddy viscosity',
      'top: wall shear stress',
      'in wall units',
    ])
      expect(page).toContain(text);
    expect(page).not.toContain('NaN');
  });

  it('lets a timer abort it', async () => {
    const { status } = await solve(cavity, { accuracy: 1e-14, signal: AbortSignal.timeout(200) });
    expect(status).toBe('interrupted');
  });

  it('runs several cases at once without mixing them', async () => {
    const atOnce = await Promise.all([100, 900].map((Re) => solve(cavity, { set: { Re }, accuracy: 1e-5 })));
    expect(atOnce[1].quantities).toEqual(
      (await solve(cavity, { set: { Re: 900 }, accuracy: 1e-5 })).quantities,
    );
  });

  it('rejects bad input with its key', async () => {
    const failure: unknown = await solve(cavity, { set: { Re: -1 } }).catch((error: unknown) => error);
    expect(failure).toBeInstanceOf(InputError);
    expect(failure).toMatchObject({ diagnostics: [{ key: 'physics.viscosity' }] });
  });
});

it('the package has the command line too', () => {
  const program = fileURLToPath(new URL('../bin/vcycle.js', import.meta.url));
  expect(spawnSync(process.execPath, [program, 'check', 'cavity'], { encoding: 'utf8' }).stdout).toMatch(
    /dcmg/,
  );
});
