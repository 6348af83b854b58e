/**
 * The oracle's protocol. These definitions check each request, and give the types and the JSON Schema.
 *
 * @module
 */
import * as z from 'zod';
import { trapMessages } from '../../execution/traps.js';
import type { TrapCode } from '../../execution/traps.js';
import { storeLimits } from '../../syntax/implementation-limits.js';

/** Within one version, replies may gain fields and requests may gain optional ones. */
export const version = 1;

/** Every trap code. A code never changes its meaning. */
export const trapCodes = Object.keys(trapMessages) as readonly TrapCode[]; // Object.keys forgets the keys' type.

const count = z.int().nonnegative();
const digits = z.string().regex(/^-?\d{1,20}$/, 'expected a string of decimal digits');
const nullOrNumber = z
  .string()
  .regex(/^(null|\d{1,10})$/, 'expected "null" or the number of a host reference');
const laneType = z.enum(['i8', 'i16', 'i32', 'i64', 'f32', 'f64']);
const numType = z.enum(['i32', 'i64', 'f32', 'f64']);

export const argument = z
  .discriminatedUnion('type', [
    z.strictObject({
      type: numType,
      value: digits.describe('An integer, signed or unsigned; the bits of a float.'),
    }),
    z.strictObject({ type: z.literal('v128'), lane_type: laneType, value: z.array(digits).max(16) }),
    z.strictObject({ type: z.enum(['externref', 'anyref']), value: nullOrNumber }),
    z.strictObject({
      type: z.enum(['funcref', 'exnref', 'eqref', 'structref', 'arrayref']),
      value: z.literal('null'),
    }),
    z.strictObject({
      type: z.literal('i31ref'),
      value: z.string().regex(/^(null|-?\d{1,20})$/, 'expected "null" or a string of decimal digits'),
    }),
    z.strictObject({
      type: z.enum(['refnull', 'nullref', 'nullfuncref', 'nullexternref', 'nullexnref']),
      value: z.literal('null').optional(),
    }),
  ])
  .meta({ id: 'argument' });

const place = {
  instruction: z.string().optional().describe('Its mnemonic.'),
  function: count.optional().describe('The index of its function, imports counted.'),
  position: count.optional().describe('Its place in the body, from 0, counting every `else` and `end`.'),
};

const cause = z
  .object({
    choice: z.enum(['nan', 'relaxed', 'growth', 'fuel', 'exhaustion', 'cap']),
    ...place,
    leak: z.object(place).optional().describe('Where the choice came to affect more than one value.'),
  })
  .meta({
    id: 'cause',
    description: 'Why a conforming engine may differ, and the instruction that had the choice.',
  });

const inconclusive = cause.optional();
const number = z.string().regex(/^(-?\d+|nan:canonical|nan:arithmetic)$/);
const object = count.describe('An index into `heap`.');

const numeric = [
  z.object({ type: z.enum(['i8', 'i16', ...numType.options]), value: number, inconclusive }),
  z.object({ type: z.literal('v128'), lane_type: laneType, value: z.array(number), inconclusive }),
] as const;
const internal = [
  z.object({ type: z.literal('anyref'), value: nullOrNumber, inconclusive }),
  z.object({ type: z.literal('i31ref'), value: digits, inconclusive }),
  z.object({ type: z.enum(['structref', 'arrayref']), object, inconclusive }),
] as const;

const value = z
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

const heap = z.array(heapObject).optional().describe('The objects that the values lead to, breadth first.');

const caps = z
  .strictObject({
    memoryPages: count.max(storeLimits.memoryPages),
    tableSize: count.max(storeLimits.tableSize),
    arrayLength: count.max(storeLimits.arrayLength),
    callDepth: count.max(storeLimits.callDepth),
  })
  .meta({ id: 'caps' });

const growth = z
  .enum(['open', 'granted'])
  .describe('Whether growth within the caps may fail, as the standard has it.');

/** What a reset can set. */
export const settings = z.strictObject({
  fuel: count.optional().describe('The steps that a run may take unless its request says otherwise.'),
  caps: caps.partial().optional(),
  growth: growth.optional(),
});

const id = z.union([z.string(), z.number(), z.null()]).optional().describe('Comes back in the reply.');
const op = <Name extends string>(name: Name) => ({
  op: z.literal(name),
  id,
  version: z.literal(version).optional(),
});
const module = {
  wasm: z.string().optional().describe('A binary module in base64.'),
  wat: z.string().optional().describe('A module in the text format.'),
};
const instance = z.string().optional().describe('The name of an instance; the latest one by default.');
const target = { instance, export: z.string().optional(), index: count.optional() };
const range = { offset: count.optional(), length: count.optional() };
const fuel = count.optional();

