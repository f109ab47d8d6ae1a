// Reads and checks meshes of a million cells, whole process.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gmsh, gmshFile, rectangle, su2 } from '../packages/mesh/test/sample-files';
import { block, type Recipe, solidSu2 } from '../packages/mesh/test/sample-solids';
import { against, inTurns, printTable, timeProcess, VCYCLE } from './measure';

// Coordinates with all their digits, as a mesher writes them.
const skewed = ([x, y, z]: readonly number[]) => [(x + 0.1 * Math.sin(y)) / 7, y / 7, z / 7];

function triangles() {
  const regular = rectangle(708, 708, () => true);
  return { ...regular, points: regular.points.map(skewed) };
}

const solid = (kind: Recipe['kind'], side: number) => block({ size: [side, side, side], kind, map: skewed });

const FILES: [cells: string, format: string, content: () => Buffer, target: number][] = [
  ['triangles', 'Gmsh 2.2', () => gmsh(triangles(), 2.2), 3],
  ['triangles', 'SU2', () => su2(triangles()), 3],
  ['tetrahedra', 'Gmsh 2.2', () => gmshFile(solid('tetrahedron', 56), 2.2), 5],
  ['tetrahedra', 'SU2', () => solidSu2(solid('tetrahedron', 56)), 5],
  ['hexahedra', 'Gmsh 2.2', () => gmshFile(solid('hexahedron', 100), 2.2), 5],
];

export function meshReading(): void {
  const folder = mkdtempSync(join(tmpdir(), 'vcycle-bench-'));
  const rows = FILES.map(([cells, format, content, target]) => {
    const file = join(folder, 'mesh');
    writeFileSync(file, content());
    const [seconds] = inTurns(3, [() => timeProcess([...VCYCLE, 'mesh', file]).seconds]);
    return [cells, format, against(seconds, '≤', target)];
  });
  rmSync(folder, { recursive: true });
  printTable('Reading a million cells, whole process', [['cells', 'format', 'seconds'], ...rows]);
}
