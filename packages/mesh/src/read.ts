import { decodeText, InputError } from '@vcycle/core';
import { assemble } from './assemble';
import { type Airfoil, readAirfoil } from './formats/airfoil';
import { readGmsh } from './formats/gmsh';
import { readPlot3d } from './formats/plot3d';
import { Scanner } from './formats/scanner';
import { readSu2 } from './formats/su2';
import type { PlaneMesh } from './mesh';

export type MeshFile = { readonly mesh: PlaneMesh } | { readonly airfoil: Airfoil };

const HEAD_BYTES = 65_536;
const LARGEST_AIRFOIL_BYTES = 2 ** 22;

/** The bytes in UTF-8, with no byte-order mark. */
function plainBytes(content: Uint8Array): Uint8Array {
  const [first, second, third, fourth] = content;
  if (first === 0xef && second === 0xbb && third === 0xbf) return content.subarray(3);
  const marked = first + second === 0xfe + 0xff;
  const halfZero =
    (first !== 0 && third !== 0 && second + fourth === 0) ||
    (second !== 0 && fourth !== 0 && first + third === 0);
  return marked || halfZero ? new TextEncoder().encode(decodeText(content)) : content;
}

/**
 * Reads a Gmsh, SU2, Plot3D, Selig or Lednicer file, whichever its content shows it to be. `file` names it in
 * messages. Throws an InputError, with the line and the cause, for a file that is broken.
 */
export function readMeshFile(content: Uint8Array, file?: string): MeshFile {
  const bytes = plainBytes(content);
  const head = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES));
  const refuse = (message: string, suggestion: string) =>
    new InputError({ file, line: 1, message, suggestion });
  if (head.trim() === '') throw refuse('the file is empty', 'Copy or export it again.');
  if (/^[ \t]*\$(MeshFormat|NOD|Nodes)/m.test(head))
    return { mesh: assemble(readGmsh(new Scanner(bytes, file))) };
  if (/^[ \t]*(NDIME|NELEM|NPOIN|NZONE)[ \t]*=/m.test(head))
    return { mesh: assemble(readSu2(new Scanner(bytes, file))) };
  if (head.includes('\0'))
    throw refuse(
      'this binary file is in no format that is read',
      'Give a Gmsh or SU2 mesh, or a Plot3D grid as formatted text.',
    );

  // Two whole numbers may as well be Lednicer's counts, or the point 1 0: there the name decides.
  const named = /\.(p[23]d(fmt)?|xyz?|x|g|grd|fmt)$/i.test(file ?? '');
  if (named || /^\s*\d+([ \t,]+\d+[ \t,]+\d+)?[ \t]*[\r\n](?!\s*\S*\.\S*[ \t]+\S+[ \t]*[\r\n])/.test(head)) {
    return { mesh: assemble(readPlot3d(new Scanner(bytes, file, true))) };
  }
  if (bytes.length > LARGEST_AIRFOIL_BYTES)
    throw refuse('this is not a mesh in any format that is read', 'Give a Gmsh, SU2 or Plot3D file.');
  return { airfoil: readAirfoil(bytes, file) };
}
