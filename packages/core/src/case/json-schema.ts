import * as z from 'zod/mini';
import { caseSchema } from './schema';

/** The case file's JSON Schema, for editors. The build writes it to a file. */
export function caseJsonSchema(): object {
  const schema = caseSchema({ parameters: new Map(), transient: true, quantityNames: [] });
  const { properties, ...rest } = z.toJSONSchema(schema, { io: 'input', target: 'draft-7' });
  return { ...rest, title: 'vcycle case', properties: { $schema: { type: 'string' }, ...properties } };
}