export const request = z
  .discriminatedUnion('op', [
    z.strictObject(op('hello')),
    z.strictObject({ ...op('validate'), ...module }),
    z.strictObject({
      ...op('instantiate'),
      ...module,
      name: z.string().optional().describe('Later modules import its exports under this name.'),
      stubs: z.boolean().optional().describe('Supplies each import that no instance has.'),
      fuel,
    }),
    z.strictObject({ ...op('invoke'), ...target, args: z.array(argument).optional(), fuel }),
    z.strictObject({ ...op('global'), ...target }),
    z.strictObject({ ...op('table'), ...target, ...range }),
    z.strictObject({ ...op('memory'), ...target, ...range, as: z.enum(['bytes', 'sha256']).optional() }),
    z.strictObject({ ...op('reset'), ...settings.shape }),
  ])
  .meta({ id: 'request' });

const status = <const Names extends readonly [string, ...string[]]>(...names: Names) => ({
  version: z.literal(version),
  id,
  status: z.literal<Names>(names),
});
const conclusive = z.boolean().describe('False if anything in this reply is inconclusive.');
const message = z.string();
const rule = z.string().optional().describe('The rule of the standard that decided.');

const stubCall = z
  .object({ module: z.string(), name: z.string(), args: z.array(value), heap })
  .meta({ id: 'call' });

const run = {
  conclusive,
  inconclusive: inconclusive.describe('If present, an engine may end this run in any way.'),
  fuelUsed: count,
  calls: z.array(stubCall).optional().describe('The calls of stubs, in order.'),
  callsOmitted: count.optional(),
};
const sized = {
  conclusive,
  size: count.describe('In pages or elements.'),
  sizeInconclusive: inconclusive,
};

export const reply = z
  .discriminatedUnion('status', [
    z.object({
      ...status('ready'),
      fuel: count,
      caps,
      growth,
    }),
    z.object(status('valid')),
    z.object({ ...status('malformed', 'invalid', 'limit'), message, rule }),
    z.object({ ...status('unlinkable'), message, conclusive, inconclusive }),
    z.object({
      ...status('instantiated'),
      ...run,
      exports: z.array(
        z.object({
          name: z.string(),
          kind: z.enum(['func', 'global', 'table', 'memory', 'tag']),
          type: z.string(),
        }),
      ),
    }),
    z.object({ ...status('returned'), ...run, results: z.array(value), heap }),
    z.object({ ...status('trapped'), ...run, code: z.enum(trapCodes), message, rule }),
    z.object({ ...status('threw'), ...run, exception: value, heap }),
    z.object({ ...status('exhausted', 'capped'), ...run, resource: z.string(), message }),
    z.object({ ...status('out-of-fuel'), ...run }),
    z.object({ ...status('global'), conclusive, value, heap }),
    z.object({ ...status('table'), ...sized, elements: z.array(value), heap }),
    z.object({
      ...status('memory'),
      ...sized,
      bytes: z.string().optional().describe('In base64.'),
      sha256: z.string().optional().describe('In hexadecimal, with every inconclusive byte taken as zero.'),
      inconclusiveBytes: z.array(z.object({ offset: count, length: count, cause })).optional(),
    }),
    z.object({
      ...status('error'),
      code: z.enum([
        'bad-json',
        'bad-request',
        'unsupported-version',
        'unknown-instance',
        'unknown-export',
        'bad-arguments',
        'out-of-range',
        'too-large',
        'internal',
      ]),
      message,
    }),
  ])
  .meta({ id: 'reply' });

/** A value to pass to a function. */
export type Argument = z.infer<typeof argument>;
/** A value in a reply: one value, or all that the standard allows. */
export type Value = z.infer<typeof value>;
/** A struct, an array or an exception. */
export type HeapObject = z.infer<typeof heapObject>;
/** Why something is inconclusive. */
export type Cause = z.infer<typeof cause>;
export type StubCall = z.infer<typeof stubCall>;
export type Settings = z.infer<typeof settings>;
export type Request = z.infer<typeof request>;
export type Reply = z.infer<typeof reply>;

/** A JSON Schema that every request and every reply meets. `#/$defs/request` and `#/$defs/reply` tell them apart. */
export function jsonSchema(): Record<string, unknown> {
  const line = z.union([request, reply]).meta({ title: `The protocol of vdash oracle, version ${version}` });
  return z.toJSONSchema(line, { io: 'input' });
}

/** Thrown for a request that cannot be served. It becomes an `error` reply. */
export class Refusal {
  readonly code: Extract<Reply, { status: 'error' }>['code'];
  readonly message: string;

  constructor(code: Refusal['code'], message: string) {
    this.code = code;
    this.message = message;
  }
}
