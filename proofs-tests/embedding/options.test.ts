import { afterEach, expect, test, vi } from 'vitest';
import * as v from 'vdash';
import * as g from 'vdash/generator';
import { createWebAssembly } from 'vdash/js-api';
import { Oracle } from 'vdash/oracle';
import { funcOf } from '../support/instances.js';

afterEach(() => vi.restoreAllMocks());

async function warningsOf(action) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  await action();
  return warn.mock.calls.map(([message]) => message);
}

const store = v.storeInit();
const module = v.moduleParse('(func (export "f") nop)');
const f = funcOf(store, '(func (export "f") nop)');
const program = { modules: [], hosts: [], calls: [] };
const memory = { kind: 'mem', type: { addr: 'i32', limits: v.limits(0) } };
const small = { features: [], size: 0.1 };
const configuration = { frame: { locals: [], module: f.module }, instrs: [] };

// prettier-ignore
test.each([
  ['storeInit', 'cap', 'caps', (o) => v.storeInit(o)],
  ['funcInvoke', 'feul', 'fuel', (o) => expect(v.funcInvoke(store, f, [], { ...o, fuel: 0 }).kind).toBe('out-of-fuel')],
  ['prepareInvocation', 'feul', 'fuel', (o) => v.prepareInvocation(store, f, [], o)],
  ['moduleInstantiate', 'feul', 'fuel', (o) => v.moduleInstantiate(store, module, [], o)],
  ['prepareInstantiation', 'feul', 'fuel', (o) => v.prepareInstantiation(store, module, [], o)],
  ['Linker.instantiate', 'feul', 'fuel', (o) => new v.Linker(store).instantiate(module, o)],
  ['typedFunc', 'feul', 'fuel', (o) => v.typedFunc(store, f, [], [], o)()],
  ['moduleValidate', 'obsever', 'observer', (o) => v.moduleValidate(module, o)],
  ...['moduleImports', 'moduleExports', 'moduleDirectExports', 'moduleIndirectExports'].map((name) => [name, 'rule', 'rules', (o) => v[name](module, o)]),
  ['exportImport', 'rule', 'rules', (o) => v.exportImport(module, 'f', o)],
  ['matchValtype', 'rule', 'rules', (o) => v.matchValtype('i32', 'i32', o)],
  ...['matchExterntype', 'moduleExternSubtype'].map((name) => [name, 'rule', 'rules', (o) => v[name](memory, memory, o)]),
  ['a pair of limits', 'maximum', 'max', (o) => v.memAlloc(store, { addr: 'i32', limits: { min: 0, ...o } })],
  ['a memory instruction', 'ofset', 'offset', (o) => v.instr.load('i32', o)],
  ['ModuleBuilder.type', 'super', 'supers', (o) => new v.ModuleBuilder().type({ kind: 'struct', fields: [] }, o)],
  ['ModuleBuilder.func', 'local', 'locals', (o) => new v.ModuleBuilder().func({ type: 0, body: [], ...o })],
  ['showConfiguration', 'dept', 'depth', (o) => v.showConfiguration(configuration, o)],
  ['createWebAssembly', 'engin', 'engine', (o) => createWebAssembly(o)],
  ['generateProgram', 'feature', 'features', (o) => g.generateProgram(1, { ...small, ...o })],
  ['generateProgram', 'instruction', 'instructions', (o) => g.generateProgram(1, { ...small, weights: o })],
  ['generateProgram', 'local_get', 'local.get', (o) => g.generateProgram(1, { ...small, weights: { instructions: o } })],
  ['generateProgram', 'tail-call', 'tail-calls', (o) => g.generateProgram(1, { ...small, features: Object.keys(o) })],
  ['generateNearMiss', 'limits', 'limit', (o) => g.generateNearMiss(1, { ...small, weights: { nearMisses: o } })],
  ['validPrograms', 'sise', 'size', (o) => g.validPrograms(o)],
  ['nearMisses', 'sise', 'size', (o) => g.nearMisses(o)],
  ['runProgram', 'feul', 'fuel', (o) => g.runProgram(program, o)],
  ['shrink', 'trys', 'tries', (o) => g.shrink(program, () => false, o)],
  ['shrinkAsync', 'trie', 'tries', (o) => g.shrinkAsync(program, async () => false, o)],
])('%s goes on past %s, and warns once with the name %s', async (where, slip, meant, call) => {
  const warnings = await warningsOf(async () => [await call({ [slip]: 1 }), await call({ [slip]: 1 })]);
  expect(warnings).toEqual([expect.stringMatching(`^vdash: warning: ${where} ignores the unknown .* "${slip}"; .*${meant}`)]);
});

test('an option that is near to none gets the list of all', async () => {
  expect(await warningsOf(() => v.funcInvoke(store, f, [], { timeout: 1 }))).toEqual([
    'vdash: warning: funcInvoke ignores the unknown option "timeout"; it knows fuel',
  ]);
});

test('there is no warning of a known option, or of a store that stands in for options', async () => {
  expect(
    await warningsOf(() => [v.storeInit({ caps: {}, data: 1 }), v.moduleImports(module, store)]),
  ).toEqual([]);
});

test('a cap and a setting of the oracle that do not exist are errors', () => {
  expect(() => v.storeInit({ caps: { memoryPage: 1 } })).toThrow(/there is no cap memoryPage/);
  expect(() => new Oracle({ feul: 1 })).toThrow(/feul/);
});
