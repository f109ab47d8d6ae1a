import type { Run } from '@vcycle/core';
import { type FileContent, reportFiles } from '@vcycle/report';
import { zipSync } from 'fflate';

const blobOf = (content: FileContent, type = '') =>
  new Blob(
    Array.from(content(), (piece) => (typeof piece === 'string' ? piece : piece.slice())),
    { type },
  );

export function reportOf(run: Run): Blob {
  return blobOf(reportFiles(run).get('report.html') ?? (() => []), 'text/html');
}

/** The command line's results folder, with the case. */
export async function archiveOf(run: Run, text: string): Promise<Blob> {
  const files = new Map<string, FileContent>([
    ...reportFiles(run),
    ['checkpoint.bin', () => [run.checkpoint()]],
    ['result.json', () => [JSON.stringify(run.result, null, 2)]],
    ['case.yaml', () => [text]],
  ]);
  const entries: Record<string, Uint8Array> = {};
  for (const [name, content] of files) entries[name] = new Uint8Array(await blobOf(content).arrayBuffer());
  return new Blob([zipSync(entries, { level: 1 }).slice()], { type: 'application/zip' });
}
