import { describe, expect, test } from 'vitest';
import * as v from 'vdash';
import { amend } from '../../src/execution/book.js';
import { brief } from '../support/instances.js';

const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

describe('reading', () => {
  test('moduleDecode takes a buffer or any view of one', () => {
    const bytes = Uint8Array.of(9, ...header, 5, 3, 1, 0, 2);
    for (const view of [bytes.subarray(1), new DataView(bytes.buffer, 1), bytes.slice(1).buffer])
      expect(v.moduleDecode(view).mems).toEqual([{ type: { addr: 'i32', limits: { min: 2n } } }]);
  });

  test('moduleDecode and moduleParse refuse what is not in their format', () => {
    expect(() => v.moduleDecode(Uint8Array.of(...header, 5))).toThrow(v.MalformedError);
    expect(() => v.moduleDecode('(module)')).toThrow(v.UsageError);
    expect(() => v.moduleParse('(module')).toThrow(v.MalformedError);
    expect(() => v.moduleParse('\ufeff(module)')).toThrow(v.MalformedError);
    expect(() => v.moduleParse(Uint8Array.of())).toThrow(v.UsageError);
  });
});

describe('moduleValidate', () => {
  test('names the rule and the place of a fault', () => {
    expect(() => v.moduleValidate(v.moduleParse('(func) (func nop i32.eqz drop)'))).toThrow(
      expect.objectContaining({
        kind: 'invalid',
        rule: 'Instr_ok/testop',
        place: { field: 'funcs', index: 1, position: 1 },
      }),
    );
  });

  test.each([
    ['read', () => v.moduleParse('(memory 1)')],
    ['made by hand', () => ({ ...v.emptyModule(), mems: [{ type: { addr: 'i32', limits: { min: 1n } } }] })],
  ])('applies no rule the second time to a module that was %s', (_, make) => {
    let asked = 0;
    const rules = amend((standard) => ({ Module_ok: (...args) => (asked++, standard.Module_ok(...args)) }));
    const module = make();
    expect(v.moduleValidate(module, { rules })).toBe(v.moduleValidate(module, { rules }));
    v.moduleInstantiate(v.storeInit({ rules }), module);
    expect(asked).toBe(1);
  });

  test('what one book accepted, another checks for itself', () => {
    const module = v.moduleParse('(memory 2 1)');
    v.moduleValidate(module, { rules: amend(() => ({ Memtype_ok: () => true })) });
    expect(() => v.moduleValidate(module)).toThrow(v.InvalidError);
  });
});

describe('imports and exports', () => {
  const module = v.moduleParse(`
    (import "m" "g0" (global i32)) (import "m" "f0" (func)) (import "m" "t0" (tag)) (import "m" "f1" (func (param i64)))
    (func (export "own")) (global (export "mine") f32 (f32.const 0))
    (export "second" (func 1)) (export "tag" (tag 0))`);

  test('come in order, with closed types', () => {
    expect(v.moduleImports(module).map(({ name, type }) => `${name} ${type.kind}`)).toEqual([
      'g0 global',
      'f0 func',
      't0 tag',
      'f1 func',
    ]);
    expect(v.expand(v.moduleImports(module)[3].type.type)).toEqual({
      kind: 'func',
      params: ['i64'],
      results: [],
    });
    expect(v.moduleExports(module)[1]).toEqual({
      name: 'mine',
      type: { kind: 'global', type: { mutable: false, type: 'f32' } },
    });
  });

  test('an index counts only the imports of its own kind', () => {
    expect(module.exports.map((each) => v.exportImport(module, each)?.name)).toEqual([
      undefined,
      undefined,
      'f1',
      't0',
    ]);
    expect(v.exportImport(module, 'tag').name).toBe('t0');
    expect(() => v.exportImport(module, 'nothing')).toThrow(/no export "nothing"/);
    expect(v.moduleDirectExports(module).map(({ name }) => name)).toEqual(['own', 'mine']);
    expect(v.moduleIndirectExports(module)).toEqual([
      { name: 'second', importModule: 'm', importName: 'f1' },
      { name: 'tag', importModule: 'm', importName: 't0' },
    ]);
  });

  test('exportImport is an entry of the book', () => {
    expect(
      v.moduleIndirectExports(module, { rules: amend(() => ({ exportImport: () => undefined })) }),
    ).toEqual([]);
  });

  test.each([v.moduleImports, v.moduleExports, v.moduleDirectExports, v.moduleIndirectExports])(
    '%o needs a valid module',
    (ask) => {
      expect(() => ask(v.moduleParse('(export "x" (func 0))'))).toThrow(v.InvalidError);
    },
  );
});

