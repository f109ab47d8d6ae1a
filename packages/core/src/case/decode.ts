import { InputError } from '../input-error';

function encodingOf([first, second]: Uint8Array): string {
  // Without a byte-order mark, UTF-16 shows in the zero half of a first character that is ASCII.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** The text of a file saved as UTF-8 or UTF-16, with no byte-order mark and with \n for every line ending. */
export function decodeText(content: Uint8Array | string, file: string | undefined): string {
  const decoded =
    typeof content === 'string' ? content : new TextDecoder(encodingOf(content)).decode(content);
  // Old Windows tools end a file with Ctrl-Z.
  const text = decoded
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n')
    .split('\x1a')[0];
  const broken = [text.indexOf('\uFFFD'), text.indexOf('\0')].find((index) => index >= 0);
  if (broken !== undefined) {
    throw new InputError({
      file,
      line: text.slice(0, broken).split('\n').length,
      message: 'this is not text in UTF-8 or UTF-16, so its encoding would be a guess',
      suggestion: 'Save the file as UTF-8.',
    });
  }
  return text;
}
