/**
 * What a step did, in words: its instruction, and what it changed. The trace and the page say the same.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { Code } from '../../execution/machine/code.js';
import type { Machine } from '../../execution/machine/machine.js';
import { box } from '../../execution/machine/stack.js';
import type { Control } from '../../execution/machine/stack.js';
import type { StoreChange } from '../../execution/observer.js';
import type { AnyInst, FieldVal, ModuleInst, Val, WasmFunc } from '../../execution/runtime.js';
import { funcName, showAddress, showAdminInstr, showVal } from '../../execution/show.js';
import { showIndex } from '../../syntax/show.js';

export const MOST_ITEMS = 8;

/** The first few of a list, and `…` for the rest. */
export function showSome<T>(items: readonly T[], show: (item: T) => string): string {
  return [...items.slice(0, MOST_ITEMS).map(show), ...(items.length > MOST_ITEMS ? ['…'] : [])].join(' ');
}

export const showFields = (fields: readonly FieldVal[]): string => `{${showSome(fields, showVal)}}`;

export const showFunc = (func: WasmFunc): string => funcName(func) ?? `func ${func.index}`;

/** `control` is the innermost one around it, which has the name of what an `end` ends. */
export function showCode({ instr, module, func }: Code, control?: Control): string {
  return instr.op === 'end'
    ? `end of ${control?.scope.added?.name ?? instr.of}`
    : showAdminInstr(instr, module.names, func?.index);
}

/** The index or name that `module` has for an instance; nothing, if it has none. */
export function nameIn(module: ModuleInst, inst: AnyInst): string | undefined {
  if (inst.kind === 'struct' || inst.kind === 'array' || inst.kind === 'exn') return undefined;
  const list = `${inst.kind}s` as const;
  const index = module[list].findIndex((each) => each === inst);
  return index < 0 ? undefined : showIndex(index, module.names?.[list]);
}

const hex = (byte: number): string => byte.toString(16).padStart(2, '0');

/** To be called before the next step, since it reads the new contents from the store. */
function showChange(change: StoreChange, module: ModuleInst): string {
  const name = nameIn(module, change.inst);
  const what = name === undefined ? showAddress(change.inst) : `${change.inst.kind} ${name}`;
  const at = (vals: readonly FieldVal[], index: number) => showSome(vals.slice(index, index + 1), showVal);
  return match(change)
    .with(
      { kind: 'allocated' },
      ({ inst }) => `new ${what}${'fields' in inst ? ` = ${showFields(inst.fields)}` : ''}`,
    )
    .with({ kind: 'global' }, ({ inst }) => `${what} = ${showVal(inst.value)}`)
    .with({ kind: 'table' }, ({ inst, index }) => `${what}[${index}] = ${at(inst.refs, index)}`)
    .with({ kind: 'field' }, ({ inst, index }) => `${what}[${index}] = ${at(inst.fields, index)}`)
    .with(
      { kind: 'mem' },
      ({ inst, offset, length }) =>
        `${what}[${offset} : ${length}] = ${Array.from(inst.bytes.subarray(offset, offset + length), hex).join(' ')}`,
    )
    .with(
      { kind: 'table grown' },
      { kind: 'mem grown' },
      ({ inst, before }) => `${what} grew from ${before.limits.min} to ${inst.type.limits.min}`,
    )
    .with({ kind: 'elem' }, { kind: 'data' }, () => `${what} dropped`)
    .exhaustive();
}

/** The index of the local that a step on `code` sets. */
export const localSetBy = ({ instr }: Code): number | undefined =>
  instr.op === 'local.set' ? instr.local : undefined;

export const localName = ({ module, func }: Pick<Code, 'module' | 'func'>, index: number): string =>
  showIndex(index, func && module.names?.locals.get(func.index));

/** What the step that has just reduced `code` did to the store, or to a local of its frame. */
export function showChanges(m: Machine, code: Code, changes: readonly StoreChange[]): string[] {
  const x = localSetBy(code);
  const slot = x === undefined ? undefined : m.frame.locals[x];
  const ofFrame =
    x === undefined || slot === undefined ? [] : [`local ${localName(code, x)} = ${showVal(box(slot))}`];
  return [...changes.map((change) => showChange(change, code.module)), ...ofFrame];
}

/** The topmost few of the operands from `base` up to `height`, the top last. */
export function showOperands(
  { operands }: Machine,
  base: number,
  height: number,
  show: (val: Val, depth: number) => string = showVal,
): string[] {
  const from = Math.max(base, height - MOST_ITEMS);
  return [
    ...(from > base ? ['…'] : []),
    ...operands.slice(from, height).map((slot, i) => show(box(slot), height - 1 - from - i)),
  ];
}