describe('a module cannot change behind the back of what checked it', () => {
  const mine = () => ({
    ...v.moduleParse('(memory 1) (func (export "f") (result i32) unreachable)'),
    funcs: [{ type: 0, locals: [], body: [v.instr.i32Const(0), v.instr.loadPacked('i32', 8, 'u')] }],
    datas: [{ bytes: Uint8Array.of(7), mode: { kind: 'active', mem: 0, offset: [v.instr.i32Const(0)] } }],
  });
  const start = (module) => {
    const store = v.storeInit();
    const { instance } = v.moduleInstantiate(store, module);
    return () => brief(v.funcInvoke(store, v.instanceExport(instance, 'f')));
  };

  test("changing the caller's object affects neither the validated module nor an instance", () => {
    const module = mine();
    const [valid, call] = [v.moduleValidate(module), start(module)];
    module.funcs[0].body.pop();
    module.datas[0].bytes[0] = 9;
    valid.datas[0].bytes[0] = 9;
    expect([call(), start(valid)()]).toEqual(['(i32.const 7)', '(i32.const 7)']);
  });

  test('the changed object is checked anew', () => {
    const module = mine();
    v.moduleValidate(module);
    module.funcs[0].body[0].type = 'f32';
    expect(() => v.moduleValidate(module)).toThrow(v.InvalidError);
  });

  test('what the library reads is frozen throughout', () => {
    const parsed = v.moduleParse(
      '(func (result v128) (block (br_table 0 0 (i32.const 0))) (v128.const i64x2 1 2))',
    );
    for (const module of [parsed, v.moduleDecode(v.moduleEncode(parsed))]) {
      const [block, vector] = module.funcs[0].body;
      const parts = [
        module,
        module.funcs,
        module.types[0][0].comp.results,
        block,
        block.body,
        block.body[1].labels,
        vector.value,
      ];
      expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([]);
    }
  });
});

describe('an object that is not abstract syntax is malformed, at its path', () => {
  const withBody = (...body) => ({ ...v.moduleParse('(func)'), funcs: [{ type: 0, locals: [], body }] });
  const endless = { op: 'block', blockType: null, body: [] };
  endless.body.push(endless);

  test.each([
    [null, /malformed module: expected an object/],
    [{ ...v.emptyModule(), funcs: undefined }, /module\.funcs: expected an array/],
    [{ ...v.emptyModule(), exports: [{ name: '\ud800', kind: 'func', index: 0 }] }, /exports\[0\]\.name/],
    [
      { ...v.emptyModule(), mems: [{ type: { addr: 'i32', limits: { min: -1n } } }] },
      /mems\[0\]\.type\.limits\.min/,
    ],
    [
      withBody({ op: 'const', type: 'i32', value: 1.5 }),
      /funcs\[0\]\.body\[0\]\.value: expected a 32-bit integer/,
    ],
    [withBody(v.instr.nop(), v.instr.if(null, [], [v.instr.br(-1)])), /body\[1\]\.elseBody\[0\]\.label/],
    [withBody(v.instr.binop('f32', 'rotl')), /no binop with type "f32", operator "rotl"/],
    [withBody({ op: 'local_get', local: 0 }), /did you mean local\.get/],
    [withBody({ op: 'ref.test' }), /target: expected an object/],
    [withBody(v.instr.refNull('bot')), /expected a heap type/],
    [withBody(endless), /contains itself/],
  ])('case %#', (module, message) => {
    for (const use of [v.moduleValidate, v.moduleEncode, v.modulePrint])
      expect(() => use(module)).toThrow(message);
    expect(() => v.moduleValidate(module)).toThrow(v.MalformedError);
  });
});
