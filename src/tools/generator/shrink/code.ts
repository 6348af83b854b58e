/**
 * Shrinks a sequence of instructions: it cuts out stretches that leave the stack as it was, puts constants
 * for computations and `drop` for consumers, and takes code out of its blocks.
 *
 * @module
 */
import { neverReturns } from '../../../syntax/arity.js';
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { BlockInstr, Expr, Instr } from '../../../syntax/instructions.js';
import { isRefType } from '../../../syntax/types.js';
import type { ResultType, ValType } from '../../../syntax/types.js';
import type { Signatures } from './arity.js';
import { folded } from './folding.js';
import { fewer, firstOf, inField, within } from './search.js';
import type { Place, Search } from './search.js';

const drop: Instr = { op: 'drop' };
const unreachable: Instr = { op: 'unreachable' };

function zero(t: ValType): Instr {
  if (isRefType(t)) return { op: 'ref.null', heap: t.heap };
  if (t === 'v128') return { op: 'vconst', value: [0, 0, 0, 0] };
  if (t === 'bot') return unreachable;
  return t === 'i64' ? { op: 'const', type: t, value: 0n } : { op: 'const', type: t, value: 0 };
}

/** The instructions in a sequence, those inside its blocks included. */
function weigh(instrs: Expr): number {
  let n = instrs.length;
  for (const instr of instrs)
    if (isBlockInstr(instr)) n += weigh(instr.body) + (instr.op === 'if' ? weigh(instr.elseBody) : 0);
  return n;
}

/** Code that `depth` blocks enclose, as it reads once the next label out is gone. */
function withoutLabel(instrs: Expr, depth = 0): Expr {
  const moved = (label: number): number => (label > depth ? label - 1 : label);
  return instrs.map((given): Instr => {
    let instr = given;
    if (instr.op === 'br_table') instr = { ...instr, labels: instr.labels.map(moved) };
    if ('label' in instr) return { ...instr, label: moved(instr.label) };
    if (instr.op === 'try_table')
      instr = { ...instr, catches: instr.catches.map((c) => ({ ...c, label: moved(c.label) })) };
    if (instr.op === 'if') instr = { ...instr, elseBody: withoutLabel(instr.elseBody, depth + 1) };
    return isBlockInstr(instr) ? { ...instr, body: withoutLabel(instr.body, depth + 1) } : instr;
  });
}

/** The sequence, cut wherever the stack is as low as it has been. */
function statements(instrs: Expr, types: Signatures): Expr[] {
  const parts: Instr[][] = [[]];
  let height = 0;
  for (const instr of instrs) {
    parts.at(-1)!.push(instr);
    const [takes, leaves] = types.arity(instr);
    height = neverReturns(instr.op) ? 0 : Math.max(0, height - takes) + leaves;
    if (height === 0) parts.push([]);
  }
  return parts.filter((part) => part.length > 0);
}

/** What might stand for a computation that ends in `last`. */
function standIns(last: Instr, types: Signatures): Expr[] {
  if (last.op === 'struct.new')
    return [
      [{ op: 'struct.new_default', typeIdx: last.typeIdx }],
      [zero({ nullable: true, heap: last.typeIdx })],
    ];
  const one: Instr = { op: 'const', type: 'i32', value: 1 };
  const result = types.typeOf(last)?.results[0];
  if (result === 'i32') return [[zero(result)], [one]];
  if (result !== undefined) return [[zero(result)], [zero('i32'), { op: 'ref.i31' }]];
  if (/^(array.new|ref\.(i31|cast|as)|any|extern)/.test(last.op)) {
    const heap = 'typeIdx' in last ? last.typeIdx : last.op === 'extern.convert_any' ? 'extern' : 'none';
    return [[zero({ nullable: true, heap })], [zero('i32'), { op: 'ref.i31' }]];
  }
  return [[one], ...(['i32', 'i64', 'f32', 'f64', 'v128'] as const).map((t) => [zero(t)])];
}

