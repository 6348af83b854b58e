/**
 * Glue for an adapter that passes only integers. It is one more module, which imports what a trial calls and reads,
 * holds the arguments as constants, and gives each value as integers: a float as its bits, a vector as its two halves,
 * and a reference as whether it is null.
 *
 * @module
 */
import { ModuleBuilder } from '../../../embedding/builder.js';
import { instr } from '../../../embedding/instr.js';
import { moduleExports } from '../../../embedding/modules.js';
import type { RuleBook } from '../../../execution/book.js';
import { invLanes } from '../../../execution/numerics/lanes.js';
import type { Expr } from '../../../syntax/instructions.js';
import type { Module } from '../../../syntax/modules.js';
import { isRefType, refNull } from '../../../syntax/types.js';
import type { ExternType, ResultType, ValType } from '../../../syntax/types.js';
import { f32, f32FromBits, f64, f64FromBits, v128 } from '../../../syntax/values.js';
import { constantInstr } from '../../generator/program.js';
import { hierarchyOf } from '../../script/patterns.js';
import type { CallStep, GlobalStep, Step, TableStep, Trial } from '../trial.js';
import { notNull } from './results.js';
import type { Seen } from './results.js';

const isInteger = (t: ValType): boolean => t === 'i32' || t === 'i64';

/** Whether the glue does this step. It cannot make a reference of the host. */
export const isGlued = (step: Step): step is CallStep | GlobalStep | TableStep =>
  step.kind === 'call'
    ? ![...step.type.params, ...step.type.results].every(isInteger) &&
      step.call.args.every(({ type }) => type !== 'extern')
    : step.kind === 'global' || step.kind === 'table';

const integersOf = (t: ValType): ResultType =>
  t === 'v128' ? ['i64', 'i64'] : t === 'i64' || t === 'f64' ? ['i64'] : ['i32'];

function toIntegers(t: ValType, local: number): Expr {
  const get = instr.localGet(local);
  if (isRefType(t)) return [get, instr.refIsNull()];
  if (t === 'v128')
    return [0, 1].flatMap((lane): Expr => [get, { op: 'vextract_lane', shape: 'i64x2', lane }]);
  if (t === 'f32') return [get, instr.cvtop('i32', 'reinterpret', t)];
  return t === 'f64' ? [get, instr.cvtop('i64', 'reinterpret', t)] : [get];
}

/** The values of these types that the glue has given as `integers`. What does not fit is left as it came. */
export function fromIntegers(types: ResultType, integers: readonly Seen[]): readonly Seen[] {
  const wanted = types.flatMap(integersOf);
  const numbers = integers.flatMap((each, i) =>
    typeof each !== 'string' && (each.type === 'i32' || each.type === 'i64') && each.type === wanted[i]
      ? each
      : [],
  );
  if (numbers.length !== wanted.length) return integers;
  return types.map((t) => {
    const first = numbers.shift()!;
    if (isRefType(t)) return first.value === 0 ? notNull : 'null';
    if (t === 'v128') return v128(invLanes('i64x2', [first.value, numbers.shift()!.value]));
    if (t === 'f32') return f32(f32FromBits(Number(first.value)));
    return t === 'f64' ? f64(f64FromBits(BigInt(first.value))) : first;
  });
}

/** The names of the glue's functions: for the step with this index, and for the size of its table. */
export const glueName = (index: number, size = false): string => `${index}${size ? ' size' : ''}`;

export function glueFor({ steps }: Trial, rules: RuleBook): Module {
  const builder = new ModuleBuilder();
  const exported = new Map<string, Map<string, ExternType>>();
  for (const step of steps)
    if (step.kind === 'module' && step.expected.kind === 'instantiated')
      exported.set(
        step.name,
        new Map(moduleExports(step.module, { rules }).map(({ name, type }) => [name, type])),
      );
  const imported = new Map<ExternType, number>();
  const indices = steps.map((step) => {
    if (!isGlued(step)) return -1;
    const { module, name } = step.kind === 'call' ? step.call : step;
    // The functions of the host are no step's module, and have the plain type of their signature.
    const type = exported.get(module)?.get(name);
    if (type === undefined) return step.kind === 'call' ? builder.importFunc(module, name, step.type) : -1;
    if (!imported.has(type)) imported.set(type, builder.import(module, name, type));
    return imported.get(type)!;
  });
  const add = (name: string, params: ResultType, code: Expr, types: ResultType): void => {
    const locals = types.map((t) => (isRefType(t) ? refNull(hierarchyOf(t)) : t));
    const sets = types.map((_, i) => instr.localSet(params.length + i)).reverse();
    const body = [...code, ...sets, ...types.flatMap((t, i) => toIntegers(t, params.length + i))];
    builder.export(
      name,
      'func',
      builder.func({ type: { params, results: types.flatMap(integersOf) }, locals, body }),
    );
  };
  for (const [i, step] of steps.entries()) {
    const x = indices[i]!;
    if (x < 0) continue;
    if (step.kind === 'global') add(glueName(i), [], [instr.globalGet(x)], [step.inst.type.type]);
    if (step.kind === 'table') {
      const { addr, element } = step.inst.type;
      add(glueName(i, true), [], [instr.tableSize(x)], [addr]);
      add(glueName(i), [addr], [instr.localGet(0), instr.tableGet(x)], [element]);
    }
    if (step.kind === 'call') {
      const args = step.call.args.flatMap((argument, k) => {
        const t = step.type.params[k]!;
        if (!isRefType(t)) return argument.type === 'extern' ? [] : constantInstr(argument);
        return instr.refNull(
          typeof t.heap === 'object' && t.heap.kind === 'def' ? builder.typeIndex(t.heap) : t.heap,
        );
      });
      add(glueName(i), [], [...args, instr.call(x)], step.type.results);
    }
  }
  return builder.build();
}
