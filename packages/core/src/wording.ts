// The phrases and the formats of numbers that messages are made of.

/** "a", "a and b", "a, b and c" */
export function listOf(items: readonly (string | number)[], conjunction = 'and'): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} ${conjunction} ${items[items.length - 1]}`;
}

/** A number in a message: short, and without rounding noise. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(5));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6)
    ? rounded.toExponential().replace('e+', 'e')
    : String(rounded);
}

/** The same for an estimate, with two digits. */
export const roughly = (value: number): string => brief(Number(value.toPrecision(2)));

/** toLocaleString would do, but it takes longer to load than a small solve takes. */
export function withThousands(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function briefPoint(point: readonly number[]): string {
  // A coordinate that is only rounding beside the others is 0.
  const rounding = 1e-14 * Math.max(...point.map(Math.abs));
  return `(${point.map((x) => brief(Math.abs(x) < rounding ? 0 : x)).join(', ')})`;
}

/** Insertions, deletions, substitutions and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const substitute = table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      const swap =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, substitute, swap);
    }
  }
  return table[a.length][b.length];
}

const LONGEST_COMPARED = 40;
const MOST_LISTED = 24;

/** The known name that `name` was most likely meant to be, if any is close. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const typed = name.slice(0, LONGEST_COMPARED).toLowerCase();
  let best: string | undefined;
  let least = Math.floor(typed.length / 3) + 0.75;
  for (const candidate of known) {
    const lower = candidate.slice(0, LONGEST_COMPARED).toLowerCase();
    const abbreviates =
      Math.min(typed.length, lower.length) > 1 && (typed.startsWith(lower) || lower.startsWith(typed));
    const distance = Math.min(editDistance(typed, lower), abbreviates ? 0.5 : Infinity);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** The suggestion for a name that is not among the known ones, which are `kind`, such as "the keys here". */
export function suggestName(name: string, known: readonly string[], kind: string): string {
  const nearest = nearestName(name, known);
  if (nearest !== undefined) return `Did you mean ${nearest}?`;
  const listed = known.length > MOST_LISTED ? [...known.slice(0, MOST_LISTED), 'more'] : known;
  return known.length > 0
    ? `Choose from ${kind}: ${listOf(listed, 'or')}.`
    : `There are none to choose from: ${kind} are not given.`;
}
