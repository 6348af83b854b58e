/**
 * The defs and relations of execution that can be asked directly: those that read the state, those that close a type,
 * defaults, and the types of values and addresses. No rule uses some of them, so no step would show a slip there.
 *
 * @module
 */
import { Source } from '../../../execution/machine/code.js';
import type { StaticState } from '../../../execution/machine/code.js';
import { NoRule } from '../../../execution/machine/machine.js';
import { isPacked, isRef } from '../../../execution/runtime.js';
import type { AnyInst, FieldVal, ModuleInst, Val } from '../../../execution/runtime.js';
import * as access from '../../../execution/state.js';
import { leastExternType } from '../../../execution/values.js';
import * as subst from '../../../syntax/substitution.js';
import { isPackType, isRefType, ref, refNull } from '../../../syntax/types.js';
import type { ExternType, HeapType, StorageType, ValType } from '../../../syntax/types.js';
import { f32, f64, i64, v128 } from '../../../syntax/values.js';
import { kinds, registering, spaces } from '../../bridge/execution/addresses.js';
import { state } from '../../bridge/execution/configurations.js';
import { fieldOf } from '../../bridge/execution/difference.js';
import { frameTerm, instanceTerm, storeTerm } from '../../bridge/execution/store.js';
import { externaddrTerm, valueTerm } from '../../bridge/execution/values.js';
import * as types from '../../bridge/types.js';
import { equal, showTerm } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { parseCases, storeFor } from './fixture.js';
import type { Judge } from './judge.js';

/** `args` come after the first argument, which is too long to show. */
function compare(
  judge: Judge,
  def: string,
  first: readonly Term[],
  args: readonly Term[],
  vdash: Term | undefined,
): void {
  judge.attempt(
    () => [def],
    () => {
      const text = judge.text.call(def, [...first, ...args]);
      if (equal(text, vdash)) return;
      const input = `${def}(${[...first.map(() => '…'), ...args.map((arg) => showTerm(arg))].join(', ')})`;
      judge.found([def], `${def} has another result than in vdash`, {
        input,
        vdash: showTerm(vdash),
        text: showTerm(text),
      });
    },
  );
}

function unlessLacking(read: () => AnyInst): Term | undefined {
  try {
    return instanceTerm(read());
  } catch (thrown) {
    if (thrown instanceof NoRule) return undefined;
    throw thrown;
  }
}

function stateAccess(judge: Judge, module: ModuleInst): void {
  const [s, f] = [storeTerm(module.store), frameTerm({ locals: [1, undefined], module })];
  const [z, site]: [Term[], StaticState] = [[state(s, f)], new Source(module, []).sequence([], 0, 'top')];
  for (const def of ['$store', '$sof']) compare(judge, def, z, [], s);
  for (const def of ['$frame', '$fof']) compare(judge, def, z, [], f);
  compare(judge, '$moduleinst', z, [], fieldOf(f, 'MODULE'));
  compare(
    judge,
    '$tagaddr',
    z,
    [],
    module.tags.map(({ address }) => address),
  );
  for (const kind of kinds) compare(judge, `$${kind}inst`, z, [], fieldOf(s, spaces[kind]));
  const { tagAt, globalAt, memAt, tableAt, funcAt, dataAt, elemAt } = access;
  const readers = {
    $tag: tagAt,
    $global: globalAt,
    $mem: memAt,
    $table: tableAt,
    $func: funcAt,
    $data: dataAt,
    $elem: elemAt,
  };
  for (const [def, read] of Object.entries(readers))
    for (const x of [0, 1, 99])
      compare(
        judge,
        def,
        z,
        [x],
        unlessLacking(() => read(site, x)),
      );
}

function closing(judge: Judge, module: ModuleInst): void {
  const [mm, close] = [[fieldOf(frameTerm({ locals: [], module }), 'MODULE')], subst.byIndex(module.types)];
  for (const rt of [ref(1), refNull(5), refNull('any')]) {
    const [limits, gt] = [
      { min: 1n, max: 2n },
      { mutable: true, type: rt },
    ];
    const [mt, tt] = [{ addr: 'i64', limits } as const, { addr: 'i64', limits, element: rt } as const];
    compare(
      judge,
      '$inst_valtype',
      mm,
      [types.valtype.to(rt)],
      types.valtype.to(subst.substValType(rt, close)),
    );
    compare(
      judge,
      '$inst_reftype',
      mm,
      [types.reftype.to(rt)],
      types.reftype.to(subst.substRefType(rt, close)),
    );
    compare(
      judge,
      '$inst_globaltype',
      mm,
      [types.globaltype.to(gt)],
      types.globaltype.to(subst.substGlobalType(gt, close)),
    );
    compare(
      judge,
      '$inst_tabletype',
      mm,
      [types.tabletype.to(tt)],
      types.tabletype.to(subst.substTableType(tt, close)),
    );
    compare(judge, '$inst_memtype', mm, [types.memtype.to(mt)], types.memtype.to(mt));
  }
}

