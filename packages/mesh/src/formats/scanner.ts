import { InputError } from '@vcycle/core';
import type { FileFault } from '../draft';

const [NEWLINE, RETURN, SPACE] = [10, 13, 32];
const [PLUS, COMMA, MINUS, POINT, ZERO] = [43, 44, 45, 46, 48];
/** The powers of ten that a double holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
const BARE_EXPONENT = /^([+-]?\d*\.\d+)([+-]\d{3})$/;
const LONGEST_WORD = 256;
const WINDOW_BYTES = 16_384;
const decoder = new TextDecoder();
const bytewise = new TextDecoder('latin1');

export const CUT_SHORT = 'The file seems to be cut short: copy or export it again.';

/** The number in a word, or NaN. Fortran writes D for E, and leaves the letter out of an exponent of three digits. */
export function numberIn(word: string): number {
  if (NUMBER.test(word)) return Number(word) || Number(word.replace(/d/i, 'e'));
  return BARE_EXPONENT.test(word) ? Number(word.replace(BARE_EXPONENT, '$1e$2')) : NaN;
}

/** In columns of fixed width, a minus sign may be all that parts two numbers. */
export const unpacked = (word: string) => word.split(/(?<=\d)(?=-\d*\.\d)/);

/** Reads words and numbers from a file's bytes, without ever making a string of the whole. */
export class Scanner {
  offset = 0;
  /** Where the last word or number began. */
  start = 0;
  /** Set for a binary file, whose lines mean nothing. */
  binary = false;
  /** What is being read, for the message if the file ends. */
  within = 'the mesh';
  /** A stretch of the file as text, from which words are cut: much faster than decoding each. */
  private window = { from: 0, text: '' };

  constructor(
    readonly bytes: Uint8Array,
    private readonly file: string | undefined,
    private readonly commasSeparate = false,
  ) {}

  readonly fault: FileFault = (offset, message, suggestion) => {
    const { file, bytes } = this;
    if (this.binary) return new InputError({ file, key: `byte ${offset}`, message, suggestion });
    let line = 1;
    for (let k = 0; k < Math.min(offset, bytes.length - 1); k++) {
      if (bytes[k] === NEWLINE || (bytes[k] === RETURN && bytes[k + 1] !== NEWLINE)) line++;
    }
    return new InputError({ file, line, message, suggestion });
  };

  truncated(): InputError {
    return this.fault(this.bytes.length, `the file ends in the middle of ${this.within}`, CUT_SHORT);
  }

  private separates(byte: number): boolean {
    return byte <= SPACE || (byte === COMMA && this.commasSeparate);
  }

  /** The first byte of the next word, or undefined at the end of the file. */
  peek(): number | undefined {
    const { bytes } = this;
    while (this.offset < bytes.length && this.separates(bytes[this.offset])) this.offset++;
    return this.offset < bytes.length ? bytes[this.offset] : undefined;
  }

  /** Whether only spaces are left on this line. */
  atLineEnd(): boolean {
    const { bytes } = this;
    while (
      this.separates(bytes[this.offset]) &&
      bytes[this.offset] !== NEWLINE &&
      bytes[this.offset] !== RETURN
    )
      this.offset++;
    return !(bytes[this.offset] > SPACE);
  }

  /** Moves past the end of this line. */
  skipLine(): void {
    const { bytes } = this;
    while (this.offset < bytes.length && bytes[this.offset] !== NEWLINE && bytes[this.offset] !== RETURN)
      this.offset++;
    // In a binary file, data may begin with any byte.
    if (bytes[this.offset++] === RETURN && bytes[this.offset] === NEWLINE) this.offset++;
  }

  restOfLine(): string {
    const from = this.offset;
    this.skipLine();
    return decoder.decode(this.bytes.subarray(from, Math.min(this.offset, from + 4 * LONGEST_WORD))).trim();
  }

  word(): string {
    if (this.peek() === undefined) throw this.truncated();
    const { bytes } = this;
    let end = this.offset;
    while (end < bytes.length && !this.separates(bytes[end])) end++;
    return this.wordUpTo(end);
  }

  private wordUpTo(end: number): string {
    const { bytes } = this;
    this.start = this.offset;
    this.offset = end;
    const shown = Math.min(end, this.start + LONGEST_WORD);
    if (this.start < this.window.from || shown > this.window.from + this.window.text.length) {
      this.window = {
        from: this.start,
        text: bytewise.decode(bytes.subarray(this.start, this.start + WINDOW_BYTES)),
      };
    }
    return this.window.text.slice(this.start - this.window.from, shown - this.window.from);
  }

  /** The number in a word that was just read. */
  parse(word: string): number {
    const value = numberIn(word);
    if (Number.isFinite(value)) return value;
    throw this.unexpected(word, 'a number');
  }

  number(): number {
    const { bytes } = this;
    const first = this.peek();
    const digits = first === MINUS ? this.offset + 1 : this.offset;
    let end = digits;
    let point = -1;
    let value = 0;
    for (; end < bytes.length; end++) {
      const digit = bytes[end] - ZERO;
      if (digit >= 0 && digit <= 9) value = 10 * value + digit;
      else if (bytes[end] === POINT && point < 0) point = end;
      else break;
    }
    const decimals = point < 0 ? 0 : end - point - 1;
    const isPlain =
      end - digits > (point < 0 ? 0 : 1) && decimals < POWERS.length && this.separates(bytes[end]);
    if (!isPlain || !(value < 1e30)) return this.parse(this.word());
    if (value >= 2 ** 53) return Number(this.wordUpTo(end));
    // Both numbers are exact, so their quotient is rounded as the word would be.
    this.start = this.offset;
    this.offset = end;
    return (first === MINUS ? -value : value) / POWERS[decimals];
  }

  integer(): number {
    const { bytes } = this;
    const first = this.peek();
    const start = this.offset;
    const digits = first === MINUS || first === PLUS ? start + 1 : start;
    let end = digits;
    let value = 0;
    for (; bytes[end] >= ZERO && bytes[end] <= ZERO + 9; end++) value = 10 * value + bytes[end] - ZERO;
    if (end === digits || end - digits > 15 || (end < bytes.length && !this.separates(bytes[end])))
      throw this.unexpected(this.word(), 'a whole number');
    this.start = start;
    this.offset = end;
    return first === MINUS ? -value : value;
  }

  private unexpected(word: string, expected: string): InputError {
    const early = /^(\$End|[A-Z_]+=)/.test(word);
    if (early)
      return this.fault(
        this.start,
        `${this.within} ends here, before it has all that its count says`,
        'Correct the count, or export the file again.',
      );
    const suggestion = /\d,\d/.test(word)
      ? 'It has a decimal comma: export the file with decimal points.'
      : 'Export the file again.';
    return this.fault(
      this.start,
      `${this.within} needs ${expected} here, not "${word.slice(0, 30)}"`,
      suggestion,
    );
  }
}
