/**
 * The text format of types.
 *
 * @module
 */
import { checkLimit } from '../syntax/implementation-limits.js';
import type { BlockType } from '../syntax/instructions.js';
import { withMemField } from '../syntax/mem-fields.js';
import type { MemField } from '../syntax/mem-fields.js';
import { showResultType } from '../syntax/show.js';
import { refNull } from '../syntax/types.js';
import type {
  AddrType,
  CompType,
  FieldType,
  FuncType,
  GlobalType,
  HeapType,
  Limits,
  MemType,
  RefType,
  StorageType,
  SubType,
  TableType,
  TypeIdx,
  ValType,
} from '../syntax/types.js';
import { anonymous, binder } from './annotations.js';
import { signatureKey, Space } from './context.js';
import type { IdContext } from './context.js';
import { isIndex } from './cursor.js';
import type { Cursor } from './cursor.js';
import { absHeapTypes, refTypeKeywords } from './keywords.js';
import { readUnsigned } from './literals.js';

/** @grammar Theaptype_ */
export function heaptype(p: Cursor, I: IdContext): HeapType {
  return isIndex(p.token) ? I.type.index(p) : (p.acceptAny(absHeapTypes) ?? p.unexpected('a heap type'));
}

export const atRefType = (p: Cursor): boolean => p.head === 'ref' || refTypeKeywords.has(p.atom ?? '');

/**
 * @grammar Treftype_
 * @grammar Tnull
 */
export function reftype(p: Cursor, I: IdContext, expected = 'a reference type'): RefType {
  if (p.enter('ref')) return p.closing({ nullable: p.accept('null'), heap: heaptype(p, I) });
  const heap = refTypeKeywords.get(p.atom ?? '') ?? p.unexpected(expected);
  p.take();
  return refNull(heap);
}

const plainTypes = ['i32', 'i64', 'f32', 'f64', 'v128'] as const;

/**
 * @grammar Tvaltype_
 * @grammar Tnumtype
 * @grammar Tvectype
 */
export function valtype(p: Cursor, I: IdContext): ValType {
  return p.acceptAny(plainTypes) ?? reftype(p, I, 'a value type');
}

/**
 * @grammar Tstoragetype_
 * @grammar Tpacktype
 */
function storagetype(p: Cursor, I: IdContext): StorageType {
  return p.acceptAny(['i8', 'i16'] as const) ?? valtype(p, I);
}

type Production<T> = (p: Cursor, I: IdContext) => T;

function mutability<T>(p: Cursor, I: IdContext, type: Production<T>): { mutable: boolean; type: T } {
  return p.enter('mut')
    ? p.closing({ mutable: true, type: type(p, I) })
    : { mutable: false, type: type(p, I) };
}

/** @grammar Tfieldtype_ */
const fieldtype = (p: Cursor, I: IdContext): FieldType => mutability(p, I, storagetype);

/** @grammar Tglobaltype_ */
export const globaltype = (p: Cursor, I: IdContext): GlobalType => mutability(p, I, valtype);

/**
 * A run of `(keyword ...)`, each with one named member or any number without names. They are bound in
 * `space`; without one, no name is allowed.
 *
 * @grammar Tlist
 * @grammar Tparam_
 * @grammar Tresult_
 * @grammar Tfield_
 * @grammar Tlocal_
 */
export function members<T>(
  p: Cursor,
  I: IdContext,
  keyword: string,
  member: Production<T>,
  space?: Pick<Space, 'bind'>,
): T[] {
  const list: T[] = [];
  while (p.enter(keyword)) {
    const named = space === undefined ? anonymous : binder(p);
    const add = (): void => {
      list.push(member(p, I));
      space?.bind(p, named);
    };
    if (named !== anonymous) add();
    else while (!p.at('close')) add();
    p.close();
  }
  return list;
}

function signature(p: Cursor, I: IdContext, locals?: Pick<Space, 'bind'>): FuncType {
  const start = p.token;
  const params = members(p, I, 'param', valtype, locals);
  const results = members(p, I, 'result', valtype);
  if (p.head === 'param' || p.head === 'type')
    p.unexpected('(type ...), (param ...) and (result ...) in this order');
  checkLimit('parameters of a function type', params.length, start);
  checkLimit('results of a function type', results.length, start);
  return { kind: 'func', params, results };
}

/** In a type definition the names of parameters are only remarks, and may even repeat. */
const remarks = { bind: () => 0 };

