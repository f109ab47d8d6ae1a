import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Result } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { workspace } from './program';

describe('vcycle run', () => {
  it('prints the answer with its bar, plain lines of progress, and writes its files', () => {
    const { vcycle, path, result } = workspace();
    const { status, stdout, stderr } = vcycle('run', 'cavity');
    expect(status).toBe(0);
    expect(stdout).toMatch(/psi = -0\.11893\d\d ± 0\.00000\d\d /);
    expect(stderr).toMatch(/64×64 +\d+ cycles +residual \S+ +factor 0\.\d\d/);
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
    const files = [
      'checkpoint.bin',
      'fields.vtu',
      'history.csv',
      'quantities.csv',
      'report.html',
      'result.json',
      'samples.csv',
    ];
    expect(readdirSync(path('results', 'cavity'))).toEqual(files);
    expect(result('results', 'cavity')).toMatchObject({
      format: 1,
      status: 'converged',
      parameters: { Re: 1000 },
    });
  });

  it('prints JSON alone, and writes nothing if told so', () => {
    const { vcycle, path } = workspace();
    const { status, stdout } = vcycle('run', 'cavity', '--accuracy', '1e-2', '--json', '--no-output');
    const { quantities } = JSON.parse(stdout) as Result;
    expect(status).toBe(0);
    expect(Object.values(quantities).every(({ error }) => error !== null)).toBe(true);
    expect(readdirSync(path())).toEqual([]);
  });

  it('lets --accuracy outrank the grid in the file', () => {
    const { vcycle, path } = workspace();
    vcycle('init', 'forced-box');
    writeFileSync(path('forced-box.yaml'), 'solve: { cells: [8, 8] }\n', { flag: 'a' });
    const accuracy = (...words: string[]) =>
      (JSON.parse(vcycle('run', 'forced-box.yaml', '--json', '--no-output', ...words).stdout) as Result)
        .accuracy;
    expect([accuracy(), accuracy('--accuracy', '1e-3')]).toEqual([null, 1e-3]);
  });

  it('exits with 1 and advice when the accuracy is not reached', () => {
    const { status, stderr } = workspace().vcycle(
      'run',
      'cavity',
      '--no-output',
      '--set',
      'solve.maxUnknowns=5000',
    );
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/accuracy asked for was not reached.*maxUnknowns/),
    ]);
  });

  it.each([
    [['run', 'cavity', '--set', 'Re=-5'], /cavity:\d+:\d+: physics.viscosity/],
    [['run', 'cavity', '--method', 'dcgm'], /Did you mean dcmg/],
    [['run', 'cylinder', '--method', 'dcmg'], /supg.* can solve this case/],
    [['run', 'cavity', '--threads', 'many'], /threads/],
    [['run', 'cavity', '--accuracy', '0,01'], /decimal comma/],
    [['run', 'cavity', '--resume'], /no checkpoint/],
    [['run', 'cavity', '--bogus'], /unknown option/],
    [['run', 'cavty'], /Did you mean cavity/],
    [['check', 'cavity', '--set', 'solve.cells=[1e5, 1e5]'], /memory/],
    [['init', 'nothing'], /no example/],
    [[], /Usage/],
  ])('exits with 2, no stack trace and no files for %j', (words, message) => {
    const { vcycle, path } = workspace();
    const { status, stdout, stderr } = vcycle(...words);
    expect([status, stdout, readdirSync(path())]).toEqual([2, '', []]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it("keeps users' text from the terminal's controls", () => {
    const { stderr } = workspace().vcycle(
      'run',
      'forced-box',
      '--no-output',
      '--set',
      String.raw`title="a\e[2Jb"`,
    );
    expect(stderr).toMatch(/^a\uFFFD\[2Jb/);
  });
});

describe('the other commands', () => {
  it('init writes a commented case that check accepts, and overwrites nothing', () => {
    const { vcycle, path } = workspace();
    expect(vcycle('init', 'cavity').status).toBe(0);
    expect(readFileSync(path('cavity.yaml'), 'utf8')).toMatch(/^# /);
    expect(vcycle('check', 'cavity.yaml').stdout).toMatch(/can solve it: .*dcmg/);
    writeFileSync(path('cavity.yaml'), 'mine');
    expect([vcycle('init', 'cavity').status, readFileSync(path('cavity.yaml'), 'utf8')]).toEqual([2, 'mine']);
  });

  it("init writes an example's mesh beside its case, and leaves a changed one alone", () => {
    const { vcycle, path } = workspace();
    expect(vcycle('init', 'bend', '--out', 'parts/one.yaml').status).toBe(0);
    expect(vcycle('init', 'bend', '--out', 'parts/two.yaml').status).toBe(0);
    expect(vcycle('check', 'parts/two.yaml').stdout).toMatch(/can solve it: hp/);
    writeFileSync(path('parts', 'bend.example.geo'), 'mine');
    const { status, stderr } = vcycle('init', 'bend', '--out', 'parts/three.yaml');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/bend.example.geo.*exists already/)]);
    expect(readFileSync(path('parts', 'bend.example.geo'), 'utf8')).toBe('mine');
  });

  it('methods lists each method with its options', () => {
    expect(workspace().vcycle('methods').stdout).toMatch(
      /dcmg {2}\(@vcycle\/fdm-vorticity .*\n.*\n.*Solves.*\n.*order: 1, 2 or 4/,
    );
  });
});

describe('the plugins of a case', () => {
  function withPackage(manifest: object) {
    const space = workspace();
    mkdirSync(space.path('node_modules', 'mine'), { recursive: true });
    writeFileSync(
      space.path('node_modules', 'mine', 'package.json'),
      JSON.stringify({ type: 'module', main: 'index.js', ...manifest }),
    );
    writeFileSync(
      space.path('node_modules', 'mine', 'index.js'),
      `(await import('node:fs')).writeFileSync('loaded', '');
       export default { methods: [{ name: 'shy', options: {}, assess: ({ diagnose }) => ({ refusal: diagnose(['physics'], 'shy declines') }) }] };`,
    );
    return space;
  }

  it('are loaded from the installed packages', () => {
    const { stderr } = withPackage({ vcycle: { plugin: 'index.js', methods: ['shy'] } }).vcycle(
      'check',
      'cavity',
      '--set',
      'plugins=[mine]',
      '--method',
      'shy',
    );
    expect(stderr).toMatch(/shy declines\n.*dcmg.* can solve this case/);
  });

  it.each([
    ['^99.0.0', /The plugin mine 1.2.3 was built for @vcycle\/core \^99.0.0, and \d/, false],
    ['>=0.5 <99', /shy declines/, true],
  ])('load only if they were built for this core: %s', (range, message, loaded) => {
    const { vcycle, path } = withPackage({
      version: '1.2.3',
      peerDependencies: { '@vcycle/core': range },
      vcycle: { plugin: 'index.js', methods: ['shy'] },
    });
    const { status, stderr } = vcycle('run', 'cavity', '--set', 'plugins=[mine]', '--method', 'shy');
    expect([status, stderr, existsSync(path('loaded'))]).toEqual([2, expect.stringMatching(message), loaded]);
  });

  it.each([
    ['mine', /not a vcycle plugin/],
    ['./node_modules/mine/index.js', /never a path/],
    ['absent', /not installed/],
  ])('do not include %s', (name, message) => {
    const { vcycle, path } = withPackage({});
    expect(vcycle('check', 'cavity', '--set', `plugins=["${name}"]`).stderr).toMatch(message);
    expect(existsSync(path('loaded'))).toBe(false);
  });
});
