/**
 * The shape of an expression. The instruction table says which instructions exist and what each holds.
 *
 * @module
 */
import { addedRowOf, instructionTable, rowOf } from '../../syntax/instruction-table.js';
import type { ImmediateKind, Row } from '../../syntax/instruction-table.js';
import { isBlockInstr } from '../../syntax/instructions.js';
import type { Catch, Expr, Instr } from '../../syntax/instructions.js';
import { nearNames } from '../../syntax/near-names.js';
import {
  Misshapen,
  byKind,
  describe,
  expected,
  fieldsOf,
  list,
  u32,
  u64,
  u8,
  whole,
  within,
} from './combinators.js';
import type { Shape } from './combinators.js';
import { numbers } from './numbers.js';
import { inModule } from './types.js';

const tagged = { tag: u32, label: u32 };
const clause = byKind<Catch>({
  catch: tagged,
  catch_ref: tagged,
  catch_all: { label: u32 },
  catch_all_ref: { label: u32 },
});

/** Every other kind of immediate is an index or a count. */
const immediates: Partial<Record<ImmediateKind, Shape<unknown>>> = {
  ...numbers,
  laneidx: u8,
  labels: list(u32),
  lanes: list(u8, 16),
  valtypes: list(inModule.val),
  catches: list(clause),
  blocktype: (value) =>
    value === null ? value : typeof value === 'number' ? u32(value) : inModule.val(value),
  heaptype: inModule.heap,
  reftype: inModule.ref,
};

const align = whole('an alignment exponent below 64', 0, 64);

function fieldShapes(row: Row): [string, Shape<unknown>][] {
  return row.immediates.flatMap(({ field, kind }) => {
    if (kind === 'memarg') return Object.entries({ mem: u32, align, offset: u64 });
    if (kind === 'cast') return Object.entries({ label: u32, source: inModule.ref, target: inModule.ref });
    return Object.entries<Shape<unknown>>({ [field]: immediates[kind] ?? u32 });
  });
}

function unknownInstr(given: Readonly<Record<string, unknown>>): never {
  const ops = new Set<string>(instructionTable.map(({ fixed }) => fixed.op));
  const op = typeof given.op === 'string' ? given.op : expected('an instruction', given);
  const fields = ['type', 'shape', 'from', 'operator', 'form', 'size', 'sx'].filter(
    (key) => given[key] !== undefined,
  );
  const [near] = nearNames(op, ops);
  throw new Misshapen(
    ops.has(op)
      ? `there is no ${op} with ${fields.map((key) => `${key} ${describe(given[key])}`).join(', ') || 'no further fields'}`
      : `there is no instruction ${describe(op)}${near === undefined ? '' : `; did you mean ${near}?`}`,
  );
}

const shapesByRow = new Map<Row, [string, Shape<unknown>][]>();

/** One instruction without its bodies, not yet frozen. */
function head(value: unknown): Record<string, unknown> & Instr {
  const given = fieldsOf(value);
  if (given.op === 'ref.test' || given.op === 'ref.cast') within('target', inModule.ref, given.target);
  // Only fields that decide the opcode are looked at, and what they hold is only compared.
  const row = rowOf(value as Instr) ?? unknownInstr(given);
  if (!shapesByRow.has(row)) shapesByRow.set(row, fieldShapes(row));
  const copy: Record<string, unknown> = { ...row.fixed };
  for (const [key, shape] of shapesByRow.get(row) ?? []) copy[key] = within(key, shape, given[key]);
  // An instruction is the fixed fields of its row and its immediates.
  return copy as Record<string, unknown> & Instr;
}

/** A sequence that is being copied. `key` leads to it from the instruction that holds it. */
interface Level {
  readonly from: unknown;
  readonly to: Instr[];
  readonly key: string;
  readonly outer: Level | undefined;
  readonly at: number;
}

const deepestPathShown = 8;

function pathTo(innermost: Level): string {
  let path = '';
  for (let level = innermost, depth = 0; level.outer !== undefined; level = level.outer, depth++) {
    if (depth === deepestPathShown) return `...${path}`;
    path = `[${level.at}].${level.key}${path}`;
  }
  return path;
}

/** Expressions that are known to be well-formed and frozen throughout, and so need no copy. */
export const sealedExprs = new WeakSet<Expr>();

export const expr: Shape<Expr> = (value) => {
  if (Array.isArray(value) && sealedExprs.has(value)) return value;
  const root: Level = { from: value, to: [], key: '', outer: undefined, at: 0 };
  const open = new Set<unknown>();
  const levels = [root];
  for (let level = levels.at(-1); level !== undefined; level = levels.at(-1)) {
    const { from, to } = level;
    try {
      if (!Array.isArray(from)) expected('an array of instructions', from);
      if (to.length === 0 && open.has(from)) throw new Misshapen('a block contains itself');
      if (to.length === from.length) {
        Object.freeze(to);
        open.delete(from);
        levels.pop();
        continue;
      }
      open.add(from);
      const at = to.length;
      const instr = within(at, head, from[at]);
      const hold = (copy: Record<string, unknown>, given: unknown, field: string, key = field): number =>
        levels.push({ from: fieldsOf(given)[field], to: (copy[field] = []), key, outer: level, at });
      const row = addedRowOf(instr);
      if (row?.part)
        within(at, () => expected('an instruction, and no part of a block', row.mnemonic), instr);
      if (row?.firstBody !== undefined) {
        const { arms, closer } = fieldsOf(from[at]);
        const copies = within(at, (given) => within('arms', list(head), given), arms);
        copies.forEach((arm, k) => hold(arm, (arms as unknown[])[k], 'body', `arms[${k}].body`));
        instr.arms = Object.freeze(copies.map((arm) => Object.freeze(arm)));
        if (closer !== undefined) instr.closer = Object.freeze(within(at, head, closer));
      }
      for (const field of !isBlockInstr(instr) ? [] : instr.op === 'if' ? ['body', 'elseBody'] : ['body'])
        hold(instr, from[at], field);
      to.push(Object.freeze(instr));
    } catch (thrown) {
      if (thrown instanceof Misshapen) thrown.path = pathTo(level) + thrown.path;
      throw thrown;
    }
  }
  sealedExprs.add(root.to);
  return root.to;
};
