/**
 * Modules that stand in for the host. They are WebAssembly, so every kind of target can link them and a script can
 * hold them. Each function keeps a hash of its calls in an exported global, so a call that is lost or has another
 * argument is a mismatch like any other.
 *
 * @module
 */
import { ModuleBuilder } from '../../../embedding/builder.js';
import type { Signature } from '../../../embedding/functions.js';
import { instr } from '../../../embedding/instr.js';
import { expand, expandFunc } from '../../../syntax/defined-types.js';
import type { Expr } from '../../../syntax/instructions.js';
import type { Import, Module } from '../../../syntax/modules.js';
import { isDefType, isRefType, ref, unpack } from '../../../syntax/types.js';
import type { HeapType, ValType } from '../../../syntax/types.js';
import type { DefType } from '../../../syntax/defined-types.js';
import { defaultOf } from '../../../syntax/values.js';
import { constantInstr, hostName } from '../../generator/program.js';
import type { NamedModule, Program } from '../../generator/program.js';

const made = new WeakSet<Module>();

/** Whether this is one of these modules, and so no part of what is being tested. */
export const isStubs = (module: Module): boolean => made.has(module);

const fold = (word: Expr): Expr => [
  instr.i32Const(31),
  instr.binop('i32', 'mul'),
  ...word,
  instr.binop('i32', 'add'),
];
const halves = (wide: Expr): Expr[] =>
  [wide, [...wide, instr.i64Const(32n), instr.binop('i64', 'shr_u')]].map((half) => [
    ...half,
    instr.cvtop('i32', 'wrap', 'i64'),
  ]);

/** Code for each 32 bits of a value. All NaNs count as one, and so do all references but null. */
function wordsOf(t: ValType, local: number): Expr[] {
  const get = instr.localGet(local);
  if (isRefType(t)) return [[get, instr.refIsNull()]];
  if (t === 'v128') return [0, 1, 2, 3].map((lane) => [get, { op: 'vextract_lane', shape: 'i32x4', lane }]);
  if (t !== 'f32' && t !== 'f64') return t === 'i64' ? halves([get]) : [[get]];
  const words =
    t === 'f32'
      ? [[get, instr.cvtop('i32', 'reinterpret', t)]]
      : halves([get, instr.cvtop('i64', 'reinterpret', t)]);
  return words.map((word) => [get, get, instr.relop(t, 'eq'), instr.if('i32', word, [instr.i32Const(-1)])]);
}

/** A struct may need others to be made first, without end. */
const mostInstructions = 1000;

class Stubs {
  readonly #builder = new ModuleBuilder();
  readonly #names: Set<string>;
  readonly #logs: boolean;
  #room = 0;

  /** `names` are all that it will be asked for. */
  constructor(names: readonly string[], logs: boolean) {
    this.#names = new Set(names);
    this.#logs = logs;
  }

