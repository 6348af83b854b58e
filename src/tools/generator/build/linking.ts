/**
 * Imports: which of the earlier exports a module takes, at which types, and how both sides then use them.
 *
 * @module
 */
import type { Op } from '../../../syntax/instructions.js';
import { isRefType } from '../../../syntax/types.js';
import type { ExternKind, ExternType, Limits, RefType, TypeIdx, ValType } from '../../../syntax/types.js';
import type { Body } from './body.js';
import { someType, subFunc } from './definitions.js';
import type { Entity, MemEntity, TableEntity } from './entities.js';
import { call, direct, throughTable } from './instructions/calls.js';
import { clauseFor, handling } from './instructions/exceptions.js';
import { access, sizeOfMem } from './instructions/memories.js';
import { readTable, writeTable } from './instructions/tables.js';
import { readGlobal, writeGlobal } from './instructions/variables.js';
import type { ModuleBuilder } from './module.js';
import type { Mutation } from './mutations.js';
import { otherAddr } from './types.js';
import type { Types } from './types.js';
import { referTo, throwTag } from './values.js';

/** An export that later modules may import. A tag comes with a function that throws it. */
export interface Offer {
  readonly module: string;
  readonly name: string;
  readonly entity: Entity;
  readonly thrower?: Offer;
}

/** The kinds of export that each mutation in an import needs. */
export const importMutations: Partial<Record<Mutation, readonly ExternKind[]>> = {
  'function imported at another type': ['func'],
  'global imported at another type': ['global'],
  'global imported at the other mutability': ['global'],
  'table imported at another type': ['table'],
  'tag imported at another type': ['tag'],
  'import at the other address type': ['mem', 'table'],
  'import with tighter limits': ['mem', 'table'],
};

function importedLimits({ config, random }: Types, { min, max }: Limits): Limits {
  if (config.mutates('import with tighter limits')) {
    if (random.chance(0.4))
      return max === undefined || max === min ? { min: min + 1n } : { min: min + 1n, max };
    if (max === undefined) return { min, max: min + BigInt(random.below(3)) };
    return max === 0n ? { min: 1n } : { min: min < max ? min : max - 1n, max: max - 1n };
  }
  const lower = random.chance(0.5) ? min : BigInt(random.below(Number(min) + 1));
  if (max === undefined || random.chance(0.35)) return { min: lower };
  return { min: lower, max: max > 99n ? max : max + BigInt(random.below(2)) };
}

function importedSize<T extends (MemEntity | TableEntity)['type']>(types: Types, type: T): T {
  const limits = importedLimits(types, type.limits);
  if ((limits.max ?? 0n) > 65536n || !types.config.mutates('import at the other address type'))
    return { ...type, limits };
  return { ...type, limits, addr: otherAddr(type.addr) };
}

/** A type that is not equal to `t`: above it, below it or beside it. */
function unequal(types: Types, t: ValType): ValType {
  const { random } = types;
  const related = random.chance(0.6) ? types.wider(t) : types.narrower(t);
  const equal = types.matches(related, t) && types.matches(t, related);
  return equal || random.chance(0.15) ? types.notAbove(t) : related;
}

/** A function type that is close to `x` and not equal to it; with `above`, perhaps its declared supertype. */
function nearFuncType(types: Types, x: TypeIdx, above: boolean): TypeIdx {
  const { random, config } = types;
  const { parent, final } = types.defined[x]!;
  const ft = types.func(x);
  const form = random.below(8);
  if (above && parent !== undefined && form < 4) return parent;
  if (!final && form < 6 && random.chance(0.7)) return types.define(subFunc(types, ft), true, x);
  if (form === 7) return someType(types, 'func');
  const bySubtyping = config.has('gc') && random.chance(0.6);
  const params = ft.params.map((t) => (bySubtyping ? types.narrower(t) : unequal(types, t)));
  const results = ft.results.map((t) => (bySubtyping ? types.wider(t) : unequal(types, t)));
  return types.define({ kind: 'func', params, results }, !config.has('gc') || !final);
}

