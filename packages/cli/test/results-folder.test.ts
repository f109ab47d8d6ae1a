import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { PROGRAM, workspace } from './program';

const RUN = ['run', 'cavity', '--method', 'dcmg', '--set', 'Re=100', '--out', 'out'];
const ENDLESS = ['--accuracy', '1e-13'];
const hasSignals = process.platform !== 'win32';

const finished = workspace(afterAll);
beforeAll(() => {
  expect(finished.vcycle(...RUN).status).toBe(0);
});

/** A workspace whose folder `out` holds a finished run. */
function withResults() {
  const space = workspace();
  cpSync(finished.path('out'), space.path('out'), { recursive: true });
  return space;
}

describe('the results folder', () => {
  it.runIf(hasSignals)('keeps the best result on Ctrl-C, and --resume goes on from it', async () => {
    const { vcycle, signalled, result } = workspace();
    expect(await signalled('SIGINT', /64×64/, ...RUN, ...ENDLESS)).toBe(1);
    const stopped = result('out');
    expect(stopped).toMatchObject({
      status: 'interrupted',
      quantities: { psi: { value: expect.closeTo(-0.10352, 4) as number } },
    });
    const { status, stderr } = vcycle(...RUN, '--accuracy', '1e-7', '--resume');
    expect([status, stderr.includes('32×32')]).toEqual([0, false]);
    expect(result('out').grids.slice(0, stopped.grids.length)).toEqual(stopped.grids);
  });

  it('is left as it was by bad input, a failed solve, and a checkpoint from another case', () => {
    const { vcycle, contents, path } = withResults();
    const before = contents('out');
    expect(vcycle(...RUN, '--set', 'depth=-1').status).toBe(2);
    expect(vcycle(...RUN, '--set', 'Re=1e7', '--set', 'solve.cells=[16, 16]').status).toBe(1);
    const { status, stderr } = vcycle(...RUN, '--set', 'Re=101', '--resume');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/another case/)]);
    expect([contents('out'), existsSync(path('out', 'unfinished'))]).toEqual([before, false]);
  });

  it('puts an unfinished run beside finished results, until it is resumed and finishes', () => {
    const { vcycle, contents, result, path } = withResults();
    const before = contents('out');
    const other = [...RUN, '--set', 'Re=200'];
    expect(vcycle(...other, '--set', 'solve.maxUnknowns=3000').status).toBe(1);
    expect([contents('out'), result('out', 'unfinished').status]).toEqual([before, 'accuracy-not-reached']);
    expect(vcycle(...other, '--resume').stderr).not.toMatch(/24×24/);
    expect([result('out').parameters.Re, existsSync(path('out', 'unfinished'))]).toEqual([200, false]);
  });

  it.runIf(hasSignals)('is left as it was when the disk fills', () => {
    const { contents, path } = withResults();
    const before = contents('out');
    // The page fits under this limit on a file's size, and the fields do not.
    const limited = [
      '-c',
      'trap "" XFSZ; ulimit -f 600; exec "$@"',
      'sh',
      process.execPath,
      PROGRAM,
      ...RUN,
      '--set',
      'Re=1000',
    ];
    const { status, stdout, stderr } = spawnSync('sh', limited, { cwd: path(), encoding: 'utf8' });
    expect([status, contents('out')]).toEqual([1, before]);
    expect(stdout).toMatch(/psi = -0.1189/);
    expect(stderr).toMatch(/could not be written to out: a file is larger/);
  });

  it.runIf(hasSignals)(
    'holds only whole files after a kill, and the next run clears the drafts',
    async () => {
      const { vcycle, signalled, contents, path } = withResults();
      const before = contents('out');
      await signalled('SIGKILL', /512×512/, ...RUN, '--set', 'solve.cells=[512, 512]', '--threads', '1');
      expect(contents('out')).toMatchObject(before);
      writeFileSync(path('out', `.vcycle-${spawnSync(process.execPath, ['-v']).pid}-fields.vtu.tmp`), 'half');
      vcycle(...RUN);
      expect(readdirSync(path('out'))).toEqual(Object.keys(before));
    },
  );

  it("drops its own outdated samples, and no one else's", () => {
    const { vcycle, path } = withResults();
    const samples = path('out', 'samples.csv');
    expect(existsSync(samples)).toBe(true);
    vcycle(...RUN, '--set', 'samples=null');
    expect(existsSync(samples)).toBe(false);
    writeFileSync(samples, 'mine');
    vcycle(...RUN, '--set', 'samples=null');
    expect(existsSync(samples)).toBe(true);
  });

  it('is refused before solving if it cannot be made', () => {
    const { vcycle, path } = workspace();
    writeFileSync(path('out'), '');
    const { status, stderr } = vcycle(...RUN);
    expect([status, stderr.includes('cycles')]).toEqual([2, false]);
  });
});