  #heap(heap: HeapType): HeapType {
    return isDefType(heap) ? this.#builder.typeIndex(heap) : heap;
  }

  #reference(heap: HeapType): Expr | undefined {
    const comp = isDefType(heap) ? expand(heap) : undefined;
    const type = isDefType(heap) ? heap : undefined;
    const builder = this.#builder;
    if (heap === 'func' || comp?.kind === 'func') {
      const made = [
        instr.refFunc(
          builder.func({ type: type ?? { params: [], results: [] }, body: [instr.unreachable()] }),
        ),
      ];
      builder.elem(ref('func'), [made], { kind: 'declare' });
      return made;
    }
    if (heap === 'array' || comp?.kind === 'array') {
      const bytes = (): number => builder.type({ kind: 'array', element: { mutable: false, type: 'i8' } });
      return [instr.arrayNewFixed(type ? builder.typeIndex(type) : bytes(), 0)];
    }
    if (heap === 'struct' || comp?.kind === 'struct') {
      const fields = this.#values(
        comp?.kind === 'struct' ? comp.fields.map((field) => unpack(field.type)) : [],
      );
      return (
        fields && [
          ...fields,
          instr.structNew(type ? builder.typeIndex(type) : builder.type({ kind: 'struct', fields: [] })),
        ]
      );
    }
    const i31 = [instr.i32Const(0), instr.refI31()];
    if (heap === 'extern') return [...i31, instr.externConvertAny()];
    return heap === 'any' || heap === 'eq' || heap === 'i31' ? i31 : undefined;
  }

  #values(types: readonly ValType[]): Expr | undefined {
    const values = types.map((t) => {
      if (--this.#room < 0) return undefined;
      if (isRefType(t)) return t.nullable ? [instr.refNull(this.#heap(t.heap))] : this.#reference(t.heap);
      const zero = defaultOf(t);
      return zero && zero.type !== 'ref.null' ? [constantInstr(zero)] : undefined;
    });
    return values.every((each) => each !== undefined) ? values.flat() : undefined;
  }

  /** Constant code for the plainest values of these closed types, if they have any. */
  #plain(...types: readonly ValType[]): Expr | undefined {
    this.#room = types.length + mostInstructions;
    return this.#values(types);
  }

  func(name: string, type: DefType | Signature, params: readonly ValType[], results: Expr): void {
    const log: Expr[] = [];
    if (this.#logs) {
      const global = this.#builder.global({ mutable: true, type: 'i32' }, [instr.i32Const(0)]);
      let unique = `calls of ${name}`;
      while (this.#names.has(unique)) unique += "'";
      this.#names.add(unique);
      this.#builder.export(unique, 'global', global);
      log.push([instr.globalGet(global)], ...[...params.flatMap(wordsOf), [instr.i32Const(1)]].map(fold), [
        instr.globalSet(global),
      ]);
    }
    this.#builder.export(name, 'func', this.#builder.func({ type, body: [...log.flat(), ...results] }));
  }

  /** Adds an export that fits, unless its type has no value that can be made up. */
  add({ name, type: xt }: Import): void {
    const builder = this.#builder;
    if (xt.kind === 'mem') builder.export(name, 'mem', builder.memory(xt.type));
    else if (xt.kind === 'global' || xt.kind === 'table') {
      const init = this.#plain(xt.kind === 'global' ? xt.type.type : xt.type.element);
      if (init)
        builder.export(
          name,
          xt.kind,
          xt.kind === 'global' ? builder.global(xt.type, init) : builder.table(xt.type, init),
        );
    } else if (isDefType(xt.type)) {
      const { params = [], results = [] } = expandFunc(xt.type) ?? {};
      if (xt.kind === 'tag') builder.export(name, 'tag', builder.tag(xt.type));
      else this.func(name, xt.type, params, this.#plain(...results) ?? [instr.unreachable()]);
    }
  }

  build(): Module {
    const module = this.#builder.build();
    made.add(module);
    return module;
  }
}

/** A module for each module name among these imports, whose types are closed. Of two imports with the same names, the first is served. */
export function stubsFor(imports: readonly Import[], logs: boolean): NamedModule[] {
  const wanted = new Map<string, Map<string, Import>>();
  for (const each of imports) {
    const named = wanted.get(each.module) ?? new Map<string, Import>();
    wanted.set(each.module, named.has(each.name) ? named : named.set(each.name, each));
  }
  return [...wanted].map(([name, named]) => {
    const stubs = new Stubs([...named.keys()], logs);
    for (const each of named.values()) stubs.add(each);
    return { name, module: stubs.build() };
  });
}

/** The program with a module in place of its host functions, so that their calls are compared too. */
export function withLoggedHosts(program: Program): Program {
  const { hosts, modules } = program;
  if (hosts.length === 0) return program;
  const stubs = new Stubs(
    hosts.map(({ name }) => name),
    true,
  );
  for (const { name, params, results, returns } of hosts)
    stubs.func(
      name,
      { params, results },
      params,
      returns.map((r) => (r.type === 'param' ? instr.localGet(r.index) : constantInstr(r))),
    );
  return { ...program, hosts: [], modules: [{ name: hostName, module: stubs.build() }, ...modules] };
}
