// npm run validate [-- NAME...]: the long comparisons with published and much finer solutions.
import { cavityStudy } from './cavity';
import { errorBarStudy } from './error-bars';

const STUDIES = new Map<string, () => void | Promise<void>>([
  ['cavity', cavityStudy],
  ['error-bars', errorBarStudy],
]);

const asked = process.argv.slice(2);
if (asked.some((name) => !STUDIES.has(name)))
  throw new Error(`The studies are ${[...STUDIES.keys()].join(', ')}.`);
for (const [name, study] of STUDIES) if (asked.length === 0 || asked.includes(name)) await study();
