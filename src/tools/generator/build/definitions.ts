/**
 * Type definitions: recursive groups, chains of subtypes, and twins, which are groups that are defined
 * twice and so are equal.
 *
 * @module
 */
import { substCompType } from '../../../syntax/substitution.js';
import { isPackType, isRefType } from '../../../syntax/types.js';
import type { CompType, FieldType, FuncType, StorageType, TypeIdx, ValType } from '../../../syntax/types.js';
import type { Types } from './types.js';

type Kind = CompType['kind'];

const kinds: readonly Kind[] = ['struct', 'struct', 'array', 'func'];

export function someField(types: Types, before?: TypeIdx): FieldType {
  const { random } = types;
  const type = random.chance(0.2) ? random.pick(['i8', 'i16'] as const) : types.someValue(before);
  return { mutable: random.chance(0.55), type };
}

function someComp(types: Types, kind: Kind, x: TypeIdx): CompType {
  const { random } = types;
  if (kind === 'struct') return { kind, fields: random.list(0, 3, () => someField(types, x)) };
  if (kind === 'array') return { kind, element: someField(types, x) };
  return { kind, params: random.list(0, 3, () => types.someValue()), results: types.someResults() };
}

/** A type that is close to `zt` but does not match it. */
export function storageNotBelow(types: Types, zt: StorageType, before?: TypeIdx): StorageType {
  if (isPackType(zt)) return types.random.chance(0.3) ? 'i32' : zt === 'i8' ? 'i16' : 'i8';
  return zt === 'i32' && types.random.chance(0.3) ? 'i8' : types.notBelow(zt, before);
}

function subField(types: Types, ft: FieldType, x: TypeIdx): FieldType {
  const { config } = types;
  const { mutable, type } = ft;
  if (config.mutates('subtype that differs in mutability', 0.7)) return { mutable: !mutable, type };
  if (config.mutates('subtype with a wider field', 0.6)) {
    const wider = types.wider(type);
    return { mutable, type: types.matches(wider, type) ? storageNotBelow(types, type, x) : wider };
  }
  const narrower = types.narrower(type, x);
  if (!mutable || (!types.matches(type, narrower) && config.mutates('subtype with a narrower mutable field')))
    return { mutable, type: narrower };
  return ft;
}

/** A function type that takes at least what `ft` takes, and returns no more than it does. */
export function subFunc(types: Types, ft: FuncType): FuncType {
  const { config, random } = types;
  const params = ft.params.map((t) =>
    config.mutates('subtype with a narrower parameter', 0.7) ? types.notAbove(t) : types.wider(t),
  );
  const results = ft.results.map((t) =>
    config.mutates('subtype with a wider result', 0.7) ? types.notBelow(t) : types.narrower(t),
  );
  if (config.mutates('subtype of another arity')) {
    const list: ValType[] = random.chance(0.5) ? params : results;
    if (list.length > 0 && random.chance(0.5)) list.pop();
    else list.push(types.someValue());
  }
  return { kind: 'func', params, results };
}

function subComp(types: Types, comp: CompType, x: TypeIdx): CompType {
  if (comp.kind === 'func') return subFunc(types, comp);
  if (comp.kind === 'array') return { kind: 'array', element: subField(types, comp.element, x) };
  const fields = comp.fields.map((ft) => subField(types, ft, x));
  if (fields.length > 0 && types.config.mutates('subtype that lacks a field')) fields.pop();
  else fields.push(...types.random.list(0, 2, () => someField(types, x)));
  return { kind: 'struct', fields };
}

/** Declares one member of a group: whether it is final, and which type it extends. */
function declareMember(types: Types): void {
  const { config, random, defined } = types;
  const x = defined.length;
  const pending = config.mutation;
  let parent = random.chance(0.6) ? random.indexWhere(defined, ({ final }) => !final) : undefined;
  const sealed = random.indexWhere(defined, ({ final }) => final);
  if (sealed !== undefined && config.mutates('subtype of a final type')) parent = sealed;
  let kind = parent === undefined ? random.pick(kinds) : defined[parent]!.kind;
  if (parent !== undefined && config.mutates('subtype of another kind'))
    kind = random.where(kinds, (other) => other !== kind)!;
  if (config.mutation !== pending) types.claimedMatch = [x, parent!];
  types.declare({
    kind,
    parent,
    original: x,
    final: random.chance(0.2),
    comp: { kind: 'struct', fields: [] },
  });
}

