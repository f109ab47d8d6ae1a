// Installs the dependencies if the lockfile has changed, then builds what is out of date.
// It needs only Node and npm: pnpm is fetched on first use. Standard output is left to the caller.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (/** @type {string} */ path) => readFileSync(join(root, path), 'utf8');

/** @param {string} command */
function run(command) {
  const { status } = spawnSync(command, {
    cwd: root,
    shell: true,
    stdio: ['ignore', process.stderr, process.stderr],
    env: {
      ...process.env,
      PATH: `${join(root, 'node_modules', '.bin')}${delimiter}${process.env.PATH ?? ''}`,
      TURBO_TELEMETRY_DISABLED: '1',
    },
  });
  if (status !== 0) process.exit(status ?? 1);
}

const stamp = join('node_modules', '.installed-lockfile');
const lockfile = read('pnpm-lock.yaml');
if (!existsSync(join(root, stamp)) || read(stamp) !== lockfile) {
  const pnpm = /"packageManager": "(.+?)"/.exec(read('package.json'))?.[1] ?? 'pnpm';
  run(`npx --yes ${pnpm} install --frozen-lockfile --prod=false --config.confirmModulesPurge=false`);
  writeFileSync(join(root, stamp), lockfile);
}
run('turbo run build --ui stream');
