/**
 * The standard has one `trap`. This is the table that gives each its code and the official suite's
 * wording, from the rule that trapped and the instruction of the module that it came from.
 *
 * @module
 */
import type { Instr } from '../syntax/instructions.js';
import type { Float } from '../syntax/values.js';

/** The wording for each code. The codes are stable. */
export const trapMessages = {
  unreachable: 'unreachable executed',
  'integer-divide-by-zero': 'integer divide by zero',
  'integer-overflow': 'integer overflow',
  'invalid-conversion': 'invalid conversion to integer',
  'memory-out-of-bounds': 'out of bounds memory access',
  'table-out-of-bounds': 'out of bounds table access',
  'array-out-of-bounds': 'out of bounds array access',
  'undefined-element': 'undefined element',
  'uninitialized-element': 'uninitialized element',
  'indirect-call-type-mismatch': 'indirect call type mismatch',
  'cast-failure': 'cast failure',
  'null-reference': 'null reference',
  'null-function-reference': 'null function reference',
  'null-exception-reference': 'null exception reference',
  'null-i31-reference': 'null i31 reference',
  'null-struct-reference': 'null structure reference',
  'null-array-reference': 'null array reference',
  'unaligned-atomic': 'unaligned atomic',
  'expected-shared-memory': 'expected shared memory',
  'cannot-block': 'this thread is not allowed to wait',
  host: 'trap in host function',
  /** Only an amendment can trap by a rule that the table lacks. */
  other: 'trap',
} as const;

export type TrapCode = keyof typeof trapMessages;

/** The first row whose pattern occurs in the rule's name decides: its code, and its code in an indirect call. */
const rows: readonly (readonly [RegExp, TrapCode, TrapCode?])[] = [
  [/-unaligned$/, 'unaligned-atomic'],
  [/-unshared$/, 'expected-shared-memory'],
  [/-refused$/, 'cannot-block'],
  [/\/unreachable/, 'unreachable'],
  [/\/table\.get/, 'table-out-of-bounds', 'undefined-element'],
  [/\/ref\.cast/, 'cast-failure', 'indirect-call-type-mismatch'],
  [/call_ref/, 'null-function-reference', 'uninitialized-element'],
  [/\/ref\.as_non_null/, 'null-reference'],
  [/\/throw_ref/, 'null-exception-reference'],
  [/\/i31\./, 'null-i31-reference'],
  [/\/struct\./, 'null-struct-reference'],
  [/\/array\..*-null/, 'null-array-reference'],
  [/\/table\.|new_elem|init_elem-oob2/, 'table-out-of-bounds'],
  [/\/memory\.|\/atomic\.|load|store|new_data|init_data-oob2/, 'memory-out-of-bounds'],
  [/\/array\./, 'array-out-of-bounds'],
  [/\/binop|\/cvtop/, 'integer-overflow'],
];

/** `operand` is the divisor or the converted float, which tell apart the two ways in which each can fail. */
export function trapCode(rule: string, origin: Instr | undefined, operand?: bigint | Float): TrapCode {
  const [, code = 'other', indirectly = code] = rows.find(([pattern]) => pattern.test(rule)) ?? [];
  if (code === 'integer-overflow' && operand !== undefined) {
    if (Number.isNaN(Number(operand))) return 'invalid-conversion';
    if (Number(operand) === 0) return 'integer-divide-by-zero';
  }
  return origin?.op === 'call_indirect' || origin?.op === 'return_call_indirect' ? indirectly : code;
}

/** `element` is the table index of the latest indirect call. */
export function trapMessage(code: TrapCode, element?: number | bigint): string {
  const indexed = element !== undefined && (code === 'undefined-element' || code === 'uninitialized-element');
  return indexed ? `${trapMessages[code]} ${element}` : trapMessages[code];
}
