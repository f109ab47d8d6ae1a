// Sweeps through a real Slurm, which scripts/with-slurm.sh starts with arrays of at most 4 tasks.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { it } from 'vitest';
import { agree, workspace } from '../packages/cli/test/program';

const CASE = `
parameters: { Re: 100 }
physics: { model: incompressible, viscosity: 1/Re }
domain: { shape: box, size: [1, 1] }
boundaries: { top: { type: wall, velocity: [1, 0] }, default: { type: wall } }
quantities: { psi: { min: streamfunction } }
`;

const slurm = (program: string, ...words: string[]) =>
  execFileSync(program, words, { encoding: 'utf8' }).trim();

/** The tasks of the jobs with a name, once there are any in that state. */
async function tasksOf(name: string, state: string): Promise<string[]> {
  for (;;) {
    const listed = slurm(
      'squeue',
      '--noheader',
      '--array',
      `--name=${name}`,
      `--states=${state}`,
      '--format=%i',
    );
    if (listed) return listed.split('\n').sort();
    await sleep(200);
  }
}

// Slurm looks at time limits only twice a minute, so this test waits beside the others.
it.concurrent('tells a job that timed out', async ({ expect, onTestFinished }) => {
  const { study, path } = workspace(onTestFinished);
  writeFileSync(path('slow.yaml'), CASE);
  const endless = [
    '--method',
    'centred-sor',
    '--set',
    'solve={cells: [512, 512], options: {relaxation: 0.1}}',
  ];
  const sweep = study('sweep', 'slow.yaml', '--vary', 'Re=1', ...endless, '--slurm', '--sbatch=--nice=1');
  const [task] = await tasksOf('slow', 'RUNNING');
  await sleep(1500);
  slurm('scontrol', 'update', `JobId=${task}`, 'EndTime=now+1');
  expect(await sweep).toMatchObject({ status: 1, runs: [{ status: 'interrupted', cause: 'timed-out' }] });
});

it.concurrent(
  'gives the values of single runs, in several arrays, with any names, after a kill',
  async ({ expect, onTestFinished }) => {
    const { study, signalled, path, vcycle, result } = workspace(onTestFinished);
    const [file, out] = [`it's a "case" $(touch oops) %j.yaml`, `out 'of' %A \`touch oops\``];
    writeFileSync(path(file), CASE);
    const words = [
      'sweep',
      file,
      '--vary',
      'Re=100:600:100',
      '--out',
      out,
      '--slurm',
      '--sbatch=--comment=two words',
    ];
    await signalled('SIGKILL', /2\/6/, ...words);
    const { status, runs, stderr } = await study(...words);
    expect([status, runs.map(({ parameters }) => parameters.Re)]).toEqual([
      0,
      [100, 200, 300, 400, 500, 600],
    ]);
    expect(stderr).not.toMatch(/Submitted/);
    expect(readdirSync(path(out, 'runs', 'slurm')).filter((name) => name.endsWith('.log'))).toHaveLength(6);
    expect(
      readdirSync(path(), { recursive: true }).filter((name) => /(^|\/)oops$/.test(String(name))),
    ).toEqual([]);
    expect(existsSync(path(out, 'sweep.csv'))).toBe(true);
    vcycle('run', file, '--set', 'Re=500', '--out', 'single');
    expect(agree(runs[4], result('single'), 'psi')).toBe(true);
  },
);

it.concurrent(
  'tells a cancelled job from one that failed to converge, and resubmits only the first',
  async ({ expect, onTestFinished }) => {
    const { study, path } = workspace(onTestFinished);
    writeFileSync(path('held.yaml'), CASE);
    const words = [
      'sweep',
      'held.yaml',
      '--vary',
      'Re=100,1e9',
      '--set',
      'solve.cells=[16,16]',
      '--method',
      'dcmg',
      '--slurm',
    ];
    const held = study(...words, '--sbatch=--hold');
    const tasks = await tasksOf('held', 'PENDING');
    slurm('scancel', tasks[0]);
    slurm('scontrol', 'release', tasks[1]);
    const failed = { status: expect.stringMatching(/stalled|diverged/) as string };
    expect(await held).toMatchObject({ status: 1, runs: [{ cause: 'cancelled' }, failed] });
    const again = await study(...words);
    expect(again).toMatchObject({ status: 1, runs: [{ status: 'converged' }, failed] });
    expect(again.stderr).toMatch(/Submitted job \d+, with 1 run\./);
  },
);

it.concurrent(
  'tells a job that ran out of memory, and passes on what sbatch refuses',
  async ({ expect, onTestFinished }) => {
    const { study } = workspace(onTestFinished);
    const words = ['sweep', 'cavity', '--vary', 'Re=100', '--set', 'solve.cells=[2048,2048]', '--slurm'];
    const refused = await study(...words, '--sbatch=--partition=none');
    expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(/invalid partition/i)]);
    expect(await study(...words, '--sbatch=--mem=20M')).toMatchObject({
      status: 1,
      runs: [{ cause: 'out-of-memory' }],
    });
  },
);
