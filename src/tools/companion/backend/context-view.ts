/**
 * A context, as the page shows it. The components that are empty are left out.
 *
 * @module
 */
import type { DefType } from '../../../syntax/defined-types.js';
import type { NameMap, Names } from '../../../syntax/modules.js';
import {
  showDefType,
  showGlobalType,
  showHeapType,
  showId,
  showMemType,
  showResultType,
  showSubType,
  showTableType,
  showValType,
} from '../../../syntax/show.js';
import type { Component } from '../protocol.js';
import { likeness, lookOf } from '../type-differences.js';
import type { ContextCopy } from './hearing.js';

const MOST_ENTRIES = 500;

/** The fields of an instruction that are indices into each component. */
const indexFields: Readonly<Record<string, readonly string[]>> = {
  locals: ['local'], labels: ['label', 'labels'], types: ['typeIdx', 'sourceTypeIdx', 'blockType'], funcs: ['func'], globals: ['global'],
  mems: ['mem', 'sourceMem'], tables: ['table', 'sourceTable'], tags: ['tag'], datas: ['data'], elems: ['elem'],
}; // prettier-ignore

function groupNote({ group: { members }, index }: DefType, names: NameMap): string[] {
  const ends = [members[0]!, members.at(-1)!].map((dt) => showHeapType(dt, names));
  return members.length === 1
    ? []
    : [`position ${index} in the group of ${ends.join(members.length === 2 ? ' and ' : ' to ')}`];
}

/** `instr` is the instruction that the goal is about, if it is about one. `func` is the index of its function. */
export function viewContext(
  copy: ContextCopy,
  names: Names,
  func: number | undefined,
  instr: unknown,
): Component[] {
  const { C } = copy;
  function component<T>(
    name: string,
    items: readonly T[],
    ids: NameMap | undefined,
    show: (item: T) => string,
    note?: (item: T) => string,
  ): Component {
    const used = new Set<unknown>(
      (indexFields[name] ?? []).flatMap((field) => Reflect.get(Object(instr), field)),
    );
    const shown = [...items.keys()].filter((x) => x < MOST_ENTRIES || used.has(x));
    const entries = shown.map((x) => {
      const id = ids?.get(x);
      return {
        index: id === undefined ? `${x}` : `${x} ${showId(id)}`,
        text: show(items[x]!),
        note: note?.(items[x]!),
        isUsed: used.has(x),
      };
    });
    return { name, count: items.length, entries };
  }
  const plain = (name: string, texts: readonly string[]): Component => ({
    name,
    count: texts.length,
    entries: texts.slice(0, MOST_ENTRIES).map((text) => ({ index: '', text, isUsed: false })),
  });

  const firstAlike = new Map<string, DefType>();
  function typeNote(dt: DefType): string {
    const twin = firstAlike.get(lookOf(dt));
    if (twin === undefined) firstAlike.set(lookOf(dt), dt);
    return [...groupNote(dt, names.types), ...(twin ? [likeness(dt, twin, names.types)] : [])].join('; ');
  }

  const t = names.types;
  const refs = [...C.funcs.keys()].filter((x) => C.refs.has(x));
  return [
    component(
      'locals',
      copy.locals,
      names.locals.get(func ?? -1),
      ({ set, type }) => `${set ? 'set' : 'unset'} ${showValType(type, t)}`,
    ),
    component(
      'labels',
      copy.labels.toReversed(),
      undefined,
      (ts) => `${ts.flag ? `${ts.flag} ` : ''}${showResultType(ts, t)}`,
    ),
    plain('return', C.return ? [showResultType(C.return, t)] : []),
    component('types', copy.types.slice(0, copy.typeCount), t, (dt) => showSubType(dt.unrolled, t), typeNote),
    component('recs', C.recs, undefined, (st) => showSubType(st, t)),
    component('funcs', C.funcs, names.funcs, (dt) => showDefType(dt, t)),
    component('globals', C.globals.slice(0, copy.globalCount), names.globals, (gt) => showGlobalType(gt, t)),
    component('mems', C.mems, names.mems, showMemType),
    component('tables', C.tables, names.tables, (tt) => showTableType(tt, t)),
    component('tags', C.tags, names.tags, (jt) => showHeapType(jt, t)),
    component('datas', C.datas, names.datas, String),
    component('elems', C.elems, names.elems, (rt) => showValType(rt, t)),
    plain(
      'refs',
      refs.map((x) => (names.funcs.has(x) ? showId(names.funcs.get(x)!) : `${x}`)),
    ),
  ].filter(({ count }) => count > 0);
}
