import { InputError } from '../input-error';
import { suggestName } from '../wording';
import { type Document, readDocument } from './document';
import type { KeyPath } from './problem';

/** A parameter's name or a dotted path, and the value that replaces what stands there; null removes it. */
export type Override = readonly [key: string, value: unknown];

const SECTIONS = [
  'title',
  'parameters',
  'physics',
  'domain',
  'regions',
  'boundaries',
  'initial',
  'time',
  'quantities',
  'samples',
  'solve',
  'plugins',
];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads KEY=VALUE, where VALUE is YAML. */
export function parseOverride(text: string): Override {
  const equals = text.indexOf('=');
  const [key, value] = [text.slice(0, equals).trim(), text.slice(equals + 1)];
  if (equals < 0 || key === '' || value.trim() === '') {
    throw new InputError({
      message: `"${text}" is not of the form KEY=VALUE`,
      suggestion: 'For example: Re=400',
    });
  }
  try {
    return [key, readDocument(value).data];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      ...error.diagnostics.map(({ message, suggestion }) => ({ key, overridden: true, message, suggestion })),
    );
  }
}

/** A copy of `data` with the value at `path` replaced. */
function replaced(
  data: unknown,
  [step, ...rest]: string[],
  value: unknown,
  refuse: (why: string) => never,
): unknown {
  const inner = (old: unknown) => (rest.length > 0 ? replaced(old, rest, value, refuse) : value);
  if (Array.isArray(data)) {
    if (!/^\d+$/.test(step) || Number(step) >= data.length)
      refuse(`the list has no item ${step}; items count from 0`);
    return (data as unknown[]).with(Number(step), inner(data[Number(step)]));
  }
  if (step === '' || step === '__proto__') refuse(`"${step}" cannot be a key`);
  if (data === undefined || data === null) return value === null ? data : { [step]: inner(undefined) };
  if (!isRecord(data)) return refuse(`what stands before "${step}" is a single value, with no keys`);
  const child = inner(Object.hasOwn(data, step) ? data[step] : undefined);
  return Object.fromEntries(
    Object.entries({ ...data, [step]: child }).filter(
      ([key]) => key !== step || (child !== null && child !== undefined),
    ),
  );
}

export function applyOverrides(document: Document, overrides: readonly Override[]): Document {
  let { data } = document;
  const changed: KeyPath[] = [];
  for (const [key, value] of overrides) {
    const parameters = isRecord(data) && isRecord(data.parameters) ? Object.keys(data.parameters) : [];
    const path = parameters.includes(key) ? ['parameters', key] : key.split('.');
    const refuse = (message: string, suggestion?: string): never => {
      throw new InputError({
        ...document.locate(['parameters']),
        key,
        overridden: true,
        message,
        suggestion,
      });
    };
    if (!SECTIONS.includes(path[0])) {
      refuse(
        'is neither a parameter nor a key of the case',
        suggestName(path[0], [...parameters, ...SECTIONS], 'the parameters and sections'),
      );
    }
    data = replaced(data, path, value, refuse);
    if (value !== null) changed.push(path);
  }
  return {
    data,
    locate(path) {
      const overridden = changed.some((prefix) => prefix.every((step, k) => String(path[k]) === step));
      return { ...document.locate(path), ...(overridden && { overridden }) };
    },
  };
}
