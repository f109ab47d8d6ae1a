// Turns the schema library's issues into messages that name the key, the cause and a way out.
import type { core, ZodMiniType } from 'zod/mini';
import { type Diagnostic, InputError } from '../input-error';
import { listOf, nearestName, suggestName } from '../wording';
import { isRecord } from './overrides';
import type { Diagnose, KeyPath } from './problem';

type SchemaIssue = core.$ZodIssue;

const KINDS: Partial<Record<string, string>> = {
  number: 'a number or an expression',
  string: 'text',
  boolean: 'true or false',
  array: 'a list in brackets, such as [2, 3]',
  object: 'a map of keys to values',
  record: 'a map of keys to values',
};

/** The names that the place of an issue accepts, carried in its message as JSON. */
function acceptedNames(issue: core.$ZodRawIssue): string {
  const definition = (issue.inst as core.$ZodTypes | undefined)?._zod.def;
  if (definition?.type === 'object') return JSON.stringify(Object.keys(definition.shape));
  if (definition?.type === 'record') return JSON.stringify([...(definition.keyType._zod.values ?? [])]);
  if (issue.code === 'invalid_union' && issue.discriminator) {
    return JSON.stringify([...((issue.inst as core.$ZodType)._zod.propValues?.[issue.discriminator] ?? [])]);
  }
  return '[]';
}

const namesIn = (issue: SchemaIssue) => JSON.parse(issue.message) as string[];

function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (isRecord(value)) return 'a map';
  return typeof value === 'string' ? `"${value.slice(0, 40)}"` : String(value);
}

/** How unlikely it is that the user meant the alternative that gave these issues. */
function mismatch(issues: SchemaIssue[]): number {
  return issues.reduce((sum, issue) => {
    if (issue.path.length > 0) return sum + 0.01;
    if (issue.code !== 'unrecognized_keys') return sum + (issue.code === 'custom' ? 0 : 1000);
    return sum + issue.keys.reduce((cost, key) => cost + (nearestName(key, namesIn(issue)) ? 0.5 : 1), 0);
  }, 0);
}

function explain(issues: SchemaIssue[], parent: KeyPath, diagnose: Diagnose): Diagnostic[] {
  const isMissing = (issue: SchemaIssue) => issue.code !== 'custom' && issue.input === undefined;
  // A misspelt key also shows as a missing one: say it once.
  const misspelt = issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => [...issue.path, nearestName(key, namesIn(issue))].join())
      : [],
  );
  return issues
    .filter((issue) => !(isMissing(issue) && misspelt.includes(issue.path.join())))
    .flatMap((issue) => {
      const path = [...parent, ...issue.path.map(String)];
      const key = String(path.at(-1));
      const choose = (value: unknown, names: string[]) =>
        value === undefined
          ? diagnose(path, 'is missing', `Add ${key}: ${listOf(names, 'or')}.`)
          : diagnose(
              path,
              `${shown(value)} is not known here`,
              suggestName(shown(value).replaceAll('"', ''), names, 'these'),
            );

      if (issue.code === 'invalid_value') return choose(issue.input, issue.values.map(String));
      if (isMissing(issue)) return diagnose(path, 'is missing', `Add the key ${key}.`);
      switch (issue.code) {
        case 'unrecognized_keys':
          return issue.keys.map((unknown) =>
            diagnose(
              [...path, unknown],
              'unknown key',
              suggestName(unknown, namesIn(issue), 'the keys here'),
            ),
          );
        case 'invalid_union':
          if (!issue.discriminator || !isRecord(issue.input))
            return explainAlternatives(issue.errors, path, diagnose);
          if (issue.input[key] === undefined) {
            const typed = Object.keys(issue.input).find((name) => nearestName(name, [key]));
            if (typed) return diagnose([...path.slice(0, -1), typed], 'unknown key', `Did you mean ${key}?`);
          }
          return choose(issue.input[key], namesIn(issue));
        case 'invalid_type':
          return diagnose(
            path,
            issue.input === null ? 'has no value' : `cannot be ${shown(issue.input)}`,
            `Give ${KINDS[issue.expected] ?? issue.expected}.`,
          );
        case 'too_big':
          return diagnose(
            path,
            `${issue.message}, and has more`,
            'Each comma starts a new value: write a decimal comma as a point, and quote an expression that has a comma.',
          );
        case 'custom':
          return diagnose(path, issue.message, issue.params?.suggestion as string | undefined);
        default:
          return diagnose(path, issue.message.startsWith('[') ? 'is not valid here' : issue.message);
      }
    });
}

function explainAlternatives(alternatives: SchemaIssue[][], path: KeyPath, diagnose: Diagnose): Diagnostic[] {
  const costs = alternatives.map(mismatch);
  const best = alternatives[costs.indexOf(Math.min(...costs))];
  const leadingKeys = alternatives.map(
    (issues) => issues.find((issue) => issue.path.length === 1 && issue.input === undefined)?.path[0],
  );
  const guessed = costs.filter((cost) => cost < Math.min(...costs) + 0.25).length === 1;
  if (guessed || leadingKeys.includes(undefined)) return explain(best, path, diagnose);
  return [
    diagnose(
      path,
      'has none of the known forms',
      `Give one of the keys ${listOf(leadingKeys.map(String), 'or')}.`,
    ),
  ];
}

/** Validates `data`, or throws an InputError with every fault. */
export function parseWith<Output>(schema: ZodMiniType<Output>, data: unknown, diagnose: Diagnose): Output {
  const parsed = schema.safeParse(data, { reportInput: true, jitless: true, error: acceptedNames });
  if (parsed.success) return parsed.data;
  throw new InputError(...explain(parsed.error.issues.slice(0, 100), [], diagnose).slice(0, 100));
}
