// Compares the output that a page shows with that of a real run.

const NUMBER = String.raw`-?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?`;
/** `0.358 ± 0.019`, or `(3.778 ± 0.055)e-5`. */
const READING = new RegExp(String.raw`\(?(${NUMBER}) ± (${NUMBER})(?:\)(e[-+]?\d+))?`, 'g');

const readingsIn = (line: string) =>
  [...line.matchAll(READING)].map((match) => {
    const factor = Number(`1${match.at(3) ?? ''}`);
    return { value: Number(match[1]) * factor, error: Number(match[2]) * factor };
  });

/** Counts, ranges of degrees and times differ between machines and versions of Gmsh, so only a line's words are kept. */
const wordingOf = (line: string) =>
  line
    .replace(READING, '# ± #')
    .replace(new RegExp(NUMBER, 'g'), '#')
    .replaceAll('#-to#', '#')
    .replace(/\s+/g, ' ')
    .trim();

function matches(shown: string, printed: string): boolean {
  const [start, ...rest] = shown.split('…');
  const [expected, found] = [wordingOf(start), wordingOf(printed)];
  if (rest.length > 0 ? !found.startsWith(expected) : found !== expected) return false;
  const real = readingsIn(printed);
  return readingsIn(start).every(
    ({ value, error }, k) => k < real.length && Math.abs(value - real[k].value) <= error + real[k].error,
  );
}

/**
 * The lines of `shown` that the program did not print. A line is printed if its words are, and if each of its error bars
 * overlaps the real one. A line that ends in … need only begin alike.
 */
export function linesNotPrinted(shown: string, printed: string): string[] {
  const lines = printed.split('\n');
  return shown.split('\n').filter((line) => line.trim() && !lines.some((other) => matches(line, other)));
}
