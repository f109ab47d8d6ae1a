import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type YAMLError,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { InputError, type SourceLocation } from '../input-error';
import { decodeText, UNDECODED } from './decode';
import type { KeyPath } from './problem';

export const CASE_LIMITS = { bytes: 2 ** 20, nesting: 32, aliases: 1000, values: 200_000 } as const;

/** Plain data, and where each part of it was written. */
export interface Document {
  readonly data: unknown;
  /** The place of the key, or of the nearest enclosing one that exists. */
  readonly locate: (path: KeyPath) => SourceLocation;
}

const TOO_DEEP = {
  message: `nested deeper than the limit of ${CASE_LIMITS.nesting}`,
  suggestion: 'Look for brackets that are not closed.',
};
const WRONG_ENCODING = {
  message: 'this is not text in UTF-8 or UTF-16, so its encoding would be a guess',
  suggestion: 'Save the file as UTF-8.',
};
const TOO_MANY = 'No case needs so many: look for an alias inside an alias.';
const DECIMAL_COMMA = 'Write a decimal point. If these are two values, put a space after the comma.';

function explain(
  { code, message }: YAMLError,
  line: string,
  text: string,
): { message: string; suggestion?: string } {
  if (code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) {
    return {
      message: 'this line is indented with a tab, which YAML forbids',
      suggestion: 'Indent with spaces.',
    };
  }
  if (line.includes(UNDECODED)) return WRONG_ENCODING;
  if (text.includes('\u00A0'))
    return {
      message: 'the file has a no-break space, which YAML does not take for a space',
      suggestion: 'Type the spaces near here again.',
    };
  if (/^\s*(```|\/\/)/m.test(text))
    return {
      message: 'a line starts with ``` or //, which is not YAML or JSON',
      suggestion: 'Remove it. A comment starts with #.',
    };
  if (code === 'RESOURCE_EXHAUSTION') return TOO_DEEP;
  if (code === 'MULTIPLE_DOCS')
    return { message: 'a second document starts here', suggestion: 'Keep one case in a file.' };
  return {
    message: `not valid YAML or JSON: ${message}`,
    suggestion:
      'Check the indentation, brackets and quotes here and on the line before. Quote text that has ": " in it.',
  };
}

/** The parser is slow to give up on thousands of open brackets. Brackets in text count too, hence the margin. */
function refuseDeepBrackets(text: string, file: string | undefined): void {
  let depth = 0;
  for (const { 0: found, index } of text.matchAll(/[[\]{}]|(?:[-?] ){256}/g)) {
    depth = Math.max(0, depth + (found === ']' || found === '}' ? -1 : found.length));
    if (depth > 8 * CASE_LIMITS.nesting)
      throw new InputError({ file, line: text.slice(0, index).split('\n').length, ...TOO_DEEP });
  }
}

/** Reads YAML, of which JSON is a part. `file` names it in messages. */
export function readDocument(content: Uint8Array | string, file?: string): Document {
  if (content.length > CASE_LIMITS.bytes)
    throw new InputError({
      file,
      message: 'is larger than the limit of 1 MiB for a case',
      suggestion: 'Check that it is the case file, and not a mesh or a result.',
    });
  const text = decodeText(content);
  refuseDeepBrackets(text, file);
  const lineCounter = new LineCounter();
  const options = {
    lineCounter,
    uniqueKeys: false,
    prettyErrors: false,
    schema: 'core',
    merge: false,
  } as const;
  const parsed = parseDocument(text, options);
  const placeAt = (offset: number) => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  const start = (node: unknown) => (isNode(node) ? (node.range?.[0] ?? 0) : 0);
  const end = (node: unknown) => (isNode(node) ? (node.range?.[1] ?? 0) : 0);

  const error = parsed.errors.at(0) ?? parsed.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (error) {
    const place = placeAt(error.pos[0]);
    throw new InputError({ ...place, ...explain(error, text.split('\n')[place.line - 1] ?? '', text) });
  }

  const offsets = new Map<string, number>();
  const anchors = new Map<string, unknown>();
  const spent = { values: 0, aliases: 0 };

  function refuse(node: unknown, path: KeyPath, message: string, suggestion?: string): never {
    throw new InputError({ ...placeAt(start(node)), key: path.slice(0, 6).join('.'), message, suggestion });
  }

  /** In a comment, text of another encoding does no harm. */
  function refuseUndecoded(node: unknown, path: KeyPath): void {
    if (isScalar(node) && node.source?.includes(UNDECODED))
      refuse(node, path, WRONG_ENCODING.message, WRONG_ENCODING.suggestion);
  }

  /** In [1,5, 2], the comma with no space after it was probably meant as a decimal one. */
  function refuseMixedCommas({ items }: YAMLSeq, path: KeyPath): void {
    const gaps = items.slice(1).map((item, k) => text.slice(end(items[k]) - 1, start(item) + 1));
    const tight = gaps.findIndex((gap) => /^\d,\d$/.test(gap));
    if (tight >= 0 && gaps.some((gap) => gap.includes(', '))) {
      const written = text.slice(start(items[tight]), end(items[tight + 1]));
      refuse(items[tight], path, `"${written}" looks like a number with a decimal comma`, DECIMAL_COMMA);
    }
  }

  function convertMap(map: YAMLMap, path: KeyPath, aliased: boolean): Record<string, unknown> {
    const merged: Record<string, unknown> = {};
    const own: Record<string, unknown> = {};
    for (const { key, value } of map.items) {
      if (!isScalar(key)) refuse(key, path, 'a key must be a name');
      refuseUndecoded(key, path);
      const name = key.source ?? String(key.value);
      if (value === null && /^\d,\d$/.test(text.slice(start(key) - 2, start(key) + 1))) {
        refuse(key, path, `the number before "${name}" has a decimal comma`, 'Write a decimal point.');
      }
      if (value === null && map.flow) {
        refuse(
          key,
          path,
          `"${name}" has no value`,
          'Put a space after each colon, and quote a value that has a comma.',
        );
      }
      if (name === '__proto__') refuse(key, path, 'the name __proto__ is reserved');
      if (Object.hasOwn(own, name)) refuse(key, [...path, name], 'is given twice', 'Remove one of the two.');
      if (name === '<<') {
        Object.assign(merged, ...[convert(value, path, aliased)].flat().reverse());
      } else {
        offsets.set(JSON.stringify([...path, name].map(String)), start(key));
        own[name] = convert(value, [...path, name], aliased);
      }
    }
    return { ...merged, ...own };
  }

  function convert(node: unknown, path: KeyPath, aliased: boolean): unknown {
    if (path.length > CASE_LIMITS.nesting) refuse(node, path, TOO_DEEP.message, TOO_DEEP.suggestion);
    if (++spent.values > CASE_LIMITS.values)
      refuse(node, path, `more values than the limit of ${CASE_LIMITS.values}`, TOO_MANY);
    refuseUndecoded(node, path);
    if (isAlias(node)) {
      if (++spent.aliases > CASE_LIMITS.aliases)
        refuse(node, path, `aliases expand past the limit of ${CASE_LIMITS.aliases}`, TOO_MANY);
      if (!anchors.has(node.source)) refuse(node, path, `no anchor &${node.source} comes before this alias`);
      return convert(anchors.get(node.source), path, true);
    }
    if (isNode(node) && node.anchor && !aliased) anchors.set(node.anchor, node);
    if (isMap(node)) return convertMap(node, path, aliased);
    if (!isSeq(node)) return isScalar(node) ? node.value : null;
    if (node.flow) refuseMixedCommas(node, path);
    return node.items.map((item, index) => {
      offsets.set(JSON.stringify([...path, index].map(String)), start(item));
      return convert(item, [...path, index], aliased);
    });
  }

  return {
    data: convert(parsed.contents, [], false),
    locate(path) {
      for (let length = path.length; length > 0; length--) {
        const offset = offsets.get(JSON.stringify(path.slice(0, length).map(String)));
        if (offset !== undefined) return placeAt(offset);
      }
      return placeAt(start(parsed.contents));
    },
  };
}
