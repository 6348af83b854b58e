/**
 * The shapes of types: as a module has them, with type indices, and closed, with defined types.
 *
 * @module
 */
import { DefType } from '../../syntax/defined-types.js';
import { memFieldsOf, valueOfField, withMemField } from '../../syntax/mem-fields.js';
import type { MemField } from '../../syntax/mem-fields.js';
import { optionsCheck } from '../../syntax/options.js';
import type {
  AbsHeapType,
  CompType,
  ExternType,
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
  TypeUse,
  ValType,
} from '../../syntax/types.js';
import { boolean, byKind, expected, list, oneOf, optional, record, u32, u64, within } from './combinators.js';
import type { Shape } from './combinators.js';

export interface TypeShapes {
  readonly heap: Shape<HeapType>;
  readonly ref: Shape<RefType>;
  readonly val: Shape<ValType>;
  readonly func: Shape<Omit<FuncType, 'kind'>>;
  readonly sub: Shape<SubType>;
  readonly global: Shape<GlobalType>;
  readonly mem: Shape<MemType>;
  readonly table: Shape<TableType>;
  readonly extern: Shape<ExternType>;
}

// prettier-ignore
const writable: readonly AbsHeapType[] = [
  'any', 'eq', 'i31', 'struct', 'array', 'none', 'func', 'nofunc', 'exn', 'noexn', 'extern', 'noextern',
];

const checkLimits = optionsCheck<Limits>({ min: true, max: true });
const bounds = record<Limits>({ min: u64, max: optional(u64) });

/** The maximum may be left out, so a slip in its name would pass for no maximum. */
const limits: Shape<Limits> = (value) => bounds(checkLimits('a pair of limits', value));

const powerOfTwo: Shape<number> = (value) =>
  typeof value === 'number' && value >= 1 && value <= 2 ** 64 && 2 ** Math.round(Math.log2(value)) === value
    ? value
    : expected('a power of two', value);

function withAddedFields(copy: MemType, given: MemType): MemType {
  const valueOf = (field: MemField): number | true =>
    field.kind === 'mark' || within(field.name, powerOfTwo, valueOfField(given, field));
  return Object.freeze(
    memFieldsOf(given).reduce((mt, field) => withMemField(mt, field, valueOf(field)), copy),
  );
}

function typeShapes(use: Shape<TypeUse>, heaps: readonly AbsHeapType[]): TypeShapes {
  const abstract = oneOf('a heap type', ...heaps);
  const plain = oneOf('a value type', 'i32', 'i64', 'f32', 'f64', 'v128');
  const heap: Shape<HeapType> = (value) => (typeof value === 'string' ? abstract(value) : use(value));
  const ref = record<RefType>({ nullable: boolean, heap });
  const val: Shape<ValType> = (value) => (typeof value === 'object' ? ref(value) : plain(value));
  const storage: Shape<StorageType> = (value) => (value === 'i8' || value === 'i16' ? value : val(value));
  const field = record<FieldType>({ mutable: boolean, type: storage });
  const signature = { params: list(val), results: list(val) };
  const comp = byKind<CompType>({
    struct: { fields: list(field) },
    array: { element: field },
    func: signature,
  });
  const addr = oneOf('i32 or i64', 'i32', 'i64');
  const global = record<GlobalType>({ mutable: boolean, type: val });
  const plainMem = record<MemType>({ addr, limits });
  const mem: Shape<MemType> = (value) => withAddedFields(plainMem(value), value as MemType);
  const table = record<TableType>({ addr, limits, element: ref });
  return {
    heap,
    ref,
    val,
    func: record(signature),
    sub: record<SubType>({ final: boolean, supers: list(use), comp }),
    global,
    mem,
    table,
    extern: byKind<ExternType>({
      tag: { type: use },
      global: { type: global },
      mem: { type: mem },
      table: { type: table },
      func: { type: use },
    }),
  };
}

const defined: Shape<DefType> = (value) =>
  value instanceof DefType
    ? value
    : expected('a defined type (an index means nothing outside its module)', value);

export const inModule: TypeShapes = typeShapes(u32, writable);

/** `bot` is among these because `refType` gives it for null. */
export const closed: TypeShapes = typeShapes(defined, [...writable, 'bot']);
