// Programs written for version 1.0 keep working. fixtures/released has that version's exports, and two of its plugins.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';
import arakawa from './fixtures/released/arakawa';
import exported from './fixtures/released/exports.json';
import fitted from './fixtures/released/fitted';
import { solve } from './solve';

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

const entries = Object.entries(exported).flatMap(([folder, own]) => {
  const manifest = JSON.parse(readFileSync(pathOf(`../../${folder}/package.json`), 'utf8')) as {
    exports: Record<string, { types: string }>;
  };
  return Object.entries(own).map(([entry, names]) => ({
    file: pathOf(`../../${folder}/${manifest.exports[entry].types}`),
    ...names,
  }));
});

it('still has every released export, and compiles the released plugins', () => {
  const plugins = ['arakawa', 'fitted'].map((name) => pathOf(`fixtures/released/${name}.ts`));
  const program = ts.createProgram([...plugins, ...entries.map(({ file }) => file)], {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    strict: true,
    skipLibCheck: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const missing = entries.flatMap(({ file, values, types }) => {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    const lacking = (names: string, kind: ts.SymbolFlags) =>
      (names.match(/\w+/g) ?? []).filter((name) => {
        const symbol = module && checker.tryGetMemberInModuleExports(name, module);
        const meant =
          symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        return !meant || !(meant.flags & kind);
      });
    return [...lacking(values, ts.SymbolFlags.Value), ...lacking(types, ts.SymbolFlags.Type)].map(
      (name) => `${name} of ${file}`,
    );
  });
  expect(missing).toEqual([]);
  const errors = plugins.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});

it.each([...arakawa.methods, ...fitted.methods])(
  'solves the cavity with the released $name',
  async (method) => {
    const set = { Re: 100, quantities: { psi: { min: 'streamfunction' } } };
    const result = await solve('cavity', { method: method.name, methods: [method], accuracy: 0.02, set });
    const { value, error } = result.quantities.psi;
    expect(result.status).toBe('converged');
    // Marchi, Suero and Araki (2009).
    expect(Math.abs((value ?? NaN) + 0.103521)).toBeLessThan(error ?? 0);
  },
);
