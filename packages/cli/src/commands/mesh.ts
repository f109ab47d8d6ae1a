import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { InputError, type Override, readCase, withThousands } from '@vcycle/core';
import {
  describeAirfoil,
  describeMesh,
  type Description,
  gmshText,
  type MeshFile,
  readMeshFile,
  withParts,
} from '@vcycle/mesh';
import type { FileContent } from '@vcycle/report';
import { airfoilSvg, meshSvg, meshVtu } from '@vcycle/report/mesh';
import { examplePath, openCase } from '../case-files';
import { writeWhole } from '../output/whole-files';
import { causeOf } from '../system-error';
import { printable, printJson, say } from '../terminal/text';

const LARGEST_FILE_BYTES = 2 ** 30;
const OUTPUTS = ['.svg', '.vtu', '.msh'];

function openMeshFile(file: string): MeshFile {
  const refuse = (why: string) =>
    new InputError({
      file,
      message: `cannot be read: ${why}`,
      suggestion: 'Give the path of a mesh, an airfoil file or a case.',
    });
  let content: Uint8Array;
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw refuse('it is not a file');
    if (stats.size > LARGEST_FILE_BYTES) throw refuse('it is larger than the limit of 1 GiB');
    content = readFileSync(file);
  } catch (error) {
    throw error instanceof InputError ? error : refuse(causeOf(error));
  }
  return readMeshFile(content, file);
}

/** The file that a case's domain names, with the case's parts. */
function meshOfCase(input: string, overrides: readonly Override[]): { file: string; read: MeshFile } {
  const source = openCase(input);
  const { domain, diagnose } = readCase(source.content, { file: source.file, overrides });
  if (!('file' in domain) || domain.file === undefined) {
    throw new InputError(
      diagnose(
        ['domain', 'shape'],
        'this domain has no mesh file: each method makes its own grids',
        'A run writes its finest grid to fields.vtu.',
      ),
    );
  }
  const file = isAbsolute(domain.file) ? domain.file : join(dirname(input), domain.file);
  const read = openMeshFile(file);
  if (!('mesh' in read)) return { file, read };
  const parts = Object.entries(domain.parts ?? {});
  const mesh = withParts(
    read.mesh,
    parts.map(([name, { at }]) => [name, (point) => at(point) !== 0]),
  );
  const [empty] = parts.find(([name]) => !mesh.boundaries.has(name)) ?? [];
  if (empty !== undefined)
    throw new InputError(
      diagnose(
        ['domain', 'parts', empty],
        'no boundary edge has a midpoint that passes this test',
        'Allow for rounding, as in x > 2.999.',
      ),
    );
  return { file, read: { mesh } };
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
    if (existsSync(out) && realpathSync(out) === realpathSync(file)) {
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
  if (json) printJson(description);
  else process.stdout.write(printable(summary(description)));
  return 0;
}
