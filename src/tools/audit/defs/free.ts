/**
 * The counterparts of the defs on free indices. vdash itself collects only functions and data segments. For the
 * rest, an instruction mentions the immediates that its row of the table calls indices, and a type mentions the
 * indices that substitution would replace. Order and repeats do not count.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/book.js';
import { DefType } from '../../../syntax/defined-types.js';
import { rowOf } from '../../../syntax/instruction-table.js';
import { isBlockInstr } from '../../../syntax/instructions.js';
import type { BlockType, Catch, Expr, Instr } from '../../../syntax/instructions.js';
import { emptyModule } from '../../../syntax/modules.js';
import type { Data, Elem, Export, Func, Global, Module, Table } from '../../../syntax/modules.js';
import { substCompType, substExternType, substSubType, substValType } from '../../../syntax/substitution.js';
import type { Substitution } from '../../../syntax/substitution.js';
import { ref } from '../../../syntax/types.js';
import type { ExternType, HeapType, RecType, StorageType } from '../../../syntax/types.js';
import * as I from '../../bridge/instructions.js';
import * as M from '../../bridge/modules.js';
import { shape } from '../../bridge/operators.js';
import { atoms, caseOf, elementsOf, listOf, refuse } from '../../bridge/translation.js';
import type { Translation } from '../../bridge/translation.js';
import * as T from '../../bridge/types.js';
import { nat } from '../../bridge/values.js';
import { isList } from '../../spectec/lists.js';
import { Struct } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { same, via } from './counterpart.js';
import type { Counterpart, Counterparts } from './counterpart.js';

const spaces = ['type', 'func', 'global', 'table', 'mem', 'elem', 'data', 'local', 'label', 'tag'] as const;
type Space = (typeof spaces)[number];
type Free = readonly (readonly [Space, number])[];

function visited(substitute: (s: Substitution) => unknown): Free {
  const free: Free[] = [];
  substitute((tu) => {
    free.push(
      typeof tu === 'number' ? [['type', tu]] : tu instanceof DefType ? inRecType(tu.group.subtypes) : [],
    );
    return tu;
  });
  return free.flat();
}

const inType = (zt: StorageType): Free => visited((s) => substValType(zt, s));
const inHeapType = (ht: HeapType): Free => inType(ref(ht));
const inRecType = (qt: RecType): Free => qt.flatMap((st) => visited((s) => substSubType(st, s)));
const inExternType = (xt: ExternType): Free => visited((s) => substExternType(xt, s));
const inBlockType = (bt: BlockType): Free =>
  bt === null ? [] : typeof bt === 'number' ? [['type', bt]] : inType(bt);
const inCatch = (clause: Catch): Free => [
  ['label', clause.label],
  ...('tag' in clause ? [['tag', clause.tag] as const] : []),
];
const inExpr = (expr: Expr): Free => expr.flatMap(inInstr);

/** Label 0 is the block's own. */
const inBlock = (body: Expr): Free =>
  inExpr(body).flatMap(([space, x]): Free =>
    space !== 'label' ? [[space, x]] : x > 0 ? [[space, x - 1]] : [],
  );

function inInstr(instr: Instr): Free {
  const fields: Readonly<Record<string, unknown>> = instr;
  const { immediates } = rowOf(instr) ?? refuse('instr', I.instr.to(instr));
  const own = immediates.flatMap(({ field, kind }): Free => {
    // The kind of an immediate says what its field holds.
    const value = fields[field] as never;
    if (kind === 'typeidx' || kind === 'typeuse' || kind === 'heaptype') return inHeapType(value);
    if (kind === 'reftype' || kind === 'blocktype') return inBlockType(value);
    const space = spaces.find((each) => kind === `${each}idx`);
    if (space !== undefined) return [[space, value]];
    if ('offset' in instr) return [['mem', instr.mem]];
    if ('source' in instr) return [['label', instr.label], ...inType(instr.source), ...inType(instr.target)];
    if ('labels' in instr) return instr.labels.map((l) => ['label', l]);
    return 'catches' in instr
      ? instr.catches.flatMap(inCatch)
      : instr.op === 'select'
        ? (instr.types ?? []).flatMap(inType)
        : [];
  });
  return [
    ...own,
    ...(isBlockInstr(instr) ? inBlock(instr.body) : []),
    ...(instr.op === 'if' ? inBlock(instr.elseBody) : []),
  ];
}

const inGlobal = ({ type, init }: Global): Free => [...inType(type.type), ...inExpr(init)];
const inTable = ({ type, init }: Table): Free => [...inType(type.element), ...inExpr(init)];
const inDataMode = (mode: Data['mode']): Free =>
  mode.kind === 'active' ? [['mem', mode.mem], ...inExpr(mode.offset)] : [];
const inElemMode = (mode: Elem['mode']): Free =>
  mode.kind === 'active' ? [['table', mode.table], ...inExpr(mode.offset)] : [];
