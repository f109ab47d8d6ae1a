// The fields of a transient run, as a collection that ParaView plays.
import type { Run } from '@vcycle/core';
import { vtu } from './vtu';

/** `fields.pvd` and the frames that it lists, by name. */
export function seriesFiles({ series, plan }: Run): [string, () => Iterable<string | Uint8Array>][] {
  if (!series) return [];
  const frames = series.frames.map((frame, k) => ({
    ...frame,
    file: `series/${String(k).padStart(4, '0')}.vtu`,
  }));
  const collection = [
    '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">\n<Collection>\n',
    ...frames.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${file}"/>\n`),
    '</Collection>\n</VTKFile>\n',
  ];
  return [
    ...frames.map(({ file, solution }): [string, () => Iterable<string | Uint8Array>] => [
      file,
      () => vtu(solution(), plan.fields),
    ]),
    ['fields.pvd', () => collection],
  ];
}