function decide(judge: Judge, relation: string, args: readonly Term[], vdash: boolean, own = relation): void {
  judge.attempt(
    () => [relation],
    () => {
      const derivation = judge.text.holds(relation, args);
      if ((derivation !== undefined) === vdash) return;
      const names = [
        own,
        ...(judge.text.spec.relations
          .get(relation)
          ?.rules.map(({ name }) => name)
          .filter((name) => name.endsWith('/sub')) ?? []),
        relation,
      ];
      judge.found(
        names,
        `${relation} ${vdash ? 'does not hold where it does' : 'holds where it does not'} in vdash`,
        {
          input:
            args.length === 1
              ? `|- ${showTerm(args[0])}`
              : `s |- ${showTerm(args[1])} : ${showTerm(args[2])}`,
          vdash: vdash ? 'holds' : 'does not hold',
          text: derivation === undefined ? 'no derivation' : `derived by ${derivation.rule.name}`,
        },
      );
    },
  );
}

const abstract: HeapType[] = [
  'any',
  'eq',
  'i31',
  'struct',
  'array',
  'none',
  'func',
  'nofunc',
  'exn',
  'noexn',
  'extern',
  'noextern',
  'bot',
];

function valueTypes(judge: Judge, module: ModuleInst): void {
  const { store, globals, funcs } = module;
  const [{ rules }, s] = [store, storeTerm(store)];
  const held = globals.map(({ value }) => value);
  const inner = [
    ...held.slice(8),
    { type: 'ref.null' },
    { type: 'ref.i31', value: 1 },
    { type: 'ref.func', addr: funcs[1]! },
  ] satisfies Val[];
  const wrapped = inner.filter(isRef).map((each): Val => ({ type: 'ref.extern', ref: each }));
  const values: FieldVal[] = [
    ...held.slice(1, 4),
    ...inner,
    ...wrapped,
    i64(1n),
    f32(1),
    f64(1),
    v128([1, 2, 3, 4]),
    { type: 'i8', value: 1 },
    { type: 'i16', value: 1 },
  ];
  const valtypes: ValType[] = [
    'i32',
    'i64',
    'f32',
    'f64',
    'v128',
    ...[...abstract, ...module.types.slice(0, 9)].flatMap((ht) => [ref(ht), refNull(ht)]),
  ];
  for (const t of valtypes) {
    const val = rules.$default_(t);
    compare(judge, '$default_', [], [types.valtype.to(t)], val === undefined ? [] : [valueTerm(store, val)]);
    decide(judge, 'Defaultable', [types.valtype.to(t)], val !== undefined);
    decide(judge, 'Nondefaultable', [types.valtype.to(t)], val === undefined);
  }
  for (const fv of values)
    for (const zt of [...valtypes, 'i8', 'i16'] satisfies StorageType[]) {
      const args = [s, valueTerm(store, fv), types.storagetype.to(zt)];
      const [relation, holds, own] =
        isPacked(fv) || isPackType(zt)
          ? ['Fieldval_ok', rules.Fieldval_ok(store, fv, zt), 'Fieldval_ok/packval']
          : isRef(fv) && isRefType(zt)
            ? ['Ref_ok', rules.Ref_ok(store, fv, zt), `Ref_ok/${fv.type.slice(4)}`]
            : [
                'Val_ok',
                rules.Val_ok(store, fv, zt),
                isRef(fv) ? 'Val_ok/ref' : fv.type === 'v128' ? 'Val_ok/vec' : 'Val_ok/num',
              ];
      decide(judge, relation, args, holds, own);
      if (relation !== 'Fieldval_ok')
        decide(judge, 'Fieldval_ok', args, rules.Fieldval_ok(store, fv, zt), holds ? own : 'Fieldval_ok/val');
    }
}

function addressTypes(judge: Judge, module: ModuleInst): void {
  const { store } = module;
  const addresses = [
    module.tags.slice(0, 3),
    module.globals.slice(0, 3),
    module.mems,
    module.tables,
    module.funcs.slice(0, 4),
  ].flat();
  const externtypes: ExternType[] = addresses.map(leastExternType);
  for (const xa of addresses)
    for (const xt of externtypes) {
      const args = [storeTerm(store), externaddrTerm(xa), types.externtype.to(xt)];
      decide(
        judge,
        'Externaddr_ok',
        args,
        store.rules.Externaddr_ok(store, xa, xt),
        `Externaddr_ok/${xa.kind}`,
      );
    }
}

export function* definitionCases(judge: Judge): Generator<() => void> {
  for (const check of [stateAccess, closing, valueTypes, addressTypes])
    yield () => {
      const [{ instance }, store] = [parseCases([]), storeFor(judge.rules, registering)];
      // In the second instance, no address is the same as its index.
      const module = instance(store) && instance(store);
      if (module !== undefined) check(judge, module);
    };
}
