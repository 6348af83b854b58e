/**
 * Compiles wide arithmetic by way of 3.0's operators on `i64`, with the operands in four new locals.
 *
 * @module
 */
import { mapBodies } from '../../syntax/blocks.js';
import { isBlockInstr } from '../../syntax/instructions.js';
import type { Expr, Instr } from '../../syntax/instructions.js';
import type { BinOperator } from '../../syntax/operators.js';
import { walk } from '../../syntax/positions.js';
import type { Translation } from '../../tools/compiler/emit/translators.js';
import type { Extwideop, Wideop } from './syntax.js';

const binop =
  (operator: BinOperator) =>
  (left: Expr, right: Expr): Expr => [...left, ...right, { op: 'binop', type: 'i64', operator }];
const [add, sub, mul, and] = [binop('add'), binop('sub'), binop('mul'), binop('and')];
const constant = (value: bigint): Expr => [{ op: 'const', type: 'i64', value }];
const low = (i: Expr): Expr => and(i, constant(0xffff_ffffn));
const high = (i: Expr): Expr => binop('shr_u')(i, constant(32n));
/** All ones if `i` is negative, and otherwise zero. */
const sign = (i: Expr): Expr => binop('shr_s')(i, constant(63n));

/** 1 if `i < j`, unsigned, and otherwise 0. */
const below = (i: Expr, j: Expr): Expr => [
  ...i,
  ...j,
  { op: 'relop', type: 'i64', operator: 'lt_u' },
  { op: 'cvtop', type: 'i64', from: 'i32', operator: 'extend_u' },
];

/** The code for each instruction, with the locals from `first` on. */
function expansions(first: number): Record<(Wideop | Extwideop)['wide'], Expr> {
  const set = (k: number): Instr => ({ op: 'local.set', local: first + k });
  const [a = [], b = [], c = [], d = []] = [0, 1, 2, 3].map((k): Expr => [
    { op: 'local.get', local: first + k },
  ]);
  const four = [set(3), set(2), set(1), set(0)];
  // Long multiplication with digits of 32 bits: `c` and `d` are the two middle sums, which cannot overflow.
  const product = [
    ...[set(1), set(0), ...add(mul(high(a), low(b)), high(mul(low(a), low(b)))), set(2)],
    ...[...add(mul(low(a), high(b)), low(c)), set(3)],
    ...[...mul(a, b), ...add(add(mul(high(a), high(b)), high(c)), high(d))],
  ];
  return {
    add128: [...four, ...add(a, c), ...add(add(b, d), below(add(a, c), a))],
    sub128: [...four, ...sub(a, c), ...sub(sub(b, d), below(a, c))],
    mul_wide_u: product,
    // A negative operand, read as unsigned, is 2^64 too large.
    mul_wide_s: sub(sub(product, and(sign(a), b)), and(sign(b), a)),
  };
}

const isWide = (instr: object): instr is Wideop | Extwideop => 'wide' in instr;

export const translation: Translation = {
  lower(routine) {
    let found = false;
    walk(routine.body, { instr: (instr) => (found ||= isWide(instr)) });
    if (!found) return routine;
    const code = expansions(routine.type.params.length + routine.locals.length);
    /** For each open block, its bodies so far. */
    const open: Instr[][][] = [[[]]];
    const current = (): Instr[] => open.at(-1)!.at(-1)!;
    walk(routine.body, {
      instr(instr) {
        const given: object = instr;
        if (isBlockInstr(instr)) open.push([[]]);
        else current().push(...(isWide(given) ? code[given.wide] : [instr]));
      },
      else: () => open.at(-1)!.push([]),
      end(block) {
        const bodies = block && open.pop()!;
        if (bodies) current().push(mapBodies(block, (_, k) => bodies[k]!));
      },
    });
    return { ...routine, body: current(), locals: [...routine.locals, 'i64', 'i64', 'i64', 'i64'] };
  },
};
