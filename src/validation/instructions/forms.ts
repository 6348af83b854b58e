/**
 * What the abstract syntax asks of an instruction beyond its TypeScript type. Both formats can only
 * write such instructions, but a module may be built by hand.
 *
 * @module
 */
import { addedRowOf, rowOf } from '../../syntax/instruction-table.js';
import type { Fixed, ImmediateKind, Row } from '../../syntax/instruction-table.js';
import type { Instr, MemArg } from '../../syntax/instructions.js';
import { Nan, canonicalPayload } from '../../syntax/values.js';

const isU32 = (n: unknown): boolean => typeof n === 'number' && n >>> 0 === n;
const isI32 = (n: unknown): boolean => typeof n === 'number' && (n | 0) === n;
const isNan = (z: unknown, N: 32 | 64): boolean =>
  z instanceof Nan && Number.isInteger(z.payload) && z.payload >= 1 && z.payload < 2 * canonicalPayload(N);

/** Whether a number or vector is in the one representation that its type has. */
export function isRepresentation(type: string, c: unknown): boolean {
  switch (type) {
    case 'i32':
      return isI32(c);
    case 'i64':
      return typeof c === 'bigint' && BigInt.asIntN(64, c) === c;
    case 'f32':
      return typeof c === 'number' ? Object.is(Math.fround(c), c) : isNan(c, 32);
    case 'f64':
      return typeof c === 'number' || isNan(c, 64);
    default:
      return type === 'v128' && Array.isArray(c) && c.length === 4 && c.every(isI32);
  }
}

/** Checks of the immediates that no premise looks up in the context. */
const immediateChecks: Partial<Record<ImmediateKind, (value: never) => boolean>> = {
  ...Object.fromEntries(
    ['i32', 'i64', 'f32', 'f64', 'v128'].map((type) => [type, (c: unknown) => isRepresentation(type, c)]),
  ),
  u32: isU32,
  laneidx: isU32,
  lanes: (lanes: number[]) => lanes.length === 16 && lanes.every(isU32),
  memarg: ({ align, offset }: MemArg) => isU32(align) && typeof offset === 'bigint' && offset >= 0n,
};

const fixedFields = ['type', 'shape', 'from', 'operator', 'form', 'size', 'sx'] as const;

/** What is wrong with an instruction, if anything is, in a language with the `added` rows. */
export function flawOf(instr: Instr, added: readonly Row[]): string | undefined {
  const [row, fixed]: [Row | undefined, Fixed] = [rowOf(instr), instr];
  if (row === undefined || (addedRowOf(instr) && !added.some(({ mnemonic }) => mnemonic === row.mnemonic)))
    return `unknown operator: there is no ${instr.op} ${fixedFields.flatMap((field) => fixed[field] ?? []).join(' ')}`;
  for (const { field, kind } of row.immediates) {
    // The row says that its instructions have the immediate that the check reads.
    const fits = immediateChecks[kind]?.((kind === 'memarg' ? instr : Reflect.get(instr, field)) as never);
    if (fits === false) return `malformed immediate of ${instr.op}: it is out of range`;
  }
  return undefined;
}
