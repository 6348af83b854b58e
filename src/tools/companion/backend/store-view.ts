/**
 * The store as the page shows it. The store keeps no lists, so this looks from the instances and the stack.
 *
 * @module
 */
import type { Machine } from '../../../execution/machine/machine.js';
import type { Control, Unboxed } from '../../../execution/machine/stack.js';
import type {
  AnyInst,
  ArrayInst,
  ExnInst,
  FieldVal,
  MemInst,
  ModuleInst,
  StructInst,
} from '../../../execution/runtime.js';
import { showAddress, showVal } from '../../../execution/show.js';
import type { NameMap } from '../../../syntax/modules.js';
import { showGlobalType, showHeapType, showTableType } from '../../../syntax/show.js';
import type { Cell, MemoryView, MemoryWindow, StoreView } from '../protocol.js';
import { nameIn, showFields, showSome } from '../steps.js';
import { showShaped } from '../vectors.js';
import type { Timeline } from './timeline.js';

const MOST_CELLS = 40;
const MOST_MEMORIES = 4;
const WINDOW = 48;

/** How many values of one stack, table or object are searched for references. */
const MOST_SEARCHED = 1000;

type HeapInst = StructInst | ArrayInst | ExnInst;

/** The objects nearest to the roots. */
function reachable(roots: readonly (Unboxed | FieldVal | undefined)[]): Set<HeapInst> {
  const found = new Set<HeapInst>();
  const visit = (slot: Unboxed | FieldVal | undefined): void => {
    const val = typeof slot === 'object' && slot.type === 'ref.extern' ? slot.ref : slot;
    if (typeof val === 'object' && 'addr' in val && val.addr.kind !== 'func') found.add(val.addr);
  };
  roots.forEach(visit);
  for (const { fields } of found) {
    if (found.size > MOST_CELLS) break;
    fields.slice(0, MOST_SEARCHED).forEach(visit);
  }
  return found;
}

function rootsOnStack(m: Machine): (Unboxed | undefined)[] {
  const roots: (Unboxed | undefined)[] = m.operands
    .slice(Math.max(0, m.height - MOST_SEARCHED), m.height)
    .reverse();
  for (let at: Control | undefined = m.control; at && roots.length < 2 * MOST_SEARCHED; at = at.outer)
    if (at.kind === 'frame') roots.push(...at.frame.locals.slice(0, MOST_SEARCHED));
  return roots;
}

function viewMemory(
  inst: MemInst,
  name: string,
  timeline: Timeline,
  window: MemoryWindow | undefined,
): MemoryView {
  const { lastWrite, changes } = timeline;
  const write = lastWrite?.inst === inst ? lastWrite : undefined;
  const followed = write && write.offset + write.length > WINDOW ? write.offset - 16 : 0;
  const wanted = window?.address === inst.address ? window.offset : followed;
  const offset = Math.max(0, Math.min(wanted - (wanted % 8), inst.bytes.length - WINDOW));
  return {
    name,
    address: inst.address,
    pages: Number(inst.type.limits.min),
    offset,
    bytes: inst.bytes.slice(offset, offset + WINDOW),
    written:
      write && changes.includes(write)
        ? { start: write.offset, end: write.offset + write.length }
        : undefined,
  };
}

export function viewStore(timeline: Timeline, window: MemoryWindow | undefined): StoreView {
  const { machine: m, instances: modules } = timeline;
  const units = new Set(modules.map((module) => timeline.unitOf(module)));
  const changed = new Set<AnyInst>(timeline.steps > 0 ? timeline.changes.map(({ inst }) => inst) : []);

  /** Each instance once, under the name that it has in the first module to hold it. */
  function held<Inst extends AnyInst>(listOf: (module: ModuleInst) => readonly Inst[]) {
    const found = new Map<Inst, { inst: Inst; name: string; names: NameMap | undefined }>();
    for (const module of modules) {
      const prefix = units.size > 1 ? `${timeline.unitOf(module)?.origin.name}.` : '';
      for (const inst of listOf(module).slice(0, MOST_CELLS + 1))
        if (!found.has(inst))
          found.set(inst, { inst, name: prefix + nameIn(module, inst), names: module.names?.types });
    }
    return [...found.values()];
  }

  function cells<T extends { inst: AnyInst }>(
    all: readonly T[],
    show: (each: T) => Omit<Cell, 'changed'>,
  ): Cell[] {
    const shown = all
      .slice(0, MOST_CELLS)
      .map((each) => ({ ...show(each), changed: changed.has(each.inst) }));
    return all.length > MOST_CELLS
      ? [...shown, { name: '…', type: '', value: 'and more', changed: false }]
      : shown;
  }

  const globals = held((module) => module.globals);
  const tables = held((module) => module.tables);
  const roots = [
    ...(m ? rootsOnStack(m) : []),
    ...globals.map(({ inst }) => inst.value),
    ...tables.flatMap(({ inst }) => inst.refs.slice(0, MOST_SEARCHED)),
  ];
  // A type's index means something only in its own module, which is known if there is just one.
  const typeNames =
    units.size === 1 && timeline.stages.filter(({ unit }) => unit).length === 1
      ? modules[0]?.names?.types
      : undefined;
  const heap = cells(
    Array.from(reachable(roots), (inst) => ({ inst })),
    ({ inst }) => ({
      name: showAddress(inst),
      type: inst.kind === 'exn' ? showAddress(inst.tag) : showHeapType(inst.type, typeNames),
      value: showFields(inst.fields),
    }),
  );
  return {
    globals: cells(globals, ({ inst, name, names }) => ({
      name,
      type: showGlobalType(inst.type, names),
      value: showShaped(inst.value),
    })),
    tables: cells(tables, ({ inst, name, names }) => ({
      name,
      type: showTableType(inst.type, names),
      value: showSome(inst.refs, showVal),
    })),
    memories: held((module) => module.mems)
      .slice(0, MOST_MEMORIES)
      .map(({ inst, name }) => viewMemory(inst, name, timeline, window)),
    heap,
  };
}
