import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The comment that points an editor from a case file to the JSON Schema. Where the schema is installed in the
 * file's own project the path is relative, so that it survives a move.
 */
export function schemaLine(caseFile: string): string {
  const url = import.meta.resolve('@vcycle/core/case.schema.json');
  const path = relative(dirname(resolve(caseFile)), fileURLToPath(url)).split(sep);
  const inProject = ['node_modules', 'packages'].includes(path.find((part) => part !== '..') ?? '');
  return `# yaml-language-server: $schema=${inProject ? encodeURI(path.join('/')) : url}\n`;
}
