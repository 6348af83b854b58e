/**
 * What the abstract syntax asks of an instruction beyond its TypeScript type. Both formats can only
 * write such instructions, but a module may be built by hand.
 *
 * @module
 */
import { instructionTable } from '../../syntax/instruction-table.js';
import type { Fixed, ImmediateKind } from '../../syntax/instruction-table.js';
import type { Instr, InstrOf, Op } from '../../syntax/instructions.js';
import { Nan, canonicalPayload } from '../../syntax/values.js';

/** Says what is wrong with an instruction of one kind, if anything is. */
export type FormCheck = (instr: Instr) => string | undefined;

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

/** Checks of the immediates that no premise looks up in the context. Each gets instructions that have it. */
const immediateChecks: Partial<Record<ImmediateKind, (instr: never) => boolean>> = {
  i32: ({ type, value }: InstrOf<'const'>) => isRepresentation(type, value),
  v128: ({ value }: InstrOf<'vconst'>) => isRepresentation('v128', value),
  u32: ({ count }: InstrOf<'array.new_fixed'>) => isU32(count),
  laneidx: ({ lane }: InstrOf<'vreplace_lane'>) => isU32(lane),
  lanes: ({ lanes }: InstrOf<'vshuffle'>) => lanes.length === 16 && lanes.every(isU32),
  memarg: ({ align, offset }: InstrOf<'load'>) => isU32(align) && typeof offset === 'bigint' && offset >= 0n,
};

const fixedFields = ['type', 'shape', 'from', 'operator', 'form', 'size', 'sx'] as const;

/** Sorts forms by the value of one field after another. A form that exists has a path to the end. */
type Tree = Map<unknown, Tree>;

function existence(forms: readonly Fixed[]): ((instr: Fixed) => boolean) | undefined {
  const fields = fixedFields.filter((field) => forms.some((form) => form[field] !== undefined));
  if (fields.length === 0) return undefined;
  const root: Tree = new Map();
  for (const form of forms) {
    let tree = root;
    for (const field of fields)
      tree = tree.get(form[field]) ?? tree.set(form[field], new Map()).get(form[field])!;
  }
  return (instr) => {
    let tree: Tree | undefined = root;
    for (const field of fields) tree = tree?.get(instr[field]);
    return tree !== undefined;
  };
}

function formCheck(op: Op): FormCheck | undefined {
  const rows = instructionTable.filter(({ fixed }) => fixed.op === op);
  const exists = existence(rows.map(({ fixed }) => fixed));
  const checks = (rows[0]?.immediates ?? []).flatMap(({ kind }) => immediateChecks[kind] ?? []);
  if (exists === undefined && checks.length === 0) return undefined;
  return (instr) => {
    if (exists?.(instr) === false) {
      const fixed: Fixed = instr;
      return `unknown operator: there is no ${op} ${fixedFields.flatMap((field) => fixed[field] ?? []).join(' ')}`;
    }
    // The table says that instructions of this kind have the immediate that the check reads.
    for (const check of checks)
      if (!check(instr as never)) return `malformed immediate of ${op}: it is out of range`;
    return undefined;
  };
}

const formChecks = new Map<Op, FormCheck | undefined>();

/** The check for one kind of instruction, if its type leaves anything to check. */
export function formCheckOf(op: Op): FormCheck | undefined {
  if (!formChecks.has(op)) formChecks.set(op, formCheck(op));
  return formChecks.get(op);
}
