/**
 * Takes an instruction out of a program, and puts there what it did when vdash ran it. If an engine then agrees
 * with the standard, that instruction had a part in the mismatch.
 *
 * @module
 */
import { ModuleBuilder } from '../../embedding/builder.js';
import { addr } from '../../execution/machine/operands.js';
import { isRef } from '../../execution/runtime.js';
import type { Val } from '../../execution/runtime.js';
import { mnemonicOf } from '../../syntax/instruction-table.js';
import { isBlockInstr, isComputation } from '../../syntax/instructions.js';
import type { Expr, Instr } from '../../syntax/instructions.js';
import type { Module } from '../../syntax/modules.js';
import { printInstr } from '../../text/print.js';
import { constantInstr } from '../generator/program.js';
import type { Program } from '../generator/program.js';
import { sizeOfSpace } from '../generator/rewrite.js';
import { editCode } from '../generator/sequences.js';
import { drop, unreachable } from '../generator/shrink/code.js';
import { range } from '../generator/shrink/search.js';
import type { Site, Visit } from './visits.js';

/** Code that gives these values, if they need nothing of the store. */
function constants(vals: readonly Val[]): Expr | undefined {
  const instrs = vals.flatMap((val) => (isRef(val) ? [] : constantInstr(val)));
  return instrs.length === vals.length ? instrs : undefined;
}

const spelled = (instrs: Expr): string => instrs.map((instr) => printInstr(instr)).join(' ');

/** The instructions that change something that a later one may read, or may run code that does. */
const hasEffect = ({ op }: Instr): boolean => /call|store|\.(set|tee|grow|fill|copy|init.*|drop)$/.test(op);

/** Stores of single bytes, by another instruction than `instr`. */
function storing(instr: Instr, { addr: at, offset, bytes }: NonNullable<Visit['written']>): Expr {
  const type = mnemonicOf(instr) === 'i32.store8' ? 'i64' : 'i32';
  return [...bytes].flatMap((byte, i): Expr => [
    constantInstr(addr(at, offset + i)),
    constantInstr(addr(type, byte)),
    { op: 'store', type, size: 8, mem: 'mem' in instr ? instr.mem : 0, align: 0, offset: 0n },
  ]);
}

/** Code that does what the instruction did at this visit. Unless it is to be `exact`, it may leave out the effects. */
function standIn(
  instr: Instr,
  { operands, results, copy, trapped, written }: Visit,
  exact: boolean,
): Expr | undefined {
  const drops = operands.map(() => drop);
  if (isBlockInstr(instr) || copy?.at(-1)?.op === instr.op) return undefined;
  if (trapped) return [unreachable];
  if (results !== undefined) {
    const values = constants(results) ?? (exact && results[0]?.type !== 'ref.i31' ? undefined : copy);
    if (values === undefined) return undefined;
    if (written !== undefined && !instr.op.includes('call'))
      return [...drops, ...storing(instr, written), ...values];
    return exact && hasEffect(instr) ? undefined : [...drops, ...values];
  }
  if (instr.op === 'br_if') return [drop, { op: 'br', label: instr.label }];
  const [index] = operands;
  if (instr.op !== 'br_table' || index?.type !== 'i32') return undefined;
  return [drop, { op: 'br', label: instr.labels[index.value >>> 0] ?? instr.label }];
}

/** The different stand-ins for the visits of a site, the latest first. */
function standIns({ instr, visits }: Site, exact: boolean): (Expr | undefined)[] {
  const all = visits.map((visit) => standIn(instr, visit, exact)).reverse();
  return [...new Map(all.map((instrs) => [instrs && spelled(instrs), instrs])).values()];
}

function replacing(
  program: Program,
  put: ReadonlyMap<Site, Expr>,
  change = (module: Module): Module => module,
): Program {
  const byBody = new Map<Expr, Map<number, Expr>>();
  for (const [{ body, position }, instrs] of put)
    byBody.set(body, (byBody.get(body) ?? new Map()).set(position, instrs));
  const modules = program.modules.map((each) => {
    if (!each.module.funcs.some(({ body }) => byBody.has(body))) return each;
    const funcs = each.module.funcs.map((func) => {
      const own = byBody.get(func.body);
      return own
        ? { ...func, body: editCode(func.body, { instr: (_, position) => own.get(position) }) }
        : func;
    });
    return { ...each, module: change({ ...each.module, funcs }) };
  });
  return { ...program, modules };
}

/** The program without those of these sites for which some other code does just the same, and how many those are. */
export function takeOutExactly(
  program: Program,
  sites: readonly Site[],
): { program: Program; count: number } {
  const put = new Map<Site, Expr>();
  for (const site of sites) {
    const [only, ...others] = standIns(site, true);
    if (only !== undefined && others.length === 0 && site.count === site.visits.length) put.set(site, only);
  }
  return { program: replacing(program, put), count: put.size };
}

