import { beforeAll, expect, test } from 'vitest';
import { amend } from '../../src/execution/book.js';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { appendixOf } from '../../src/tools/bridge/appendix.js';
import { soundnessCorrections } from '../../src/tools/bridge/corrections/soundness.js';
import { openStandard } from '../../src/tools/bridge/node/checkout.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { needs, standard } from '../support/needs.js';
import { audit, firstNames, rulesOf, withoutPremise } from './appendix.js';

const script = parseScript(`
  (module
    (import "spectest" "print" (func $print))
    (type $cell (struct (field i32))) (tag $e (param i32)) (memory 1) (global $g (mut i32) (i32.const 0))
    (func $raise (param i32) (local $c (ref $cell))
      (local.set $c (struct.new $cell (local.get 0))) (call $print) (throw $e (struct.get $cell 0 (local.get $c))))
    (func (export "f") (result i32)
      (loop $again (br_if $again (i32.eq (memory.grow (i32.const 1)) (i32.const 1))))
      (global.set $g (block (result i32) (try_table (catch $e 0) (call $raise (i32.const 7))) (i32.const 0)))
      (global.get $g)))
  (assert_return (invoke "f") (i32.const 7))`);

const passes = (observer) => [...runScript(script, { settings: { observer } })].every(({ passed }) => passed);

needs(standard()).describe('the appendix', () => {
  let text, written;
  beforeAll(
    () =>
      void ([text, written] = [false, true].map((asWritten) => openStandard(standard().path, { asWritten }))),
    60_000,
  );

  test('agrees on every directed case, and the cases reach every rule', () => {
    const { findings, undecided } = audit(text).fixed();
    expect([findings, undecided]).toEqual([[], []]);
    expect(rulesOf(text.spec).filter(({ name }) => !text.exercised.has(name))).toEqual([]);
  });

  test('agrees on what a run makes', () => {
    const { observer, findings, undecided, checked } = audit(text);
    expect(passes(observer)).toBe(true);
    expect([findings, undecided]).toEqual([[], []]);
    expect([...checked]).toEqual(expect.arrayContaining(['Expr_ok2', 'Meminst_ok']));
  });

  test('as written, has each of its errata found, and nothing else', () =>
    expect(firstNames(audit(written).fixed())).toEqual(soundnessCorrections.map(({ name }) => name).sort()));

  test('has an amendment of the typing of values found under its name', () => {
    const rules = amend(() => ({ Externaddr_ok: (s, xa, xt) => xa.store === s && xa.kind === xt.kind }));
    expect(firstNames(audit(text, rules).fixed())).toEqual(['Externaddr_ok/sub']);
  });

  test('can be taken from the text by the soundness check', () => {
    const checker = new SoundnessChecker({ replaced: appendixOf(text) });
    expect([passes(checker), checker.violation]).toEqual([true, undefined]);
    expect(checker.stepsChecked).toBeGreaterThan(20);
  });

  test('as written, makes the soundness check refuse a host function', () => {
    const { Funcinst_ok } = appendixOf(written);
    const checker = new SoundnessChecker({ replaced: { Funcinst_ok }, onViolation() {} });
    passes(checker);
    expect(checker.violation).toMatchObject({ property: 'store typing', premiseOf: 'Funcinst_ok' });
  });

  test('has a dropped premise found under the name of its rule', () => {
    const rule = rulesOf(text.spec).find(({ name }) => name === 'Extend_meminst');
    expect(firstNames(audit(withoutPremise(text.spec, rule, 0)).fixed())).toEqual(['Extend_meminst']);
  });
});
