import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import {
  briefPoint,
  drawnRegions,
  InputError,
  listOf,
  type Override,
  readCase,
  withThousands,
} from '@vcycle/core';
import {
  describeAirfoil,
  describeMesh,
  type MeshDescription,
  gmshText,
  meshOfDomain,
  readMeshFile,
} from '@vcycle/mesh';
import { previewMeshOf } from '@vcycle/mesh/meshing';
import {
  type AnyMeshFile,
  describeSolid,
  readAnyMeshFile,
  type SolidDescription,
  solidGmshText,
} from '@vcycle/mesh/solid';
import type { FileContent } from '@vcycle/report';
import { airfoilSvg, meshSvg, meshVtu, solidSvg, solidVtu } from '@vcycle/report/mesh';
import { examplePath, openCase } from '../case-files';
import { besideCase, domainFileContent, meshFileContent } from '../mesh-files';
import { writeWhole } from '../output/whole-files';
import { causeOf } from '../system-error';
import { printable, printJson, say } from '../terminal/text';

const OUTPUTS = ['.svg', '.vtu', '.msh'];

/** The mesh of a case's domain, and the file that it came from. */
function meshOfCase(input: string, overrides: readonly Override[]): { file: string; read: AnyMeshFile } {
  const source = openCase(input);
  const problem = readCase(source.content, { file: source.file, overrides });
  const { domain } = problem;
  const file = 'file' in domain && domain.file !== undefined ? besideCase(source.path, domain.file) : input;
  const read = domain.shape === 'mesh' ? readAnyMeshFile(domainFileContent(problem, file), file) : undefined;
  if (read && 'solid' in read) return { file, read: { ...read, solid: read.shownFor(problem) } };
  if (drawnRegions(domain).length > 0) return { file, read: { mesh: previewMeshOf(problem) } };
  const open = () => read ?? readMeshFile(domainFileContent(problem, file), file);
  return { file, read: { mesh: meshOfDomain(problem, open) } };
}

const short = (value: number) => Number(value.toPrecision(6));
const ofOrder = (order: number) =>
  order > 1 ? `, of ${['second', 'third', 'fourth'][order - 2]} order` : '';
const counted = (counts: Record<string, number>) =>
  listOf(
    Object.entries(counts).flatMap(([kind, count]) => (count > 0 ? `${withThousands(count)} ${kind}` : [])),
  );
const ranges = ([low, high]: number[][]) =>
  low.map((from, axis) => `${'xyz'[axis]} from ${short(from)} to ${short(high[axis])}`).join(', ');

/** A line for each name, with its count of `items` and its `measure`. */
function table<Items extends string, Measure extends string>(
  named: Record<string, Record<NoInfer<Items | Measure>, number>>,
  items: Items,
  measure: Measure,
): string[] {
  const width = Math.max(
    ...Object.keys(named)
      .map(({ length }) => length)
      .slice(0, 1000),
  );
  return Object.entries(named).map(
    ([name, own]) =>
      `  ${name.padEnd(width)}  ${String(own[items]).padStart(6)} ${items}, ${measure} ${short(own[measure])}`,
  );
}

const section = (title: string, lines: string[]) => (lines.length > 0 ? [title, ...lines] : []);

function solidSummary(solid: SolidDescription): string {
  const { nodes, tetrahedra, hexahedra, prisms, pyramids, order, bounds, volume, periodic, worstCells } =
    solid;
  return [
    `${withThousands(nodes)} nodes, ${counted({ tetrahedra, hexahedra, prisms, pyramids })}${ofOrder(order)}`,
    `${ranges(bounds)}, volume ${short(volume)}`,
    ...section('Boundaries', table(solid.boundaries, 'faces', 'area')),
    ...section('Surfaces inside', table(solid.innerSurfaces, 'faces', 'area')),
    ...section('Regions', table(solid.regions, 'cells', 'volume')),
    ...section(
      'Periodic',
      periodic.map(({ from, to, faces, transform }) => {
        const angle = Math.acos(
          Math.max(-1, Math.min(1, (transform[0] + transform[5] + transform[10] - 1) / 2)),
        );
        const motion =
          angle > 1e-6
            ? `turned by ${short((180 * angle) / Math.PI)}°`
            : `moved by ${briefPoint([3, 7, 11].map((k) => transform[k]))}`;
        return `  ${listOf(from)} onto ${listOf(to)}: ${withThousands(faces)} faces, ${motion}`;
      }),
    ),
    'Worst cells, where a quality of 1 is regular and 0 is degenerate',
    ...worstCells.map(
      ({ kind, at, quality, aspectRatio }) =>
        `  ${quality.toPrecision(2).padEnd(7)} ${kind} at ${briefPoint(at)}, aspect ratio ${Number(aspectRatio.toPrecision(3))}`,
    ),
    ...solid.notes,
    '',
  ].join('\n');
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
  regions = {},
  notes,
}: MeshDescription): string {
  return [
    `${withThousands(nodes)} nodes${cells > 0 ? `, ${counted({ triangles, quadrilaterals })}${ofOrder(order)}` : ''}`,
    `${ranges(bounds)}, area ${short(area)}`,
    ...section('Boundaries', table(boundaries, 'edges', 'length')),
    ...section('Regions', table(regions, 'cells', 'area')),
    ...notes,
    '',
  ].join('\n');
}

function converted(read: AnyMeshFile, out: string): FileContent {
  const extension = extname(out).toLowerCase();
  if ('solid' in read) {
    const { solid } = read;
    if (extension === '.svg') return () => solidSvg(solid, describeSolid(solid));
    return () => (extension === '.vtu' ? solidVtu(solid) : solidGmshText(solid));
  }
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
  const { file, read } = isCase
    ? meshOfCase(input, overrides)
    : { file: input, read: readAnyMeshFile(meshFileContent(input), input) };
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
  const description =
    'solid' in read
      ? describeSolid(read.solid)
      : 'mesh' in read
        ? describeMesh(read.mesh)
        : describeAirfoil(read.airfoil);
  for (const note of json ? description.notes : []) say(note);
  if (json) printJson(description);
  else
    process.stdout.write(
      printable('volume' in description ? solidSummary(description) : summary(description)),
    );
  return 0;
}
