import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as v from 'vdash';
import { nearMisses, validPrograms } from 'vdash/generator';
import { decode } from '../../src/binary/decode.js';
import { encode } from '../../src/binary/encode.js';
import { decodeIfValid } from '../../src/embedding/one-pass/decode.js';
import { rulesWith } from '../../src/embedding/enabling.js';
import { amend, standardRules } from '../../src/execution/book.js';
import { VdashError } from '../../src/syntax/errors.js';
import { validate } from '../../src/validation/validate.js';
import { check } from '../support/property.js';

function byTree(bytes, rules) {
  try {
    const module = decode(bytes, rules);
    return validate(module, rules) && module;
  } catch (error) {
    if (error instanceof VdashError) return undefined;
    throw error;
  }
}

/** Answers whether the module is valid. */
function expectAgreement(bytes, rules = standardRules) {
  const [module, expected] = [decodeIfValid(bytes, rules), byTree(bytes, rules)];
  expect(module !== undefined, Buffer.from(bytes).toString('hex')).toBe(expected !== undefined);
  if (module) expect(Buffer.compare(encode(module), encode(expected))).toBe(0);
  return module !== undefined;
}

const lastModule = ({ modules }) => encode(modules.at(-1).module);

test('one pass over the bytes accepts the programs and near misses that the rules accept on a tree', () => {
  check(
    fc.property(validPrograms(), (program) => expectAgreement(lastModule(program))),
    { numRuns: 20 },
  );
  check(
    fc.property(nearMisses(), ({ program }) => void expectAgreement(lastModule(program))),
    { numRuns: 200 },
  );
});

/** Each kind of instruction comes twice, as only the second meets the answer that is kept. */
const twice = (text) => `${text} ${text}`;

const sample = `(type $s (struct)) (memory 1) (memory i64 1) (global $g (mut i32) (i32.const 0)) (global i64 (i64.const 0)) (tag $e (param i32))
  (table 2 (ref null $t)) (type $t (func)) (func $n (type $t)) (elem (i32.const 0) (ref $t) (ref.func $n) (ref.func $n))
  (data (i32.const 0) "") (data (i32.const 1) "")
  (func $f (param i32 i64) (result i32) (local (ref null $s) eqref) ${twice(`
    (i64.store offset=200 (i32.const -1000000000) (i64.add (local.get 1) (i64.const 0x7000000000000000)))
    (global.set $g (call $f (i32.load8_u (global.get $g)) (i64.trunc_f32_s (f32.const 1))))
    (local.set 3 (block (result (ref null $s)) (br_if 0 (local.get 2) (local.get 0))))
    (if (local.get 0) (then (loop (br_table 0 1 (i32.const 0)))) (else (drop (return (i32.const 1)))))
    try (result i32) (i32.const 1) catch $e catch_all rethrow 0 end drop try delegate 0`)}
    (data.drop 0) (select (i32.const 0) (i32.const 1) (i32.const 2)))`;

test('and they agree on every module that is one byte away from a valid one', () => {
  const rules = rulesWith(['legacy-exceptions']);
  const bytes = v.moduleEncode(v.moduleParse(sample, { rules }));
  expect(expectAgreement(bytes, rules)).toBe(true);
  const verdicts = [...bytes].flatMap((b, at) =>
    [b + 1, b - 1, b ^ 0x80, [0x05, 0x0b, 0x19, 0x40][at % 4]].map((other) =>
      expectAgreement(bytes.with(at, other), rules),
    ),
  );
  expect(verdicts.filter((isValid) => isValid).length).toBeGreaterThan(100);
  expect(verdicts.filter((isValid) => !isValid).length).toBeGreaterThan(500);
});

test('a module that needs a data count and has none is refused', () => {
  const bytes = Buffer.from(v.moduleEncode(v.moduleParse('(data "") (func (data.drop 0))')));
  const at = bytes.indexOf(Uint8Array.of(12, 1, 1));
  expect(expectAgreement(bytes)).toBe(true);
  expect(expectAgreement(Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 3)]))).toBe(false);
});

test('an amended book is left to judge a tree', () => {
  const rules = amend((standard) => ({
    'Instr_ok/nop': (...subject) => standard['Instr_ok/nop'](...subject),
  }));
  expect(decodeIfValid(v.moduleEncode(v.moduleParse('(func nop)')), rules)).toBeUndefined();
});
