// Parallel VTK: each rank writes its own cells, and one small file lists the pieces.
import type { FieldName, Solution } from '@vcycle/core';
import type { CellErrors } from './errors/places';
import type { FileContent } from './file-content';
import { hasVelocity, vtu } from './vtu';

const pieceName = (rank: number) => `pieces/fields-${String(rank).padStart(4, '0')}.vtu`;

function pieceList(pieces: number, fields: readonly FieldName[]): string {
  const vector = (name: string) => `<PDataArray type="Float64" Name="${name}" NumberOfComponents="3"/>`;
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="PUnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    '<PUnstructuredGrid GhostLevel="0">',
    `<PPoints>${vector('Points')}</PPoints>`,
    '<PPointData>',
    ...fields.map((name) => `<PDataArray type="Float64" Name="${name}"/>`),
    ...(hasVelocity(fields) ? [vector('velocity')] : []),
    '</PPointData>',
    ...Array.from({ length: pieces }, (_, rank) => `<Piece Source="${pieceName(rank)}"/>`),
    '</PUnstructuredGrid>',
    '</VTKFile>\n',
  ].join('\n');
}

/** Of a solution that ranks share: the list, and this rank's piece. */
export function fieldFiles(
  solution: Solution,
  fields: readonly FieldName[],
  errors?: () => CellErrors,
): Map<string, FileContent> {
  if (!solution.split) return new Map([['fields.vtu', () => vtu(solution, fields, errors?.())]]);
  const { communicator, pieces, piece } = solution.split;
  const files = new Map<string, FileContent>([['fields.pvtu', () => [pieceList(pieces, fields)]]]);
  return piece ? files.set(pieceName(communicator.rank), () => vtu(piece, fields)) : files;
}
