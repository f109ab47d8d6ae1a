import { decodeText, InputError } from '@vcycle/core';
import { assemble } from './assemble';
import { PlaneDraft } from './draft';
import { readAirfoil } from './formats/airfoil';
import { foreignFormat } from './formats/foreign';
import { readGmsh } from './formats/gmsh';
import { readPlot3d } from './formats/plot3d';
import { Scanner } from './formats/scanner';
import { readSu2 } from './formats/su2';
import { UNNAMED } from './mesh';
import type { AnyMeshFile, MeshFile } from './mesh-file';
import { seamWarnings } from './seams';
import type { SolidDraft } from './solid/draft';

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

/** `authored` if the boundaries' names were chosen, so that two named edges in one place are meant. */
function meshFrom(draft: PlaneDraft, authored: boolean): MeshFile {
  const mesh = assemble(draft);
  const named = [...mesh.boundaries].flatMap(([name, edges]) =>
    authored && name !== UNNAMED ? [...edges] : [],
  );
  return { mesh: { ...mesh, notes: [...mesh.notes, ...seamWarnings(mesh, new Set(named))] } };
}

/** Plot3D grids and airfoils are both bare numbers. The likelier is tried first, and gives the error if neither fits. */
function readNumbers(bytes: Uint8Array, head: string, file: string | undefined): MeshFile {
  const grid = () => meshFrom(readPlot3d(new Scanner(bytes, file, true)), false);
  const airfoil = () => ({ airfoil: readAirfoil(bytes, file) });
  const large = bytes.length > LARGEST_AIRFOIL_BYTES;
  if (!/^\s*\d[\d*, \t]*[\r\n]/.test(head)) {
    if (!large) return airfoil();
    const message = 'this is not a mesh in any format that is read';
    throw new InputError({ file, line: 1, message, suggestion: 'Give a Gmsh, SU2 or Plot3D file.' });
  }
  if (large) return grid();
  // A grid has more than one line of whole numbers, or more sizes than Lednicer's two counts, or a Plot3D name.
  const isGrid =
    /\.(p[23]d(fmt)?|xyz|x|g|grd|fmt)$/i.test(file ?? '') ||
    /^\s*\d+([ \t,]+\d+[ \t,]+\d+|[ \t]*[\r\n]\s*[1-9][\d*]*([ \t,]+[1-9][\d*]*)+)[ \t]*[\r\n]/.test(head);
  const [likelier, other] = isGrid ? [grid, airfoil] : [airfoil, grid];
  try {
    return likelier();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    try {
      return other();
    } catch (second) {
      throw second instanceof InputError ? error : second;
    }
  }
}

/** Reads any file, and leaves a solid to `solidFrom`. */
export function readContent<Solid>(
  content: Uint8Array,
  file: string | undefined,
  solidFrom: (draft: SolidDraft) => Solid,
): MeshFile | Solid {
  const from = (draft: PlaneDraft | SolidDraft) =>
    draft instanceof PlaneDraft ? meshFrom(draft, true) : solidFrom(draft);
  const bytes = plainBytes(content);
  const head = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES));
  const refuse = (message: string, suggestion: string) =>
    new InputError({ file, line: 1, message, suggestion });
  if (/^[ \t]*\$(MeshFormat|NOD|Nodes)/m.test(head)) return from(readGmsh(new Scanner(bytes, file)));
  if (/^[ \t]*(NDIME|NELEM|NPOIN|NZONE)[ \t]*=/m.test(head)) return from(readSu2(new Scanner(bytes, file)));
  const foreign = foreignFormat(bytes, file, false);
  if (foreign) throw new InputError({ file, ...foreign });
  try {
    if (head.trim() === '') throw refuse('the file is empty', 'Copy or export it again.');
    if (!head.includes('\0')) return readNumbers(bytes, head, file);
    throw refuse(
      'this binary file is in no format that is read',
      'Give a Gmsh or SU2 mesh, or a Plot3D grid as formatted text.',
    );
  } catch (error) {
    const likely = error instanceof InputError && foreignFormat(content, file, true);
    throw likely ? new InputError({ file, ...likely }) : error;
  }
}

/**
 * Reads a plane Gmsh, SU2, Plot3D or airfoil file, whichever its content shows it to be. `file` names it in messages.
 * Throws an InputError, with the line and the cause, for a file that is broken, in another format, or of a solid.
 */
export function readMeshFile(content: Uint8Array, file?: string): MeshFile {
  return readContent<never>(content, file, ({ cells, fault }) => {
    throw fault(
      [...cells.values()][0].offsets.values[0],
      'this is a 3D mesh, where a plane one is expected',
      'A program reads a 3D mesh with loadMeshFile.',
    );
  });
}

/** As `readMeshFile`, but it reads solid meshes too, and loads the code for them only if the file is one. */
export async function loadMeshFile(content: Uint8Array, file?: string): Promise<AnyMeshFile> {
  return readContent(content, file, async (draft) =>
    (await import('./geometry/solid/shape')).solidFile(draft),
  );
}
