/**
 * A trial as a self-checking script. A script can only call functions and read globals, so a module whose
 * tables or memories are checked gets a few functions that read them.
 *
 * @module
 */
import { ModuleBuilder } from '../../embedding/builder.js';
import { instr } from '../../embedding/instr.js';
import { addr } from '../../execution/machine/operands.js';
import type { Trapped } from '../../execution/outcomes.js';
import { trapMessages } from '../../execution/traps.js';
import type { Expr } from '../../syntax/instructions.js';
import { emptyModule, hasNames } from '../../syntax/modules.js';
import type { Module } from '../../syntax/modules.js';
import type { AddrType, ResultType, ValType } from '../../syntax/types.js';
import { i32, i64 } from '../../syntax/values.js';
import { print } from '../../text/print.js';
import { constantInstr, hostModule, hostName } from '../generator/program.js';
import type { Program } from '../generator/program.js';
import { constOf, wording } from '../generator/witness.js';
import { allowedPattern } from '../oracle/choices/patterns.js';
import type { Answer } from '../oracle/choices/patterns.js';
import { sizeOf } from '../oracle/choices/shadows.js';
import { textSource } from '../script/parse.js';
import { hierarchyOf } from '../script/patterns.js';
import type { Action, Command, Const, ModuleCommand, Pattern, Script } from '../script/syntax.js';
import { bytesOf } from './engines/target.js';
import type { CallStep, MemoryStep, ModuleStep, Step, TableStep, Trial } from './trial.js';

export interface ScriptOptions {
  readonly binary: boolean;
  /** Whether failures are asserted with the official suite's wording, or with none. */
  readonly messages: boolean;
  /** The one byte or element to check in the last step. */
  readonly cell?: number;
}

/** A script checks this many elements of a table, half at each end. */
const elementsChecked = 16;
const hashFactor = 0x100000001b3n;

/** What the function of {@link hashCode} gives. */
function hashWords(view: DataView, from: number, to: number): bigint {
  let hash = 0n;
  for (let at = from; at < to; at += 8) {
    if (view.getInt32(at) === 0 && view.getInt32(at + 4) === 0) continue;
    hash = BigInt.asIntN(64, (hash + BigInt(at)) * hashFactor + view.getBigInt64(at, true));
  }
  return hash;
}

/** Hashes each word from local 0 up to local 1 that is not zero, with its address, into local 2. */
function hashCode(mem: number, at: AddrType): Expr {
  const [from, to, hash] = [0, 1, 2].map(instr.localGet) as [Expr[0], Expr[0], Expr[0]]; // Three in, three out.
  const word = [from, instr.load('i64', { mem })];
  const wide = at === 'i32' ? [instr.cvtop('i64', 'extend_u', 'i32')] : [];
  const [add, mul] = [instr.binop('i64', 'add'), instr.binop('i64', 'mul')];
  const mix = [
    hash,
    from,
    ...wide,
    add,
    { op: 'const', ...i64(hashFactor) } as const,
    mul,
    ...word,
    add,
    instr.localSet(2),
  ];
  const next = [from, { op: 'const', ...addr(at, 8) } as const, instr.binop(at, 'add'), instr.localTee(0)];
  const body = [
    ...word,
    instr.testop('i64', 'eqz'),
    instr.if(null, [], mix),
    ...next,
    to,
    instr.relop(at, 'lt_u'),
    instr.brIf(0),
  ];
  return [instr.loop(null, body), hash];
}

/** A program that hashes the words of a memory that are not zero, as a script does, with nothing else in it. */
export function hashingProgram({ inst }: MemoryStep): Program {
  const { addr: at } = inst.type;
  const words: number[] = [];
  for (let from = 0; from + 8 <= inst.bytes.length && words.length < 16; from += 8)
    if (inst.view.getInt32(from) !== 0 || inst.view.getInt32(from + 4) !== 0) words.push(from);
  const builder = new ModuleBuilder({
    ...emptyModule(),
    mems: [{ type: inst.type }],
    datas: words.map((from) => ({
      bytes: inst.bytes.slice(from, from + 8),
      mode: { kind: 'active', mem: 0, offset: [constantInstr(addr(at, from))] },
    })),
  });
  builder.export(
    'hash',
    'func',
    builder.func({ type: { params: [at, at], results: ['i64'] }, locals: ['i64'], body: hashCode(0, at) }),
  );
  const calls = [0, ...words].map((from) => ({
    module: 'm',
    name: 'hash',
    args: [addr(at, from), addr(at, Math.min(from + 32, inst.bytes.length - (inst.bytes.length % 8)))],
  }));
  return { hosts: [], modules: [{ name: 'm', module: builder.build() }], calls };
}

