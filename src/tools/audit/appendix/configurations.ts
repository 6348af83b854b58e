/**
 * Configurations and sequences of administrative instructions, well typed and ill typed in one place.
 *
 * @module
 */
import { Code, Source } from '../../../execution/machine/code.js';
import type { AdminInstr } from '../../../execution/machine/code.js';
import { readConfiguration } from '../../../execution/machine/configuration.js';
import { Machine } from '../../../execution/machine/machine.js';
import { loopScope, scope, unbox } from '../../../execution/machine/stack.js';
import type { Frame, Scope } from '../../../execution/machine/stack.js';
import { nullRef } from '../../../execution/runtime.js';
import type { ModuleInst, Val } from '../../../execution/runtime.js';
import { showAdminInstr, showConfiguration } from '../../../execution/show.js';
import { InstanceContext } from '../../../soundness/contexts.js';
import { AdminSequence } from '../../../soundness/instructions.js';
import { StoreWatch } from '../../../soundness/store-watch.js';
import { RecGroup } from '../../../syntax/defined-types.js';
import type { Catch } from '../../../syntax/instructions.js';
import { showResultType } from '../../../syntax/show.js';
import { ref, refNull } from '../../../syntax/types.js';
import type { ResultType, TypeUse, ValType } from '../../../syntax/types.js';
import { i32, i64 } from '../../../syntax/values.js';
import type { Components } from '../../../validation/context.js';
import { configurationHolds } from '../../bridge/appendix.js';
import { adminTerm, outermost } from '../../bridge/execution/configurations.js';
import { storeTerm } from '../../bridge/execution/store.js';
import { contextTerm, instrtype } from '../../bridge/validation/contexts.js';
import type { Term } from '../../spectec/terms.js';
import type { Directed } from './compare.js';
import { World, anyref, closure, funcOf, i31, refTo, strictly, types, unknown } from './world.js';

type Plain = Exclude<AdminInstr, { op: 'end' }>;

/** A string is instructions in the text format. */
type Flat = string | Val | Plain;

/** A label, handler or frame. Only values may stand before it. */
interface Enclosure {
  readonly enter: (w: World) => [Scope, Frame?];
  readonly items: readonly Item[];
}
type Item = Flat | Enclosure;

const isEnclosure = (item: Item): item is Enclosure => typeof item === 'object' && 'enter' in item;

const instrsOf = (items: readonly Flat[]): Plain[] =>
  items.flatMap((item): readonly Plain[] =>
    typeof item === 'string'
      ? funcOf(`(type $nothing) ${item}`).body
      : ['op' in item ? item : { op: 'val', val: item }],
  );

function codeOf(module: ModuleInst, items: readonly Flat[], of: Scope['kind']): Code {
  const source = new Source(module, []);
  return instrsOf(items).reduceRight(
    (next, instr) => new Code(instr, source, 0, undefined, next),
    new Code({ op: 'end', of }, source, 0),
  );
}

const label = (results: ResultType, ...items: Item[]): Enclosure => ({
  enter: () => [scope('label', results)],
  items,
});

const loop = (params: ResultType, results: ResultType, again: string, ...items: Item[]): Enclosure => ({
  enter: (w) => [loopScope(params, results, codeOf(w.module, [again], 'label'))],
  items,
});

const handler = (results: ResultType, clauses: string, ...items: Item[]): Enclosure => {
  const catches = instrsOf([`(try_table ${clauses})`]).flatMap((instr): readonly Catch[] =>
    instr.op === 'try_table' ? instr.catches : [],
  );
  return { enter: () => [scope('handler', results, catches)], items };
};

interface Held {
  readonly localTypes?: ResultType;
  readonly locals?: readonly (Val | undefined)[];
  readonly module?: ModuleInst;
}

const frame = (
  results: ResultType,
  { localTypes = [], locals = [], module }: Held,
  ...items: Item[]
): Enclosure => ({
  enter(w) {
    const [entered, end] = [scope('frame', results), codeOf(w.module, [], 'frame')];
    const activation = {
      params: [],
      localTypes,
      defaults: [],
      frame: entered,
      label: entered,
      body: end,
      end,
    };
    const func = {
      ...w.one.func,
      ...closure(types.nothing, w.module, funcOf('(type $nothing)')),
      activation,
    };
    return [
      entered,
      { locals: locals.map((val) => val && unbox(val)), module: module ?? w.module, func, depth: 1, held: 0 },
    ];
  },
  items,
});