/** Lighter sequences that differ from this one in a stretch that begins at `start`. */
function* cuts(instrs: Expr, start: number, types: Signatures): Generator<Expr> {
  const first = instrs[start]!;
  const put = (end: number, ...others: Expr): Expr => instrs.toSpliced(start, end - start, ...others);
  if (start > 0 && neverReturns(instrs[start - 1]!.op)) yield put(instrs.length);
  let [height, taken, balanced] = [0, 0, 0];
  let value: number | undefined;
  for (let end = start + 1; end <= instrs.length; end++) {
    const [takes, leaves] = types.arity(instrs[end - 1]!);
    taken = Math.max(taken, takes - height);
    height += leaves - takes;
    if (neverReturns(instrs[end - 1]!.op)) {
      if (taken === 0 && end - start < 8) yield put(end);
      if (taken === 0 && end - start > 1) yield put(end, unreachable);
      break;
    }
    if (taken > 2 || balanced > 2) break;
    if (height === 0) {
      balanced++;
      yield put(end);
    }
    if (taken === 0 && height === 1 && balanced === 0) value = end;
    const heavy = weigh(instrs.slice(start, end)) > taken;
    if (taken > 0 && height === -taken && heavy) yield put(end, ...Array<Instr>(taken).fill(drop));
    if (taken > 0 && height === -taken) break;
  }
  const weight = value === undefined ? 0 : weigh(instrs.slice(start, value));
  if (value !== undefined && weight > 1)
    for (const other of standIns(instrs[value - 1]!, types))
      if (other.length < weight) yield put(value, ...other);
  const workedOut = folded(instrs, start);
  if (workedOut !== undefined) yield workedOut;
  if (first.op === 'local.set' && instrs[start + 1]?.op === 'local.get')
    yield put(start + 2, { ...first, op: 'local.tee' });
  if (!isBlockInstr(first)) return;
  const picked = first.op === 'if' ? [drop] : [];
  for (const arm of first.op === 'if' ? [first.body, first.elseBody] : [first.body]) {
    if (
      arm.length + picked.length === 0 ||
      (picked.length > 0 && weigh([first]) === weigh(arm) + 1 && arm.length === 0)
    )
      continue;
    yield put(start + 1, ...picked, ...withoutLabel(arm));
  }
  if (start + 1 < instrs.length) yield put(instrs.length, ...withoutLabel(first.body));
}

function* insideBlock(given: BlockInstr, place: Place<BlockInstr>, types: Signatures): Search<BlockInstr> {
  let block = given;
  const { results } = types.block(block.blockType);
  const arm = (instrs: Expr, at: Place<Expr>): Search<Expr> => shrinkCode(instrs, results, at, types);
  if (block.op === 'try_table') block = yield* inField(block, 'catches', place, fewer);
  if (block.op === 'if') block = yield* inField(block, 'elseBody', place, arm);
  return yield* inField(block, 'body', place, arm);
}

/** The same instruction with plainer immediates. */
function plainer(instr: Instr): Instr[] {
  if (instr.op === 'const') return Object.is(instr.value, 0) || instr.value === 0n ? [] : [zero(instr.type)];
  if (instr.op === 'vconst') return instr.value.some(Boolean) ? [zero('v128')] : [];
  if (instr.op === 'local.get') return (['i32', 'i64', 'f32', 'f64', 'v128'] as const).map(zero);
  if (instr.op === 'br_table')
    return instr.labels.map((_, i) => ({ ...instr, labels: instr.labels.toSpliced(i, 1) }));
  if (instr.op === 'loop') return [{ ...instr, op: 'block' }];
  return 'offset' in instr && instr.offset !== 0n ? [{ ...instr, offset: 0n }] : [];
}

/** The coarse pass: the whole sequence, then runs of statements. `results` is what it must leave. */
export function* pruneCode(
  given: Expr,
  results: ResultType,
  place: Place<Expr>,
  types: Signatures,
): Search<Expr> {
  const stubs = [results.map(zero), [unreachable]].filter((stub) => stub.length < weigh(given));
  const instrs = yield* firstOf(given, stubs, place);
  const parts = statements(instrs, types);
  if (parts.length < 2) return instrs;
  const last = results.length > 0 ? parts.pop()! : [];
  const kept = yield* fewer(parts, (some) => place([...some.flat(), ...last]));
  return kept === parts ? instrs : [...kept.flat(), ...last];
}

export function* shrinkCode(
  given: Expr,
  results: ResultType,
  place: Place<Expr>,
  types: Signatures,
): Search<Expr> {
  let instrs = yield* pruneCode(given, results, place, types);
  for (let start = 0; start < instrs.length;) {
    const before = instrs;
    instrs = yield* firstOf(instrs, cuts(instrs, start, types), place);
    if (instrs === before) start++;
  }
  return yield* within<Instr>(instrs, place, function* (instr, at) {
    const plain = yield* firstOf(instr, plainer(instr), at);
    return isBlockInstr(plain) ? yield* insideBlock(plain, at, types) : plain;
  });
}