/** Whether any runner reads the module's text. Annotations and quoted identifiers are newer than many. */
export const isPortableAsText = (module: Module): boolean =>
  module.customs.length === 0 && (!hasNames(module.names) || !/\(@|\$"/.test(print(module)));

/** No runner but vdash's asserts that a start function throws. So it is exported, and called once the module is there. */
function startedByHand({ start, ...module }: Module): { module: Module; name: string } {
  let name = 'start';
  while (module.exports.some((each) => each.name === name)) name += "'";
  return {
    name,
    module: { ...module, exports: [...module.exports, { name, kind: 'func', index: start ?? 0 }] },
  };
}

/** A pattern that an engine with many nulls takes too. */
function patternAt(answer: Answer, type: ValType | undefined): Pattern | undefined {
  const pattern = allowedPattern(answer);
  return pattern?.type === 'ref.null' ? { type: 'ref.null', heap: hierarchyOf(type) } : pattern;
}

class Writer {
  readonly #options: ScriptOptions;
  readonly #modules: ReadonlyMap<string, Module>;
  readonly #builders = new Map<string, ModuleBuilder>();
  readonly #readers = new Set<string>();
  /** A script with one module needs no names. */
  readonly #named: boolean;

  constructor(modules: ReadonlyMap<string, Module>, options: ScriptOptions) {
    this.#modules = modules;
    this.#options = options;
    this.#named = modules.size > 1;
  }

  #trap(subject: Action | ModuleCommand, { code }: Trapped): Command {
    return {
      kind: 'assert_trap',
      subject,
      message: this.#options.messages ? trapMessages[code].replace(' executed', '') : '',
    };
  }

  #target(module: string, name: string): { instance?: string; export: string } {
    return { ...(this.#named && { instance: module }), export: name };
  }

  /** Adds a function to the step's module, and gives a way to assert what it returns. */
  #reader(
    { kind, module, index }: MemoryStep | TableStep,
    what: string,
    params: ResultType,
    result: ValType,
    body: Expr,
    locals: ResultType = [],
  ) {
    const name = `${kind} ${index} ${what}`;
    return (args: Const[], pattern: Pattern): Command => {
      const builder = this.#builders.get(module) ?? new ModuleBuilder(this.#modules.get(module));
      this.#builders.set(module, builder);
      if (!this.#readers.has(`${module} ${name}`))
        builder.export(name, 'func', builder.func({ type: { params, results: [result] }, locals, body }));
      this.#readers.add(`${module} ${name}`);
      return {
        kind: 'assert_return',
        subject: { kind: 'invoke', ...this.#target(module, name), args },
        results: [pattern],
      };
    };
  }

  #memory(step: MemoryStep, cell: number | undefined): Command[] {
    const { inst, index: mem, open } = step;
    const at = inst.type.addr;
    const bytesAt = (cells: readonly number[]): Command[] => {
      const byte = this.#reader(step, 'byte', [at], 'i32', [
        instr.localGet(0),
        { op: 'load', type: 'i32', size: 8, sx: 'u', mem, align: 0, offset: 0n },
      ]);
      return cells.map((i) => byte([addr(at, i)], i32(inst.bytes[i]!)));
    };
    if (cell !== undefined) return bytesAt([cell]);
    const hash = this.#reader(step, 'hash', [at, at], 'i64', hashCode(mem, at), ['i64']);
    const commands = [
      this.#reader(step, 'size', [], at, [{ op: 'memory.size', mem }])([], addr(at, sizeOf(inst))),
    ];
    let from = 0;
    for (const { offset, length } of [...open, { offset: inst.bytes.length, length: 0 }]) {
      const to = offset - (offset % 8);
      if (from < to) commands.push(hash([addr(at, from), addr(at, to)], i64(hashWords(inst.view, from, to))));
      from = 8 * Math.ceil((offset + length) / 8);
    }
    // Small pages may leave bytes that make no whole word.
    const tail = Array.from({ length: inst.bytes.length % 8 }, (_, i) => inst.bytes.length - 1 - i);
    const known = tail.filter((i) => !open.some(({ offset, length }) => offset <= i && i < offset + length));
    return known.length === 0 ? commands : [...commands, ...bytesAt(known)];
  }

  #table(step: TableStep, cell: number | undefined): Command[] {
    const { inst, index: table, elements } = step;
    const at = inst.type.addr;
    const top = { nullable: true, heap: hierarchyOf(inst.type.element) };
    const get = this.#reader(step, 'get', [at], top, [instr.localGet(0), { op: 'table.get', table }]);
    const checks = elements.flatMap((answer, i) => {
      const wanted =
        cell === undefined ? Math.min(i, elements.length - 1 - i) < elementsChecked / 2 : i === cell;
      const pattern = wanted ? patternAt(answer, top) : undefined;
      return pattern === undefined ? [] : get([addr(at, i)], pattern);
    });
    if (cell !== undefined) return checks;
    return [
      this.#reader(step, 'size', [], at, [{ op: 'table.size', table }])([], addr(at, elements.length)),
      ...checks,
    ];
  }

  #call({ call, type, expected }: CallStep): Command {
    const subject: Action = {
      kind: 'invoke',
      ...this.#target(call.module, call.name),
      args: call.args.map(constOf),
    };
    if (expected.kind === 'trapped') return this.#trap(subject, expected);
    if (expected.kind === 'threw') return { kind: 'assert_exception', subject };
    const results = expected.results.map((answer, i) => patternAt(answer, type.results[i]));
    if (results.every((pattern) => pattern !== undefined)) return { kind: 'assert_return', subject, results };
    return { ...subject, comment: 'This returns, but the standard leaves open what.' };
  }

  /** The commands of any step but a module's. */
  checks(step: Exclude<Step, ModuleStep>, cell: number | undefined): Command[] {
    if (step.kind === 'call') return [this.#call(step)];
    if (step.kind === 'memory') return this.#memory(step, cell);
    if (step.kind === 'table') return this.#table(step, cell);
    const pattern = patternAt(step.value, step.inst.type.type);
    const subject = { kind: 'get', ...this.#target(step.module, step.name) } as const;
    return pattern === undefined ? [] : [{ kind: 'assert_return', subject, results: [pattern] }];
  }

  /** The commands of a module, with the functions that the checks have added. */
  module({ name, module: given, expected }: ModuleStep): Command[] {
    const module = this.#builders.get(name)?.build() ?? given;
    const { binary, messages } = this.#options;
    const commandFor = (written: Module): ModuleCommand => ({
      kind: 'module',
      source: binary
        ? { form: 'binary', bytes: bytesOf(written) }
        : textSource(print(written, { compact: true })),
    });
    if (expected.kind === 'threw') {
      const unstarted = startedByHand(module);
      const comment = 'This is the start function of the module.';
      return [
        commandFor(unstarted.module),
        { kind: 'assert_exception', subject: { kind: 'invoke', export: unstarted.name, args: [] }, comment },
      ];
    }
    const subject = commandFor(module);
    switch (expected.kind) {
      case 'instantiated': {
        const imported = [...this.#modules.values()].some(({ imports }) =>
          imports.some((each) => each.module === name),
        );
        const register: Command[] = imported
          ? [{ kind: 'register', as: name, ...(this.#named && { instance: name }) }]
          : [];
        return [{ ...subject, ...(this.#named && { name }) }, ...register];
      }
      case 'trapped':
        return [this.#trap(subject, expected)];
      default:
        return [
          { kind: `assert_${expected.kind}`, subject, message: messages ? wording(expected.message) : '' },
        ];
    }
  }
}

export function scriptOf({ hosts, steps }: Trial, options: ScriptOptions): Script {
  const modules = steps.filter((step) => step.kind === 'module');
  if (
    hosts.length > 0 &&
    modules.some(({ module }) => module.imports.some((each) => each.module === hostName))
  )
    modules.unshift({
      kind: 'module',
      name: hostName,
      module: hostModule(hosts),
      expected: { kind: 'instantiated' },
    });
  const writer = new Writer(new Map(modules.map(({ name, module }) => [name, module])), options);
  const checks = steps.flatMap((step) =>
    step.kind === 'module' ? [] : writer.checks(step, step === steps.at(-1) ? options.cell : undefined),
  );
  return [...modules.flatMap((step) => writer.module(step)), ...checks];
}