/** An export as its importer declares it: at a supertype, wherever the rules allow one. */
function asImported({ types, added }: ModuleBuilder, entity: Entity): Entity {
  const { config, random, defined } = types;
  const equalTo = (x: TypeIdx): TypeIdx =>
    random.indexWhere(defined, (t) => t.original === defined[x]!.original)!;
  switch (entity.kind) {
    case 'func': {
      if (config.mutates('function imported at another type'))
        return { ...entity, type: nearFuncType(types, entity.type, false) };
      const above = random.indexWhere(
        defined,
        (t, x) => t.kind === 'func' && types.heapMatches(entity.type, x),
      );
      return { ...entity, type: above! };
    }
    case 'tag': {
      const mutates = config.mutates('tag imported at another type');
      return { kind: 'tag', type: mutates ? nearFuncType(types, entity.type, true) : equalTo(entity.type) };
    }
    case 'global': {
      const { mutable, type } = entity.type;
      if (config.mutates('global imported at the other mutability'))
        return { kind: 'global', type: { mutable: !mutable, type } };
      if (config.mutates('global imported at another type', isRefType(type) ? 1 : 0.2))
        return {
          kind: 'global',
          type: { mutable, type: mutable ? unequal(types, type) : types.notAbove(type) },
        };
      return { kind: 'global', type: { mutable, type: mutable ? type : types.wider(type) } };
    }
    case 'mem': {
      const others = added.flatMap(({ otherMemType }) => otherMemType ?? []);
      if (others.length > 0 && config.mutates('import at the other address type', 0.6))
        return { ...entity, type: random.pick(others)(entity.type) };
      const usual = importedSize(types, entity.type);
      return {
        ...entity,
        type: added.reduce((mt, each) => each.importedMemType?.(mt, entity.type) ?? mt, usual),
      };
    }
    case 'table': {
      const near = config.mutates('table imported at another type')
        ? unequal(types, entity.type.element)
        : entity.type.element;
      const element: RefType = isRefType(near) ? near : types.refNotBelow(entity.type.element);
      return { ...entity, type: { ...importedSize(types, entity.type), element } };
    }
  }
}

function take(m: ModuleBuilder, offer: Offer, entity: Entity): number {
  // The kind and the type of an entity are those of an external type.
  m.imports.push({
    module: offer.module,
    name: offer.name,
    type: { kind: entity.kind, type: entity.type } as ExternType,
  });
  return m.space(entity.kind).push(entity) - 1;
}

/** Imports some of the offers, in any order and perhaps twice. */
export function importSome(m: ModuleBuilder, offers: readonly Offer[]): void {
  const { config, random } = m;
  const wanted = importMutations[config.mutation ?? 'tag with results'];
  const candidates = random.shuffled(offers.filter(({ entity }) => wanted?.includes(entity.kind) ?? true));
  const chosen = candidates.slice(0, wanted ? 2 : 1 + config.amount(1, 5));
  if (chosen.length > 0 && random.chance(0.1)) chosen.push(random.pick(chosen));
  for (const offer of chosen) {
    const { kind } = offer.entity;
    if (kind === 'mem' && m.mems.length > 0 && !config.has('multi-memory')) continue;
    if (kind === 'table' && m.tables.length > 0 && !config.has('reference-types')) continue;
    const entity = asImported(m, offer.entity);
    take(m, offer, entity);
    if (entity.kind === 'tag' && offer.thrower) entity.thrower = take(m, offer.thrower, offer.thrower.entity);
  }
}

/** Relies on all that the type of a shared entity promises: reads it and, if `writes`, writes it too. */
export function exercise(b: Body, kind: ExternKind, x: number, writes: boolean): void {
  const { m, config, random } = b;
  const entity = m.space(kind)[x]!;
  const row = (op: Op) => random.pick(config.instructionSet.rows.get(op)!);
  b.budget = 0;
  switch (entity.kind) {
    case 'global':
      b.consume(readGlobal(b, x));
      if (writes && entity.type.mutable) writeGlobal(b, x);
      return;
    case 'mem':
      if (writes) access(b, row('store'), x);
      return b.consume(random.chance(0.5) ? sizeOfMem(b, x) : access(b, row('load'), x));
    case 'table':
      if (entity.pinned.length > 0 && random.chance(0.6)) b.consume(call(b, throughTable(b, x, false)));
      b.consume(readTable(b, x, writes ? undefined : entity.size - 1));
      if (writes && config.has('reference-types')) writeTable(b, x, entity.size - 1);
      return;
    case 'func':
      if (entity.rank >= b.rank || !writes) return;
      if (entity.rank > 0 || !config.has('function-references') || random.chance(0.6))
        return b.consume(call(b, direct(b, x)));
      referTo(b, x);
      return b.use({ nullable: false, heap: entity.type });
    case 'tag': {
      const { thrower } = entity;
      if (!writes) return;
      if (thrower !== undefined)
        handling(b, [clauseFor(b, x, false)], () => b.emit({ op: 'call', func: thrower }));
      handling(b, [clauseFor(b, x)], () => throwTag(b, x));
    }
  }
}
