import { expect, test } from 'vitest';
import * as v from 'vdash';
import { amend } from '../../src/execution/book.js';
import { brief, funcOf, instanceOf } from '../support/instances.js';

test('replacing Globaltype_sub changes linking in its store, and not in a standard store beside it', () => {
  const rules = amend((standard) => ({
    Globaltype_sub: (C, gt1, gt2) =>
      gt1.mutable && gt2.mutable
        ? C.rules.Valtype_sub(C, gt1.type, gt2.type)
        : standard.Globaltype_sub(C, gt1, gt2),
  }));
  const importer = v.moduleParse('(import "m" "g" (global (mut anyref)))');
  const link = (store) => {
    const global = v.globalAlloc(store, { mutable: true, type: v.refNull('i31') }, v.nullRef);
    return v.moduleInstantiate(store, importer, [global]).kind;
  };
  const [amended, standard] = [v.storeInit({ rules }), v.storeInit()];
  for (let again = 0; again < 2; again++) {
    expect(link(amended)).toBe('instantiated');
    expect(() => link(standard)).toThrow(/incompatible import type.*Globaltype_sub\/var/);
  }
});

const under = (amendment, text) => {
  const store = v.storeInit({ rules: amend(amendment) });
  return brief(v.funcInvoke(store, funcOf(store, text)));
};

test('a replacement may say that no rule applies', () => {
  const withoutTrapHandler = () => ({ 'Step_pure/trap-handler': () => () => undefined });
  expect(under(withoutTrapHandler, '(func (export "f") (try_table unreachable))')).toBe('stuck');
  expect(under(withoutTrapHandler, '(func (export "f") (block unreachable))')).toBe('unreachable');
});

test('a bulk instruction does not pass over an amended store', () => {
  const trapping = (standard) => ({ 'Step/store': standard['Step_pure/unreachable'] });
  const fill = '(memory 1) (func (export "f") (memory.fill (i32.const 0) (i32.const 1) (i32.const 9)))';
  expect(under(trapping, fill)).toBe('unreachable');
});

test('a numeric operator and a function on the store can be replaced', () => {
  const sum = '(func (export "f") (result i32) (i32.add (i32.const 5) (i32.const 3)))';
  expect(under((standard) => ({ $iadd_: standard.$isub_ }), sum)).toBe('(i32.const 2)');
  const grow =
    '(table 0 funcref) (func (export "f") (result i32) (table.grow (ref.null func) (i32.const 1)))';
  expect(under(() => ({ $growtable: () => false }), grow)).toBe('(i32.const -1)');
});

test('instantiation goes through the book', () => {
  const rules = amend((standard) => ({
    $allocmodule: (...args) => ({ ...standard.$allocmodule(...args), exports: [] }),
  }));
  expect(instanceOf(v.storeInit({ rules }), '(func (export "f"))').exports).toEqual([]);
});

test('an amendment that names no entry gets near names, and one of the wrong kind is refused', () => {
  expect(() => amend(() => ({ Globaltype_subs: () => true }))).toThrow(
    /no entry Globaltype_subs; did you mean Globaltype_sub/,
  );
  expect(() => amend(() => ({ Globaltype_sub: true }))).toThrow(/must be a function/);
  expect(() => amend(() => undefined)).toThrow(/must return an object/);
});

test('a field is as wide as the replaced Expand says', () => {
  const wider = (standard) => ({
    Expand: (C, dt) => {
      const ct = standard.Expand(C, dt);
      return ct.kind === 'struct' ? { ...ct, fields: [{ mutable: false, type: 'i16' }] } : ct;
    },
  });
  const text = `(type (struct (field i8)))
    (func (export "f") (result i32) (struct.get_u 0 0 (struct.new 0 (i32.const 0x101ff))))`;
  expect(under(wider, text)).toBe('(i32.const 511)');
});

test('a $wrap__ that takes its operand for a bigint serves at every width', () => {
  const lowNibble = () => ({ $wrap__: () => (i) => Number(i & 0xfn) });
  const text = `(memory 1) (func (export "f") (result i32 i32)
    (i32.store8 (i32.const 0) (i32.const 0x77)) (i32.load (i32.const 0)) (i32.wrap_i64 (i64.const 0x77)))`;
  expect(under(lowNibble, text)).toBe('(i32.const 7) (i32.const 7)');
});
