/**
 * Writes the values of one reply. Objects go into a flat table in the order in which a breadth-first walk meets
 * them, so sharing and cycles show, nothing nests, and two heaps of the same shape are spelled alike.
 *
 * @module
 */
import type { StaticState } from '../../execution/machine/code.js';
import { isRef } from '../../execution/runtime.js';
import type {
  ArrayInst,
  ExnInst,
  FieldVal,
  GlobalInst,
  ModuleInst,
  Ref,
  StructInst,
} from '../../execution/runtime.js';
import { expand } from '../../syntax/defined-types.js';
import { mnemonicOf } from '../../syntax/instruction-table.js';
import { size } from '../../syntax/types.js';
import type { StorageType } from '../../syntax/types.js';
import { hierarchyOf } from '../script/patterns.js';
import { allowedPattern } from './choices/patterns.js';
import type { Taint } from './choices/taint.js';
import type { Cause, HeapObject, Value } from './protocol.js';
import type { Addressed } from './references.js';
import { spellNumeric } from './spelling.js';

type HeapInst = StructInst | ArrayInst | ExnInst;

/** What the values of one reply are described against. */
export interface ReplyContext {
  /** The instance that was asked. Tags are named by their index in it. */
  readonly module: ModuleInst | undefined;
  nameOf(module: ModuleInst): string | undefined;
  fieldTaint(inst: HeapInst | GlobalInst, index: number): Taint | undefined;
  /** The handle of a function or an object, if the request wants them. */
  readonly keep: ((ref: Addressed) => number) | undefined;
  /** How many more fields may be written. */
  room: number;
  /** Cleared when something inconclusive is written. */
  conclusive: boolean;
}

const placeOf = ({ origin, func, place }: StaticState): Cause['leak'] => ({
  ...(origin && { instruction: mnemonicOf(origin) }),
  ...(func && { function: func.index }),
  ...(func && place?.position !== undefined && { position: place.position }),
});

export const causeOf = ({ choice, origin, leak }: Taint): Cause => ({
  choice,
  ...(origin && placeOf(origin)),
  ...(leak && { leak: placeOf(leak) }),
});

function fieldType(inst: HeapInst, index: number): StorageType | undefined {
  const comp = expand(inst.kind === 'exn' ? inst.tag.type : inst.type);
  if (comp.kind === 'func') return comp.params[index];
  return (comp.kind === 'array' ? comp.element : comp.fields[index])?.type;
}

export class Describer {
  readonly #context: ReplyContext;
  readonly #numbers = new Map<HeapInst, number>();

  constructor(context: ReplyContext) {
    this.#context = context;
  }

  /** What an engine may hold where vdash holds `val`, in a place of this type. */
  value(val: FieldVal, type: StorageType | undefined, taint?: Taint): Value {
    if (taint === undefined) return this.#own(val, type);
    const pattern = isRef(val) || isPacked(val) ? undefined : allowedPattern({ val, taint });
    if (pattern !== undefined) return spellNumeric(pattern);
    this.#context.conclusive = false;
    return { ...this.#own(val, type), inconclusive: causeOf(taint) };
  }

  /** The objects that the values so far lead to. */
  heap(): { heap?: HeapObject[] } {
    const heap: HeapObject[] = [];
    // The loop also meets the objects that are numbered while it runs.
    for (const inst of this.#numbers.keys()) heap.push(this.#object(inst));
    return heap.length > 0 ? { heap } : {};
  }

  #own(val: FieldVal, type: StorageType | undefined): Value {
    if (isRef(val)) return this.#reference(val, type);
    if (!isPacked(val)) return spellNumeric(val);
    return { type: val.type, value: String(BigInt.asIntN(size(val.type), BigInt(val.value))) };
  }

  #reference(ref: Ref, type: StorageType | undefined): Value {
    switch (ref.type) {
      case 'ref.null':
        return { type: `${hierarchyOf(type)}ref`, value: 'null' };
      case 'ref.exn':
        return { type: 'exnref', object: this.#number(ref.addr), ...this.#handle(ref) };
      case 'ref.func': {
        const func = ref.addr;
        if (func.module === undefined) return { type: 'funcref', ...this.#handle(ref) };
        const instance = this.#context.nameOf(func.module);
        return {
          type: 'funcref',
          value: { index: func.index },
          ...(instance !== undefined && { instance }),
          ...this.#handle(ref),
        };
      }
      case 'ref.extern':
        if (ref.ref.type === 'ref.host') return { type: 'externref', value: String(ref.ref.value) };
        return { type: 'externref', inner: this.#internal(ref.ref) };
      default:
        return this.#internal(ref);
    }
  }

  #internal(ref: Ref): Extract<Value, { type: 'externref' }>['inner'] & Value {
    if (ref.type === 'ref.i31') return { type: 'i31ref', value: String((ref.value << 1) >> 1) };
    if (ref.type === 'ref.struct')
      return { type: 'structref', object: this.#number(ref.addr), ...this.#handle(ref) };
    if (ref.type === 'ref.array')
      return { type: 'arrayref', object: this.#number(ref.addr), ...this.#handle(ref) };
    return { type: 'anyref', value: ref.type === 'ref.host' ? String(ref.value) : 'null' };
  }

  #handle(ref: Addressed): { handle: number } | undefined {
    const { keep } = this.#context;
    return keep && { handle: keep(ref) };
  }

  #number(inst: HeapInst): number {
    const number = this.#numbers.get(inst) ?? this.#numbers.size;
    this.#numbers.set(inst, number);
    return number;
  }

  #object(inst: HeapInst): HeapObject {
    const context = this.#context;
    const { length } = inst.fields;
    const tag = inst.kind === 'exn' ? (context.module?.tags.indexOf(inst.tag) ?? -1) : -1;
    const head: HeapObject =
      inst.kind === 'exn'
        ? { kind: 'exception', ...(tag >= 0 && { tag }), length }
        : { kind: inst.kind, type: inst.type.typeIdx, length };
    if (length > context.room) return head;
    context.room -= length;
    const fields = inst.fields.map((val, i) =>
      this.value(val, fieldType(inst, i), context.fieldTaint(inst, i)),
    );
    return { ...head, fields };
  }
}

const isPacked = (val: FieldVal): val is Extract<FieldVal, { type: 'i8' | 'i16' }> =>
  val.type === 'i8' || val.type === 'i16';
