import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { InputError, type Override, readCase, withThousands } from '@vcycle/core';
import {
  describeAirfoil,
  describeMesh,
  type Description,
  gmshText,
  type MeshFile,
  meshOfDomain,
} from '@vcycle/mesh';
import type { FileContent } from '@vcycle/report';
import { airfoilSvg, meshSvg, meshVtu } from '@vcycle/report/mesh';
import { examplePath, openCase } from '../case-files';
import { besideCase, openDomainFile, openMeshFile } from '../mesh-files';
import { writeWhole } from '../output/whole-files';
import { causeOf } from '../system-error';
import { printable, printJson, say } from '../terminal/text';

const OUTPUTS = ['.svg', '.vtu', '.msh'];

/** The mesh of a case's domain, and the file that it came from. */
function meshOfCase(input: string, overrides: readonly Override[]): { file: string; read: MeshFile } {
  const source = openCase(input);
  const problem = readCase(source.content, { file: source.file, overrides });
  const { domain } = problem;
  const file = 'file' in domain && domain.file !== undefined ? besideCase(input, domain.file) : input;
  const open = () => openDomainFile(problem, file);
  return { file, read: { mesh: meshOfDomain(problem, open) } };
}

function summary({
  nodes,
  cells,
  triangles,
  quadrilaterals,
  order,
  area,
  bounds,
  boundaries,
  notes,
}: Description): string {
  const short = (value: number) => Number(value.toPrecision(6));
  const kinds = Object.entries({ triangles, quadrilaterals }).flatMap(([kind, count]) =>
    count > 0 ? `${withThousands(count)} ${kind}` : [],
  );
  const width = Math.max(
    ...Object.keys(boundaries)
      .map(({ length }) => length)
      .slice(0, 1000),
  );
  return [
    `${withThousands(nodes)} nodes${cells > 0 ? `, ${kinds.join(' and ')}${order === 2 ? ', of second order' : ''}` : ''}`,
    `x from ${short(bounds[0][0])} to ${short(bounds[1][0])}, y from ${short(bounds[0][1])} to ${short(bounds[1][1])}, area ${short(area)}`,
    ...Object.entries(boundaries).map(
      ([name, { edges, length }]) =>
        `  ${name.padEnd(width)}  ${String(edges).padStart(6)} edges, length ${short(length)}`,
    ),
    ...notes,
    '',
  ].join('\n');
}

function converted(read: MeshFile, out: string): FileContent {
  const extension = extname(out).toLowerCase();
  if ('mesh' in read)
    return () =>
      extension === '.svg'
        ? [meshSvg(read.mesh)]
        : extension === '.vtu'
          ? meshVtu(read.mesh)
          : gmshText(read.mesh);
  if (extension === '.svg') return () => [airfoilSvg(read.airfoil)];
  throw new InputError({
    file: out,
    message: 'an airfoil file has no cells to convert',
    suggestion: 'Draw it, with a name that ends in .svg.',
  });
}

export function meshCommand(
  input: string,
  { out, json, overrides }: { out?: string; json?: boolean; overrides: readonly Override[] },
): number {
  if (out !== undefined && !OUTPUTS.includes(extname(out).toLowerCase())) {
    throw new InputError({
      file: out,
      message: 'is of no kind that can be written',
      suggestion: `End the name in ${OUTPUTS.join(', ')}.`,
    });
  }
  const isCase = /\.(ya?ml|json)$/i.test(input) || (!existsSync(input) && examplePath(input) !== undefined);
  const { file, read } = isCase ? meshOfCase(input, overrides) : { file: input, read: openMeshFile(input) };
  if (out !== undefined) {
    if (existsSync(out) && existsSync(file) && realpathSync(out) === realpathSync(file)) {
      throw new InputError({
        file: out,
        message: 'is the file that was read, and is left as it is',
        suggestion: 'Choose another name.',
      });
    }
    const content = converted(read, out);
    try {
      writeWhole(dirname(out), new Map([[basename(out), content]]));
    } catch (error) {
      throw new InputError({ file: out, message: `cannot be written: ${causeOf(error)}` });
    }
    say(`Wrote ${out}.`);
  }
  const description = 'mesh' in read ? describeMesh(read.mesh) : describeAirfoil(read.airfoil);
  for (const note of json ? description.notes : []) say(note);
  if (json) printJson(description);
  else process.stdout.write(printable(summary(description)));
  return 0;
}
