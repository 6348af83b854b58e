/**
 * Finds out what an engine has, by putting it through a small program for each feature and ability.
 *
 * @module
 */
import { moduleParse } from '../../embedding/modules.js';
import { allFeatures, usableFeatures } from '../generator/options.js';
import type { Feature } from '../generator/options.js';
import type { Program } from '../generator/program.js';
import { expectProgram } from './expect.js';
import { abilities } from './trial.js';
import type { Ability, Engine, Trial } from './trial.js';

/** The modules of a probe are called `m0`, `m1`, …, and each one's `f` is called if it has one. */
function programOf(...texts: readonly string[]): Program {
  const modules = texts.map((text, i) => ({ name: `m${i}`, module: moduleParse(text) }));
  return { hosts: [], modules, calls: modules.map(({ name }) => ({ module: name, name: 'f', args: [] })) };
}

const f = (body: string, fields = ''): string => `${fields} (func (export "f") (result i32) ${body})`;
const [zero, one] = ['(i32.const 0)', '(i32.const 1)'];
const vector = '(v128.const i32x4 1 1 1 1)';
const linked = [f(one), f('(call 0)', '(import "m0" "f" (func (result i32)))')];

/** Each has an instruction of the feature's final form, which an engine that follows a draft does not read. */
// prettier-ignore
const featureProbes: Record<Feature, readonly string[]> = {
  linking: linked,
  'host-functions': linked,
  'mutable-globals': [f(`(global.set 0 ${one}) (global.get 0)`, '(global (export "g") (mut i32) (i32.const 0))')],
  'sign-extension': [f(`(i32.extend8_s ${one})`)],
  'saturating-truncation': [f('(i32.trunc_sat_f32_s (f32.const 1))')],
  'multi-value': [f('(call 0) (block (param i32 i32) (result i32) (i32.add))', `(func (result i32 i32) ${one} ${one})`)],
  'bulk-memory': [f(`(memory.init 0 ${one} (i32.const 0) ${one}) (table.init 0 ${zero} ${zero} ${one}) (elem.drop 0) (i32.load8_u ${one})`, '(memory 1) (data "a") (table 1 funcref) (elem func 0)')],
  'reference-types': [f(`(table.fill 1 ${zero} (ref.null extern) ${one}) (ref.is_null (table.get 1 ${zero}))`, '(table 1 funcref) (table 1 externref) (elem externref (ref.null extern))')],
  simd: [f(`(i32x4.extract_lane 1 (i32x4.add ${vector} ${vector}))`)],
  'relaxed-simd': [f(`(i32x4.extract_lane 1 (i32x4.relaxed_dot_i8x16_i7x16_add_s ${vector} ${vector} ${vector}))`)],
  'tail-calls': [f('(return_call 0)', `(func (result i32) ${one})`)],
  'extended-const': [f('(global.get 0)', `(global i32 (i32.add ${one} ${one}))`)],
  'multi-memory': [f('(memory.size 1)', '(memory 1) (memory 2)')],
  memory64: [f('(i32.wrap_i64 (i64.add (memory.size) (table.size)))', '(memory i64 1) (table i64 1 funcref)')],
  'function-references': [f('(call_ref 0 (table.get (i32.const 0)))', `(type (func (result i32))) (func (type 0) ${one}) (table 1 (ref 0) (ref.func 0))`)],
  gc: [f(`(struct.get 0 0 (ref.cast (ref 0) (struct.new 0 (global.get 1))))`, `(type (sub (struct (field i32)))) (global i32 ${one}) (global i32 (global.get 0))`)],
  exceptions: [f(`(drop (block (result exnref) (try_table (catch_all_ref 0) (throw 0)) (unreachable))) ${one}`, '(tag)')],
};

// prettier-ignore
const abilityProbes: Record<Ability, readonly string[]> = {
  'invalid-modules': [f('(i64.const 1)')],
  'unlinkable-modules': [f(one), '(import "m0" "f" (func (result i64)))'],
  'failed-instantiation': ['(func (unreachable)) (start 0)'],
  'nan-patterns': ['(func (export "f") (result f32) (f32.sqrt (f32.const -1)))'],
  either: ['(func (export "f") (result v128) (f32x4.relaxed_min (v128.const f32x4 0 0 0 0) (v128.const f32x4 -0 -0 -0 -0)))'],
  references: ['(func (export "f") (result funcref) (ref.func 0))', '(func (export "f") (result externref) (ref.null extern))'],
  globals: [`(global (export "g") i32 ${one})`],
};

async function agrees(engine: Engine, program: Program): Promise<boolean> {
  const trial = expectProgram(program, { javascript: engine.javascript, lacks: [] });
  return (await engine.check(trial)) === undefined;
}

async function passing<Name extends string>(
  engine: Engine,
  names: readonly Name[],
  probes: Record<Name, readonly string[]>,
): Promise<Name[]> {
  const passed: Name[] = [];
  for (const name of names) if (await agrees(engine, programOf(...probes[name]))) passed.push(name);
  return passed;
}

export async function probeFeatures(engine: Engine): Promise<Feature[]> {
  return [...usableFeatures(await passing(engine, allFeatures, featureProbes))];
}

/** What the engine cannot be asked. */
export async function probeLacks(engine: Engine): Promise<Ability[]> {
  const has = await passing(engine, abilities, abilityProbes);
  return abilities.filter((ability) => !has.includes(ability));
}

/** Whether the engine lets things grow as far as a trial takes it to. The standard allows it not to. */
export async function grantsGrowth(engine: Engine, { growths }: Trial): Promise<boolean> {
  const most = (kind: 'mem' | 'table'): number =>
    growths.reduce((size, each) => (each.kind === kind ? Math.max(size, each.size) : size), 0);
  const texts = [
    ...(most('mem') > 0 ? [f(`(memory.grow (i32.const ${most('mem')}))`, '(memory 0)')] : []),
    ...(most('table') > 0
      ? [f(`(table.grow (ref.null func) (i32.const ${most('table')}))`, '(table 0 funcref)')]
      : []),
  ];
  return texts.length === 0 || agrees(engine, programOf(...texts));
}