const inElem = ({ type, inits, mode }: Elem): Free => [
  ...inType(type),
  ...inits.flatMap(inExpr),
  ...inElemMode(mode),
];
const inExport = ({ kind, index }: Pick<Export, 'kind' | 'index'>): Free => [[kind, index]];
const inFunc = ({ type, locals, body }: Func): Free => [
  ['type', type],
  ...locals.flatMap(inType),
  ...inBlock(body).filter(([space]) => space !== 'local'),
];
const inModule = (module: Module): Free => [
  ...module.types.flatMap(inRecType),
  ...module.imports.flatMap(({ type }) => inExternType(type)),
  ...module.tags.flatMap(({ type }) => inHeapType(type)),
  ...module.globals.flatMap(inGlobal),
  ...module.tables.flatMap(inTable),
  ...module.funcs.flatMap(inFunc),
  ...module.datas.flatMap(({ mode }) => inDataMode(mode)),
  ...module.elems.flatMap(inElem),
  ...(module.start === undefined ? [] : [['func', module.start] as const]),
  ...module.exports.flatMap(inExport),
];

const within = (wanted: Space, free: Free): number[] =>
  free.flatMap(([space, x]) => (space === wanted ? [x] : []));

/** A list of indices as a set, or a record of such lists as a record of sets. */
function asSets(t: Term): Term {
  if (isList(t)) return [...new Set(elementsOf(t))].sort((x, y) => Number(x) - Number(y));
  return t instanceof Struct
    ? new Struct(Object.fromEntries(Object.entries(t.fields).map(([name, xs]) => [name, asSets(xs)])))
    : t;
}

function collecting<X>(
  translation: Pick<Translation<X>, 'from'>,
  collect: (x: X) => Term,
  written = false,
): Counterpart {
  return { ...via([translation], same, collect), normal: asSets, written };
}

function free<X>(
  syntaxes: string,
  translation: Translation<X>,
  collect: (x: X) => Free,
  written = false,
): Counterparts[number] {
  const record = (found: Free): Term =>
    new Struct(Object.fromEntries(spaces.map((space) => [`${space.toUpperCase()}S`, within(space, found)])));
  return [
    syntaxes.replace(/\b(?=\w)/g, '$$free_'),
    collecting(translation, (x) => record(collect(x)), written),
  ];
}

/** What the text leaves out before it asks. vdash is handed the whole module, and must pass over these. */
const mention = (func: number): Expr => [{ op: 'ref.func', func }];
const ignored: Partial<Module> = {
  funcs: [{ type: 0, locals: [], body: mention(101) }],
  datas: [{ bytes: new Uint8Array(), mode: { kind: 'active', mem: 0, offset: mention(102) } }],
  start: 103,
};

const nonfuncs = caseOf<Module>(
  '',
  {
    globals: listOf(M.global),
    mems: listOf(M.mem),
    tables: listOf(M.table),
    elems: listOf(M.elem),
    exports: listOf(M.export_),
  },
  { ...emptyModule(), ...ignored },
);

export const freeCounterparts = (rules: RuleBook): Counterparts => [
  ...spaces.map((space) => free(`${space}idx`, nat, (x) => [[space, x]])),
  ...(['func', 'global', 'table', 'mem', 'tag'] as const).map(
    (kind) =>
      [
        `$${kind}sxx`,
        via([listOf(M.externidx)], same, (xxs) => within(kind, xxs.flatMap(inExport))),
      ] as const,
  ),
  free('externidx', M.externidx, inExport),
  free(
    'addrtype numtype packtype lanetype vectype consttype reftype valtype storagetype elemtype',
    T.storagetype,
    inType,
  ),
  free('absheaptype heaptype typevar typeuse deftype tagtype', T.heaptype, inHeapType),
  free('resulttype', T.resulttype, (ts) => ts.flatMap(inType)),
  free('fieldtype globaltype', T.fieldtype, ({ type }) => inType(type)),
  free('comptype', T.comptype, (ct) => visited((s) => substCompType(ct, s))),
  free('subtype', T.subtype, (st) => inRecType([st])),
  free('rectype', T.rectype, inRecType),
  free('memtype', T.memtype, (type) => inExternType({ kind: 'mem', type })),
  free('tabletype', T.tabletype, (type) => inExternType({ kind: 'table', type })),
  free('externtype', T.externtype, inExternType),
  free('moduletype', T.moduletype, ({ imports, exports }) => [...imports, ...exports].flatMap(inExternType)),
  free('datatype', atoms('datatype', ['ok']), () => []),
  free('shape', shape, () => []),
  free('blocktype', I.blocktype, inBlockType),
  free('catch', I.catchClause, inCatch),
  free('instr', I.instr, inInstr, true),
  free('block', I.expr, inBlock, true),
  free('expr', I.expr, inExpr, true),
  free('type', M.type, inRecType),
  free('tag', M.tag, ({ type }) => inHeapType(type), true),
  free('global', M.global, inGlobal, true),
  free('table', M.table, inTable, true),
  free('local', M.local, inType),
  free('func', M.func, inFunc, true),
  free('datamode', M.datamode, inDataMode, true),
  free('elemmode', M.elemmode, inElemMode, true),
  free('elem', M.elem, inElem, true),
  free('start', M.start, (x) => [['func', x]]),
  free('import', M.import_, ({ type }) => inExternType(type)),
  free('export', M.export_, inExport),
  free('module', M.module, inModule, true),
  ['$funcidx_module', collecting(M.module, (module) => within('func', inModule(module)), true)],
  ['$dataidx_funcs', collecting(listOf(M.func), (funcs) => within('data', funcs.flatMap(inFunc)), true)],
  ['$funcidx_nonfuncs', collecting(nonfuncs, (module) => [...rules.$funcidx_nonfuncs(module)], true)],
];
