/**
 * A program as a .wast script. With the observations of a run, the script asserts them, and so checks itself.
 *
 * @module
 */
import { addr as address } from '../../execution/machine/operands.js';
import type { Expr } from '../../syntax/instructions.js';
import type { Module } from '../../syntax/modules.js';
import type { ValType } from '../../syntax/types.js';
import { i32 } from '../../syntax/values.js';
import type { Num } from '../../syntax/values.js';
import { print } from '../../text/print.js';
import { textSource } from '../script/parse.js';
import { refPattern } from '../script/patterns.js';
import { printScript } from '../script/print.js';
import type { Action, Command, Const, ModuleCommand, Pattern, Subject } from '../script/syntax.js';
import type { Ending, ExportedState, Observation, Seen } from './observations.js';
import { hostModule, hostName } from './program.js';
import type { Argument, Program } from './program.js';
import { sizeOfSpace } from './rewrite.js';

const moduleCommand = (name: string | undefined, module: Module): ModuleCommand => ({
  kind: 'module',
  name,
  source: textSource(print(module, { compact: true })),
});

/** An argument as a script writes it. */
export function constOf(argument: Argument): Const {
  if (argument.type === 'null') return { type: 'ref.null', heap: argument.heap };
  return argument.type === 'extern' ? { type: 'ref.extern', value: argument.id } : argument;
}

function patternOf(seen: Seen): Pattern {
  if ('text' in seen) return refPattern(seen.type, seen.host);
  const computedNan = (seen.type === 'f32' || seen.type === 'f64') && Object.is(seen.value, NaN);
  return computedNan ? { type: 'nan', float: seen.type, nan: 'canonical' } : seen;
}

/** The start of a message, which is the official suite's wording. A number in it is a detail. */
export const wording = (message: string): string =>
  /^[a-z0-9 -]*?(?= for | \d|$|[^a-z0-9 -])/.exec(message)?.[0].trim() ?? '';

function asserting(subject: Subject, ending: Ending | undefined): Command {
  const isAction = subject.kind === 'invoke' || subject.kind === 'get';
  const nameless = subject.kind === 'module' ? { ...subject, name: undefined } : subject;
  if (ending?.kind === 'returned' && isAction)
    return { kind: 'assert_return', subject, results: ending.values.map(patternOf) };
  if (ending?.kind === 'threw') return { kind: 'assert_exception', subject: nameless };
  if (ending === undefined || !('message' in ending) || ending.kind === 'stuck') return subject;
  const message = wording(ending.message);
  if (ending.kind === 'trapped') return { kind: 'assert_trap', subject: nameless, message };
  if (ending.kind === 'exhausted') return { kind: 'assert_exhaustion', subject: nameless, message };
  if (nameless.kind !== 'module') return subject;
  // A book that lacks an instruction cannot even read it.
  if (message === 'unknown operator' && nameless.source.form === 'text') {
    const bytes = new TextEncoder().encode(nameless.source.fields.trim().replace(/\n\s*/g, ' '));
    return { kind: 'assert_malformed', subject: { ...nameless, source: { form: 'quote', bytes } }, message };
  }
  return {
    kind: ending.kind === 'invalid' ? 'assert_invalid' : 'assert_unlinkable',
    subject: nameless,
    message,
  };
}

/** A script cannot read a table or a memory, so the module is given functions that do. */
class StateReaders {
  module: Module;
  readonly assertions: Command[] = [];

  constructor(module: Module) {
    this.module = module;
  }

  #export(
    instance: string,
    name: string,
    params: ValType[],
    result: ValType,
    body: Expr,
  ): (...args: Num[]) => Action {
    const m = this.module;
    this.module = {
      ...m,
      types: [...m.types, [{ final: true, supers: [], comp: { kind: 'func', params, results: [result] } }]],
      funcs: [...m.funcs, { type: sizeOfSpace(m, 'type'), locals: [], body }],
      exports: [...m.exports, { name, kind: 'func', index: sizeOfSpace(m, 'func') }],
    };
    return (...args) => ({ kind: 'invoke', instance, export: name, args });
  }

  #expect(subject: Action, seen: Seen): void {
    this.assertions.push({ kind: 'assert_return', subject, results: [patternOf(seen)] });
  }

  add(state: ExportedState): void {
    const { module: instance, name } = state;
    if (state.of === 'global') return this.#expect({ kind: 'get', instance, export: name }, state.value);
    const { imports, exports, tables, mems } = this.module;
    const x = exports.find((each) => each.name === name)!.index;
    const operand = { op: 'local.get', local: 0 } as const;
    if (state.of === 'table') {
      const { addr, element } = [
        ...imports.flatMap(({ type }) => (type.kind === 'table' ? type : [])),
        ...tables,
      ][x]!.type;
      const size = this.#export(instance, `${name}.size`, [], addr, [{ op: 'table.size', table: x }]);
      const get = this.#export(instance, `${name}.get`, [addr], element, [
        operand,
        { op: 'table.get', table: x },
      ]);
      this.#expect(size(), address(addr, state.elements.length));
      return state.elements.forEach((seen, i) => this.#expect(get(address(addr, i)), seen));
    }
    const { addr } = [...imports.flatMap(({ type }) => (type.kind === 'mem' ? type : [])), ...mems][x]!.type;
    const size = this.#export(instance, `${name}.size`, [], addr, [{ op: 'memory.size', mem: x }]);
    const word = { op: 'load', type: 'i32', mem: x, align: 2, offset: 0n } as const;
    const load = this.#export(instance, `${name}.load`, [addr], 'i32', [operand, word]);
    this.#expect(size(), address(addr, state.pages));
    for (const [at, value] of state.words) this.#expect(load(address(addr, at)), i32(value));
  }
}

/**
 * The text of a script that runs the program and asserts each of the `observations`, which may be any of
 * those that a run gave, in their order. Host functions become a module. `comment` goes at the top.
 */
export function printProgram(
  program: Program,
  observations: readonly Observation[] = [],
  comment?: string,
): string {
  const script: Command[] = [];
  const last: Command[] = [];
  const register = (name: string): void => {
    const imported = program.modules.some(({ module }) =>
      module.imports.some((each) => each.module === name),
    );
    if (imported) script.push({ kind: 'register', as: name, instance: name });
  };
  if (program.hosts.length > 0) script.push(moduleCommand(hostName, hostModule(program.hosts)));
  if (program.hosts.length > 0) register(hostName);
  const failed = new Set<string>();
  for (const { name, module } of program.modules) {
    const own = observations.filter((each) => each.module === name);
    const readers = new StateReaders(module);
    for (const each of own) if (!('ending' in each)) readers.add(each);
    last.push(...readers.assertions);
    const command = asserting(
      moduleCommand(name, readers.module),
      own.find((each) => each.of === 'module')?.ending,
    );
    script.push(command);
    if (command.kind === 'module') register(name);
    else failed.add(name);
  }
  const calls = observations.filter((each) => each.of === 'call');
  for (const { module, name, args } of program.calls) {
    const ending = calls[0]?.module === module && calls[0].name === name ? calls.shift()!.ending : undefined;
    if (failed.has(module) || ending?.kind === 'skipped') continue;
    script.push(
      asserting({ kind: 'invoke', instance: module, export: name, args: args.map(constOf) }, ending),
    );
  }
  return printScript([...script, ...last].map((command, i) => (i === 0 ? { ...command, comment } : command)));
}
