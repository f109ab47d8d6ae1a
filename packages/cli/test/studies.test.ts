import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Result } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { agree, workspace } from './program';

const QUICK = ['cavity', '--accuracy', '1e-3', '--set', 'samples=null'];

describe('sweep', () => {
  it("gives single runs' values in the order asked, and after a kill redoes nothing", async () => {
    const { study, signalled, vcycle, path } = workspace();
    const words = ['sweep', ...QUICK, '--vary', 'Re=1000,100:700:100', '--threads', '2'];
    await signalled('SIGKILL', /3\/8/, ...words);
    const earlier = readdirSync(path('results/cavity-sweep/runs')).flatMap((key) =>
      key.endsWith('.json') ? [] : key,
    );
    const { status, runs, stderr } = await study(...words);
    expect([status, runs.map(({ parameters }) => parameters.Re)]).toEqual([
      0,
      [1000, 100, 200, 300, 400, 500, 600, 700],
    ]);
    expect(earlier.length).toBeGreaterThan(2);
    expect(stderr.match(/converged/g)?.length).toBeLessThan(6);
    const single = JSON.parse(
      vcycle('run', ...QUICK, '--set', 'Re=300', '--json', '--no-output').stdout,
    ) as Result;
    expect(agree(runs[3], single, 'psi')).toBe(true);
    expect(readFileSync(path('results/cavity-sweep/sweep.csv'), 'utf8')).toMatch(
      /^Re,psi,psi error,status.*\n1000,-0\.1189/,
    );
    expect((await study(...words, '--resume')).runs).toEqual(runs);
  });

  it("goes on past a run that fails, exits with 1, and keeps users' text as text", async () => {
    const { study, path } = workspace();
    writeFileSync(path('runs.csv'), 'Re;title\r\n1e9;=SUM(A1)\r\n0,5;<b>slow</b>\r\n');
    const grid = ['--set', 'solve={cells: [16, 16], method: dcmg}', '--threads', '1'];
    const { status, runs } = await study('sweep', 'cavity', '--table', 'runs.csv', ...grid, '--out', 'out');
    expect([status, runs[0].status === 'converged', runs[1].status]).toEqual([1, false, 'converged']);
    expect(readFileSync(path('out/sweep.csv'), 'utf8')).toMatch(/\n1000000000,'=SUM\(A1\),.*\n0\.5,<b>/);
    expect(readFileSync(path('out/report.html'), 'utf8')).toMatch(
      /1 of 2 runs did not converge.*&lt;b&gt;slow/s,
    );
  });

  it("saves cycles by starting from a neighbour's solution, and finds the same flow", async () => {
    const words = [
      'sweep',
      'cylinder',
      '--vary',
      'speed=0.4,0.42',
      '--set',
      'solve={refine: 0, method: supg}',
      '--threads',
      '1',
      '--no-output',
    ];
    const [[, warm], [, cold]] = [
      (await workspace().study(...words)).runs,
      (await workspace().study(...words, '--from-rest')).runs,
    ];
    expect(warm.work.cycles).toBeLessThan(cold.work.cycles);
    expect(warm.quantities.drag.value).toBeCloseTo(cold.quantities.drag.value ?? NaN, 5);
  });

  it.each([
    [['--vary', 'Re=100,-1'], /physics.viscosity.*in the run with Re = -1/s],
    [['--vary', 'RE=100'], /Did you mean Re/],
    [['--table', 'none.csv'], /none.csv: cannot be read/],
    [[], /nothing to vary/],
  ])('solves nothing and writes nothing for %j', (words, message) => {
    const { vcycle, path } = workspace();
    const { status, stderr } = vcycle('sweep', 'cavity', ...words);
    expect([status, stderr, readdirSync(path())]).toEqual([2, expect.stringMatching(message), []]);
  });
});

describe('compare', () => {
  it('runs every method but the baselines, finds that they agree, and shares its folder with no run', async () => {
    const { study, vcycle, path } = workspace();
    const { status, runs, conflicts } = await study(
      'compare',
      'cavity',
      '--set',
      'Re=50',
      '--accuracy',
      '2e-2',
      '--method',
      'medg',
      '--out',
      'out',
    );
    const methods = runs.map(({ method }) => method);
    expect([status, conflicts]).toEqual([0, []]);
    expect(methods).toEqual(
      expect.arrayContaining(['dcmg', 'homotopy', 'supg', 'curvilinear', 'edg-multigrid', 'medg']),
    );
    expect(methods).not.toContain('edg');
    expect(readFileSync(path('out/report.html'), 'utf8')).toMatch(/The error bars overlap.*against time/s);
    expect(vcycle('run', 'cavity', '--out', 'out').stderr).toMatch(/has those of vcycle compare/);
  });

  it('checks no bar that an outlet condition spoils, and says that the outlets differed', async () => {
    const { study, path } = workspace();
    const short = {
      physics: { model: 'incompressible', viscosity: 0.01 },
      domain: { shape: 'box', size: [0.5, 1] },
      boundaries: {
        left: { type: 'inlet', velocity: ['1 - cos(2*pi*y)', 0] },
        right: { type: 'outlet' },
        default: { type: 'wall' },
      },
      quantities: { u: { probe: 'u', at: [0.5, 0.1] } },
    };
    writeFileSync(path('short.json'), JSON.stringify(short));
    const { status, conflicts, stderr } = await study(
      'compare',
      'short.json',
      '--method',
      'supg,curvilinear',
      '--accuracy',
      '1e-2',
      '--no-output',
    );
    expect([status, conflicts]).toEqual([1, []]);
    expect(stderr).toMatch(/not checked.*has not developed.*different outlet conditions/s);
  });
});
