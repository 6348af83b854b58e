/**
 * The book's operator for an instruction, on bit patterns.
 */
import { match } from 'ts-pattern';
import type { NumericRules } from '../../src/execution/numerics/book.js';
import { instructionTable } from '../../src/syntax/instruction-table.js';
import type { Instr } from '../../src/syntax/instructions.js';
import { f32FromBits, f64FromBits } from '../../src/syntax/values.js';
import type { Num, Vec } from '../../src/syntax/values.js';
import { format, split } from './model/instructions.js';
import type { Format } from './model/instructions.js';

/** The one representation of these bits. */
export function valueOf({ name }: Format, bits: bigint): Num | Vec {
  const word = (i: bigint) => Number(BigInt.asIntN(32, i));
  if (name === 'i32') return { type: name, value: word(bits) };
  if (name === 'i64') return { type: name, value: BigInt.asIntN(64, bits) };
  if (name === 'f32') return { type: name, value: f32FromBits(word(bits)) };
  if (name === 'f64') return { type: name, value: f64FromBits(bits) };
  const [w0, w1, w2, w3] = split(format('i32x4'), bits).map(word);
  return { type: 'v128', value: [w0, w1, w2, w3] };
}

/** The instruction of this name, with its lane indices if it has any. */
export function instruction(mnemonic: string, indices: number[] = []): Instr {
  const { fixed } = instructionTable.find((row) => row.mnemonic === mnemonic)!;
  const immediates =
    fixed.op === 'vshuffle' ? { lanes: indices } : fixed.op.endsWith('_lane') ? { lane: indices[0] } : {};
  return { ...fixed, ...immediates } as Instr; // A row's fixed fields and its immediates make an instruction.
}

/** The function that the book selects. The machine's own rules move lanes and test vectors. */
export function operatorOf(rules: NumericRules, instr: Instr) {
  const f = match(instr)
    .with({ op: 'unop' }, (i) => rules.$unop_(rules, i.type, i.operator))
    .with({ op: 'binop' }, (i) => rules.$binop_(rules, i.type, i.operator))
    .with({ op: 'testop' }, (i) => rules.$testop_(rules, i.type, i.operator))
    .with({ op: 'relop' }, (i) => rules.$relop_(rules, i.type, i.operator))
    .with({ op: 'cvtop' }, (i) => rules.$cvtop__(rules, i.from, i.type, i.operator))
    .with({ op: 'vvunop' }, (i) => rules.$vvunop_(rules, i.operator))
    .with({ op: 'vvbinop' }, (i) => rules.$vvbinop_(rules, i.operator))
    .with({ op: 'vvternop' }, (i) => rules.$vvternop_(rules, i.operator))
    .with({ op: 'vunop' }, (i) => rules.$vunop_(rules, i.shape, i.operator))
    .with({ op: 'vbinop' }, (i) => rules.$vbinop_(rules, i.shape, i.operator))
    .with({ op: 'vternop' }, (i) => rules.$vternop_(rules, i.shape, i.operator))
    .with({ op: 'vrelop' }, (i) => rules.$vrelop_(rules, i.shape, i.operator))
    .with({ op: 'vshiftop' }, (i) => rules.$vshiftop_(rules, i.shape, i.operator))
    .with({ op: 'vbitmask' }, (i) => rules.$vbitmaskop_(rules, i.shape))
    .with({ op: 'vswizzlop' }, (i) => rules.$vswizzlop_(rules, i.shape, i.operator))
    .with({ op: 'vshuffle' }, (i) => rules.$vshufflop_(rules, i.shape, i.lanes))
    .with({ op: 'vextunop' }, (i) => rules.$vextunop__(rules, i.from, i.shape, i.operator))
    .with({ op: 'vextbinop' }, (i) => rules.$vextbinop__(rules, i.from, i.shape, i.operator))
    .with({ op: 'vextternop' }, (i) => rules.$vextternop__(rules, i.from, i.shape, i.operator))
    .with({ op: 'vnarrow' }, (i) => rules.$vnarrowop__(rules, i.from, i.shape, i.sx))
    .with({ op: 'vcvtop' }, (i) => rules.$vcvtop__(rules, i.from, i.shape, i.operator))
    .otherwise(() => undefined);
  return f as ((...operands: unknown[]) => unknown) | undefined; // The model supplies operands of the right types.
}
