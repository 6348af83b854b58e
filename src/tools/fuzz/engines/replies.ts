/**
 * The oracle's protocol from the side that asks. It reads no more of a reply than it needs, so an adapter may leave
 * out the rest.
 *
 * @module
 */
import * as z from 'zod';
import type { Val } from '../../../execution/runtime.js';
import { isRefType } from '../../../syntax/types.js';
import type { ValType } from '../../../syntax/types.js';
import type { Argument } from '../../generator/program.js';
import { Refusal } from '../../oracle/protocol.js';
import { readArgument, spellNumeric } from '../../oracle/spelling.js';
import { hierarchyOf } from '../../script/patterns.js';
import { objectOn } from './conversation.js';
import { notNull, see } from './results.js';
import type { Seen, StepResult } from './results.js';

export function spellArgument(argument: Argument, type: ValType): object {
  if (argument.type !== 'null' && argument.type !== 'extern') return spellNumeric(argument);
  const value = argument.type === 'null' ? 'null' : String(argument.id);
  return { type: `${isRefType(type) ? hierarchyOf(type) : 'extern'}ref`, value };
}

/** vdash's own oracle answers with a class of NaNs. The canonical one is in both. */
const nanBits: Record<string, string> = { f32: String(0x7fc00000), f64: String(0x7ff8n << 48n) };
const digits = z.union([
  z.string().regex(/^(-?\d{1,20}|nan:canonical|nan:arithmetic)$/),
  z.int().transform(String),
]);
const bits = (type: string, text: string): string =>
  text.startsWith('nan:') ? (nanBits[type] ?? '0') : text;

const numeric = z.union([
  z.object({ type: z.enum(['i32', 'i64', 'f32', 'f64']), value: digits }).transform(
    ({ type, value }) =>
      (): Val =>
        readArgument({ type, value: bits(type, value) }),
  ),
  z
    .object({
      type: z.literal('v128'),
      lane_type: z.enum(['i8', 'i16', 'i32', 'i64', 'f32', 'f64']),
      value: z.array(digits),
    })
    .transform(
      (vector) => (): Val =>
        readArgument({ ...vector, value: vector.value.map((lane) => bits(vector.lane_type, lane)) }),
    ),
]);

const reference = z.object({
  type: z.string().regex(/ref/),
  value: z.unknown().optional(),
  inner: z.unknown().optional(),
});
const either = z.object({ type: z.literal('either'), values: z.array(z.unknown()).min(1) });

function readValue(json: unknown): Seen {
  const number = numeric.safeParse(json).data;
  if (number !== undefined) return see(number());
  const ref = reference.safeParse(json).data;
  if (ref === undefined) {
    const some = either.safeParse(json).data;
    if (some !== undefined) return readValue(some.values[0]);
    throw new Refusal('bad-request', `${JSON.stringify(json)?.slice(0, 100)} is not a value`);
  }
  const { type, value, inner } = ref;
  if (value === 'null' || value === null || /null/.test(type)) return 'null';
  if (inner !== undefined && inner !== null) return readValue(inner);
  if (typeof value === 'string' && /^-?\d+$/.test(value)) {
    if (type === 'i31ref') return see({ type: 'ref.i31', value: Number(value) });
    if (type === 'externref' || type === 'anyref') return `extern ${value}`;
  }
  return /^(func|struct|array|exn)ref$/.exec(type)?.[1] ?? notNull;
}

const text = z.string().optional().catch(undefined);
const reply = z.looseObject({ status: z.string(), message: text, code: text });
export type Reply = z.infer<typeof reply>;

export const replyOn = (line: string): Reply | undefined => reply.safeParse(objectOn(line)).data;

function field<T>(given: Reply, name: string, shape: z.ZodType<T>): T {
  const { success, data } = shape.safeParse(given[name]);
  if (success) return data;
  throw new Refusal('bad-request', `its \`${name}\` is missing or has the wrong form`);
}

const list = z.array(z.unknown());

function read(given: Reply): StepResult<Seen> {
  const { status, code } = given;
  const said = [...new Set([code, given.message?.slice(0, 2000)])].filter(Boolean);
  const message = [status, ...said].join(': ');
  switch (status) {
    case 'returned':
      return { end: status, values: field(given, 'results', list.default([])).map(readValue) };
    case 'global':
      return { end: 'read', values: [readValue(given.value)] };
    case 'table': {
      const values = field(given, 'elements', list).map(readValue);
      return { end: 'read', size: field(given, 'size', z.int().default(values.length)), values };
    }
    case 'memory': {
      const bytes = Buffer.from(field(given, 'bytes', z.string()), 'base64');
      return { end: 'read', size: bytes.length, stretches: [[0, bytes]] };
    }
    case 'instantiated':
    case 'unlinkable':
    case 'threw':
    case 'trapped':
      return { end: status, message, code };
    case 'malformed':
    case 'invalid':
      return { end: 'invalid', message };
    case 'exhausted':
    case 'capped':
    case 'out-of-fuel':
    case 'limit':
      return { end: 'exhausted', message };
    case 'error':
      return { end: code === 'internal' || code === 'unknown-export' ? 'error' : 'refused', message };
    default:
      throw new Refusal('bad-request', 'there is no such status for this request');
  }
}

export function resultOf(given: Reply): StepResult<Seen> {
  try {
    return read(given);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    return {
      end: 'error',
      message: `a reply of status ${given.status.slice(0, 40)} is not of the protocol: ${thrown.message}`,
    };
  }
}
