/**
 * A typed constructor for each kind of instruction. Operands are in the text format's order, and a memory
 * or table index that it may leave out comes last and is 0 by default.
 *
 * @module
 */
import { accessWidth, instructionTable } from '../syntax/instruction-table.js';
import type { Fixed, Immediate } from '../syntax/instruction-table.js';
import type { BlockType, Expr, Instr, InstrOf, MemArg, Op } from '../syntax/instructions.js';
import type * as operators from '../syntax/operators.js';
import type { Sx, Sz } from '../syntax/operators.js';
import { optionsCheck } from '../syntax/options.js';
import type { NumType, ValType } from '../syntax/types.js';
import { f32, f64, i32, i64 } from '../syntax/values.js';
import type { Float } from '../syntax/values.js';

/** Memory 0, offset 0 and the natural alignment by default. `align` is an exponent of two. */
export interface AccessOptions {
  readonly mem?: number;
  readonly offset?: number | bigint;
  readonly align?: number;
}

const checkOptions = optionsCheck<AccessOptions>({ mem: true, offset: true, align: true });

function access<const F extends Fixed>(fixed: F, options: AccessOptions = {}): F & MemArg {
  const { mem = 0, offset = 0, align } = checkOptions('a memory instruction', options);
  return { ...fixed, mem, align: align ?? Math.log2(accessWidth(fixed)), offset: BigInt(offset) };
}

/** The order in which a constructor takes the fields that its instruction has. */
// prettier-ignore
const order = [
  'type', 'shape', 'operator', 'from', 'blockType', 'catches', 'body', 'labels', 'label', 'source', 'target', 'heap', 'func', 'typeIdx',
  'sourceTypeIdx', 'field', 'count', 'local', 'global', 'tag', 'elem', 'data', 'size', 'lane', 'sx', 'value', 'table', 'sourceTable', 'mem', 'sourceMem',
] as const;
type ZeroByDefault = 'table' | 'sourceTable' | 'mem' | 'sourceMem';

type Access<I> = I extends MemArg
  ? [...Arguments<Omit<I, 'mem'>, typeof order>, options?: AccessOptions]
  : Arguments<I, typeof order>;
type Arguments<I, Fields> = Fields extends readonly [infer F, ...infer Rest]
  ? F extends keyof I
    ? [
        ...(F extends ZeroByDefault ? [I[F]?] : undefined extends I[F] ? [I[F]?] : [I[F]]),
        ...Arguments<I, Rest>,
      ]
    : Arguments<I, Rest>
  : [];
type CamelCase<S> = S extends `${infer A}.${infer B}`
  ? CamelCase<`${A}_${B}`>
  : S extends `${infer A}_${infer B}`
    ? `${A}${Capitalize<CamelCase<B> & string>}`
    : S;
type FromRows = {
  readonly [K in Exclude<Op, 'const'> as CamelCase<K> & string]: (...fields: Access<InstrOf<K>>) => Instr;
};

/** A constructor for each kind of instruction, read off its rows. A field that is absent is left out. */
function fromRows(): FromRows {
  const kinds = new Map<string, Set<string>>();
  for (const { fixed, immediates } of instructionTable) {
    const fields = kinds.get(fixed.op) ?? kinds.set(fixed.op, new Set()).get(fixed.op)!;
    for (const field of [...Object.keys(fixed), ...immediates.flatMap(fieldsOf)]) fields.add(field);
  }
  kinds.delete('const');
  const constructors = [...kinds].map(([op, has]) => {
    const fields = order.filter((field) => has.has(field));
    const make = (...given: unknown[]): object => {
      const values = fields.map((field, i) => [
        field,
        given[i] === undefined && /table|mem/i.test(field) ? 0 : given[i],
      ]);
      const made = { op, ...Object.fromEntries(values.filter(([, value]) => value !== undefined)) };
      // The types give the last argument this shape.
      return has.has('memarg') ? access(made, given[fields.length] as AccessOptions) : made;
    };
    return [op.replace(/[._](.)/g, (_, letter: string) => letter.toUpperCase()), make];
  });
  return Object.fromEntries(constructors);
}

const fieldsOf = ({ field, kind }: Immediate): string[] =>
  kind === 'cast' ? ['label', 'source', 'target'] : kind === 'blocktype' ? [field, 'body'] : [field];

/** The constructors that take something else than their instruction's fields. */
// prettier-ignore
const special = {
  select: (type?: ValType): Instr => (type === undefined ? { op: 'select' } : { op: 'select', types: [type] }),
  if: (blockType: BlockType, body: Expr, elseBody: Expr = []): Instr => ({ op: 'if', blockType, body, elseBody }),
  load: (type: NumType, options?: AccessOptions): Instr => access({ op: 'load', type }, options),
  loadPacked: (type: 'i32' | 'i64', size: Sz, sx: Sx, options?: AccessOptions): Instr => access({ op: 'load', type, size, sx }, options),
  store: (type: NumType, options?: AccessOptions): Instr => access({ op: 'store', type }, options),
  storePacked: (type: 'i32' | 'i64', size: Sz, options?: AccessOptions): Instr => access({ op: 'store', type, size }, options),
  vload: (options?: AccessOptions): Instr => access({ op: 'vload' }, options),
  vloadPacked: (size: Sz, sx: Sx, options?: AccessOptions): Instr => access({ op: 'vload', form: 'pack', size, sx }, options),
  vloadSplat: (size: Sz, options?: AccessOptions): Instr => access({ op: 'vload', form: 'splat', size }, options),
  vloadZero: (size: 32 | 64, options?: AccessOptions): Instr => access({ op: 'vload', form: 'zero', size }, options),
  i32Const: (n: number): Instr => ({ op: 'const', ...i32(n) }),
  i64Const: (n: bigint): Instr => ({ op: 'const', ...i64(n) }),
  f32Const: (z: Float): Instr => ({ op: 'const', ...f32(z) }),
  f64Const: (z: Float): Instr => ({ op: 'const', ...f64(z) }),
  vswizzlop: (operator: operators.VSwizzlOperator): Instr => ({ op: 'vswizzlop', shape: 'i8x16', operator }),
  vshuffle: (lanes: readonly number[]): Instr => ({ op: 'vshuffle', shape: 'i8x16', lanes }),
} as const;

/** `instr.binop('i32', 'add')` is `i32.add`, and `instr.localGet(0)` is `local.get 0`. */
export const instr: Omit<FromRows, keyof typeof special> & typeof special = { ...fromRows(), ...special };
