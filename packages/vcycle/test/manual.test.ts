// The README and docs/ as a reader meets them. Pages that need Gmsh are followed in system-tests/tutorial.test.ts.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { commandsOf } from '../../../scripts/manual/commands';
import { follow, hasSteps, needsGmsh } from '../../../scripts/manual/follow';
import { linesNotPrinted } from '../../../scripts/manual/outputs';
import {
  anchorsOf,
  isWholeCase,
  linksOf,
  manualPages,
  parsePage,
  readPage,
} from '../../../scripts/manual/pages';
import { ROOT } from '../../../scripts/workspace.js';

const pages = manualPages();
const blocks = pages.flatMap((page) => page.blocks);
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

const followed = pages.filter((page) => hasSteps(page) && !needsGmsh(page));

it.concurrent.each(followed)('$path can be followed on coarse grids', (page) => follow(page, 'coarse'));
it.each(followed)('$path can be followed as written', { tags: ['long'], timeout: 900_000 }, (page) =>
  follow(page, 'as written'),
);

describe('the manual', () => {
  it('links only to files and headings that exist', () => {
    const readmes = readdirSync(join(ROOT, 'packages')).flatMap((name) =>
      ['README', 'CHANGELOG'].map((file) => readPage(`packages/${name}/${file}.md`)),
    );
    const broken = [...pages, ...readmes].flatMap((page) =>
      linksOf(page).flatMap((link) => {
        const [file, anchor] = link.split('#') as [string, string?];
        const target = file ? posix.join(posix.dirname(page.path), file) : page.path;
        const found =
          existsSync(join(ROOT, target)) && (!anchor || anchorsOf(readPage(target)).includes(anchor));
        return found ? [] : `${page.path}: ${link}`;
      }),
    );
    expect(broken).toEqual([]);
  });

  it('lists every page in its index, or among the methods', () => {
    const listed = ['README.md', 'methods.md'].flatMap((index) => linksOf(readPage(`docs/${index}`)));
    const paths = pages
      .map(({ path }) => posix.relative('docs', path))
      .filter((path) => !path.endsWith('README.md'));
    expect(paths.filter((path) => !listed.includes(path))).toEqual([]);
  });

  it("names only scripts, studies and benchmarks of npm's that exist", () => {
    const { scripts } = JSON.parse(read('package.json')) as { scripts: Record<string, string> };
    const lists: Partial<Record<string, string>> = {
      validate: read('validation/main.ts'),
      bench: read('bench/main.ts'),
    };
    const unknown = pages.flatMap(({ path }) =>
      [...read(path).matchAll(/npm run (?:-s )?([\w:]+)(?: --((?: [a-z][\w-]*)*))?/g)].flatMap((match) => {
        const [command, script] = match;
        const names = match.at(2)?.split(' ').slice(1) ?? [];
        const known =
          script in scripts && names.every((name) => lists[script]?.includes(`'${name}'`) ?? true);
        return known ? [] : `${path}: ${command}`;
      }),
    );
    expect(unknown).toEqual([]);
  });

  it('quotes source files as they are', () => {
    const unindented = (text: string) => text.replace(/^ +/gm, '');
    for (const { excerpt, text, place } of blocks)
      if (excerpt) expect(unindented(read(excerpt)), place).toContain(unindented(text));
  });

  it('has no block that goes untested without a reason', () => {
    const untested = pages.flatMap((page) =>
      page.blocks.filter((block, k) => {
        const { language, file, skip, excerpt, section } = block;
        if (skip || excerpt) return false;
        if (file && (language !== 'yaml' || isWholeCase(block)))
          return !page.blocks.some((other) => other !== block && other.text.includes(file));
        if (language === 'text') return k === 0 || page.blocks[k - 1].section !== section;
        // A block with no language is a formula. Core's tests check the fragments of cases.
        return !['', 'sh', 'yaml', 'ts'].includes(language);
      }),
    );
    expect(untested.map(({ place }) => place)).toEqual([]);
  });

  it('has TypeScript that compiles strictly', () => {
    const sources = new Map(
      blocks
        .filter(({ language, excerpt }) => language === 'ts' && !excerpt)
        .map(({ place, text }) => [`${ROOT.replaceAll('\\', '/')}${place.replace(/\W/g, '-')}.mts`, text]),
    );
    const { compilerOptions } = JSON.parse(read('tsconfig.base.json')) as { compilerOptions: object };
    const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, ROOT);
    const host = ts.createCompilerHost(options);
    host.readFile = (path) => sources.get(path) ?? ts.sys.readFile(path);
    const program = ts.createProgram([...sources.keys()], options, host);
    expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe('');
  });
});

describe('the test of the manual', () => {
  const page = (...lines: string[]) => parsePage('page.md', `${lines.join('\n')}\n`);

  it('fails on a command that vcycle refuses, and on output that it does not print', async () => {
    await expect(follow(page('```sh', 'vcycle run cavity --set Rey=1', '```'), 'coarse')).rejects.toThrow(
      /Rey/,
    );
    const shown = page('```sh', 'vcycle check cavity', '```', '```text', 'All is well.', '```');
    await expect(follow(shown, 'coarse')).rejects.toThrow(/page.md:4 shows\nAll is well/);
  });

  it('holds a printed value to its error bar', () => {
    const printed = '  drag = (3.778 ± 0.055)e-5\n  lift = 1.16 ± 0.37';
    expect(linesNotPrinted('drag = 0.0000381 ± 0.0000001\nlift = 1.5 ± 0.1\nlift …', printed)).toEqual([]);
    expect(linesNotPrinted('drag = (3.9 ± 0.01)e-5\nlift = 1.16', printed)).toHaveLength(2);
  });

  it('splits a command as a shell does', () => {
    expect(commandsOf("npx vcycle run a --set 'b=[1, 2]' \\\n --json # c\n")).toEqual([
      ['vcycle', 'run', 'a', '--set', 'b=[1, 2]', '--json'],
    ]);
    expect(() => commandsOf('vcycle run a --set b=[1,2]')).toThrow(/needs quotes/);
  });
});
