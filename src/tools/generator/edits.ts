/**
 * Small changes to a finished module, each next to a premise of validation: an index one too far, a
 * limit just beyond its bound, an instruction left out. Some leave the module valid.
 *
 * @module
 */
import { accessWidth, addedRowOf, instructionTable } from '../../syntax/instruction-table.js';
import type { Expr, Instr, Op } from '../../syntax/instructions.js';
import type { Module } from '../../syntax/modules.js';
import { dim } from '../../syntax/operators.js';
import { isPackType, isRefType, refNull } from '../../syntax/types.js';
import type {
  AddrType,
  CompType,
  ExternType,
  Limits,
  StorageType,
  SubType,
  ValType,
} from '../../syntax/types.js';
import type { ProgramConfig } from './build/config.js';
import type { MutationSpec } from './build/mutations.js';
import { otherAddr } from './build/types.js';
import type { Program } from './program.js';
import { rewrite, sizeOfSpace } from './rewrite.js';
import type { Rewriter } from './rewrite.js';

/** The changed module, or nothing if this one has no place for the change. */
export type Edit = MutationSpec & {
  apply(module: Module, config: ProgramConfig, program: Program): Module | undefined;
};

/** Says of each place that a rewriter comes to whether it is the one to change. */
type Chosen = (place: string) => boolean;

/** Changes one place. Kinds of place are equally likely, but for those of the focus, which are preferred. */
function atOnePlace(
  module: Module,
  { random, focus }: ProgramConfig,
  rewriter: (chosen: Chosen) => Rewriter,
): Module | undefined {
  const places: string[] = [];
  rewrite(module, rewriter((place) => (places.push(place), false))); // prettier-ignore
  const kinds = [...new Set(places)];
  const focused = random.chance(0.6)
    ? random.where(kinds, (place) => place.split(' ')[0] === focus)
    : undefined;
  const kind = focused ?? random.pick(kinds);
  let skipped = random.indexWhere(places, (place) => place === kind);
  return skipped === undefined ? undefined : rewrite(module, rewriter(() => skipped!-- === 0)); // prettier-ignore
}

/** Changes one instruction for which `change` has an answer, or now and then every one of its kind. */
function changeInstr(
  module: Module,
  config: ProgramConfig,
  change: (instr: Instr) => Expr | undefined,
): Module | undefined {
  const everywhere = config.random.chance(0.3);
  const rewriter = (chosen: Chosen): Rewriter => ({
    sequence: (instrs) =>
      instrs.flatMap((instr) => {
        const changed = change(instr);
        return changed && chosen(instr.op) ? changed : instr;
      }),
  });
  return everywhere ? rewrite(module, rewriter((op) => op === config.focus)) : atOnePlace(module, config, rewriter); // prettier-ignore
}

function nearType(t: StorageType, module: Module, { random }: ProgramConfig): StorageType {
  if (isPackType(t)) return t === 'i8' ? 'i16' : 'i8';
  if (!isRefType(t))
    return random.where(['i32', 'i64', 'f32', 'f64', refNull('func')] as const, (u) => u !== t)!;
  if (random.chance(0.35)) return { nullable: !t.nullable, heap: t.heap };
  const heaps = [
    'any',
    'eq',
    'i31',
    'struct',
    'array',
    'none',
    'func',
    'nofunc',
    'extern',
    'noextern',
    'exn',
  ] as const;
  return {
    ...t,
    heap: random.chance(0.5) ? random.pick(heaps) : random.below(sizeOfSpace(module, 'type') + 1),
  };
}

function nearImmediate(instr: Instr, module: Module, { random }: ProgramConfig): Instr | undefined {
  if (instr.op === 'vshuffle')
    return { ...instr, lanes: instr.lanes.with(random.below(16), random.pick([32, 255])) };
  if (instr.op === 'array.new_fixed') return { ...instr, count: instr.count === 0 ? 1 : instr.count - 1 };
  if (instr.op === 'select' && instr.types)
    return { ...instr, types: random.pick([[], [...instr.types, 'i32']]) };
  if (instr.op === 'struct.get' || instr.op === 'array.get') {
    const { sx, ...plain } = instr;
    return sx ? plain : { ...plain, sx: 's' };
  }
  if ('lane' in instr && ('shape' in instr || random.chance(0.5)))
    return { ...instr, lane: 'shape' in instr ? dim(instr.shape) : 128 / instr.size };
  if (!('align' in instr)) return undefined;
  if (addedRowOf(instr) && instr.align > 0 && random.chance(0.4)) return { ...instr, align: instr.align - 1 };
  if (random.chance(0.5)) return { ...instr, align: Math.log2(accessWidth(instr)) + 1 };
  return random.chance(0.8) ? { ...instr, offset: 2n ** 32n } : { ...instr, mem: sizeOfSpace(module, 'mem') };
}

const bareRows = instructionTable.filter(({ immediates }) => immediates.length === 0);

