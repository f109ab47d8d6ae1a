// From the editor's text to a plan, as on the command line, but with dropped files and the page's own plugins.
import { InputError, type Plan, planSolve, pluginSuits, type Problem, readCase } from '@vcycle/core';
import plugins from 'virtual:plugins';
import type { Input } from '../messages';

export const bytesOf = async (file: Blob) => new Uint8Array(await file.arrayBuffer());

async function withDomain(problem: Problem, files: Input['files']): Promise<Problem> {
  const { domain, diagnose } = problem;
  if (domain.shape === 'box') return problem;
  const { loadMeshFile, withGeometry } = await import('@vcycle/mesh');
  if (!('file' in domain) || domain.file === undefined) return withGeometry(problem);
  const name = domain.file.replace(/^.*[/\\]/, '');
  const file = files.get(name);
  if (!file)
    throw new InputError(
      diagnose(['domain', 'file'], `${name} has not been opened`, 'Drop it on this page.'),
    );
  const read = await loadMeshFile(await bytesOf(file), name);
  return withGeometry(problem, () => read);
}

export async function planOf({ text, files }: Input): Promise<Plan> {
  const read = readCase(text, { file: 'case' });
  // A case may come from a stranger's link, so its `plugins` never lead to an import.
  const foreign = read.plugins.findIndex((name) => plugins.every((plugin) => plugin.name !== name));
  if (foreign >= 0)
    throw new InputError(
      read.diagnose(
        ['plugins', foreign],
        'this page loads no plugins but its own',
        'Use the command line for this case.',
      ),
    );
  const problem = await withDomain(read, files);
  const planWith = async (wanted: typeof plugins) =>
    planSolve(
      problem,
      (await Promise.all(wanted.map((plugin) => plugin.load()))).flatMap((module) => module.default.methods),
    );
  // A refusal gives every method's reason, and names those that can.
  return planWith(plugins.filter((plugin) => pluginSuits(plugin, problem))).catch(() => planWith(plugins));
}
