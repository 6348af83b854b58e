/**
 * What can be seen of a program's run from outside. It is plain data and mentions no store, so two runs
 * under different books or engines can be compared.
 *
 * @module
 */
import { isRef } from '../../execution/runtime.js';
import type { FieldVal, Ref, Val } from '../../execution/runtime.js';
import { showVal } from '../../execution/show.js';
import type { TrapCode } from '../../execution/traps.js';
import type { Num, Vec } from '../../syntax/values.js';
import type { Call } from './program.js';

/** A reference. `text` gives the first few fields of what it refers to; `host` is the number of a host's value. */
export interface SeenRef {
  readonly type: Ref['type'];
  readonly text: string;
  readonly host?: number;
}

export type Seen = Num | Vec | SeenRef;

/** How an instantiation or a call ends. */
export type Ending =
  | { readonly kind: 'instantiated' | 'out-of-fuel' | 'skipped' }
  | { readonly kind: 'invalid'; readonly rule: string; readonly message: string }
  | { readonly kind: 'unlinkable' | 'exhausted' | 'stuck'; readonly message: string }
  | { readonly kind: 'trapped'; readonly code: TrapCode; readonly message: string }
  | { readonly kind: 'returned' | 'threw'; readonly values: readonly Seen[] };

/** An export, as it is when all the calls have been made. */
export type ExportedState = { readonly module: string; readonly name: string } & (
  | { readonly of: 'global'; readonly value: Seen }
  | { readonly of: 'table'; readonly elements: readonly SeenRef[] }
  /** `words` are the 32-bit words that are not zero, each after its address. */
  | { readonly of: 'memory'; readonly pages: number; readonly words: readonly (readonly [number, number])[] }
);

export type Observation =
  | { readonly of: 'module'; readonly module: string; readonly ending: Ending }
  | (Call & { readonly of: 'call'; readonly ending: Ending })
  | ExportedState;

function describe(val: FieldVal, depth: number): string {
  if (!isRef(val)) return showVal(val);
  const fields = (vals: readonly FieldVal[]): string =>
    depth === 0
      ? '…'
      : [
          ...vals.slice(0, 8).map((each) => describe(each, depth - 1)),
          ...(vals.length > 8 ? ['…'] : []),
        ].join(' ');
  // prettier-ignore
  switch (val.type) {
    case 'ref.null': return 'null';
    case 'ref.i31': return `i31 ${val.value}`;
    case 'ref.struct': return `struct {${fields(val.addr.fields)}}`;
    case 'ref.array': return `array of ${val.addr.fields.length} [${fields(val.addr.fields)}]`;
    case 'ref.exn': return `exception (${fields(val.addr.fields)})`;
    case 'ref.func': return val.addr.module ? `function ${val.addr.index}` : 'host function';
    case 'ref.host': return `host ${String(val.value)}`;
    case 'ref.extern': return `extern ${describe(val.ref, depth)}`;
  }
}

export function seeRef(ref: Ref): SeenRef {
  const inner = ref.type === 'ref.extern' ? ref.ref : ref;
  const host = inner.type === 'ref.host' && typeof inner.value === 'number' ? { host: inner.value } : {};
  return { type: ref.type, text: describe(ref, 2), ...host };
}

export const see = (val: Val): Seen => (isRef(val) ? seeRef(val) : val);

const showSeen = (values: readonly Seen[]): string =>
  values.map((seen) => ('text' in seen ? `(${seen.text})` : showVal(seen))).join(' ') || 'nothing';

/** What was seen, without the wording of any error: two observations agree when these are equal. */
export function showObservation(observation: Observation): string {
  if (observation.of === 'global') return showSeen([observation.value]);
  if (observation.of === 'table') return showSeen(observation.elements);
  if (observation.of === 'memory') return `${observation.pages} pages; ${observation.words.join(' ')}`;
  const { ending } = observation;
  if ('values' in ending) return `${ending.kind} ${showSeen(ending.values)}`;
  return ending.kind === 'trapped' ? `trapped: ${ending.code}` : ending.kind;
}

/** The first place at which two runs of one program part, if they do. */
export function firstDifference(a: readonly Observation[], b: readonly Observation[]): number | undefined {
  const at = a.findIndex((each, i) => b[i] === undefined || showObservation(each) !== showObservation(b[i]));
  return at >= 0 ? at : b.length > a.length ? a.length : undefined;
}

/** Whether this is a module that does not validate or does not link. */
export const isRefusal = (observation: Observation): boolean =>
  observation.of === 'module' && ['invalid', 'unlinkable'].includes(observation.ending.kind);
