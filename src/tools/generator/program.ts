/**
 * A program: modules that import from each other and from a host, and the calls to make on them. It is
 * plain data, so any engine can run it and a script can spell it.
 *
 * @module
 */
import type { Instr } from '../../syntax/instructions.js';
import { emptyModule } from '../../syntax/modules.js';
import type { Module } from '../../syntax/modules.js';
import { walk } from '../../syntax/positions.js';
import type { AbsHeapType, ResultType } from '../../syntax/types.js';
import type { Num, Vec } from '../../syntax/values.js';

/** A value that needs no store: a number, a vector or a null. */
export type Constant = Num | Vec | { readonly type: 'null'; readonly heap: AbsHeapType };

/** What a caller passes. An `extern` is the host's own value with that number, as `(ref.extern id)` is. */
export type Argument = Constant | { readonly type: 'extern'; readonly id: number };

/** A function of the host. Its type is final, alone in its group, and mentions no defined type. */
export interface HostFunction {
  readonly name: string;
  readonly params: ResultType;
  readonly results: ResultType;
  /** For each result, a constant or the argument that it hands back. */
  readonly returns: readonly (Constant | { readonly type: 'param'; readonly index: number })[];
}

/** Later modules import this one's exports under `name`. */
export interface NamedModule {
  readonly name: string;
  readonly module: Module;
}

/** A call of the function that the module called `module` exports as `name`. */
export interface Call {
  readonly module: string;
  readonly name: string;
  readonly args: readonly Argument[];
  /** The steps that the fuzzer lets it take, if not the usual number. */
  readonly fuel?: number;
}

/**
 * To run a program, instantiate its modules in order and then make its calls in order. Nothing ends it
 * early: a module that fails has no exports, and a call that finds no function to fit it is skipped.
 */
export interface Program {
  /** Imported under {@link hostName}. */
  readonly hosts: readonly HostFunction[];
  readonly modules: readonly NamedModule[];
  readonly calls: readonly Call[];
}

/** The module name under which host functions are imported. */
export const hostName = 'host';

/** The instruction that yields a constant. */
export function constantInstr(c: Constant): Instr {
  if (c.type === 'null') return { op: 'ref.null', heap: c.heap };
  return c.type === 'v128' ? { op: 'vconst', value: c.value } : { op: 'const', ...c };
}

/** A module whose exports behave as these host functions do, for an engine that can be given no host. */
export function hostModule(hosts: readonly HostFunction[]): Module {
  return {
    ...emptyModule(),
    types: hosts.map(({ params, results }) => [
      { final: true, supers: [], comp: { kind: 'func', params, results } },
    ]),
    funcs: hosts.map(({ returns }, type) => ({
      type,
      locals: [],
      body: returns.map((r) => (r.type === 'param' ? { op: 'local.get', local: r.index } : constantInstr(r))),
    })),
    exports: hosts.map(({ name }, index) => ({ name, kind: 'func', index })),
  };
}

/** The instructions of a program's functions, those inside blocks included. */
export function instructionsIn({ modules }: Program): Instr[] {
  const instrs: Instr[] = [];
  for (const { body } of modules.flatMap(({ module }) => module.funcs))
    walk(body, { instr: (instr) => instrs.push(instr) });
  return instrs;
}
