import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, listOf, suggestName } from '@vcycle/core';
import { exampleFiles, exampleNames, examplePath } from '../case-files';
import { writeWhole } from '../output/whole-files';
import { causeOf } from '../system-error';
import { say } from '../terminal/text';
import { schemaLine } from './schema-line';

export function initCommand(name: string, file = `${name}.yaml`): number {
  const example = examplePath(name);
  if (!example)
    throw new InputError({
      message: `there is no example ${name}`,
      suggestion: suggestName(name, exampleNames(), 'the examples'),
    });
  const folder = dirname(file);
  const contents = new Map([[basename(file), [schemaLine(file), readFileSync(example)]]]);
  for (const source of exampleFiles(name)) {
    const [target, content] = [join(folder, basename(source)), readFileSync(source)];
    // Several cases may start from one example's mesh.
    if (!existsSync(target) || !statSync(target).isFile() || !content.equals(readFileSync(target)))
      contents.set(basename(source), [content]);
  }
  const targets = [file, ...[...contents.keys()].slice(1).map((own) => join(folder, own))];
  const taken = targets.find(existsSync);
  if (taken !== undefined)
    throw new InputError({
      file: taken,
      message: 'exists already, and is left as it is',
      suggestion: `Name ${taken === file ? 'another file' : 'a file in another folder'} with --out.`,
    });
  try {
    writeWhole(folder, new Map([...contents].map(([own, pieces]) => [own, () => pieces])));
  } catch (error) {
    throw new InputError({ file, message: `cannot be written: ${causeOf(error)}` });
  }
  say(
    `Wrote ${listOf(targets)}. Edit ${targets.length > 1 ? 'the case' : 'it'}, and solve it with vcycle run.`,
  );
  return 0;
}
