/**
 * A whole program: its types, its host, each module in turn, and the calls.
 *
 * @module
 */
import { emptyModule } from '../../../syntax/modules.js';
import type { Elem, Module } from '../../../syntax/modules.js';
import { ref } from '../../../syntax/types.js';
import type { ExternKind, ResultType } from '../../../syntax/types.js';
import { hostName } from '../program.js';
import type { Call, NamedModule, Program } from '../program.js';
import type { Body } from './body.js';
import { someArgument, someHost, somePassable, visible } from './boundary.js';
import type { ProgramConfig } from './config.js';
import { defineTypes, someType } from './definitions.js';
import { Rank } from './entities.js';
import type { Entity } from './entities.js';
import { alias } from './instructions/blocks.js';
import { underLabels } from './instructions/maker.js';
import { addedMakers, make } from './instructions/makers.js';
import { writeTable } from './instructions/tables.js';
import { writeGlobal } from './instructions/variables.js';
import { exercise, importSome, importMutations } from './linking.js';
import type { Offer } from './linking.js';
import { ModuleBuilder } from './module.js';
import { Types } from './types.js';
import { throwTag } from './values.js';

const externKinds: readonly ExternKind[] = ['func', 'global', 'table', 'mem', 'tag'];

/** Defines something of this kind for later modules to import. */
function stock(m: ModuleBuilder, kind: ExternKind): void {
  if (kind === 'func')
    m.promiseFunc(someType(m.types, 'func'), m.random.chance(0.6) ? Rank.leaf : Rank.inner);
  else if (kind === 'global') m.someGlobal();
  else if (kind === 'table') m.someTable();
  else if (kind === 'mem') m.someMem();
  else if (m.config.has('exceptions')) m.someTag();
}

/** The start function of a module that others import from. It sets up state, and cannot trap. */
function prepare(b: Body): void {
  b.rank = Rank.leaf;
  b.budget = 0;
  writeGlobal(b, b.m.someGlobal(true));
  if (!b.config.has('reference-types') || b.m.tables.length === 0) return;
  const table = b.random.below(b.m.tables.length);
  writeTable(b, table, b.m.tables[table]!.size - 1);
}

function exportable(m: ModuleBuilder, entity: Entity): boolean {
  if (entity.kind === 'func') return entity.rank !== Rank.outer;
  if (entity.kind === 'table') return visible(m.types, entity.type.element);
  // An importer tries a tag with `try_table`.
  if (entity.kind === 'tag') return m.config.has('exceptions');
  if (entity.kind !== 'global') return true;
  return visible(m.types, entity.type.type) && (!entity.type.mutable || m.config.has('mutable-globals'));
}

class ProgramBuilder {
  readonly config: ProgramConfig;
  readonly types: Types;
  readonly modules: NamedModule[] = [];
  readonly offers: Offer[] = [];
  readonly calls: Call[] = [];
  /** The calls with which exporters look at what they shared, after its importers have run. */
  readonly lastCalls: Call[] = [];

  constructor(config: ProgramConfig) {
    this.config = config;
    this.types = new Types(config);
  }

