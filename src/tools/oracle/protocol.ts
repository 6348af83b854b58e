/**
 * The oracle's protocol. These definitions check each request, and give the types and the JSON Schema.
 *
 * @module
 */
import * as z from 'zod';
import { trapMessages } from '../../execution/traps.js';
import type { TrapCode } from '../../execution/traps.js';
import { storeLimits } from '../../syntax/implementation-limits.js';
import { proposalNames } from '../../syntax/proposal-names.js';
import { count, definedTypes, externType } from './schemas/types.js';
import { argument, cause, heap, inconclusive, value } from './schemas/values.js';

/** Within one version, replies may gain fields and requests may gain optional ones. */
export const version = 1;

/** Every trap code. A code never changes its meaning. */
export const trapCodes = Object.keys(trapMessages) as readonly TrapCode[]; // Object.keys forgets the keys' type.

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

const profile = z
  .enum(['full', 'deterministic'])
  .describe("In the standard's deterministic profile, NaNs and relaxed instructions have one result.");

const proposal = z.enum([...proposalNames, 'all']);

/** What a reset can set. */
const settings = z.strictObject({
  fuel: count.nullish().describe('The steps that a run may take unless its request says otherwise.'),
  caps: z
    .strictObject({
      memoryPages: caps.shape.memoryPages.nullish(),
      tableSize: caps.shape.tableSize.nullish(),
      arrayLength: caps.shape.arrayLength.nullish(),
      callDepth: caps.shape.callDepth.nullish(),
    })
    .nullish(),
  growth: growth.nullish(),
  profile: profile.nullish(),
  enable: z
    .union([proposal, z.array(proposal)])
    .nullish()
    .describe('The proposals to enable. None by default.'),
});

const id = z.union([z.string(), z.number(), z.null()]).optional().describe('Comes back in the reply.');
const op = <Name extends string>(name: Name) => ({
  op: z.literal(name),
  id,
  version: z.literal(version).nullish(),
});
const module = {
  wasm: z.string().nullish().describe('A binary module in base64.'),
  wat: z.string().nullish().describe('A module in the text format.'),
};
const instance = z.string().nullish().describe('The name of an instance; the latest one by default.');
const target = { instance, export: z.string().nullish(), index: count.nullish() };
const range = { offset: count.nullish(), length: count.nullish() };
const fuel = count.nullish();
const keep = z
  .boolean()
  .nullish()
  .describe('Gives each reference in the reply a `handle`, until the next reset.');

const call = { ...target, args: z.array(argument).nullish(), fuel, keep };

const stubScript = z
  .strictObject({
    module: z.string(),
    name: z.string(),
    results: z
      .array(z.union([z.array(argument), z.literal('trap')]))
      .min(1)
      .nullish()
      .describe(
        'What a function does at each call: it returns these values, or traps. The last entry repeats.',
      ),
    value: argument.nullish().describe('The value of a global, or of each element of a table.'),
  })
  .meta({ id: 'stub' });

export const request = z
  .discriminatedUnion('op', [
    z.strictObject(op('hello')),
    z.strictObject({ ...op('validate'), ...module }),
    z.strictObject({
      ...op('instantiate'),
      ...module,
      name: z.string().nullish().describe('Later modules import its exports under this name.'),
      stubs: z
        .union([z.boolean(), z.array(stubScript)])
        .nullish()
        .describe('Supplies each import that no instance has. A list also says what some of them give.'),
      fuel,
    }),
    z.strictObject({ ...op('invoke'), ...call }),
    z.strictObject({
      ...op('threads'),
      calls: z
        .array(z.strictObject(call))
        .max(64)
        .describe('Calls that run at once, each in a thread of its own.'),
    }),
    z.strictObject({ ...op('global'), ...target, keep }),
    z.strictObject({ ...op('table'), ...target, ...range, keep }),
    z.strictObject({ ...op('memory'), ...target, ...range, as: z.enum(['bytes', 'sha256']).nullish() }),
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

const imports = z.array(z.object({ module: z.string(), name: z.string(), ...externType.shape })).optional();
const exported = z.object({ name: z.string(), ...externType.shape });

/** The ways in which a call ends. */
const ends = [
  z.object({ ...status('returned'), ...run, results: z.array(value), heap }),
  z.object({ ...status('trapped'), ...run, code: z.enum(trapCodes), message, rule }),
  z.object({ ...status('threw'), ...run, exception: value, heap }),
  z.object({ ...status('exhausted', 'capped'), ...run, resource: z.string(), message }),
  z.object({ ...status('out-of-fuel'), ...run }),
  z.object({ ...status('deadlocked'), ...run, message }),
] as const;

export const reply = z
  .discriminatedUnion('status', [
    z.object({
      ...status('ready'),
      fuel: count,
      caps,
      enable: z
        .array(z.enum(proposalNames))
        .optional()
        .describe('The proposals that are enabled, if any are.'),
      growth,
      profile: profile.optional(),
    }),
    z.object({ ...status('valid'), imports, exports: z.array(exported).optional(), types: definedTypes }),
    z.object({
      ...status('malformed', 'invalid', 'limit'),
      message,
      rule,
      proposal: z.string().optional().describe('The proposal that a malformed module needs.'),
    }),
    z.object({ ...status('unlinkable'), message, conclusive, inconclusive }),
    z.object({
      ...status('instantiated'),
      ...run,
      imports,
      exports: z.array(exported.extend({ type: z.string().describe('As in the text format.') })),
      types: definedTypes,
    }),
    ...ends,
    z.object({
      ...status('joined'),
      conclusive,
      threads: z.array(z.discriminatedUnion('status', ends)).describe('The reply to each call.'),
    }),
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

export type { ExternType } from './schemas/types.js';
export type { Argument, Cause, HeapObject, Value } from './schemas/values.js';
export type StubCall = z.infer<typeof stubCall>;
/** What a stub gives in place of zeros and nulls. */
export type StubScript = z.infer<typeof stubScript>;

/** The same without the nulls, which stand for fields that are left out. */
export type Given<T> = { [Field in keyof T]: Exclude<T[Field], null> };

/** What a `reset` can set. */
export interface Settings extends Given<Omit<z.infer<typeof settings>, 'caps'>> {
  caps?: Partial<z.infer<typeof caps>> | undefined;
}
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
