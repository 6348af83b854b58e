import { expect, test } from 'vitest';
import { atInstance, engine, fuzz, onExtend } from './engines.js';

const probe = 'sign-extension';

test.each([
  ['extends a sign wrongly', onExtend('return 7'), { probe, kind: 'result', instruction: 'i32.extend8_s' }],
  [
    'validates an instruction and then cannot run it',
    onExtend('throw new Error("no")'),
    { probe, kind: 'error' },
  ],
  ['saturates wrongly', engine('$trunc_sat__: () => () => 7'), { probe: 'saturating-truncation' }],
  [
    'gives a number for a NaN',
    engine('$fsqrt_: standard.$fabs_'),
    { probe: 'nan-patterns', instruction: 'f32.sqrt' },
  ],
  [
    'accepts invalid modules',
    { 'engine.mjs': `${atInstance('')['engine.mjs']} WebAssembly.validate = () => true;` },
    { probe: 'invalid-modules', kind: 'validity' },
  ],
])('an engine that %s gets a finding', (_, files, finding) => {
  const { status, findings, features } = fuzz('js:engine.mjs', 1, [], files);
  expect([status, findings[0]]).toMatchObject([1, finding]);
  expect(features).toEqual(expect.arrayContaining([probe, 'saturating-truncation']));
});
