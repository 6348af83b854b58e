/**
 * The mutations that the generator can make while it builds a program. Each breaks one premise of validation or
 * linking, and the generator goes on as if it held. The rest of the program relies on the false premise, so a rule
 * book that accepts it is led to where that goes wrong.
 *
 * @module
 */
import type { Op } from '../../../syntax/instructions.js';
import type { Feature, NearMissKind } from '../options.js';

/** How often a mutation or an edit is chosen, and what it needs. */
export interface MutationSpec {
  readonly kind: NearMissKind;
  /** Its share among the near misses, roughly the number of premises that it can break. */
  readonly weight: number;
  readonly needs?: Feature;
  /** The instructions whose making passes the place where it is made; the program is built around one of them. */
  readonly ops?: readonly Op[] | 'any';
}

// prettier-ignore
export const mutations = {
  'subtype of a final type': { kind: 'type', weight: 1, needs: 'gc' },
  'subtype of another kind': { kind: 'type', weight: 1, needs: 'gc' },
  'subtype that lacks a field': { kind: 'type', weight: 1, needs: 'gc' },
  'subtype with a wider field': { kind: 'type', weight: 4, needs: 'gc' },
  'subtype with a narrower mutable field': { kind: 'type', weight: 2, needs: 'gc' },
  'subtype with a narrower parameter': { kind: 'type', weight: 1.5, needs: 'gc' },
  'subtype with a wider result': { kind: 'type', weight: 1.5, needs: 'gc' },
  'subtype of another arity': { kind: 'type', weight: 1, needs: 'gc' },
  'subtype that differs in mutability': { kind: 'mutability', weight: 2, needs: 'gc' },
  'twin that is not quite equal': { kind: 'type', weight: 3, needs: 'gc' },
  'value seen at a type that it lacks': { kind: 'type', weight: 20, ops: ['block'] },
  'tag with results': { kind: 'definition', weight: 1, ops: ['throw', 'try_table'] },
  'start function with parameters or results': { kind: 'definition', weight: 1 },
  'initialiser of another type': { kind: 'definition', weight: 3, ops: ['global.get', 'table.get', 'table.init'] },
  'initialiser that is not constant': { kind: 'definition', weight: 3, ops: ['global.get', 'table.get', 'table.init'] },
  'offset of another type': { kind: 'definition', weight: 2, ops: ['load', 'call_indirect'] },
  'active segment of another type': { kind: 'definition', weight: 1, ops: ['table.get'] },
  'undeclared function reference': { kind: 'definition', weight: 1.5, ops: ['ref.func'] },
  'function imported at another type': { kind: 'import', weight: 3, needs: 'linking' },
  'global imported at another type': { kind: 'import', weight: 4, needs: 'linking' },
  'table imported at another type': { kind: 'import', weight: 3, needs: 'linking' },
  'tag imported at another type': { kind: 'import', weight: 3, needs: 'exceptions' },
  'import at the other address type': { kind: 'import', weight: 2, needs: 'memory64' },
  'import with tighter limits': { kind: 'limit', weight: 4, needs: 'linking' },
  'global imported at the other mutability': { kind: 'mutability', weight: 2, needs: 'linking' },
  'write to what is immutable': {
    kind: 'mutability', weight: 5,
    ops: ['global.set', 'struct.set', 'array.set', 'array.fill', 'array.copy', 'array.init_data', 'array.init_elem'],
  },
  'operand of another type': { kind: 'operand', weight: 24, ops: 'any' },
  'elements of another type': {
    kind: 'operand', weight: 7,
    ops: [
      'table.copy', 'table.init', 'call_indirect', 'return_call_indirect',
      'array.copy', 'array.new_elem', 'array.init_elem', 'array.new_data', 'array.init_data',
    ],
  },
  'result taken at another type': { kind: 'result', weight: 26, ops: 'any' },
  'address taken at the other type': {
    kind: 'result', weight: 3, needs: 'memory64', ops: ['table.size', 'table.grow', 'memory.size', 'memory.grow'],
  },
  'label of another type': {
    kind: 'result', weight: 9,
    ops: ['loop', 'br', 'br_if', 'br_table', 'br_on_null', 'br_on_non_null', 'br_on_cast', 'br_on_cast_fail', 'try_table', 'throw'],
  },
  'return of another type': {
    kind: 'result', weight: 3, ops: ['return', 'return_call', 'return_call_ref', 'return_call_indirect'],
  },
  'cast to what is no subtype': { kind: 'immediate', weight: 1.5, ops: ['br_on_cast', 'br_on_cast_fail'] },
  'default of a type that has none': { kind: 'instruction', weight: 1.5, ops: ['struct.new_default', 'array.new_default'] },
  'read of an unset local': { kind: 'instruction', weight: 2, needs: 'function-references', ops: ['local.get'] },
  'select of references without a type': { kind: 'instruction', weight: 1, needs: 'reference-types', ops: ['select'] },
} as const satisfies Record<string, MutationSpec>;

export type Mutation = keyof typeof mutations;
