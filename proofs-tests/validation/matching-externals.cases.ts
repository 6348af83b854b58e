import { judgments } from './cases.js';

const global = (type, mutable = false) => ({ mutable, type });
const mem = (min, addr = 'i32') => ({ addr, limits: { min } });
const table = (element, min = 1n, addr = 'i32') => ({ addr, limits: { min }, element });
const both = (kind, type1, type2) => [type1, type2].map((type) => ({ kind, type }));

export default judgments({
  'Limits_sub/max': [
    (or) => [
      { min: or(1n, 0n), max: or(3n, 4n, undefined) },
      { min: 1n, max: 3n },
    ],
    (or) => [{ min: or(2n, 0n), max: 2n }, { min: 1n }],
    (or) => [
      { min: 0n, max: or(2n ** 60n, 2n ** 60n + 1n) },
      { min: 0n, max: 2n ** 60n },
    ],
  ],
  'Limits_sub/eps': (or) => [{ min: or(1n, 0n) }, { min: 1n, max: or(undefined, 2n ** 64n - 1n) }],
  Tagtype_sub: (or, t) => [or(t.$f, t.$g), or(t.$sameAsF, t.$g)],
  'Globaltype_sub/const': (or, t) => [
    global(t(or('i31', 'any')), or(false, true)),
    global(t('eq'), or(false, true)),
  ],
  'Globaltype_sub/var': (or, t) => [
    global(t(or('eq', 'i31', 'any')), or(true, false)),
    global(t('eq'), or(true, false)),
  ],
  Memtype_sub: (or) => [mem(or(2n, 0n), or('i32', 'i64')), mem(1n, or('i32', 'i64'))],
  Tabletype_sub: (or, t) => [
    table(t(or('eq?', 'i31?', 'any?', 'eq')), or(2n, 0n), or('i32', 'i64')),
    table(t('eq?')),
  ],
  'Externtype_sub/tag': (or, t) => [
    { kind: or('tag', 'func'), type: or(t.$f, t.$g) },
    { kind: 'tag', type: t.$f },
  ],
  'Externtype_sub/global': (or, t) => both('global', global(t(or('i31', 'any'))), global(t('eq'))),
  'Externtype_sub/mem': (or, t) => [
    or({ kind: 'mem', type: mem(2n) }, { kind: 'table', type: table(t('eq?')) }),
    { kind: 'mem', type: mem(or(1n, 3n)) },
  ],
  'Externtype_sub/table': (or, t) => both('table', table(t('eq?'), or(2n, 0n)), table(t('eq?'))),
  'Externtype_sub/func': (or, t) => both('func', or(t.$g, t.$result), t.$f),
});
