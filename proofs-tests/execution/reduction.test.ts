import { describe, expect, test } from 'vitest';
import * as v from 'vdash';
import { indexSource } from '../../.build/rule-index.js';
import { brief, funcOf } from '../support/instances.js';
import { around, cases } from './cases.js';

function run([body, expected], observer?) {
  const store = v.storeInit({ observer });
  const f = funcOf(store, around(/^\((\w+)\.const/.exec(expected)?.[1] ?? 'i32', body));
  const call = v.prepareInvocation(store, f);
  return { outcome: brief(call.resume()), steps: call.fuelUsed };
}

describe.each(Object.entries(cases))('%s', (_, family) => {
  test.each(family)('%s gives %s, in as many steps heard as unheard', (body, expected) => {
    const unheard = run([body, expected]);
    expect(unheard.outcome).toBe(typeof expected === 'number' ? `(i32.const ${expected})` : expected);
    expect(run([body, expected], { step() {} })).toEqual(unheard);
  });
});

test('an observer hears each of the 219 reduction rules that is neither structural nor vacuous', () => {
  const { ledger, declarations } = indexSource().index;
  const all = ledger.items
    .filter(({ kind, name }) => kind === 'rule' && /^(Step|Eval_expr)/.test(name))
    .map(({ name }) => name);
  const structural = /^(Steps\/|Eval_expr|Step\/(pure|read|ctxt-))/;
  const vacuous = declarations.flatMap(({ tags }) =>
    tags.filter(({ tag }) => tag === 'vacuous').map(({ name }) => name),
  );
  const heard = new Set();
  for (const each of Object.values(cases).flat()) run(each, { step: (rule) => heard.add(rule) });
  expect(all).toHaveLength(219);
  expect([...heard].sort()).toEqual(
    all.filter((name) => !structural.test(name) && !vacuous.includes(name)).sort(),
  );
});

test('a taken br_if is one step, and the rules of br follow it', () => {
  const rules = [];
  const store = v.storeInit({ observer: { step: (rule) => rules.push(rule) } });
  v.funcInvoke(store, funcOf(store, '(func (export "f") (block (br_if 1 (i32.const 1))))'));
  expect(rules).toEqual([
    'Step_read/call_ref-func',
    'Step_read/block',
    'Step_pure/br_if-true',
    'Step_pure/br-label-succ',
    'Step_pure/br-label-zero',
    'Step_pure/frame-vals',
  ]);
});

test('a trap has its rule and the call stack, innermost first', () => {
  const store = v.storeInit();
  const f = funcOf(store, '(func $inner nop unreachable) (func (export "f") nop nop (call $inner))');
  const { rule, stack } = v.funcInvoke(store, f);
  expect(rule).toBe('Step_pure/unreachable');
  expect(stack.map(({ place }) => place)).toEqual([
    { field: 'funcs', index: 0, position: 1 },
    { field: 'funcs', index: 1, position: 2 },
  ]);
});

test('an observer hears of a NaN whose bits were open, and not of one whose bits were fixed', () => {
  const choices = [];
  const store = v.storeInit({ observer: { choice: (choice) => choices.push(choice.instr.operator) } });
  v.funcInvoke(store, funcOf(store, '(func (export "f") (result f32) (f32.neg (f32.sqrt (f32.const -1))))'));
  expect(choices).toEqual(['sqrt']);
});
