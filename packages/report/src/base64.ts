const DIGITS = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const PADDING = 0x3d;

export function base64(piece: Uint8Array): Uint8Array {
  const { length } = piece;
  const bytes = new Uint8Array(3 * Math.ceil(length / 3));
  bytes.set(piece);
  const text = new Uint8Array((4 * bytes.length) / 3);
  for (let from = 0, to = 0; from < bytes.length; from += 3, to += 4) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    text[to] = DIGITS[bits >> 18];
    text[to + 1] = DIGITS[(bits >> 12) & 63];
    text[to + 2] = DIGITS[(bits >> 6) & 63];
    text[to + 3] = DIGITS[bits & 63];
  }
  return text.fill(PADDING, text.length - (bytes.length - length));
}