/** @grammar Tcomptype_ */
function comptype(p: Cursor, I: IdContext, x: TypeIdx): CompType {
  const start = p.token;
  if (p.enter('func')) return p.closing(signature(p, I, remarks));
  if (p.enter('array')) return p.closing({ kind: 'array', element: fieldtype(p, I) });
  if (!p.enter('struct')) p.unexpected('(func ...), (struct ...) or (array ...)');
  const space = new Space('field');
  const fields = members(p, I, 'field', fieldtype, space);
  checkLimit('fields of a struct', fields.length, start);
  if (space.names.size > 0) I.fields.set(x, space);
  return p.closing({ kind: 'struct', fields });
}

/**
 * The definition of type `x`.
 *
 * @grammar Tsubtype_
 * @grammar Tfinal
 */
export function subtype(p: Cursor, I: IdContext, x: TypeIdx): SubType {
  if (!p.enter('sub')) return { final: true, supers: [], comp: comptype(p, I, x) };
  const final = p.accept('final');
  const supers: TypeIdx[] = [];
  while (isIndex(p.token)) supers.push(I.type.index(p));
  return p.closing({ final, supers, comp: comptype(p, I, x) });
}

/** @grammar Taddrtype */
export const addrtype = (p: Cursor): AddrType => p.acceptAny(['i32', 'i64'] as const) ?? 'i32';

/** @grammar Tlimits */
function limits(p: Cursor): Limits {
  const size = (): bigint =>
    p.literal(readUnsigned(64, p.atom ?? ''), 'a size of at most 64 bits', 'i64 constant out of range');
  const min = size();
  return p.at('atom') && isIndex(p.token) ? { min, max: size() } : { min };
}

/** @grammar Tmemtype_ */
export const memtype = (p: Cursor, addr = addrtype(p)): MemType => memFields(p, { addr, limits: limits(p) });

/** `mt` with those of the book's fields that come next. */
export const memFields = (p: Cursor, mt: MemType): MemType =>
  (p.added.memFields ?? []).reduce((type, field) => memField(p, type, field), mt);

function memField(p: Cursor, mt: MemType, field: MemField): MemType {
  if (field.kind === 'mark') return p.accept(field.name) ? withMemField(mt, field) : mt;
  if (!p.enter(field.name)) return mt;
  const { token } = p;
  const n = p.literal(readUnsigned(64, p.atom ?? ''), 'a page size', 'invalid custom page size');
  if (n === 0n || (n & (n - 1n)) !== 0n)
    p.fail(`invalid custom page size: expected a power of two, found ${n}`, token);
  return p.closing(withMemField(mt, field, Number(n)));
}

/** @grammar Ttabletype_ */
export function tabletype(p: Cursor, I: IdContext, addr = addrtype(p)): TableType {
  return { addr, limits: limits(p), element: reftype(p, I) };
}

const showSignature = ({ params, results }: FuncType): string =>
  `${showResultType(params)} -> ${showResultType(results)}`;

// #region typeuse
/**
 * A type index, a signature, or both. A signature alone stands for the first type that is just that, which
 * is added to the module if need be. The parameters are bound in `locals`; without it they have no names.
 *
 * @grammar Ttypeuse_
 * @grammar Ttagtype_
 */
export function typeuse(p: Cursor, I: IdContext, locals?: Space): TypeIdx {
  const start = p.token;
  if (!p.enter('type')) return I.typedefs.findOrAdd(signature(p, I, locals), start);
  const use = p.token;
  const x = p.closing(I.type.index(p));
  const inline = signature(p, I, locals);
  const defined = I.typedefs.funcType(x);
  const missing = x >= I.typedefs.subtypes.length;
  if (missing && !I.typesComplete) I.typesPending = true;
  else if (inline.params.length + inline.results.length === 0) {
    if (locals !== undefined) locals.count = defined?.params.length ?? 0;
  } else if (missing) p.fail(`unknown type ${x}: a signature follows, so the type must be defined`, use);
  else if (defined === undefined || signatureKey(defined) !== signatureKey(inline)) {
    const actual = defined === undefined ? 'no function type' : showSignature(defined);
    p.fail(
      `inline function type ${showSignature(inline)} does not match type ${p.show(use)}, which is ${actual}`,
      use,
    );
  }
  return x;
}
// #endregion typeuse

/** @grammar Tblocktype_ */
export function blocktype(p: Cursor, I: IdContext): BlockType {
  const { head, token } = p;
  if (head === 'type') return typeuse(p, I);
  if (head !== 'param' && head !== 'result') return null;
  const inline = signature(p, I);
  if (inline.params.length === 0 && inline.results.length <= 1) return inline.results[0] ?? null;
  return I.typedefs.findOrAdd(inline, token);
}
