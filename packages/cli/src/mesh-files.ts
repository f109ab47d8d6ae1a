import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError, type Problem } from '@vcycle/core';
import { type AnyMeshFile, loadMeshFile, withGeometry } from '@vcycle/mesh';
import { causeOf } from './system-error';

const LARGEST_FILE_BYTES = 2 ** 30;

function contentOf(file: string): Uint8Array | string {
  try {
    const stats = statSync(file);
    if (['constant/polyMesh', 'polyMesh', 'owner'].some((inner) => existsSync(join(file, inner))))
      return 'it is an OpenFOAM folder, and only Gmsh, SU2 and Plot3D meshes are read';
    if (!stats.isFile()) return 'it is not a file';
    return stats.size > LARGEST_FILE_BYTES ? 'it is larger than the limit of 1 GiB' : readFileSync(file);
  } catch (error) {
    return causeOf(error);
  }
}

export function meshFileContent(file: string): Uint8Array {
  const content = contentOf(file);
  if (typeof content !== 'string') return content;
  const suggestion = 'Give the path of a mesh, an airfoil file or a case.';
  throw new InputError({ file, message: `cannot be read: ${content}`, suggestion });
}

/** Where a file that a case names is. Paths count from the case's file, or with none, from the working folder. */
export function besideCase(caseFile: string | undefined, path: string): string {
  return isAbsolute(path) ? path : join(dirname(caseFile ?? '.'), path);
}

export function domainFileContent({ diagnose }: Problem, file: string): Uint8Array {
  const content = contentOf(file);
  if (typeof content !== 'string') return content;
  throw new InputError(
    diagnose(['domain', 'file'], `${file} cannot be read: ${content}`, 'Paths count from the case file.'),
  );
}

/** `opened` keeps the files that have been read, for a study that plans many runs. */
export async function withDomain(
  problem: Problem,
  caseFile: string | undefined,
  opened = new Map<string, AnyMeshFile>(),
): Promise<Problem> {
  const path = 'file' in problem.domain ? problem.domain.file : undefined;
  if (path === undefined) return withGeometry(problem);
  const name = besideCase(caseFile, path);
  const file = opened.get(path) ?? (await loadMeshFile(domainFileContent(problem, name), name));
  opened.set(path, file);
  return withGeometry(problem, () => file);
}
