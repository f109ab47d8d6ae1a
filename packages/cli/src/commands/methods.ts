import { describeAllowed } from '@vcycle/core';
import { installedPlugins } from '../plugins/installed';
import { loadPlugin } from '../plugins/load';
import { printJson, say } from '../terminal/text';

export async function methodsCommand(home: string | undefined, json: boolean): Promise<number> {
  const listed = await Promise.all(
    installedPlugins(home).map(async (plugin) =>
      (await loadPlugin(plugin)).map(({ name, summary, solves, options }) => ({
        name,
        package: plugin.name,
        version: plugin.version,
        summary,
        solves,
        options,
      })),
    ),
  );
  const methods = listed.flat();
  if (methods.length === 0)
    say('No method is installed. Install the package vcycle, or a plugin such as @vcycle/fdm-vorticity.');
  if (json) {
    printJson({ methods });
    return 0;
  }
  const entries = methods.map((method) => [
    `${method.name}  (${method.package} ${method.version})`,
    `  ${method.summary}`,
    `  Solves: ${method.solves}`,
    ...Object.entries(method.options).map(
      ([name, option]) =>
        `  Option ${name}: ${describeAllowed(option)}, by default ${String(option.default)}. ${option.description}`,
    ),
    '',
  ]);
  process.stdout.write(entries.map((lines) => lines.join('\n')).join('\n'));
  return 0;
}
