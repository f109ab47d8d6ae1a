// Follows a page as a reader would: saves its files in an empty folder, and runs its commands there in order.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import type { Result } from 'vcycle';
import { ROOT } from '../workspace.js';
import { commandsOf } from './commands';
import { linesNotPrinted } from './outputs';
import { type Block, isWholeCase, type Page } from './pages';

const PROGRAM = join(ROOT, 'packages', 'vcycle', 'bin', 'vcycle.js');
const SOLVING = ['run', 'sweep', 'compare'];
/** A coarse solve gets the least of these limits on its unknowns that admits a grid. */
const LIMITS = [2500, 10_000, 40_000, 160_000];
/** With further certificates, Node would read them as it starts. */
const env = { ...process.env, NO_COLOR: '1', NODE_EXTRA_CA_CERTS: undefined };

/** `coarse` stops each solve after its first grids, so it cannot compare what a solve prints. */
export type Depth = 'coarse' | 'as written';

interface Ending {
  readonly status: number | null;
  readonly stdout: string;
  readonly printed: string;
}

const execute = (cwd: string, program: string, words: readonly string[]) =>
  new Promise<Ending>((resolve) => {
    const child = execFile(program, words, { cwd, env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      resolve({ status: child.exitCode, stdout, printed: stderr + stdout || (error?.message ?? '') });
    });
  });

const vcycle = (folder: string, words: readonly string[]) =>
  execute(folder, process.execPath, [PROGRAM, ...words]);

/** Throws unless each run converges or reaches the limit, with a grid solved. */
async function solveCoarsely(folder: string, words: readonly string[]): Promise<void> {
  for (const limit of LIMITS) {
    const flags = ['--set', `solve.maxUnknowns=${limit}`, '--threads', '1', '--json'];
    const { status, stdout, printed } = await vcycle(folder, [...words, ...flags]);
    if (status === 2 || !stdout) throw new Error(printed);
    const output = JSON.parse(stdout) as Result | { runs: Result[]; conflicts?: unknown[] };
    const runs = 'runs' in output ? output.runs : [output];
    const failed = runs.some((run) => run.status !== 'converged' && !run.message?.includes('maxUnknowns'));
    if (failed || ('conflicts' in output && output.conflicts?.length)) throw new Error(printed);
    if (runs.every(({ grids }) => grids.length > 0)) return;
  }
  throw new Error('The first grid is too large for a quick test.');
}

/** Gives what the command printed, if that can be compared with the page. */
async function perform(folder: string, [program, ...words]: string[], depth: Depth, exit = 0) {
  // The names of npm's scripts are checked apart.
  if (program === 'npm' && ['run', 'test'].includes(words[0])) return undefined;
  if (program !== 'vcycle' && program !== 'gmsh') throw new Error(`The test cannot run ${program}.`);
  if (depth === 'coarse' && program === 'vcycle' && SOLVING.includes(words[0]) && exit !== 2) {
    await solveCoarsely(folder, words);
    return undefined;
  }
  const { status, printed } = await (program === 'gmsh'
    ? execute(folder, program, words)
    : vcycle(folder, words));
  if (status !== exit) throw new Error(`The exit status is ${status}, and not ${exit}:\n${printed}`);
  return printed;
}

async function runTypeScript(folder: string, source: string): Promise<string> {
  const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext };
  writeFileSync(join(folder, 'example.mjs'), ts.transpileModule(source, { compilerOptions }).outputText);
  const { status, printed } = await execute(folder, process.execPath, ['example.mjs']);
  if (status !== 0) throw new Error(printed);
  return printed;
}

/** Gives what the block printed, if that can be compared with the page. */
async function followBlock(folder: string, block: Block, depth: Depth, quiet: boolean) {
  const { language, text, file, exit } = block;
  if (file) writeFileSync(join(folder, file), text);
  if (language === 'ts') return runTypeScript(folder, text);
  if (isWholeCase(block) && !file) {
    writeFileSync(join(folder, 'case.yaml'), text);
    return perform(folder, ['vcycle', 'run', 'case.yaml', '--no-output'], depth, exit);
  }
  if (language !== 'sh') return undefined;
  const commands = commandsOf(text);
  const outputs = [];
  for (const words of commands) {
    const flags = quiet && words[0] === 'vcycle' && SOLVING.includes(words[1]) ? ['--no-output'] : [];
    outputs.push(await perform(folder, [...words, ...flags], depth, words === commands.at(-1) ? exit : 0));
  }
  return outputs.includes(undefined) ? undefined : outputs.join('\n');
}

const runnable = ({ blocks }: Page) => blocks.filter(({ skip, excerpt }) => !skip && !excerpt);

export const needsGmsh = (page: Page) => runnable(page).some(({ text }) => /^gmsh /m.test(text));

export const hasSteps = (page: Page) =>
  runnable(page).some((block) => ['sh', 'ts'].includes(block.language) || isWholeCase(block));

/** Throws at the first block that does not do what the page says. */
export async function follow(page: Page, depth: Depth): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'vcycle manual '));
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  // Writing a report takes as long as a coarse solve.
  const quiet = depth === 'coarse' && !page.blocks.some(({ text }) => /--resume|--out |results\//.test(text));
  try {
    for (const block of runnable(page)) {
      const printed = await followBlock(folder, block, depth, quiet).catch((cause: unknown) => {
        throw new Error(`${block.place}\n${block.text}\n${(cause as Error).message}`, { cause });
      });
      const next = page.blocks.at(page.blocks.indexOf(block) + 1);
      if (printed === undefined || next?.language !== 'text' || next.section !== block.section) continue;
      const missing = linesNotPrinted(next.text, printed);
      if (missing.length > 0)
        throw new Error(`${next.place} shows\n${missing.join('\n')}\nbut the run printed\n${printed}`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
