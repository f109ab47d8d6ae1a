import * as z from 'zod/mini';
import { caseSchema } from './schema';
import { FIELD_FORMS } from './sections';
import { FIELD_NAMES } from './types';

/** The case file's JSON Schema, for editors. The build writes it to a file. */
export function caseJsonSchema(): object {
  const schema = caseSchema({ parameters: new Map(), transient: true, quantityNames: [] });
  const { properties, ...rest } = z.toJSONSchema(schema, {
    io: 'input',
    target: 'draft-7',
    // Any text may be a scalar or an expression, so the known fields are only offered.
    override({ jsonSchema: { properties: keys = {} } }) {
      const offer = (key: unknown) => ({ ...(key as object), examples: [...FIELD_NAMES] });
      for (const form of FIELD_FORMS) if (form in keys) keys[form] = offer(keys[form]);
      if (typeof keys.fields === 'object') keys.fields = { ...keys.fields, items: offer(keys.fields.items) };
    },
  });
  return { ...rest, title: 'vcycle case', properties: { $schema: { type: 'string' }, ...properties } };
}
