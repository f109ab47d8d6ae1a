// Packs every published package into a folder: packed/, or the one that is named.
import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { publishedPackages, ROOT } from './workspace.js';

const pnpm = join(ROOT, 'node_modules', 'pnpm', 'bin', 'pnpm.cjs');
const target = resolve(process.argv[2] || join(ROOT, 'packed'));
const filters = publishedPackages().flatMap(({ folder }) => [
  '--filter',
  `{${folder.slice(ROOT.length).replaceAll('\\', '/')}}`,
]);
execFileSync(process.execPath, [pnpm, ...filters, 'pack', '--pack-destination', target], { cwd: ROOT });
console.log(`The packages are in ${target}`);