/** The program without these sites, each replaced by what it did last; nothing if that cannot be written. */
export function takeOut(program: Program, sites: readonly Site[]): Program | undefined {
  const put = new Map<Site, Expr>();
  for (const site of sites) {
    const [latest] = standIns(site, false);
    if (latest === undefined) return undefined;
    put.set(site, latest);
  }
  return replacing(program, put);
}

/** The program with `unreachable` for an instruction, which is valid wherever that was. */
export function strikeOut(program: Program, mnemonic: string): Program {
  const struck = (instr: Instr): Instr | undefined =>
    mnemonicOf(instr) === mnemonic ? unreachable : undefined;
  const modules = program.modules.map(({ name, module }) => {
    const funcs = module.funcs.map((func) => ({
      ...func,
      body: editCode(func.body, { instr: struck, block: struck }),
    }));
    return { name, module: { ...module, funcs } };
  });
  return { ...program, modules };
}

/** With all of its state exported, a wrong write shows without the code that reads it back. */
function exposed(module: Module): Module {
  const hidden = (['mem', 'table', 'global'] as const).flatMap((kind) =>
    range(sizeOfSpace(module, kind))
      .filter((index) => !module.exports.some((each) => each.kind === kind && each.index === index))
      .map((index) => ({ name: `${kind} ${index}`, kind, index })),
  );
  return { ...module, exports: [...module.exports, ...hidden] };
}

/** Programs in which one site is gone. What it wrote to a memory is there from the start. */
export function* foldings(program: Program, site: Site): Generator<Program> {
  const { instr, visits } = site;
  const { operands, written } = visits.at(-1)!;
  if (/^(drop|unreachable|nop|br)$/.test(instr.op)) return;
  if (written !== undefined && 'mem' in instr) {
    const mode = {
      kind: 'active',
      mem: instr.mem,
      offset: [constantInstr(addr(written.addr, written.offset))],
    } as const;
    const put = new Map([[site, operands.map(() => drop)]]);
    return yield replacing(program, put, (module) => ({
      ...module,
      datas: [...module.datas, { bytes: written.bytes, mode }],
    }));
  }
  for (const instrs of standIns(site, false)) {
    if (instrs === undefined) continue;
    yield replacing(program, new Map([[site, instrs]]));
    if (/load|get|size|call_indirect/.test(instr.op) && instr.op !== 'local.get')
      yield replacing(program, new Map([[site, instrs]]), exposed);
  }
}

/** So many operations are tried by themselves in one program. */
const mostIsolated = 300;

/** An operation on constants, as the body of a function with this result. */
export interface Operation {
  readonly mnemonic: string;
  readonly body: Expr;
  readonly result: 'i32' | 'i64' | 'f32' | 'f64' | 'v128';
}

/** Each computation of these sites on its own operands. With `lanewise`, a vector is given out one lane at a time. */
export function operationsAt(sites: readonly Site[], lanewise: boolean): Operation[] {
  const operations = new Map<string, Operation>();
  for (const { instr, visits } of sites) {
    if (!isComputation(instr) && instr.op !== 'select') continue;
    const mnemonic = mnemonicOf(instr);
    for (const { operands, results = [] } of visits) {
      const [given, [result]] = [constants(operands), results];
      if (given === undefined || (result !== undefined && isRef(result))) continue;
      const add = (type: Operation['result'], ...more: Expr): unknown => {
        const body = [...given, instr, ...more];
        return operations.set(spelled(body), { mnemonic, body, result: type });
      };
      const [type, shape, lanes] = mnemonic.startsWith('f32x4')
        ? (['f32', 'f32x4', 4] as const)
        : mnemonic.startsWith('f64x2')
          ? (['f64', 'f64x2', 2] as const)
          : (['i64', 'i64x2', 2] as const);
      if (result === undefined) add('i32', drop, constantInstr(addr('i32', 0)));
      else if (result.type !== 'v128' || !lanewise) add(result.type);
      else for (const lane of range(lanes)) add(type, { op: 'vextract_lane', shape, lane });
    }
  }
  return [...operations.values()].slice(-mostIsolated);
}

/** A program that calls a function for each operation, in order. */
export function programOfOperations(operations: readonly Operation[]): Program {
  const builder = new ModuleBuilder();
  const calls = operations.map(({ body, result }, i) => {
    const name = operations.length === 1 ? 'f' : `f${i}`;
    builder.export(name, 'func', builder.func({ type: { params: [], results: [result] }, locals: [], body }));
    return { module: 'm', name, args: [] };
  });
  return { hosts: [], modules: [{ name: 'm', module: builder.build() }], calls };
}
