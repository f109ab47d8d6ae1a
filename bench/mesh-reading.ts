// Reads and checks a mesh of a million triangles, whole process.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gmsh, rectangle, su2 } from '../packages/mesh/test/sample-files';
import { against, inTurns, printTable, timeProcess, VCYCLE } from './measure';

export function meshReading(): void {
  const regular = rectangle(708, 708, () => true);
  // Coordinates with all their digits, as a mesher writes them.
  const sample = {
    ...regular,
    points: regular.points.map(([x, y]) => [(x + 0.1 * Math.sin(y)) / 7, y / 7, 0]),
  };
  const folder = mkdtempSync(join(tmpdir(), 'vcycle-bench-'));
  const rows = Object.entries({ 'Gmsh 2.2': () => gmsh(sample, 2.2), SU2: () => su2(sample) }).map(
    ([format, content]) => {
      const file = join(folder, 'mesh');
      writeFileSync(file, content());
      const [seconds] = inTurns(3, [() => timeProcess([...VCYCLE, 'mesh', file]).seconds]);
      return [format, against(seconds, '≤', 3)];
    },
  );
  rmSync(folder, { recursive: true });
  printTable('Reading a million triangles, whole process', [['format', 'seconds'], ...rows]);
}
