/**
 * How the protocol spells the types of imports and exports.
 *
 * @module
 */
import * as z from 'zod';

export const count = z.int().nonnegative();

const definedType = count.describe('An index into `types`.');

// prettier-ignore
export const heapType = z.union([
  z.enum(['any', 'eq', 'i31', 'struct', 'array', 'none', 'func', 'nofunc', 'exn', 'noexn', 'extern', 'noextern']),
  definedType,
]);

const valType = z
  .union([z.enum(['i32', 'i64', 'f32', 'f64', 'v128']), z.object({ nullable: z.boolean(), heap: heapType })])
  .meta({ id: 'valtype' });

const signature = { params: z.array(valType).optional(), results: z.array(valType).optional() };
const field = z.object({ mutable: z.boolean(), type: z.union([z.enum(['i8', 'i16']), valType]) });
const limit = z.string().regex(/^\d+$/).optional().describe('In pages or elements. It may not fit a double.');

/** Each kind has its own fields. Lists of types are absent once the reply has grown too long. */
export const externType = z.object({
  kind: z.enum(['func', 'global', 'table', 'memory', 'tag']),
  ...signature,
  mutable: z.boolean().optional(),
  content: valType.optional().describe("The type of a global's value, or of a table's elements."),
  address: z.enum(['i32', 'i64']).optional(),
  min: limit,
  max: limit,
  shared: z.literal(true).optional().describe('Of a memory, under the proposal threads.'),
  pagesize: count.optional().describe('Of a memory whose pages do not have 64 KiB.'),
});

const definition = z
  .object({
    kind: z.enum(['func', 'struct', 'array']),
    index: count.optional().describe('Its index in the module that defines it.'),
    final: z.boolean(),
    supertype: definedType.optional(),
    ...signature,
    fields: z.array(field).optional(),
    element: field.optional(),
  })
  .meta({ id: 'deftype' });

export const definedTypes = z
  .array(definition)
  .optional()
  .describe('The defined types that the imports and exports lead to, breadth first.');

/** The type of an import or an export. */
export type ExternType = z.infer<typeof externType>;
export type ValType = z.infer<typeof valType>;
export type Definition = z.infer<typeof definition>;