function nearInstr(instr: Instr, { random, instructionSet }: ProgramConfig): Expr {
  const form = random.below(6);
  if (form < 2) return [];
  if (form === 2) return [instr, instr];
  if (form === 3) return [instr, { op: 'drop' }];
  if (instr.op === 'if' && form === 4) return [{ ...instr, elseBody: [] }];
  if (instr.op === 'block' && form === 4) return [{ ...instr, op: 'loop' }];
  const row = random.pick(instructionSet.rows.get(instr.op) ?? bareRows);
  // A row without immediates is an instruction as it stands.
  return [(row.immediates.length === 0 ? row.fixed : { op: 'nop' }) as Instr];
}

/** Limits that are just inside or just outside what a type of this bound may have. */
function edgeLimits({ random }: ProgramConfig, bound: bigint, allocated: boolean): Limits {
  const max = bound < 2n ** 64n - 1n && random.chance(0.7) ? bound + 1n : bound;
  const form = random.below(allocated ? 2 : 3);
  return form === 0 ? { min: 1n, max: 0n } : form === 1 ? { min: 0n, max } : { min: max };
}

function withLimits(module: Module, config: ProgramConfig): Module {
  const { random } = config;
  const addr: AddrType = config.has('memory64') && random.chance(0.4) ? 'i64' : 'i32';
  const bits = addr === 'i32' ? 32n : 64n;
  const [isMem, allocated] = [random.chance(0.5), random.chance(0.75)];
  const limits = edgeLimits(config, isMem ? 2n ** (bits - 16n) : 2n ** bits - 1n, allocated);
  const element = refNull('func');
  if (!allocated)
    return importing(
      module,
      isMem ? { kind: 'mem', type: { addr, limits } } : { kind: 'table', type: { addr, limits, element } },
    );
  if (isMem) return { ...module, mems: [...module.mems, { type: { addr, limits } }] };
  return {
    ...module,
    tables: [...module.tables, { type: { addr, limits, element }, init: [{ op: 'ref.null', heap: 'func' }] }],
  };
}

/** Adds an import that nothing satisfies, and moves the definitions of its kind along. */
function importing(module: Module, type: ExternType): Module {
  const first = module.imports.filter((other) => other.type.kind === type.kind).length;
  const moved = rewrite(module, { index: (x, space) => (space === type.kind && x >= first ? x + 1 : x) });
  return { ...moved, imports: [...moved.imports, { module: 'nowhere', name: 'nothing', type }] };
}

const defining = (module: Module, ...groups: SubType[][]): Module => ({
  ...module,
  types: [...module.types, ...groups],
});
const open = (comp: CompType, ...supers: number[]): SubType => ({ final: false, supers, comp });
const unit: CompType = { kind: 'struct', fields: [] };

/** Adds a function that is never called. */
function withFunc(module: Module, locals: ValType[], body: Expr): Module {
  const func = { type: sizeOfSpace(module, 'type'), locals, body };
  const thunk = open({ kind: 'func', params: [], results: [] });
  return { ...defining(module, [{ ...thunk, final: true }]), funcs: [...module.funcs, func] };
}

/** Adds something that names a type that does not exist, where no other premise would notice. */
function withUnknownType(module: Module, { random }: ProgramConfig): Module {
  const heap = sizeOfSpace(module, 'type') + 1;
  const t = refNull(heap);
  const [field, limits] = [{ mutable: false, type: t }, { min: 0n }];
  const init: Expr = [{ op: 'ref.null', heap: random.pick([heap, 'none'] as const) }];
  const dead = (instr: Instr): Module =>
    withFunc(module, [], [{ op: 'unreachable' }, instr, { op: 'unreachable' }]);
  const forms: (() => Module)[] = [
    () => defining(module, [open({ kind: 'struct', fields: [field] })]),
    () => defining(module, [open({ kind: 'array', element: field })]),
    () => defining(module, [open({ kind: 'func', params: [t], results: [] })]),
    () => defining(module, [open({ kind: 'func', params: [], results: [t] })]),
    () => defining(module, [open({ kind: 'array', element: field })], [open(unit)]),
    () => importing(module, { kind: 'global', type: field }),
    () => importing(module, { kind: 'table', type: { addr: 'i32', limits, element: t } }),
    () => importing(module, { kind: random.pick(['func', 'tag'] as const), type: heap }),
    () => ({ ...module, globals: [...module.globals, { type: field, init }] }),
    () => ({ ...module, tables: [...module.tables, { type: { addr: 'i32', limits, element: t }, init }] }),
    () => ({ ...module, elems: [...module.elems, { type: t, inits: [], mode: { kind: 'passive' } }] }),
    () => withFunc(module, [{ nullable: random.chance(0.5), heap }], []),
    () => dead({ op: 'ref.null', heap }),
    () => dead({ op: 'select', types: [t] }),
    () => dead({ op: random.pick(['ref.test', 'ref.cast'] as const), target: t }),
    () => dead({ op: 'block', blockType: t, body: [{ op: 'unreachable' }] }),
  ];
  return random.pick(forms)();
}

