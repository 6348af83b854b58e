/** An access goes through a typed array or an accessor, by its alignment and by whether the code around it makes calls. */
import { describe, test } from 'vitest';
import { constant, edges, expectAgreement, rowsOf } from './agreement.js';

const pattern = '"\\81\\02\\f3\\04\\85\\06\\f7\\ff\\01\\00\\80\\ff\\0d\\8e\\f0\\7f"';

describe.each([
  ['i32', ['-1', '-4', '0x80000000']],
  ['i64', ['-1', '0x100000000']],
])('with %s addresses, the machine and compiled code agree on', (at, far) => {
  const near = (address) => `(v128.load $m (${at}.const ${address}))`;
  const fields = `(memory $other 1) (memory $m ${at} 1 3) (data $d ${pattern}) (func $nothing)
    (data (memory $m) (${at}.const 0) ${pattern}) (data (memory $m) (${at}.const 65520) ${pattern})
    (func (export "state") (result v128 v128 v128 ${at}) ${near(0)} ${near(65520)} (v128.load $other (i32.const 0)) (memory.size $m))`;
  const lane = (mnemonic) => (mnemonic.endsWith('_lane') ? '1' : '');
  const addresses = [
    '0',
    '65519',
    '65520',
    '65527',
    '65528',
    '65531',
    '65532',
    '65533',
    '65534',
    '65535',
    ...far,
  ];

  test('each load, up to the last byte and past it', () => {
    const funcs = rowsOf('load', 'vload', 'vload_lane').flatMap(({ mnemonic, fixed: { type = 'v128' } }) => {
      const load = (offset, address) =>
        `(${mnemonic} $m offset=${offset} ${lane(mnemonic)} ${address} ${lane(mnemonic) && constant('v128', edges.v128[0])})`;
      return [
        [at, type, load(1, '(local.get 0)')],
        [at, type, load(8, `(${at}.sub (local.get 0) (${at}.const 8))`)],
        [at, type, `(call $nothing) ${load(0, '(local.get 0)')}`],
        ['', type, load(65512, constant(at, 8))],
        ['', type, load(1, constant(at, -1))],
        ['', type, load(0xffffffff, constant(at, 1))],
      ];
    });
    expectAgreement(funcs, { fields: fields.replace('(export "state")', ''), literals: { [at]: addresses } });
  });

  test('each store, and what it leaves', () => {
    const funcs = rowsOf('store', 'vstore', 'vstore_lane').flatMap(({ mnemonic, fixed: { type = 'v128' } }) =>
      [1, -1].flatMap((edge) => {
        const store = (offset, address) =>
          `(${mnemonic} $m offset=${offset} ${lane(mnemonic)} ${address} ${constant(type, edges[type].at(edge))})`;
        return [
          [at, '', store(1, '(local.get 0)')],
          [at, '', store(8, `(${at}.sub (local.get 0) (${at}.const 8))`)],
        ];
      }),
    );
    expectAgreement(funcs, { fields, literals: { [at]: addresses } });
  });

  test('bulk instructions that overlap, are empty at the end, or pass it', () => {
    const [i, j, n] = [0, 1, 2].map((x) => `(local.get ${x})`);
    const narrow = (operand) => (at === 'i64' ? `(i32.wrap_i64 ${operand})` : operand);
    const init = `(memory.init $m $d ${i} ${narrow(j)} ${narrow(n)})`;
    const bodies = [
      `(memory.copy $m $m ${i} ${j} ${n})`,
      `(memory.copy $other $m ${narrow(i)} ${j} ${narrow(n)})`,
      `(memory.fill $m ${i} (i32.add (i32.const 0x180) ${narrow(j)}) ${n})`,
      init,
      `(data.drop $d) ${init}`,
    ];
    expectAgreement(
      bodies.map((body) => [`${at} ${at} ${at}`, '', body]),
      { fields, literals: { [at]: ['0', '3', '7', '65536', far.at(-1)] } },
    );
  });

  test('growth that succeeds or fails, between accesses to two memories', () => {
    const last = `(i32.load8_u $m (${at}.sub (${at}.shl (memory.size $m) (${at}.const 16)) (${at}.const 1)))`;
    const funcs = ['', '(drop (i32.load $other (i32.const 0)))'].map((before) => [
      at,
      `i32 ${at} ${at} i32`,
      `${before} ${last} (memory.size $m) (memory.grow $m (local.get 0)) ${last}`,
    ]);
    expectAgreement(funcs, { fields, literals: { [at]: [...far, '0', '1', '2'] } });
  });
});
