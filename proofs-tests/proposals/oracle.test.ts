import { expect, test } from 'vitest';
import { Oracle } from '../../src/tools/oracle/index.js';

function results(enable, wat) {
  const oracle = new Oracle();
  expect(oracle.request({ op: 'reset', enable })).toMatchObject({ status: 'ready', enable });
  expect(oracle.request({ op: 'instantiate', wat })).toMatchObject({ status: 'instantiated' });
  return oracle.request({ op: 'invoke', export: 'f' });
}

const nanBits = '(i64.reinterpret_f64 (f64.sqrt (f64.const -1)))';

test('a proposal is enabled by reset, and until the next one', () => {
  const [oracle, wat] = [new Oracle(), '(func try end)'];
  const answers = [{}, { enable: 'all' }, {}].map((settings) => {
    oracle.request({ op: 'reset', ...settings });
    const { status, proposal } = oracle.request({ op: 'validate', wat });
    return proposal ?? status;
  });
  expect(answers).toEqual(['legacy-exceptions', 'valid', 'legacy-exceptions']);
  expect(oracle.request({ op: 'reset', enable: ['gc'] })).toMatchObject({
    status: 'error',
    code: 'bad-request',
  });
});

test('an open NaN stays open through delegate, rethrow and catch, and its neighbour stays exact', () => {
  const reply = results(
    ['legacy-exceptions'],
    `(tag $e (param f32 i32)) (func (export "f") (result f32 i32)
       (try (result f32 i32)
         (do (f32.sqrt (f32.const -1))
             (try (do (block (f32.sqrt (f32.const -1)) (try (do (throw $e (f32.sqrt (f32.const -1)) (i32.const 5))) (delegate 1)) drop)) (catch_all (rethrow 0)))
             (i32.const 0))
         (catch $e)))`,
  );
  expect(reply).toMatchObject({ conclusive: true, results: [{ value: 'nan:canonical' }, { type: 'i32' }] });
});

test('wide arithmetic on the bits of an open NaN is inconclusive', () => {
  const product = (operand) =>
    results(
      ['wide-arithmetic'],
      `(func (export "f") (result i64 i64) (i64.mul_wide_u ${operand} (i64.const 3)))`,
    );
  expect([product('(i64.const -1)').conclusive, product(nanBits).conclusive]).toEqual([true, false]);
});

test('growth by one byte leaves just that byte in doubt', () => {
  const load = (at) =>
    results(
      ['custom-page-sizes'],
      `(memory 4 (pagesize 1)) (func (export "f") (result i32) (drop (memory.grow (i32.const 1))) (i32.load8_u (i32.const ${at})))`,
    );
  expect([3, 4, 5].map((at) => load(at).conclusive)).toEqual([true, false, true]);
});
