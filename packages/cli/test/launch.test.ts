import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { compiledScript } from '../src/launch/code-cache';
import { PROGRAM, workspace } from './program';

describe('the code of a script', () => {
  function cached() {
    const { path } = workspace();
    mkdirSync(path('cache'));
    writeFileSync(path('one.js'), '(() => 1)()');
    const compile = () => compiledScript(path('one.js'), path('cache'));
    compile();
    return { path, compile, code: path('cache', readdirSync(path('cache'))[0]) };
  }

  it('is kept for the next run', () => {
    const script = cached().compile();
    expect([script.cachedDataRejected, script.runInThisContext()]).toEqual([false, 1]);
  });

  it('is not used for another source of the same length', () => {
    const { path, compile } = cached();
    writeFileSync(path('one.js'), '(() => 2)()');
    expect([compile().runInThisContext(), compile().runInThisContext()]).toEqual([2, 2]);
  });

  it.each<[string, (bytes: Buffer) => Buffer]>([
    ['empty', () => Buffer.alloc(0)],
    ['cut short', (bytes) => bytes.subarray(0, -9)],
    ['overwritten', (bytes) => bytes.fill(7, bytes.length >> 1)],
  ])('is replaced when it is %s', (_, damaged) => {
    const { compile, code } = cached();
    writeFileSync(code, damaged(readFileSync(code)));
    const script = compile();
    expect([script.cachedDataRejected, script.runInThisContext()]).toEqual([undefined, 1]);
    expect(compile().cachedDataRejected).toBe(false);
  });
});

describe('the command', () => {
  const check = (env: object) =>
    spawnSync(process.execPath, [PROGRAM, 'check', 'cavity', '--json'], {
      env: { ...process.env, NODE_DISABLE_COMPILE_CACHE: undefined, ...env },
      encoding: 'utf8',
    }).stdout;

  it('says the same with a new cache, a filled one, and one that it may not use', () => {
    const { path } = workspace();
    const expected = check({ XDG_CACHE_HOME: path(), NODE_DISABLE_COMPILE_CACHE: '1' });
    expect([expected, readdirSync(path())]).toEqual([expect.stringContaining('{'), []]);

    writeFileSync(path('file'), '');
    mkdirSync(path('open', 'vcycle'), { recursive: true });
    chmodSync(path('open', 'vcycle'), 0o777);
    for (const folder of ['own', 'own', 'file', 'open'])
      expect(check({ XDG_CACHE_HOME: path(folder) })).toBe(expected);
    expect(statSync(path('own', 'vcycle')).mode & 0o777).toBe(0o700);
    expect(readdirSync(path('own', 'vcycle'))).not.toEqual([]);
    expect(readdirSync(path('open', 'vcycle'))).toEqual([]);
  });

  it('shares its core with a plugin that is only an ES module', () => {
    const { path, vcycle } = workspace();
    mkdirSync(path('node_modules', 'mine'), { recursive: true });
    symlinkSync(
      fileURLToPath(new URL('../node_modules/@vcycle', import.meta.url)),
      path('node_modules', '@vcycle'),
    );
    const manifest = { type: 'module', vcycle: { plugin: 'index.js', methods: ['shy'] } };
    writeFileSync(path('node_modules', 'mine', 'package.json'), JSON.stringify(manifest));
    writeFileSync(
      path('node_modules', 'mine', 'index.js'),
      `import { InputError } from '@vcycle/core';
       export default { methods: [{ name: 'shy', options: {}, assess() { throw new InputError({ message: 'no' }); } }] };`,
    );
    // The InputError of another core would end the run with a stack trace, and the status 1.
    const { status, stderr } = vcycle('run', 'cavity', '--set', 'plugins=[mine]', '--method', 'shy');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: .*no/)]);
  });
});
