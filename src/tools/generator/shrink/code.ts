/**
 * Shrinks a sequence of instructions: it cuts out stretches that leave the stack as it was, puts constants
 * for computations and `drop` for consumers, and takes code out of its blocks.
 *
 * @module
 */
import { neverReturns } from '../../../syntax/arity.js';
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { Expr, Instr } from '../../../syntax/instructions.js';
import { isRefType } from '../../../syntax/types.js';
import type { ResultType, ValType } from '../../../syntax/types.js';
import { armsOf, editCode, relabelled, weigh, withArm } from '../sequences.js';
import type { Signatures } from './arity.js';
import { folded } from './folding.js';
import { fewer, firstOf, inField } from './search.js';
import type { Place, Search } from './search.js';

export const drop: Instr = { op: 'drop' };
export const unreachable: Instr = { op: 'unreachable' };

export function zero(t: ValType): Instr {
  if (isRefType(t)) return { op: 'ref.null', heap: t.heap };
  if (t === 'v128') return { op: 'vconst', value: [0, 0, 0, 0] };
  if (t === 'bot') return unreachable;
  return t === 'i64' ? { op: 'const', type: t, value: 0n } : { op: 'const', type: t, value: 0 };
}

/** The arm of a block, as it reads once that block is gone. */
const withoutLabel = (instrs: Expr): Expr =>
  editCode(instrs, {
    instr: (instr, _, { length }) => relabelled(instr, (label) => (label > length ? label - 1 : label)),
  });

/** The sequence, cut wherever the stack is as low as it has been. */
export function statements(instrs: Expr, types: Signatures): Expr[] {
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
export function standIns(last: Instr, types: Signatures): Expr[] {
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

export const spliced = (instrs: Expr, start: number, end: number, others: Expr): Expr => [
  ...instrs.slice(0, start),
  ...others,
  ...instrs.slice(end),
];

/** Lighter sequences that differ from this one in a stretch that begins at `start`. */
function* cuts(instrs: Expr, start: number, types: Signatures): Generator<Expr> {
  const first = instrs[start]!;
  const put = (end: number, others: Expr = []): Expr => spliced(instrs, start, end, others);
  if (start > 0 && neverReturns(instrs[start - 1]!.op)) yield put(instrs.length);
  let [height, taken, balanced] = [0, 0, 0];
  let value: number | undefined;
  for (let end = start + 1; end <= instrs.length; end++) {
    const [takes, leaves] = types.arity(instrs[end - 1]!);
    taken = Math.max(taken, takes - height);
    height += leaves - takes;
    if (neverReturns(instrs[end - 1]!.op)) {
      if (taken === 0 && end - start < 8) yield put(end);
      if (taken === 0 && end - start > 1) yield put(end, [unreachable]);
      break;
    }
    if (taken > 2 || balanced > 2) break;
    if (height === 0) {
      balanced++;
      yield put(end);
    }
    if (taken === 0 && height === 1 && balanced === 0) value = end;
    if (taken === 0 || height !== -taken) continue;
    if (weigh(instrs.slice(start, end)) > taken) yield put(end, Array<Instr>(taken).fill(drop));
    break;
  }
  const weight = value === undefined ? 0 : weigh(instrs.slice(start, value));
  if (value !== undefined && weight > 1)
    for (const other of standIns(instrs[value - 1]!, types))
      if (other.length < weight) yield put(value, other);
  const workedOut = folded(instrs, start);
  if (workedOut !== undefined) yield workedOut;
  if (first.op === 'local.set' && instrs[start + 1]?.op === 'local.get')
    yield put(start + 2, [{ ...first, op: 'local.tee' }]);
  if (!isBlockInstr(first)) return;
  const picked = first.op === 'if' ? [drop] : [];
  for (const arm of armsOf(first)) {
    if (
      arm.length + picked.length === 0 ||
      (picked.length > 0 && weigh([first]) === weigh(arm) + 1 && arm.length === 0)
    )
      continue;
    yield put(start + 1, [...picked, ...withoutLabel(arm)]);
  }
  if (start + 1 < instrs.length) yield put(instrs.length, withoutLabel(first.body));
}

/** A longer `br_table` is left to the passes that take many labels at a time. */
const longestTable = 64;

/** The same instruction with plainer immediates. */
function plainer(instr: Instr): Instr[] {
  if (instr.op === 'const') return Object.is(instr.value, 0) || instr.value === 0n ? [] : [zero(instr.type)];
  if (instr.op === 'vconst') return instr.value.some(Boolean) ? [zero('v128')] : [];
  if (instr.op === 'local.get') return (['i32', 'i64', 'f32', 'f64', 'v128'] as const).map(zero);
  if (instr.op === 'br_table' && instr.labels.length <= longestTable)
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

/** A search in a sequence that must leave `results`. */
export type CodePass = typeof pruneCode;

/** Takes the first of the candidates at each instruction in turn, for as long as there is one that still fails. */
export function* alongCode(
  given: Expr,
  candidates: (instrs: Expr, at: number) => Iterable<Expr>,
  place: Place<Expr>,
): Search<Expr> {
  let instrs = given;
  for (let at = 0; at < instrs.length;) {
    const before = instrs;
    instrs = yield* firstOf(instrs, candidates(instrs, at), place);
    if (instrs === before) at++;
  }
  return instrs;
}

/** Where the search stands in one sequence: at an arm of the instruction `at`. */
interface Level {
  readonly instrs: Expr;
  readonly at: number;
  readonly arm: number;
}

function withInner(inner: Expr, { instrs, at, arm }: Level): Expr {
  const block = instrs[at]!;
  const changed = isBlockInstr(block) ? withArm(block, arm, inner) : block;
  return changed === block ? instrs : instrs.with(at, changed);
}

/** Runs `pass` on a sequence. Then, from its end, it runs `each` on every instruction and goes on into its arms. */
export const throughout = (
  pass: CodePass,
  each?: (instr: Instr, place: Place<Instr>) => Search<Instr>,
): CodePass =>
  function* (given, results, place, types) {
    const outer: Level[] = [];
    const here: Place<Expr> = (inner) => place(outer.reduceRight(withInner, inner));
    let instrs = yield* pass(given, results, here, types);
    for (let [at, arm] = [instrs.length, 0]; arm + at + outer.length > 0;) {
      const block = instrs[at];
      if (arm > 0 && block !== undefined && isBlockInstr(block)) {
        outer.push({ instrs, at, arm: --arm });
        instrs = yield* pass(armsOf(block)[arm]!, types.block(block.blockType).results, here, types);
        [at, arm] = [instrs.length, 0];
      } else if (at > 0) {
        const old = instrs[--at]!;
        const instr = each ? yield* each(old, (other) => here(instrs.with(at, other))) : old;
        if (instr !== old) instrs = instrs.with(at, instr);
        arm = armsOf(instr).length;
      } else {
        const level = outer.pop()!;
        [instrs, at, arm] = [withInner(instrs, level), level.at, level.arm];
      }
    }
    return instrs;
  };

/** The fine pass, at every depth. */
export const shrinkCode: CodePass = throughout(
  function* (given, results, place, types) {
    const pruned = yield* pruneCode(given, results, place, types);
    return yield* alongCode(pruned, (instrs, start) => cuts(instrs, start, types), place);
  },
  function* (instr, place) {
    const plain = yield* firstOf(instr, plainer(instr), place);
    return plain.op === 'try_table' ? yield* inField(plain, 'catches', place, fewer) : plain;
  },
);