  /** Exports a new function, and answers with a call of it. */
  #entry(
    m: ModuleBuilder,
    name: string,
    params: ResultType,
    results: ResultType,
    write: (b: Body) => void,
  ): () => Call {
    const index = m.addFunc(this.types.signature(params, results), Rank.outer, write);
    m.exports.push({ name, kind: 'func', index });
    const module = `m${this.modules.length}`;
    return () => ({ module, name, args: params.map((t) => someArgument(this.types, t)) });
  }

  /** What the last module does before all else: the thing that a near miss is about. */
  #opening(b: Body): void {
    const { config, types } = this;
    if (types.claimedMatch) alias(b, ...types.claimedMatch);
    if (config.chancesToSkip === Infinity)
      config.chancesToSkip =
        config.mutation === 'operand of another type' ? config.random.pick([0, 0, 0, 1, 1, 2, 2, 3, 4]) : 0;
    if (config.focus) b.statement(config.focus);
  }

  #mainFunctions(m: ModuleBuilder, share: number): void {
    const { config, types } = this;
    const { last } = m;
    const { random } = config;
    const imported = externKinds.flatMap((kind) =>
      m.imports.filter(({ type }) => type.kind === kind).map((_, x) => [kind, x] as const),
    );
    const count = last || config.size >= 0.5 ? 1 + config.amount(0, share > 0.5 ? 2 : 1) : 0;
    for (let i = 0; i < count; i++) {
      const params = random.list(0, config.size < 0.5 ? 0 : 3, () => somePassable(types));
      const results = config.size < 0.5 ? [] : types.someResults().filter((t) => visible(types, t));
      const call = this.#entry(m, `run${i}`, params, results, (b) => {
        if (i === 0 && last) this.#opening(b);
        for (const [k, [kind, x]] of imported.entries()) if (k % count === i) exercise(b, kind, x, true);
        for (let n = config.amount(2, 3 + Math.round(4 * share)); n > 0; n--) b.statement();
        if (random.chance(0.22 * Math.min(config.size, 1))) {
          underLabels(b, () => {
            b.trapNext = true;
            b.statement(config.instructionSet.trapping.draw(random));
          });
        }
        b.budget = 2;
        b.values(results);
      });
      this.calls.push(call());
      if (random.chance(0.3)) this.calls.push(call());
    }
  }

  #startFunction(m: ModuleBuilder): void {
    const { config, types } = this;
    if (config.mutates('start function with parameters or results')) {
      const ts = [types.somePlain()];
      const type = config.random.chance(0.5) ? types.signature(ts, []) : types.signature([], ts);
      m.start = m.addFunc(type, Rank.outer, (b) => b.wholeFunction(0));
    } else if (config.random.chance(0.25 * Math.min(config.size, 1))) {
      m.start ??= m.addFunc(types.signature([], []), Rank.outer, (b) => {
        if (!m.last) return prepare(b);
        b.trapNext = config.random.chance(0.05);
        b.wholeFunction(1 + config.amount(0, 1));
      });
    }
  }

  /** Exports most of what the module has, its imports included, and offers it to later modules. */
  #exportSome(m: ModuleBuilder): void {
    const { config, types } = this;
    const { last } = m;
    const module = `m${this.modules.length}`;
    const offer = (kind: ExternKind, index: number): Offer => {
      const name = `${kind}${index}`;
      if (!m.exports.some((other) => other.name === name)) m.exports.push({ name, kind, index });
      return { module, name, entity: m.space(kind)[index]! };
    };
    const shared: [ExternKind, number][] = [];
    for (const kind of externKinds) {
      for (const [x, entity] of [...m.space(kind).entries()]) {
        if (!exportable(m, entity) || (entity.kind === 'global' && entity.reserved)) continue;
        if (!config.random.chance(kind === 'func' || kind === 'tag' ? (last ? 0.2 : 0.7) : 0.9)) continue;
        if (entity.kind === 'tag' && !last) {
          entity.thrower ??= m.addFunc(types.signature([], []), Rank.outer, (b) => throwTag(b, x));
          this.offers.push({ ...offer(kind, x), thrower: offer('func', entity.thrower) });
        } else this.offers.push(offer(kind, x));
        if (kind !== 'func' && kind !== 'tag') shared.push([kind, x]);
      }
    }
    if (last || shared.length === 0) return;
    const looks = config.random.shuffled(shared).slice(0, 3);
    const look = (b: Body): void => looks.forEach(([kind, x]) => exercise(b, kind, x, false));
    this.lastCalls.push(this.#entry(m, 'look', [], [], look)());
  }

  #exportSums(m: ModuleBuilder): void {
    for (const [name, index] of m.registers) {
      if (name === 'fuel') continue;
      const read = (b: Body): void => b.emit({ op: 'global.get', global: index });
      if (this.config.has('mutable-globals')) m.exports.push({ name, kind: 'global', index });
      else this.lastCalls.push(this.#entry(m, name, [], [m.globals[index]!.type.type], read)());
    }
  }

  addModule(last: boolean, share: number): void {
    const { config } = this;
    const { random } = config;
    const m = new ModuleBuilder(this.types, last, make, addedMakers(config));
    const needed = importMutations[config.mutation ?? 'tag with results'];
    importSome(m, this.offers);
    for (const x of m.mems.keys()) if (random.chance(0.3)) m.fillMem(x);
    for (const x of m.tables.keys()) if (random.chance(0.3)) m.fillTable(x);
    for (let n = last ? 0 : 1 + config.amount(1, 3); n > 0; n--) stock(m, random.pick(needed ?? externKinds));
    this.#mainFunctions(m, share);
    this.#startFunction(m);
    this.#exportSome(m);
    m.writePromised();
    this.#exportSums(m);
    this.modules.push({ name: `m${this.modules.length}`, module: finish(m) });
  }
}

export function finish(m: ModuleBuilder): Module {
  const defined = <T>(space: readonly T[], kind: ExternKind): T[] =>
    space.slice(m.imports.filter(({ type }) => type.kind === kind).length);
  const exported = (func: number): boolean =>
    m.exports.some(({ kind, index }) => kind === 'func' && index === func);
  const undeclared = [...m.referenced].filter((func) => !exported(func));
  const inits = undeclared.map((func) => [{ op: 'ref.func', func } as const]);
  const declaration: Elem[] =
    inits.length > 0 ? [{ type: ref('func'), inits, mode: { kind: 'declare' } }] : [];
  return {
    ...blank,
    types: [...m.types.groups],
    imports: m.added.reduce<Module['imports']>((all, { imports }) => imports?.(m, all) ?? all, m.imports),
    tags: defined(m.tags, 'tag').map(({ type }) => ({ type })),
    globals: m.globalDefinitions,
    mems: defined(m.mems, 'mem').map(({ type }) => ({ type })),
    tables: m.tableDefinitions,
    funcs: defined([...m.funcs.keys()], 'func').map((x) => m.code.get(x)!),
    datas: m.datas,
    elems: [...m.elems, ...declaration],
    ...(m.start === undefined ? {} : { start: m.start }),
    exports: m.exports,
  };
}

const blank = emptyModule();

export function buildProgram(config: ProgramConfig): Program {
  const { random } = config;
  const builder = new ProgramBuilder(config);
  const { types } = builder;
  defineTypes(types);
  const hostCount = config.has('host-functions') && random.chance(0.5) ? config.amount(1, 2) : 0;
  const hosts = random.list(hostCount, hostCount, (i) => someHost(types, `h${i}`));
  for (const { name, params, results } of hosts) {
    const entity = { kind: 'func', type: types.signature(params, results), rank: Rank.leaf } as const;
    builder.offers.push({ module: hostName, name, entity });
  }
  const aboutImports = config.mutation !== undefined && config.mutation in importMutations;
  const usual = config.size < 0.5 && (config.mutation ?? config.focus) ? 1 : random.pick([1, 2, 2, 2, 3]);
  const count = !config.has('linking') ? 1 : aboutImports ? 2 : usual;
  for (let i = 1; i <= count; i++) builder.addModule(i === count, 1 / count);
  const calls = config.focus ? builder.calls : random.shuffled(builder.calls);
  return { hosts, modules: builder.modules, calls: [...calls, ...builder.lastCalls] };
}
