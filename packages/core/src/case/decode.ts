function encodingOf([first, second]: Uint8Array): string {
  // Without a byte-order mark, UTF-16 shows in the zero half of a first character that is ASCII.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** What stands in decoded text for bytes of another encoding. */
export const UNDECODED = '\uFFFD';

/** The text of a file saved as UTF-8 or UTF-16, with no byte-order mark and with \n for every line ending. */
export function decodeText(content: Uint8Array | string): string {
  const decoded =
    typeof content === 'string' ? content : new TextDecoder(encodingOf(content)).decode(content);
  // Old Windows tools end a file with Ctrl-Z.
  const [text] = decoded.replace(/^\uFEFF+/, '').split('\x1a');
  return text.replace(/\r\n?/g, '\n').replaceAll('\0', UNDECODED);
}
