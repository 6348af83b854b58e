/**
 * Whether an amended entry answers as the standard's does. Most entries can be asked twice. One that changes the
 * store or the machine cannot, so it is judged by the steps of two runs.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import type { Observer, StoreChange } from '../../execution/observer.js';
import { baselineOf } from '../amendments/baseline.js';
import { showObservation } from '../generator/observations.js';
import type { Program } from '../generator/program.js';
import { observeProgram } from '../generator/run.js';
import type { RunSettings } from '../generator/run.js';

export const hasEffects = (entry: string): boolean => /^(Step|\$(alloc|grow|instantiate|invoke))/.test(entry);

/** Whether two values have the same structure, as far down as `depth`. A field that is undefined counts as absent. */
export function alike(a: unknown, b: unknown, depth = 12): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null)
    return typeof a === 'function' && typeof b === 'function';
  if (depth === 0) return true;
  if (a instanceof Set && b instanceof Set) return a.size === b.size && [...a].every((each) => b.has(each));
  // Each run has its own store, and an amended typing may leave out a flag that is false.
  const fields = new Set([...Object.keys(a), ...Object.keys(b)].filter((field) => field !== 'store'));
  const at = (of: object, field: string): unknown => Reflect.get(of, field) ?? false;
  return [...fields].every((field) => alike(at(a, field), at(b, field), depth - 1));
}

/** What tells a value apart from another, without following a reference into its store. */
function mark(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if ('ref' in value) return ['extern', mark(value.ref)];
  if (!('addr' in value)) return value;
  return [Reflect.get(value, 'type'), Reflect.get(Object(value.addr), 'address')];
}

function markOf(change: StoreChange): unknown {
  const { inst } = change;
  const written =
    change.kind === 'mem' &&
    change.inst.bytes.slice(change.offset, change.offset + Math.min(change.length, 16));
  const element = change.kind === 'table' && change.inst.refs[change.index];
  const field = change.kind === 'field' && change.inst.fields[change.index];
  const where = 'index' in change ? change.index : 'offset' in change && change.offset;
  const held = inst.kind === 'global' ? inst.value : written || element || field;
  return [change.kind, inst.kind, inst.address, 'type' in inst && inst.type, where, mark(held)];
}

/** Tells `hear` of each step with its result, each change to the store, and each thing that is seen from outside. */
function follow(program: Program, settings: RunSettings, hear: (event: unknown) => void): void {
  const observer: Observer = {
    step: (rule, m) => hear([rule, m.height, m.available > 0 && mark(m.peekUnboxed())]),
    changed: (change) => hear(markOf(change)),
    choice: (choice) => hear(choice.kind),
  };
  for (const seen of observeProgram(program, { ...settings, observer })) hear(showObservation(seen));
}

/** Runs a program by both books, and calls `diverged` at the moment when the amended run first departs from the standard's. */
export function findDivergence(
  program: Program,
  rules: RuleBook,
  settings: RunSettings,
  diverged: () => void,
): void {
  const standard: unknown[] = [];
  follow(program, { ...settings, rules: baselineOf(rules) }, (event) => standard.push(event));
  let next: number | undefined = 0;
  follow(program, { ...settings, rules }, (event) => {
    if (next === undefined || alike(event, standard[next++])) return;
    next = undefined;
    diverged();
  });
}
