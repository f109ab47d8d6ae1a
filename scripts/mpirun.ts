// Starts the built product under mpirun on this machine alone, for tests and benchmarks.
import { chownSync, cpSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGES = fileURLToPath(new URL('../packages', import.meta.url));
const NOBODY = 65534;
/** Ranks talk through shared memory, and to mpirun over loopback. One that waits gives way to other work, and a job that failed is ended without delay. */
const SETTINGS = {
  pml: 'ob1',
  btl: 'self,vader',
  oob_tcp_if_include: 'lo',
  mpi_yield_when_idle: '1',
  odls_base_sigkill_timeout: '0',
};

/**
 * A copy of the packages in a temporary folder, laid out as npm installs them. mpirun is not meant for root, so under
 * root commands run as nobody, who may be unable to read the project or Node itself.
 */
export function installation() {
  const folder = mkdtempSync(join(tmpdir(), 'vcycle mpi '));
  const modules = join(folder, 'node_modules');
  for (const name of readdirSync(PACKAGES)) {
    for (const part of ['package.json', 'bin', 'dist'].filter((part) =>
      existsSync(join(PACKAGES, name, part)),
    ))
      cpSync(join(PACKAGES, name, part), join(modules, name === 'vcycle' ? '' : '@vcycle', name, part), {
        recursive: true,
      });
  }
  // pnpm keeps koffi beside the package that has its binary.
  const koffi = dirname(realpathSync(join(PACKAGES, 'mpi/node_modules/koffi')));
  for (const name of readdirSync(koffi))
    cpSync(join(koffi, name), join(modules, name), { recursive: true, dereference: true });

  const root = process.getuid?.() === 0;
  const node = root ? join(folder, 'node') : process.execPath;
  if (root) {
    cpSync(process.execPath, node);
    chownSync(folder, NOBODY, NOBODY);
  }
  const user = root ? ['setpriv', `--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups'] : [];
  const alone = [...user, 'env', '-C', folder, `HOME=${folder}`];
  const settings = Object.entries(SETTINGS).flatMap((setting) => ['--mca', ...setting]);
  const launcher = (ranks: number, binding: 'none' | 'core' = 'none') => [
    'mpirun',
    '-n',
    `${ranks}`,
    '--host',
    `localhost:${ranks}`,
    '--bind-to',
    binding,
    ...settings,
  ];
  return {
    folder,
    node,
    vcycle: [node, join(modules, 'vcycle/bin/vcycle.js')],
    /** What goes before a command that is to run in the folder: in one process, or under mpirun. */
    alone,
    launcher,
    mpirun: (ranks: number) => [...alone, ...launcher(ranks)],
    remove() {
      rmSync(folder, { recursive: true });
    },
  };
}
