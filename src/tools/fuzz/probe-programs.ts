/**
 * The small programs by which an engine is asked what it has.
 *
 * @module
 */
import { moduleParse } from '../../embedding/modules.js';
import { standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import type { ProposalName } from '../../syntax/proposal-names.js';
import type { Feature } from '../generator/options.js';
import type { Program } from '../generator/program.js';
import { expectProgram } from './expect.js';
import type { Ability, Engine, Trial } from './trial.js';

/** The modules of a probe are called `m0`, `m1`, …, and each one's `f` is called if it has one. */
export const programOf = (...texts: readonly string[]): Program => programUnder(standardRules, texts);

export function programUnder(rules: RuleBook, texts: readonly string[]): Program {
  const modules = texts.map((text, i) => ({ name: `m${i}`, module: moduleParse(text, { rules }) }));
  return { hosts: [], modules, calls: modules.map(({ name }) => ({ module: name, name: 'f', args: [] })) };
}

const f = (body: string, fields = ''): string => `${fields} (func (export "f") (result i32) ${body})`;
const [zero, one] = ['(i32.const 0)', '(i32.const 1)'];
const vector = '(v128.const i32x4 1 1 1 1)';
const linked = [f(one), f('(call 0)', '(import "m0" "f" (func (result i32)))')];

/** Each has an instruction of the feature's final form, which an engine that follows a draft does not read. */
// prettier-ignore
export const featureProbes: Record<Feature, readonly string[]> = {
  linking: linked,
  'host-functions': linked,
  'mutable-globals': [f(`(global.set 0 ${one}) (global.get 0)`, '(global (export "g") (mut i32) (i32.const 0))')],
  'sign-extension': [f(`(i32.extend8_s ${one})`)],
  'saturating-truncation': [f('(i32.trunc_sat_f32_s (f32.const 1))')],
  'multi-value': [f('(call 0) (block (param i32 i32) (result i32) (i32.add))', `(func (result i32 i32) ${one} ${one})`)],
  'bulk-memory': [f(`(memory.init 0 ${one} ${zero} ${one}) (table.init 0 ${zero} ${zero} ${one}) (elem.drop 0) (i32.load8_u ${one})`,
    '(memory 1) (data "a") (table 1 funcref) (elem func 0)')],
  'reference-types': [f(`(table.fill 1 ${zero} (ref.null extern) ${one}) (ref.is_null (table.get 1 ${zero}))`,
    '(table 1 funcref) (table 1 externref) (elem externref (ref.null extern))')],
  simd: [f(`(i32x4.extract_lane 1 (i32x4.add ${vector} ${vector}))`)],
  'relaxed-simd': [f(`(i32x4.extract_lane 1 (i32x4.relaxed_dot_i8x16_i7x16_add_s ${vector} ${vector} ${vector}))`)],
  'tail-calls': [f('(return_call 0)', `(func (result i32) ${one})`)],
  'extended-const': [f('(global.get 0)', `(global i32 (i32.add ${one} ${one}))`)],
  'multi-memory': [f('(memory.size 1)', '(memory 1) (memory 2)')],
  memory64: [f('(i32.wrap_i64 (i64.add (memory.size) (table.size)))', '(memory i64 1) (table i64 1 funcref)')],
  'function-references': [f('(call_ref 0 (table.get (i32.const 0)))', `(type (func (result i32))) (func (type 0) ${one}) (table 1 (ref 0) (ref.func 0))`)],
  gc: [f(`(struct.get 0 0 (ref.cast (ref 0) (struct.new 0 (global.get 1))))`,
    `(type (sub (struct (field i32)))) (global i32 ${one}) (global i32 (global.get 0))`)],
  exceptions: [f(`(drop (block (result exnref) (try_table (catch_all_ref 0) (throw 0)) (unreachable))) ${one}`, '(tag)')],
};

// prettier-ignore
export const proposalProbes: Record<ProposalName, readonly string[]> = {
  'legacy-exceptions': [f(`(try (result i32) (do (try (do (throw 0)) (delegate 0)) ${zero}) (catch 0 ${one}))`, '(tag)')],
  'wide-arithmetic': [f('(i32.wrap_i64 (i64.add (i64.mul_wide_u (i64.const -1) (i64.const 2))))')],
  'custom-page-sizes': [f('(memory.size)', '(memory 3 (pagesize 1))')],
  threads: [f(`(i32.atomic.rmw.add ${zero} ${one})`, '(memory 1 1 shared)')],
  'compact-imports': [f(one), f('(call 0)', '(import "m0" (item "f" (func (result i32))))')],
};

/** Some engines have both kinds of exception handling, but refuse a module that uses both. */
export const mixedExceptionsProbe = [f(`(try (do (try_table (throw 0))) (catch_all)) ${one}`, '(tag)')];

const giving = (type: string, body: string): string => `(func (export "f") (result ${type}) ${body})`;
const zeros = '(v128.const f32x4 0 0 0 0) (v128.const f32x4 -0 -0 -0 -0)';

/** Two for each, by different instructions: an engine that passes one can be asked, and so is wrong in the other. */
// prettier-ignore
export const abilityProbes: Record<Ability, readonly (readonly string[])[]> = {
  'invalid-modules': [[f('(i64.const 1)')], [f('(i32.eqz (f32.const 1))')]],
  'unlinkable-modules': [[f(one), '(import "m0" "f" (func (result i64)))'], [f(one), '(import "m0" "f" (func (param i32) (result i32)))']],
  'failed-instantiation': [['(func (unreachable)) (start 0)'], [`(func (if (i32.div_u ${one} ${zero}) (then))) (start 0)`]],
  'nan-patterns': [[giving('f32', '(f32.sqrt (f32.const -1))')], [giving('f32', '(f32.div (f32.const 0) (f32.const 0))')]],
  either: [[giving('v128', `(f32x4.relaxed_min ${zeros})`)], [giving('v128', `(f32x4.relaxed_max ${zeros})`)]],
  references: [
    [giving('funcref', '(ref.func 0)'), giving('externref', '(ref.null extern)')],
    [`(table funcref (elem 0)) ${giving('funcref', `(table.get ${zero})`)}`, giving('externref', '(local externref) (local.get 0)')],
  ],
  globals: [[`(global (export "g") i32 ${one})`], ['(global (export "g") i64 (i64.const 2))']],
};

/**
 * Whether the engine does not let things grow as far as a trial takes it to, as the standard allows. It refuses by
 * answering -1: any other answer, right or wrong, is no refusal.
 */
export async function refusesGrowth(engine: Engine, { growths }: Trial): Promise<boolean> {
  const most = (kind: 'mem' | 'table'): number =>
    growths.reduce((size, each) => (each.kind === kind ? Math.max(size, each.size) : size), 0);
  // Only for -1 is the sum zero.
  const granting = (grow: string, field: string): string =>
    f(`(if (result i32) (i32.add ${grow} ${one}) (then ${one}) (else ${zero}))`, field);
  const texts = [
    ...(most('mem') > 0 ? [granting(`(memory.grow (i32.const ${most('mem')}))`, '(memory 0)')] : []),
    ...(most('table') > 0
      ? [granting(`(table.grow (ref.null func) (i32.const ${most('table')}))`, '(table 0 funcref)')]
      : []),
  ];
  if (texts.length === 0) return false;
  const trial = expectProgram(programOf(...texts), { javascript: engine.javascript, lacks: [] });
  return (await engine.check(trial))?.kind === 'result';
}
