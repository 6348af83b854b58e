/** The compiler writes other code for a constant than for a variable, and nests one operator's code in the next. */
import { describe, test } from 'vitest';
import { constant, edges, expectAgreement, rowsOf } from './agreement.js';

const resultOf = ({ op, type }) => (op === 'relop' || op === 'testop' ? 'i32' : type);
const [first, second] = ['(local.get 0)', '(local.get 1)'];

describe.each(['i32', 'i64', 'f32', 'f64'])('an operator on %s computes as the machine does', (t) => {
  const on = (...ops) => rowsOf(...ops).filter(({ fixed }) => (fixed.from ?? fixed.type) === t);
  const [unary, binary] = [on('unop', 'testop', 'cvtop'), on('binop', 'relop')];
  const constants = edges[t].map((literal) => constant(t, literal));
  const applied = (rows, params, operands) =>
    rows.flatMap(({ mnemonic, fixed }) =>
      operands.map((text) => [params, resultOf(fixed), `(${mnemonic} ${text})`]),
    );

  test('of variables, and of one variable twice', () =>
    expectAgreement([
      ...applied(unary, t, [first]),
      ...applied(binary, `${t} ${t}`, [first + second]),
      ...applied(binary, t, [first + first]),
    ]));

  test('of a constant on either side', () => {
    // Only integers have code of their own for constants. For floats it is the sign and the NaNs that need care.
    const some = t.startsWith('i') ? constants : constants.slice(0, 4);
    expectAgreement([
      ...applied(unary, '', constants),
      ...applied(
        binary,
        t,
        some.map((c) => first + c),
      ),
      ...applied(
        binary,
        t,
        [constants[0], constants[2], constants.at(-2)].map((c) => c + first),
      ),
    ]);
  });

  test('where its result is the operand of another', () => {
    const asInteger = { f32: 'i32.reinterpret_f32', f64: 'i64.reinterpret_f64' };
    const consumers = (r) =>
      r in asInteger
        ? [asInteger[r], `${r}.const -3 ${r}.mul ${asInteger[r]}`]
        : [`${r}.const -2 ${r}.lt_s i64.extend_i32_u`, `${r}.const 3 ${r}.div_s ${r}.eqz i64.extend_i32_s`];
    const funcs = [...applied(unary, t, [first]), ...applied(binary, t, [first + constants.at(-1)])].flatMap(
      ([params, r, body]) =>
        consumers(r).map((rest) => [params, r === 'f32' ? 'i32' : 'i64', `${body} ${rest}`]),
    );
    expectAgreement(funcs);
  });
});

test('an i64 whose high word is known, since it was an i32, computes as any other', () => {
  const extended = ['s', 'u'].map((sx) => (x) => `(i64.extend_i32_${sx} (local.get ${x}))`);
  const funcs = rowsOf('binop', 'relop')
    .filter(({ fixed }) => fixed.type === 'i64')
    .flatMap(({ mnemonic, fixed }) =>
      extended.flatMap((a) =>
        extended.map((b) => ['i32 i32', resultOf(fixed), `(${mnemonic} ${a(0)} ${b(1)})`]),
      ),
    );
  expectAgreement(funcs, { literals: { i32: ['0', '33', '-1', '0x80000000'] } });
});

test('a comparison is 0 or 1 as a number, and decides as a condition', () => {
  const tests = [
    '(i64.eq (local.get 0) (local.get 1))',
    '(i64.ne (local.get 0) (local.get 1))',
    '(i64.lt_u (local.get 0) (local.get 1))',
  ];
  const uses = [
    'i32.eqz',
    'i32.eqz i32.eqz i32.const 2 i32.add',
    'if (result i32) i32.const 7 else i32.const 8 end',
    'local.set 2 i32.const 7 i32.const 8 local.get 2 select',
  ];
  const funcs = tests.flatMap((body) => uses.map((use) => ['i64 i64', 'i32', `(local i32) ${body} ${use}`]));
  expectAgreement(funcs, { literals: { i64: ['0', '1', '0x100000000', '0x100000001', '-1'] } });
});
