// The manual as data, for its tests. docs/architecture.md says how a page marks its blocks.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../workspace.js';

/** What a comment `<!-- test: … -->` before a block says. */
export interface Marker {
  /** Why the block is not run. */
  readonly skip?: string;
  /** The exit status of the block's last command, where that is not 0. */
  readonly exit?: number;
  /** The file that the block quotes. */
  readonly excerpt?: string;
  /** The name under which a reader is to save the block. A comment on its first line may give that instead. */
  readonly file?: string;
}

export interface Block extends Marker {
  /** The page and the line, for messages. */
  readonly place: string;
  readonly language: string;
  readonly text: string;
  /** The count of headings before it. */
  readonly section: number;
}

export interface Page {
  /** From the root of the repository, with forward slashes. */
  readonly path: string;
  readonly blocks: readonly Block[];
  /** The text outside the blocks. */
  readonly prose: string;
}

const FENCE = /^(?:( *)<!-- test: (.*?) -->\n+)?( *)```(\w*)\n([^]*?)^\3```$/gm;
const HEADING = /^#+ (.*)$/gm;

const MARKER = /^(?:skip, (?<skip>.+)|exit (?<exit>\d)|excerpt of (?<excerpt>\S+)|save as (?<file>\S+))$/;

function markerOf(words: string | undefined, place: string): Marker {
  if (words === undefined) return {};
  const parts: Partial<Record<string, string>> | undefined = MARKER.exec(words)?.groups;
  if (!parts)
    throw new Error(
      `${place}: a marker is "skip, REASON", "exit STATUS", "excerpt of PATH" or "save as NAME"`,
    );
  return { ...parts, exit: parts.exit ? Number(parts.exit) : undefined };
}

export function parsePage(path: string, source: string): Page {
  const blocks = [...source.matchAll(FENCE)].map((match): Block => {
    const [, , words, indent, language, body] = match;
    const before = source.slice(0, match.index);
    const place = `${path}:${before.split('\n').length}`;
    const text = body.replace(new RegExp(`^${indent}`, 'gm'), '');
    const marker = markerOf(words, place);
    const file = marker.file ?? /^(?:#|\/\/) ([\w-]+\.\w+)\n/.exec(text)?.[1];
    const section = before.replace(FENCE, '').match(HEADING)?.length ?? 0;
    return { ...marker, place, language, text, file, section };
  });
  return { path, blocks, prose: source.replace(FENCE, '') };
}

export const readPage = (path: string) =>
  parsePage(path, readFileSync(join(ROOT, path), 'utf8').replaceAll('\r\n', '\n'));

/** The README and every page under docs/. */
export function manualPages(): Page[] {
  const files = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' });
  const paths = files
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file.replaceAll('\\', '/')}`);
  return ['README.md', ...paths.sort()].map(readPage);
}

/** The anchors that GitHub gives a page's headings. A repeated one gets a number. */
export function anchorsOf({ prose }: Page): string[] {
  const plain = [...prose.matchAll(HEADING)].map(([, title]) =>
    title
      .replace(/\]\([^)]*\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{Nd}\p{M} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return plain.map((anchor, k) => {
    const earlier = plain.slice(0, k).filter((other) => other === anchor).length;
    return earlier > 0 ? `${anchor}-${earlier}` : anchor;
  });
}

/** The targets of a page's links and pictures, except those on the web. */
export const linksOf = ({ prose }: Page) =>
  [...prose.replace(/`[^`]*`/g, '').matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, target]) => target)
    .filter((target) => !/^https?:/.test(target));

export const isWholeCase = ({ language, text }: Block) =>
  language === 'yaml' &&
  ['physics', 'domain', 'boundaries'].every((key) => new RegExp(`^${key}:`, 'm').test(text));