function withOddDefinition(module: Module, { random }: ProgramConfig): Module {
  const x = sizeOfSpace(module, 'type');
  const struct = defining(module, [open(unit)]);
  const forms: (() => Module)[] = [
    () => defining(module, [open(unit)], [open(unit)], [open(unit, x, x + 1)]),
    () => defining(module, [open(unit, x + 1), open(unit)]),
    () => defining(module, [open(unit, x)]),
    () => ({ ...struct, tags: [...module.tags, { type: x }] }),
    () => ({ ...struct, funcs: [...module.funcs, { type: x, locals: [], body: [] }] }),
    () => importing(struct, { kind: random.pick(['func', 'tag'] as const), type: x }),
    () =>
      importing(defining(module, [open({ kind: 'func', params: [], results: ['i32'] })]), {
        kind: 'tag',
        type: x,
      }),
    () => ({ ...module, exports: [...module.exports, ...module.exports.slice(0, 1)] }),
  ];
  return random.pick(forms)();
}

/** The list with one item changed, if it has any. */
function changeOne<T>({ random }: ProgramConfig, items: readonly T[], change: (item: T) => T): readonly T[] {
  const i = random.below(items.length);
  return items.length === 0 ? items : items.with(i, change(items[i]!));
}

const flipped = <T extends { readonly mutable: boolean }>(t: T): T => ({ ...t, mutable: !t.mutable });

// prettier-ignore
const withImmediates: readonly Op[] = [
  'load', 'store', 'vload', 'vstore', 'vload_lane', 'vstore_lane', 'vshuffle', 'vextract_lane', 'vreplace_lane',
  'struct.get', 'array.get', 'array.new_fixed', 'select',
];

const withIndices = [
  ...new Set(instructionTable.flatMap(({ fixed, immediates }) => (immediates.length > 0 ? fixed.op : []))),
];

/** Has one import name another export of its module, of whatever kind, or one that there is not. */
function redirectImport(module: Module, config: ProgramConfig, { modules }: Program): Module | undefined {
  if (module.imports.length === 0) return undefined;
  const imports = changeOne(config, module.imports, (each) => {
    const offered = modules.find(({ name }) => name === each.module)?.module.exports ?? [];
    return {
      ...each,
      name: config.random.where(offered, ({ name }) => name !== each.name)?.name ?? 'nothing',
    };
  });
  return { ...module, imports };
}

export const edits = {
  'another index': {
    kind: 'index',
    weight: 20,
    ops: withIndices,
    apply: (module, config) =>
      atOnePlace(module, config, (chosen) => ({
        index(x, space, place) {
          if (!chosen(place)) return x;
          const { random } = config;
          const inner = space === 'local' || space === 'label' || space === 'field';
          if (random.chance(0.55)) return inner ? x + random.pick([1, 2, 9]) : sizeOfSpace(module, space);
          return x === 0 ? 1 : random.below(x);
        },
      })),
  },
  'another value type': {
    kind: 'type',
    weight: 6,
    ops: 'any',
    apply: (module, config) =>
      atOnePlace(module, config, (chosen) => ({
        type: (t, place) => (chosen(place) ? nearType(t, module, config) : t),
      })),
  },
  'another immediate': {
    kind: 'immediate',
    weight: 10,
    ops: withImmediates,
    apply: (module, config) =>
      changeInstr(module, config, (instr) => {
        const near = instr.op === config.focus ? nearImmediate(instr, module, config) : undefined;
        return near && [near];
      }),
  },
  'another instruction': {
    kind: 'instruction',
    weight: 7,
    ops: 'any',
    apply: (module, config) => changeInstr(module, config, (instr) => nearInstr(instr, config)),
  },
  'limits at their bounds': { kind: 'limit', weight: 5, apply: withLimits },
  'the other address type': {
    kind: 'limit',
    weight: 1,
    needs: 'memory64',
    ops: ['load', 'memory.copy', 'table.get', 'table.copy'],
    apply(module, config) {
      const change = <T extends { readonly type: { readonly addr: AddrType } }>(each: T): T => ({
        ...each,
        type: { ...each.type, addr: otherAddr(each.type.addr) },
      });
      return {
        ...module,
        mems: changeOne(config, module.mems, change),
        tables: changeOne(config, module.tables, change),
      };
    },
  },
  'the other mutability': {
    kind: 'mutability',
    weight: 1,
    ops: ['global.get', 'global.set'],
    apply: (module, config) => ({
      ...module,
      globals: changeOne(config, module.globals, (global) => ({ ...global, type: flipped(global.type) })),
    }),
  },
  'an unknown type': { kind: 'definition', weight: 6, needs: 'gc', apply: withUnknownType },
  'an ill-formed definition': { kind: 'definition', weight: 4, needs: 'gc', apply: withOddDefinition },
  'import of another export': { kind: 'import', weight: 3, needs: 'linking', apply: redirectImport },
} as const satisfies Record<string, Edit>;
