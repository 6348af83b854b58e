/**
 * Shrinks code by how its values flow: it puts an operand for the instruction that takes it, a value for the variable
 * that holds it, and the way that a branch or an indirect call goes for the choice.
 *
 * @module
 */
import type { Expr, Instr } from '../../../syntax/instructions.js';
import { importsOf } from '../../../syntax/modules.js';
import type { TypeUse } from '../../../syntax/types.js';
import { sizeOfSpace } from '../rewrite.js';
import { editCode, weigh } from '../sequences.js';
import type { Signatures } from './arity.js';
import { alongCode, drop, spliced, standIns, throughout } from './code.js';
import type { CodePass } from './code.js';
import { range } from './search.js';

/** How many of the ways that a branch or a call may go are tried. */
const mostWays = 8;

/** The code of each operand of the instruction `at`, if that can be told. */
function operandsOf(instrs: Expr, at: number, types: Signatures): Expr[] {
  const operands: Expr[] = [];
  for (let [end, left] = [at, types.arity(instrs[at]!)[0]]; left > 0; left--) {
    const start = types.startOfValue(instrs, end);
    if (start === undefined) return [];
    operands.unshift(instrs.slice(start, end));
    end = start;
  }
  return operands;
}

function* promotions(instrs: Expr, at: number, types: Signatures): Generator<Expr> {
  const operands = operandsOf(instrs, at, types);
  const start = at - operands.flat().length;
  const leaves = types.arity(instrs[at]!)[1];
  const [first, ...between] = operands[0] ?? [];
  if (instrs[at]!.op === 'drop' && first !== undefined && between.length > 0)
    yield spliced(instrs, start, at + 1, between);
  const isDropped = leaves === 1 && instrs[at + 1]?.op === 'drop';
  if (leaves === 1 && !isDropped && operands.length > 0)
    for (const other of standIns(instrs[at]!, types))
      if (other.length === 1) yield spliced(instrs, start, at + 1, other);
  for (const operand of instrs[at]!.op === 'drop' ? [] : operands) {
    if (leaves === 1) yield spliced(instrs, start, at + 1, operand);
    if (operand.length === 1) continue;
    if (leaves === 0) yield spliced(instrs, start, at + 1, [...operand, drop]);
    if (leaves === 1 && !isDropped && operands.length > 1)
      for (const other of standIns(instrs[at]!, types))
        if (other.length === 1) yield spliced(instrs, start, at + 1, [...operand, drop, ...other]);
  }
}

/** The sequence without the write to a variable `at`, and with its value at the later reads. */
function* forwardings(instrs: Expr, at: number, types: Signatures): Generator<Expr> {
  const write = instrs[at]!;
  if (write.op !== 'local.set' && write.op !== 'local.tee' && write.op !== 'global.set') return;
  const isRead = (instr: Instr): boolean =>
    'local' in write
      ? instr.op === 'local.get' && instr.local === write.local
      : instr.op === 'global.get' && instr.global === write.global;
  const start = types.startOfValue(instrs, at);
  if (start === undefined) return;
  const value = instrs.slice(start, at);
  let reads = 0;
  const rest = editCode(instrs.slice(at + 1), {
    instr: (instr) => (isRead(instr) ? (reads++, value) : undefined),
  });
  const stays = write.op === 'local.tee';
  if (reads > 0 && (weigh(value) === 1 || (reads === 1 && !stays)))
    yield spliced(instrs, stays ? at : start, instrs.length, rest);
}

function directCalls(op: 'call' | 'return_call', type: TypeUse, types: Signatures): Expr[] {
  const shape = (comp: object): string => JSON.stringify(comp);
  const wanted = shape(types.func(type));
  const callees = range(sizeOfSpace(types.module, 'func')).filter(
    (x) => shape(types.of('func', x)) === wanted,
  );
  return callees.slice(-mostWays).map((func) => [drop, { op, func }]);
}

/** Constants with fewer digits. */
function smaller(value: bigint): bigint[] {
  return [1n, -1n, value >> 7n, value & 0xffffffffn, value & 0xffffn, value & 0x3fn].filter(
    (other) => other * other * (value > 63n || value < -64n ? 64n : 1n) < value * value,
  );
}

/** What might do all that matters of what one instruction does. */
function replacements(instr: Instr, types: Signatures): Expr[] {
  switch (instr.op) {
    case 'br_if':
      return [[drop, { op: 'br', label: instr.label }]];
    case 'br_table': {
      const labels = [...new Set([instr.label, ...instr.labels])].slice(0, mostWays);
      const half = instr.labels.slice(0, instr.labels.length >> 1);
      return [
        ...labels.map((label): Expr => [drop, { op: 'br', label }]),
        ...(half.length > 0 ? [[{ ...instr, labels: half }]] : []),
      ];
    }
    case 'call_indirect':
    case 'call_ref':
      return directCalls('call', instr.typeIdx, types);
    case 'return_call':
      return [[{ ...instr, op: 'call' }, { op: 'return' }]];
    case 'return_call_indirect':
    case 'return_call_ref':
      return directCalls('return_call', instr.typeIdx, types);
    case 'global.get': {
      const { module } = types;
      const global = module.globals[instr.global - importsOf(module, 'global').length];
      // In an invalid module a global may be its own value.
      const isPlain = global?.init.every(({ op }) => op !== 'global.get');
      return [...(global && isPlain ? [global.init] : []), ...standIns(instr, types)];
    }
    case 'const':
      if (instr.type === 'i64') return smaller(instr.value).map((value) => [{ ...instr, value }]);
      return instr.type === 'i32'
        ? smaller(BigInt(instr.value)).map((n) => [{ ...instr, value: Number(n) }])
        : [];
    case 'call':
    case 'memory.size':
    case 'table.size':
      return String(types.arity(instr)) === '0,1' ? standIns(instr, types) : [];
    default:
      return [];
  }
}

function* reshapes(instrs: Expr, at: number, types: Signatures): Generator<Expr> {
  yield* promotions(instrs, at, types);
  yield* forwardings(instrs, at, types);
  for (const others of replacements(instrs[at]!, types)) yield spliced(instrs, at, at + 1, others);
}

export const reshapeCode: CodePass = throughout((given, _, place, types) =>
  alongCode(given, (instrs, at) => reshapes(instrs, at, types), place),
);
