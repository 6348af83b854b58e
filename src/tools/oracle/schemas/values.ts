/**
 * How the protocol spells values: as arguments in requests, and in replies.
 *
 * @module
 */
import * as z from 'zod';
import { count, heapType } from './types.js';

const digits = z.string().regex(/^-?\d{1,20}$/, 'expected a string of decimal digits');
const nullOrNumber = z
  .string()
  .regex(/^(null|\d{1,10})$/, 'expected "null" or the number of a host reference');
const laneType = z.enum(['i8', 'i16', 'i32', 'i64', 'f32', 'f64']);
const numType = z.enum(['i32', 'i64', 'f32', 'f64']);

const handle = count.describe(
  'Names the reference in later requests. Present where the request said `keep`.',
);
const object = count.describe('An index into `heap`.');
const justNull = z.literal('null').nullish();
/** What a reply says of a reference is taken back as it is, though only the handle counts. */
const kept = { handle: handle.nullish(), object: object.nullish() };

const internalArguments = [
  z.strictObject({ type: z.literal('anyref'), value: nullOrNumber.nullish(), ...kept }),
  z.strictObject({ type: z.enum(['eqref', 'structref', 'arrayref']), value: justNull, ...kept }),
  z.strictObject({
    type: z.literal('i31ref'),
    value: z
      .string()
      .regex(/^(null|-?\d{1,20})$/, 'expected "null" or a string of decimal digits')
      .nullable(),
  }),
] as const;

const namedArgument = z.discriminatedUnion('type', [
  z.strictObject({
    type: numType,
    value: digits.describe('An integer, signed or unsigned; the bits of a float.'),
  }),
  z.strictObject({ type: z.literal('v128'), lane_type: laneType, value: z.array(digits).max(16) }),
  ...internalArguments,
  z.strictObject({
    type: z.literal('externref'),
    value: nullOrNumber.nullish(),
    inner: z.discriminatedUnion('type', internalArguments).nullish(),
  }),
  z.strictObject({ type: z.literal('exnref'), value: justNull, ...kept }),
  z.strictObject({
    type: z.literal('funcref'),
    value: z.union([z.literal('null'), z.strictObject({ index: count })]).nullish(),
    instance: z.string().nullish().describe('Whose index it is; by default that of the instance asked.'),
    handle: handle.nullish(),
  }),
  z.strictObject({
    type: z.enum(['refnull', 'nullref', 'nullfuncref', 'nullexternref', 'nullexnref']),
    value: justNull,
  }),
]);

const typedNull = z.strictObject({
  type: z
    .union([
      z.templateLiteral(['(ref null ', z.string(), ')']),
      z.strictObject({ nullable: z.literal(true), heap: heapType }),
    ])
    .describe('Any nullable type, as text or as a reply gives it.'),
  value: justNull,
});

export const argument = z.union([namedArgument, typedNull]).meta({ id: 'argument' });

const place = {
  instruction: z.string().optional().describe('Its mnemonic.'),
  function: count.optional().describe('The index of its function, imports counted.'),
  position: count.optional().describe('Its place in the body, from 0, counting every `else` and `end`.'),
};

export const cause = z
  .object({
    choice: z.enum(['nan', 'relaxed', 'growth', 'race', 'fuel', 'exhaustion', 'cap']),
    ...place,
    leak: z.object(place).optional().describe('Where the choice came to affect more than one value.'),
  })
  .meta({
    id: 'cause',
    description: 'Why a conforming engine may differ, and the instruction that had the choice.',
  });

export const inconclusive = cause.optional();
const number = z.string().regex(/^(-?\d+|nan:canonical|nan:arithmetic)$/);

const numeric = [
  z.object({ type: z.enum(['i8', 'i16', ...numType.options]), value: number, inconclusive }),
  z.object({ type: z.literal('v128'), lane_type: laneType, value: z.array(number), inconclusive }),
] as const;
const internal = [
  z.object({ type: z.literal('anyref'), value: nullOrNumber, inconclusive }),
  z.object({ type: z.literal('i31ref'), value: digits, inconclusive }),
  z.object({ type: z.enum(['structref', 'arrayref']), object, handle: handle.optional(), inconclusive }),
] as const;

export const value = z
  .discriminatedUnion('type', [
    ...numeric,
    ...internal,
    z.object({ type: z.literal('either'), values: z.array(z.union(numeric)), inconclusive }),
    z.object({
      type: z.literal('funcref'),
      value: z
        .union([z.literal('null'), z.object({ index: count })])
        .optional()
        .describe('Absent for a stub.'),
      instance: z.string().optional().describe('The instance that defines the function, if it has a name.'),
      handle: handle.optional(),
      inconclusive,
    }),
    z.object({
      type: z.literal('externref'),
      value: nullOrNumber.optional(),
      inner: z.union(internal).optional().describe('What `extern.convert_any` has wrapped.'),
      inconclusive,
    }),
    z.object({
      type: z.literal('exnref'),
      value: z.literal('null').optional(),
      object: object.optional(),
      handle: handle.optional(),
      inconclusive,
    }),
  ])
  .meta({ id: 'value' });

const heapObject = z
  .object({
    kind: z.enum(['struct', 'array', 'exception']),
    type: count.optional().describe('The index of its type in the module that defines it.'),
    tag: count.optional().describe('The index of its tag in the instance asked, if that has the tag.'),
    length: count,
    fields: z.array(value).optional().describe('Absent once the reply has grown too long.'),
  })
  .meta({ id: 'object' });

export const heap = z
  .array(heapObject)
  .optional()
  .describe('The objects that the values lead to, breadth first.');

/** A value to pass to a function. */
export type Argument = z.infer<typeof argument>;
/** A value in a reply: one value, or all that the standard allows. */
export type Value = z.infer<typeof value>;
/** A struct, an array or an exception. */
export type HeapObject = z.infer<typeof heapObject>;
/** Why something is inconclusive. */
export type Cause = z.infer<typeof cause>;
