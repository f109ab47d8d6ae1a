// PNG files of at most 256 colours. The compression is deflate's fixed code (RFC 1951), and looks for repeats only in
// the pixel before and the row above, which is where a drawing has them.
import { base64 } from '../base64';

const LONGEST_MATCH = 258;

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

const word = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
const ascii = (text: string) => Array.from(text, (letter) => letter.charCodeAt(0));

function chunk(type: string, data: readonly number[]): number[] {
  const body = ascii(type).concat(data);
  const crc = ~body.reduce((sum, byte) => CRC_TABLE[(sum ^ byte) & 255] ^ (sum >>> 8), -1);
  return word(data.length).concat(body, word(crc));
}

/** A zlib stream of rows of `stride` bytes. */
function deflate(data: Uint8Array, stride: number): number[] {
  const bytes = [0x78, 0x01];
  let [pending, filled] = [0, 0];
  function put(bits: number, count: number): void {
    pending |= bits << filled;
    for (filled += count; filled >= 8; filled -= 8, pending >>= 8) bytes.push(pending & 255);
  }
  /** Huffman codes go with their highest bit first. */
  function code(bits: number, count: number): void {
    for (let bit = count - 1; bit >= 0; bit--) put((bits >> bit) & 1, 1);
  }
  function symbol(value: number): void {
    if (value < 144) code(0x30 + value, 8);
    else if (value < 256) code(0x100 + value, 9);
    else if (value < 280) code(value - 256, 7);
    else code(value - 88, 8);
  }
  /** A length or a distance: its `leading` bits pick a symbol, and the rest follow as they are. */
  function ranged(value: number, leading: number, emit: (symbol: number) => void): void {
    const extra = Math.max(0, 32 - Math.clz32(value) - leading);
    emit((extra << (leading - 1)) + (value >> extra));
    put(value & ((1 << extra) - 1), extra);
  }
  function repeats(at: number, distance: number): number {
    const most = at < distance ? 0 : Math.min(LONGEST_MATCH, data.length - at);
    let length = 0;
    while (length < most && data[at + length] === data[at + length - distance]) length++;
    return length;
  }

  put(3, 3);
  for (let at = 0; at < data.length;) {
    const before = repeats(at, 1);
    const above = before < LONGEST_MATCH ? repeats(at, stride) : 0;
    const length = Math.max(before, above);
    if (length < 3) {
      symbol(data[at++]);
      continue;
    }
    if (length === LONGEST_MATCH) symbol(285);
    else
      ranged(length - 3, 3, (number) => {
        symbol(257 + number);
      });
    ranged(above > before ? stride - 1 : 0, 2, (number) => {
      code(number, 5);
    });
    at += length;
  }
  symbol(256);
  put(0, 7);
  return bytes.concat(word(adler32(data)));
}

function adler32(data: Uint8Array): number {
  let a = 1;
  let b = 0;
  for (let from = 0; from < data.length; from += 2048, a %= 65521, b %= 65521)
    for (let k = from, end = Math.min(from + 2048, data.length); k < end; k++) b += a += data[k];
  return (b << 16) | a;
}

/** A data URL. `pixels` are places in the palette, row by row from the top. */
export function pngUrl(pixels: Uint8Array, width: number, palette: readonly (readonly number[])[]): string {
  const height = pixels.length / width;
  // Each row starts with its filter, which is none.
  const rows = new Uint8Array(height * (width + 1));
  for (let row = 0; row < height; row++)
    rows.set(pixels.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);
  const file = ascii('\x89PNG\r\n\x1a\n').concat(
    chunk('IHDR', [...word(width), ...word(height), 8, 3, 0, 0, 0]),
    chunk('PLTE', palette.flat()),
    chunk('IDAT', deflate(rows, width + 1)),
    chunk('IEND', []),
  );
  return `data:image/png;base64,${new TextDecoder().decode(base64(Uint8Array.from(file)))}`;
}