const local = (type: ValType, val?: Val): Held => ({ localTypes: [type], locals: [val] });

function fill(w: World, m: Machine, items: readonly Item[]): void {
  const rest = [...items];
  for (let next; typeof (next = rest[0]) === 'object' && !('op' in next) && !isEnclosure(next); rest.shift())
    m.push(next);
  const inner = rest.find(isEnclosure);
  m.code = codeOf(
    w.module,
    rest.filter((item): item is Flat => !isEnclosure(item)),
    m.control.kind,
  );
  if (inner === undefined) return;
  const [entered, itsFrame] = inner.enter(w);
  m.enter(entered, 0, m.code, itsFrame);
  fill(w, m, inner.items);
}

export const showTyping = (m: Machine): string =>
  `⊢ ${showConfiguration(readConfiguration(m))} : ${showResultType(outermost(m).scope.results)}`;

/** `⊢ s; f; items : results`, as the full soundness check decides it. */
const configuration =
  (
    rule: string,
    results: ResultType,
    items: Item[] | ((w: World) => Item[]),
    moduleOf = (w: World) => w.module,
  ): Directed =>
  (judge) => {
    const w = new World(judge.rules);
    const module = moduleOf(w);
    const m = new Machine('invocation', module, codeOf(module, [], 'top'), results);
    fill(w, m, typeof items === 'function' ? items(w) : items);
    function vdash(): void {
      const watch = new StoreWatch(w.store);
      for (const each of new Set([w.module, module, m.frame.module])) watch.admit(each);
      watch.auditStore(m);
      watch.auditConfiguration(m);
    }
    judge.agree({ rule, input: () => showTyping(m), vdash, text: (text) => configurationHolds(text, m) });
  };

type Typed = [items: Flat[], params: ResultType, results: ResultType];

/**
 * `s; C ⊢ items : params → results`, in the module's context with these changes. A rule of `Instr_ok2` is asked about
 * its one instruction without the rules for sequences, so the type must need no subsumption. With `lemmas`, the text
 * is asked whether the rule itself gives the judgment from those.
 */
