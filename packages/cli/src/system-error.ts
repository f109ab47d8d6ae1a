import { isCollectiveError } from '@vcycle/core';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a file of that name is there already',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'a file is larger than the system allows',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'the name is too long',
};

/** The cause of a failed file operation, in words. Any other error is thrown again. */
export function causeOf(error: unknown): string {
  if (error instanceof Error && isCollectiveError(error)) return error.message;
  if (!(error instanceof Error && 'syscall' in error && 'code' in error)) throw error;
  return CAUSES[String(error.code)] ?? error.message;
}
