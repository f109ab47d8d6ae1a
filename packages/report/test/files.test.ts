import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readCase, type Run } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { reportFiles } from '../src/index';
import { sampleRun } from './sample-run';

function textOf(run: Run, name: string): string {
  return Buffer.concat(
    [...(reportFiles(run).get(name)?.() ?? [])].map((piece) => Buffer.from(piece)),
  ).toString();
}

const PYTHON = '/usr/bin/python3';
const hasMeshio = spawnSync(PYTHON, ['-c', 'import meshio']).status === 0;

describe('fields.vtu', () => {
  it('holds the fields bit for bit', async () => {
    const run = await sampleRun({ solve: { cells: [10, 7] } });
    const bytes = Buffer.from(/Name="p"[^>]*>([^<]*)/.exec(textOf(run, 'fields.vtu'))?.[1] ?? '', 'base64');
    expect(bytes.readBigUInt64LE()).toBe(8n * 11n * 8n);
    expect(new Float64Array(Uint8Array.from(bytes.subarray(8)).buffer)).toEqual(
      run.solution?.field('p').nodal(),
    );
  });

  it.runIf(hasMeshio)('is read by meshio', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'vcycle-'));
    writeFileSync(
      join(folder, 'f.vtu'),
      textOf(await sampleRun({ solve: { cells: [10, 7] } }), 'fields.vtu'),
    );
    const script = `import meshio, sys
mesh = meshio.read(sys.argv[1])
x, y = mesh.points[mesh.cells_dict['quad']][..., :2].T
area = sum((x[k - 1] * y[k] - x[k] * y[k - 1]).sum() for k in range(4)) / 2
print(len(mesh.points), round(area, 9), *mesh.points[-3, 1:], *mesh.point_data['velocity'][-3].round(9) + 0, *mesh.point_data)`;
    const { stdout, stderr } = spawnSync(PYTHON, ['-c', script, join(folder, 'f.vtu')], { encoding: 'utf8' });
    rmSync(folder, { recursive: true });
    expect(stdout.trim(), stderr).toBe('88 2.0 0.0 0.0 1.0 0.0 0.0 streamfunction vorticity u v p velocity');
  });
});

describe('the CSV files', () => {
  it('hold the samples and every iteration', async () => {
    const run = await sampleRun();
    const samples = textOf(run, 'samples.csv').split('\n');
    expect(samples.slice(0, 2)).toEqual(['sample,distance,x,y,u,p', 'cut,0,4,-1,0,']);
    expect(samples[5]).toBe('cut,1,4,0,1,');
    expect(samples[6]).toMatch(/^floor,[\d.e-]+,3\.\d+,-1,,[\d.e-]+$/);
    expect(textOf(run, 'history.csv').trim().split('\n')).toHaveLength(run.history.length + 1);
  });
});

describe('report.html', () => {
  it('stands alone, and shows the answer with every kind of plot', async () => {
    const page = textOf(await sampleRun(), 'report.html');
    expect(page).not.toMatch(/<script|<link|<img|https?:|NaN|Infinity|undefined/);
    for (const part of [
      /-0\.1\d+ ± 0\.0000/,
      /class="streamline" d="M/,
      /Pressure/,
      /cut: u/,
      /floor: p/,
      /observed order \d/,
      /Residual history/,
    ]) {
      expect(page).toMatch(part);
    }
  });

  it.each([
    ['still fluid', { boundaries: { default: { type: 'wall' } } }],
    ['a failed solve', { physics: { model: 'incompressible', viscosity: 1e-8 }, solve: { cells: [8, 8] } }],
    ['no quantities, on the least grid', { quantities: {}, solve: { cells: [6, 4] } }],
    ['a quantity that does not exist', { quantities: { none: { separation: 'left' } } }],
  ] satisfies [string, Parameters<typeof sampleRun>[0]][])('is well formed for %s', async (_, sections) => {
    const run = await sampleRun(sections);
    const page = textOf(run, 'report.html');
    expect(page).not.toMatch(/NaN|Infinity|undefined/);
    expect(page.includes('class="status converged"')).toBe(run.result.status === 'converged');
  });

  it('shows a case that can be read again', async () => {
    const run = await sampleRun({ title: 'a: b, "c" #1', parameters: { big: '1e3', sum: 'max(1, 2)' } });
    const shown = /<pre>([^]*)<\/pre>/.exec(textOf(run, 'report.html'))?.[1] ?? '';
    const again = readCase(shown.replaceAll('&quot;', '"'));
    expect(again.written).toEqual(run.result.case);
  });
});

describe("users' text", () => {
  it('stays text in the page and in CSV', async () => {
    const tag = '</title><script>alert("x")</script>';
    const formula = '=SUM(1,2) "a"';
    const run = await sampleRun({
      title: tag,
      quantities: { [tag]: { min: 'u' }, [formula]: { max: 'streamfunction', within: 1 } },
      samples: { [formula]: { along: 'bottom', fields: ['p'] }, [tag]: { along: 'left', fields: ['p'] } },
    });
    const page = textOf(run, 'report.html');
    expect(page).not.toMatch(/<script|"x"/);
    expect(page).toContain('<h1>&lt;/title&gt;&lt;script&gt;');
    for (const name of ['quantities.csv', 'samples.csv'])
      expect(textOf(run, name)).toContain(`\n"'=SUM(1,2) ""a""",`);
  });
});
