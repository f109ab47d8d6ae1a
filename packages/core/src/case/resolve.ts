import type { Formula } from '../expression/compile';
import { ExpressionError, NAME } from '../expression/parse';
import { InputError } from '../input-error';
import { briefPoint } from '../wording';
import { assignConditions } from './boundaries';
import { inconsistencies } from './consistency';
import { type Document, readDocument } from './document';
import { idleKeyNotes } from './idle-keys';
import { applyOverrides, isRecord, type Override } from './overrides';
import type { Condition, Diagnose, KeyPath, Physics, Problem } from './problem';
import { caseSchema } from './schema';
import { parseWith } from './schema-issues';
import type { Case, CaseSections } from './types';
import { evaluate } from './values';

export interface ReadOptions {
  /** Names the case in messages. */
  readonly file?: string;
  readonly overrides?: readonly Override[];
}

type Sections = CaseSections<number, Formula>;

const RESERVED = ['x', 'y', 'z', 't', 'pi', 'and', 'or'];

function evaluateParameters(section: unknown, diagnose: Diagnose): Map<string, number> {
  const constants = new Map<string, number>();
  const entries = Object.entries(isRecord(section) ? section : {});
  for (const [name, source] of entries) {
    const refuse = (message: string, suggestion?: string) =>
      new InputError(diagnose(['parameters', name], message, suggestion));
    if (RESERVED.includes(name)) throw refuse('is a reserved name', 'Rename the parameter.');
    if (!NAME.test(name))
      throw refuse('cannot be used in an expression', 'Use letters, digits and _, and start with a letter.');
    if (typeof source !== 'number' && typeof source !== 'string')
      throw refuse('is not a number', 'Give a number or an expression.');
    try {
      constants.set(name, evaluate(source, { constants, variables: [] }).at([]));
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const later = entries.some(([other]) => error.message.startsWith(`the name ${other} `));
      throw refuse(error.message, later ? 'A parameter may use only those before it.' : error.suggestion);
    }
  }
  return constants;
}

/** Makes every formula below `path` throw an InputError where it has no finite value. */
function guardFormulas(value: unknown, path: KeyPath, diagnose: Diagnose): void {
  if (typeof value !== 'object' || value === null) return;
  if (!('canonical' in value && 'at' in value && typeof value.at === 'function')) {
    for (const [key, child] of Object.entries(value)) guardFormulas(child, [...path, key], diagnose);
    return;
  }
  const { at, constant } = value as Formula;
  if (constant !== undefined) return;
  value.at = (values: readonly number[]) => {
    const result = at(values);
    if (Number.isFinite(result)) return result;
    throw new InputError(
      diagnose(
        path,
        `has no finite value at ${briefPoint(values)}`,
        'Look for a division by 0, or the root or logarithm of a negative number.',
      ),
    );
  };
}

function withDefaults(physics: Sections['physics']): Physics {
  if (physics.model === 'incompressible') return { ...physics, density: physics.density ?? 1 };
  if (physics.model !== 'compressible') return physics;
  const { angleOfAttack = 0, referenceLength = 1, temperature = 288.15 } = physics;
  return { ...physics, angleOfAttack, referenceLength, temperature };
}

function resolvedCondition(condition: Sections['boundaries'][string]): Condition {
  if (condition.type !== 'outlet') return condition;
  const { pressure, ...rest } = condition;
  if (!pressure) return rest;
  return pressure.constant === undefined
    ? { ...rest, pressureField: pressure }
    : { ...rest, pressure: pressure.constant };
}

function solveSettings({ solve = {}, physics, domain }: Sections, dimensions: number): Problem['solve'] {
  const { method = 'auto', grading = 'auto', options = {} } = solve;
  const costly = dimensions === 3 || physics.model === 'compressible' || 'turbulence' in physics;
  const fixed =
    solve.cells !== undefined || solve.refine !== undefined || (domain.shape === 'mesh' && !solve.accuracy);
  return {
    ...solve,
    method,
    grading,
    options,
    accuracy: fixed ? undefined : (solve.accuracy ?? (costly ? 1e-2 : 1e-3)),
  };
}

function resolve({ data: whole, locate }: Document): Problem {
  const diagnose: Diagnose = (path, message, suggestion) => ({
    ...locate(path),
    key: path.join('.'),
    message,
    suggestion,
  });
  if (!isRecord(whole)) {
    throw new InputError(
      diagnose(
        [],
        whole === null ? 'the case is empty' : 'a case must be a map of keys to values',
        'A case has at least physics, domain and boundaries.',
      ),
    );
  }
  // A section with nothing under it is absent, and `$schema` is for editors.
  const data = Object.fromEntries(
    Object.entries(whole).filter(([key, value]) => value !== null && key !== '$schema'),
  );
  const parameters = evaluateParameters(data.parameters, diagnose);
  const size = isRecord(data.domain) ? data.domain.size : undefined;
  const dimensions = Array.isArray(size) && size.length === 3 ? 3 : 2;
  const quantityNames = isRecord(data.quantities) ? Object.keys(data.quantities) : [];
  const schema = caseSchema({ parameters, dimensions, transient: 'time' in data, quantityNames });
  const sections = parseWith(schema, data, diagnose);
  for (const key of ['physics', 'domain', 'boundaries', 'initial'] as const)
    guardFormulas(sections[key], [key], diagnose);

  const conditions = Object.fromEntries(
    Object.entries(sections.boundaries).map(([name, condition]) => [name, resolvedCondition(condition)]),
  );
  const { boundaries, notes } = assignConditions(sections.domain, conditions, diagnose);
  const solve = solveSettings(sections, dimensions);
  if (sections.solve?.accuracy !== solve.accuracy && solve.accuracy === undefined) {
    notes.push('The grid is fixed, so solve.accuracy does not apply.');
  }
  const physics = withDefaults(sections.physics);
  const problem: Problem = {
    // The schema has just accepted it.
    written: data as unknown as Case,
    title: sections.title ?? '',
    parameters: Object.fromEntries(parameters),
    dimensions,
    physics,
    domain: sections.domain,
    conditions,
    boundaries,
    initial: sections.initial,
    time: sections.time,
    quantities: new Map(Object.entries(sections.quantities ?? {})),
    samples: new Map(Object.entries(sections.samples ?? {})),
    solve,
    plugins: sections.plugins ?? [],
    notes,
    diagnose,
  };
  notes.push(...idleKeyNotes(problem));
  const faults = inconsistencies(problem);
  if (faults.length > 0) throw new InputError(...faults);
  return problem;
}

/** Checks a case, given as an object or as the content of a YAML or JSON file. Throws an InputError. */
export function readCase(
  input: Case | Uint8Array | string,
  { file, overrides = [] }: ReadOptions = {},
): Problem {
  const written = typeof input === 'string' || input instanceof Uint8Array;
  const document = written
    ? readDocument(input, file)
    : { data: withoutUndefined(input), locate: () => ({ file }) };
  return resolve(applyOverrides(document, overrides));
}

/** In an object built by a program, a key whose value is undefined is absent. */
function withoutUndefined(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutUndefined);
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, child]) =>
      child === undefined ? [] : [[key, withoutUndefined(child)]],
    ),
  );
}
