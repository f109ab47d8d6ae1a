import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InputError, suggestName } from '@vcycle/core';
import { exampleNames, examplePath } from '../case-files';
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
  if (existsSync(file))
    throw new InputError({
      file,
      message: 'exists already, and is left as it is',
      suggestion: 'Name another file with --out.',
    });
  try {
    writeWhole(dirname(file), new Map([[basename(file), () => [schemaLine(file), readFileSync(example)]]]));
  } catch (error) {
    throw new InputError({ file, message: `cannot be written: ${causeOf(error)}` });
  }
  say(`Wrote ${file}. Edit it, and solve it with vcycle run.`);
  return 0;
}