function defineGroup(types: Types, members: number): void {
  const { config, defined } = types;
  const first = defined.length;
  for (let i = 0; i < members; i++) declareMember(types);
  for (let x = first; x < defined.length; x++) {
    const type = defined[x]!;
    const pending = config.mutation;
    const inherited = type.parent === undefined ? undefined : defined[type.parent]!.comp;
    type.comp = inherited?.kind === type.kind ? subComp(types, inherited, x) : someComp(types, type.kind, x);
    if (config.mutation !== pending) types.claimedMatch = [x, type.parent!];
  }
  types.closeGroup(first);
}

/** A structure that differs from `comp` in one small way. */
function altered(types: Types, comp: CompType, x: TypeIdx): CompType {
  const field = ({ mutable, type }: FieldType): FieldType =>
    types.random.chance(0.3)
      ? { mutable: !mutable, type }
      : { mutable, type: storageNotBelow(types, type, x) };
  if (comp.kind === 'array') return { kind: 'array', element: field(comp.element) };
  if (comp.kind === 'func') return { ...comp, results: [types.notBelow(comp.results[0] ?? 'i32')] };
  return { kind: 'struct', fields: [field(comp.fields[0] ?? someField(types, x)), ...comp.fields.slice(1)] };
}

/** Defines the last group again. */
function defineTwin(types: Types): void {
  const { config, random, defined } = types;
  const first = defined.length;
  const size = types.groups.at(-1)!.length;
  const shift = (x: TypeIdx): TypeIdx => (x >= first - size ? x + size : x);
  for (const type of defined.slice(first - size)) {
    const comp = substCompType(type.comp, (tu) => (typeof tu === 'number' ? shift(tu) : tu));
    types.declare({ ...type, comp, parent: type.parent === undefined ? undefined : shift(type.parent) });
  }
  if (size > 0 && config.mutates('twin that is not quite equal')) {
    const x = first + random.below(size);
    const twin = defined[x]!;
    const form = random.below(5);
    types.claimedMatch = [x, x - size];
    if (form === 0) defined[x] = { ...twin, final: !twin.final };
    else if (form === 1) declareMember(types);
    else if (form === 2 && size > 1) types.claimedMatch = [x, first + ((x - first + 1) % size)];
    else twin.comp = altered(types, twin.comp, x);
    for (const extra of defined.slice(first + size)) extra.comp = someComp(types, extra.kind, first);
  }
  types.closeGroup(first);
}

/** The types with which a program begins. More are added as its code needs them. */
export function defineTypes(types: Types): void {
  const { config, random } = types;
  if (!config.has('gc')) {
    for (let n = config.amount(1, 3); n > 0; n--) types.define(someComp(types, 'func', Infinity));
    return;
  }
  const aboutTypes = (): boolean => /^(subtype|twin)/.test(config.mutation ?? '');
  for (let n = 1 + config.amount(1, 3); n > 0 || (aboutTypes() && types.groups.length < 12); n--) {
    defineGroup(types, random.chance(0.5) ? 1 : random.between(config.javascript ? 1 : 0, 3));
    if (random.chance(config.mutation === 'twin that is not quite equal' ? 1 : 0.15)) defineTwin(types);
  }
}

/** A type with this structure. Where there is subtyping, it may have a supertype and be open to subtypes. */
export function defineLike(types: Types, comp: CompType): TypeIdx {
  const { config, random } = types;
  if (!config.has('gc') || random.chance(0.3)) return types.plainly(comp);
  if (comp.kind !== 'func' || random.chance(0.3)) return types.define(comp, false);
  const above: FuncType = {
    kind: 'func',
    params: comp.params.map((t) => (isRefType(t) ? types.narrower(t) : t)),
    results: comp.results.map((t) => types.wider(t)),
  };
  return types.define(comp, random.chance(0.2), types.define(above, false));
}

/** A defined type of this kind that passes; `make` gives the structure of a new one if none does. */
export function typeWhere(
  types: Types,
  kind: Kind,
  passes: (x: TypeIdx) => boolean,
  make: () => CompType,
): TypeIdx {
  const found = types.random.indexWhere(types.defined, (type, x) => type.kind === kind && passes(x));
  return found !== undefined && types.random.chance(0.85) ? found : defineLike(types, make());
}

export const someType = (types: Types, kind: Kind): TypeIdx =>
  typeWhere(types, kind, () => true, () => someComp(types, kind, Infinity)); // prettier-ignore