const ask =
  (
    rule: string,
    components: Partial<Components>,
    [items, params, results]: Typed,
    lemmas?: Typed[],
  ): Directed =>
  (judge) => {
    const { store, empty, module } = new World(strictly(judge.rules));
    const C = empty.attempt(() => new InstanceContext(empty, module).catchUp())?.with(components);
    if (C === undefined) return;
    const [relation, instrs] = [rule.replace(/\/.*/, ''), instrsOf(items)];
    const vdash = (): void => {
      const typing = new AdminSequence(store, C, params);
      instrs.forEach((instr) => typing.append(instr));
      typing.finish(results, rule, 'the sequence');
      // The operands that an instruction which never returns throws away were typed when they were made.
      if (instrs[0]?.op === 'trap') C.rules.Resulttype_ok(C, params);
    };
    const argsOf = ([items, params, results]: Typed): Term[] => {
      const terms = instrsOf(items).map((instr) => adminTerm(store, instr));
      return [
        storeTerm(store),
        contextTerm(C),
        relation === 'Instr_ok2' ? terms[0]! : terms,
        instrtype.to({ params, results }),
      ];
    };
    const args = argsOf([items, params, results]);
    const shown = (): string =>
      instrs.map((instr) => showAdminInstr(instr).replace(/^[^(].*/, '($&)')).join(' ');
    judge.agree({
      rule,
      input: () => `s; C ⊢ ${shown() || 'ε'} : ${showResultType(params)} → ${showResultType(results)}`,
      vdash,
      text: (text) =>
        lemmas === undefined
          ? text.holds(relation, args)
          : text.apply(
              rule,
              args,
              lemmas.flatMap((lemma) => text.holds(relation, argsOf(lemma)) ?? []),
            )[0],
    });
  };

const sequence = (rule: string, components: Partial<Components>, ...typed: Typed): Directed =>
  ask(rule, components, typed);

/** The tactic proposes only sound steps, so it would not notice a rule that allows too much. These steps are not sound. */
const unsound = (rule: string, lemmas: Typed[], conclusion: Typed): Directed =>
  ask(`Instrs_ok2/${rule}`, {}, conclusion, lemmas);

const [eqz, nop]: [Typed, Typed] = [
  [['i64.eqz'], ['i64'], ['i32']],
  [['nop'], [], []],
];

const trap: Plain = { op: 'trap' };
const call = (typeIdx: TypeUse): Plain => ({ op: 'call_ref', typeIdx });
const tailCall = (typeIdx: TypeUse): Plain => ({ op: 'return_call_ref', typeIdx });
const twiceExported = ({ module }: World): ModuleInst => ({
  ...module,
  exports: [...module.exports, ...module.exports],
});
const [one, mixed, unset] = [
  i32(1),
  refNull(types.mixed),
  { locals: [0, 1].map(() => ({ set: false, type: ref('i31') })) },
];
/** It is not valid, though its parameters and results are. */
const misdeclared = RecGroup.define([{ ...types.nothing.unrolled, supers: [types.point] }])[0]!;

// prettier-ignore
const instructions = (): Directed[] => [
  sequence('Instr_ok2/plain', {}, ['i64.eqz'], ['i64'], ['i32']),
  sequence('Instr_ok2/plain', {}, ['i64.eqz'], ['i32'], ['i64']),
  sequence('Instr_ok2/call_ref', {}, [call(types.mixed)], ['i32', 'i64', mixed], ['f32', 'f64']),
  sequence('Instr_ok2/call_ref', {}, [call(types.mixed)], ['f32', 'f64', mixed], ['i32', 'i64']),
  sequence('Instr_ok2/call_ref', {}, [call(types.point)], [refNull(types.point)], []),
  sequence('Instr_ok2/call_ref', {}, [call(misdeclared)], [refNull(misdeclared)], []),
  ...[['f32', 'f64'] as const, ['f64', 'f32'] as const, undefined].map((results) =>
    sequence('Instr_ok2/return_call_ref', { return: results }, [tailCall(types.mixed)], ['v128', 'i32', 'i64', mixed], ['i64'])),
  ...[anyref, ref('i31')].map((t) =>
    sequence('Instr_ok2/return_call_ref', { return: [t] }, [tailCall(types.giveRef)], [refNull(types.giveRef)], [])),
  ...[types.point, misdeclared].map((dt) => sequence('Instr_ok2/return_call_ref', { return: [] }, [tailCall(dt)], [refNull(dt)], [])),
  sequence('Instr_ok2/return_call_ref', { return: [] }, [tailCall(types.nothing)], [refNull(types.nothing)], [unknown]),
  ...[ref('i31'), anyref, ref('struct')].map((rt) => sequence('Instr_ok2/ref', {}, [i31], [], [rt])),
  sequence('Instr_ok2/trap', {}, [trap], ['i32'], ['f32', refNull(0)]),
  sequence('Instr_ok2/trap', {}, [trap], [], [unknown]),
  sequence('Instr_ok2/trap', {}, [trap], [unknown], []),

  sequence('Instrs_ok2/empty', {}, [], [], []),
  sequence('Instrs_ok2/empty', {}, [], [], ['i32']),
  sequence('Instrs_ok2/seq', {}, [one, one, 'i32.add'], [], ['i32']),
  sequence('Instrs_ok2/seq', {}, [one, i64(1n), 'i32.add'], [], ['i32']),
  sequence('Instrs_ok2/seq', {}, ['i64.eqz f32.convert_i32_s'], ['i64'], ['f32']),
  sequence('Instrs_ok2/seq', unset, [i31, 'local.set 0', i31, 'local.set 1 local.get 0'], [], [ref('i31')]),
  sequence('Instrs_ok2/seq', unset, [i31, 'local.set 0 local.get 1'], [], [ref('i31')]),
  sequence('Instrs_ok2/seq', {}, [one, trap, 'i64.add'], [], ['i64']),
  ...[anyref, refNull('func')].map((rt) => sequence('Instrs_ok2/sub', {}, [i31], [], [rt])),
  sequence('Instrs_ok2/sub', {}, [], [anyref], [ref('i31')]),
  sequence('Instrs_ok2/sub', {}, [nullRef], [], [unknown]),
  sequence('Instrs_ok2/frame', {}, ['i64.eqz'], ['f32', 'f64', 'i64'], ['f32', 'f64', 'i32']),
  sequence('Instrs_ok2/frame', {}, ['nop'], [unknown], [unknown]),

  unsound('empty', [], [[], ['i32'], []]),
  unsound('empty', [], [[], [], ['i32']]),
  unsound('empty', [], [['i64.eqz'], [], []]),
  unsound('seq', [eqz, eqz], [['i64.eqz i64.eqz'], ['i64'], ['i32']]),
  unsound('seq', [nop, nop], [['nop nop'], [], ['i32']]),
  unsound('seq', [nop, nop], [['nop nop'], ['i32'], []]),
  unsound('sub', [eqz], [['i64.eqz'], ['i32'], ['i32']]),
  unsound('sub', [nop], [['i64.eqz'], [], []]),
  unsound('frame', [eqz], [['i64.eqz'], ['f32', 'i64'], ['f64', 'i32']]),
  unsound('frame', [eqz], [['i64.eqz'], ['i64', 'f32'], ['i32', 'f32']]),
  unsound('frame', [nop], [['i64.eqz'], ['f32'], ['f32']]),
];

// prettier-ignore
const enclosures = (): Directed[] => [
  configuration('Instr_ok2/ref', [refNull(types.point)], (w) => [refTo(w.one.struct)]),
  configuration('Instr_ok2/ref', [anyref], (w) => ['nop', refTo(w.dangling('struct'))]),
  ...[[one], [i64(1n)], [], [one, 'br 0'], [i64(1n), 'br 0'], [one, 'br 1']].map((items) =>
    configuration('Instr_ok2/label', ['i32'], [label(['i32'], ...items)])),
  ...[0, 1].map((l) => configuration('Instr_ok2/label', ['i32'], [label(['i32'], label(['i64'], one, `br ${l}`), 'i64.eqz')])),
  ...['(loop (type $take) drop)', '(loop (type $give) unreachable)', '(loop (type $take) br 1)'].flatMap((again) =>
    [[one, 'br 0'], ['br 0'], []].map((items) => configuration('Instr_ok2/label', [], [loop(['i32'], [], again, ...items)]))),
  ...[[one], [i64(1n)], [one, 'br 0']].map((items) =>
    configuration('Instr_ok2/handler', ['i32'], [label(['i32'], handler(['i32'], '(catch 0 0)', ...items))])),
  ...['(catch 0 0) (catch_all 0)', '(catch 0 1)'].map((clauses) =>
    configuration('Instr_ok2/handler', ['i32'], [label(['i32'], handler(['i32'], clauses, one))])),
  ...[[one], [i64(1n)], [one, 'return'], [i64(1n), 'return'], [one, 'br 0']].map((items) =>
    configuration('Instr_ok2/frame', ['i32'], [label(['i32'], frame(['i32'], {}, ...items))])),
  configuration('Instr_ok2/frame', [], [frame([], {}, frame(['i32'], {}, one, 'return'), 'drop return')]),
  configuration('Instr_ok2/frame', [], [frame([], local('i32', one), frame([], {}, 'local.get 0 drop'))]),
  configuration('Instr_ok2/frame', [], [frame([refNull(0)], {}, nullRef), 'drop']),
  configuration('Instr_ok2/frame', [], (w) => [frame([], { module: { ...w.module, globals: [], exports: [] } }, 'global.get 0 drop')]),
];

// prettier-ignore
const states = (): Directed[] => [
  ...[one, i64(1n)].map((val) => configuration('Localval_ok/set', ['i32'], [frame(['i32'], local('i32', val), 'local.get 0')])),
  configuration('Localval_ok/set', [], [frame([], local(anyref, i31), nullRef, 'local.set 0')]),
  ...[[], ['local.get 0 drop'], [i31, 'local.set 0 local.get 0 drop']].map((items) =>
    configuration('Localval_ok/unset', [], [frame([], local(ref('i31')), ...items)])),
  ...[unknown, ref(0)].map((t) => configuration('Localval_ok/unset', [], [frame([], local(t))])),
  ...[[one, i64(1n)], [i64(1n), one], [one], [one, i64(1n), one]].map((locals) =>
    configuration('Frame_ok', ['i64'], [frame(['i64'], { localTypes: ['i32', 'i64'], locals }, 'local.get 1')])),
  configuration('Frame_ok', [], (w) => [frame([], { module: twiceExported(w) })]),
  configuration('State_ok', [anyref], ['global.get 0']),
  configuration('State_ok', [], (w) => ((w.one.global.value = one), [])),
  configuration('State_ok', [], [], twiceExported),
  ...[[one], [], [one, one], [trap]].map((items) => configuration('Expr_ok2', ['i32'], items)),
  ...[[], [one], ['return']].map((items) => configuration('Config_ok', [], items)),
];

export const configurationCases = (): Directed[] => [...instructions(), ...enclosures(), ...states()];
