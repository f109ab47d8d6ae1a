// Makes bundle/, which is what npm installs from this repository's git address: the package vcycle, with the
// packages that it depends on inside it. npm runs this when it prepares the clone.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { publishedPackages, ROOT } from './workspace.js';

// pnpm runs it too, in the middle of the build's own install.
if (!process.env.npm_config_user_agent?.startsWith('pnpm')) {
  await import('./build.js');
  const packages = publishedPackages();
  const wanted = packages.find(({ manifest }) => manifest.name === 'vcycle')?.manifest.dependencies ?? {};
  const withTheirs = packages.flatMap(({ manifest }) =>
    manifest.name in wanted ? [manifest.name, ...Object.keys(manifest.dependencies ?? {})] : [],
  );
  const bundle = join(ROOT, 'bundle');
  rmSync(bundle, { recursive: true, force: true });
  for (const { folder, manifest } of packages) {
    const { name, files } = manifest;
    // @vcycle/mpi finds koffi, whose binary differs by platform, among the root's optional dependencies.
    if (!['vcycle', '@vcycle/mpi', ...withTheirs].includes(name)) continue;
    const target = name === 'vcycle' ? bundle : join(bundle, 'node_modules', name);
    for (const file of ['package.json', ...files])
      cpSync(join(folder, file), join(target, file), { recursive: true });
  }
}
