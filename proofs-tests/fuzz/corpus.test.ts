import { describe, expect, test } from 'vitest';
import { moduleParse } from '../../src/embedding/modules.js';
import { featuresIn } from '../../src/tools/fuzz/corpus/features.js';
import { programOfModule } from '../../src/tools/fuzz/corpus/program.js';
import { expectProgram } from '../../src/tools/fuzz/expect.js';
import { featureProbes } from '../../src/tools/fuzz/probe-programs.js';
import { generateProgram } from '../../src/tools/generator/generate.js';
import { allFeatures, usableFeatures } from '../../src/tools/generator/options.js';

const trialOf = (text) => expectProgram(programOfModule(moduleParse(text)), { javascript: false, lacks: [] });
const calls = ({ steps }) => steps.filter(({ kind }) => kind === 'call');

describe('a module of a corpus', () => {
  test('is called with the edges of division, even among thirty functions', () => {
    const div = (_, i) =>
      `(func (export "${i}") (param i64 i64) (result i64) (i64.div_s (local.get 0) (local.get 1)))`;
    for (const length of [1, 30]) {
      const codes = calls(trialOf(Array.from({ length }, div).join(''))).map(({ expected }) => expected.code);
      expect(new Set(codes)).toEqual(new Set([undefined, 'integer-divide-by-zero', 'integer-overflow']));
    }
  });

  test('gets a stub for every kind of import, also for two of one name and for references that cannot be null', () => {
    const { steps } = trialOf(`
      (rec (type $s (sub (struct (field (ref $f)) (field (ref $a)) (field i8)))) (type $f (func (param (ref null $s)) (result (ref $s))))
        (type $a (array (ref $s))))
      (import "m" "x" (func (type $f))) (import "m" "x" (global (mut (ref $s)))) (import "m" "calls of x" (global (ref extern)))
      (import "" "t" (table i64 2 5 (ref func))) (import "" "m" (memory 300)) (import "host" "e" (tag (param v128)))
      (func (export "f") (result i32) (struct.get_u $s 2 (call 0 (global.get 0))))`);
    const ends = steps.filter((step) => 'expected' in step).map(({ expected }) => expected.kind);
    expect(new Set(ends)).toEqual(new Set(['instantiated', 'returned']));
  });

  test.each([
    ['i64', '0x100000000', '0x200000000', false],
    ['f64', '0', '-0', false],
    ['v128', 'i32x4 0 0 0 1', 'i32x4 0 0 1 0', false],
    ['f32', 'nan:0x1', '-nan', true],
  ])('shows in its state whether a stub was passed the %s %s or %s', (type, a, b, alike) => {
    const [first, second] = [a, b].map((value) =>
      trialOf(
        `(import "env" "log" (func (param ${type}))) (func (export "f") (call 0 (${type}.const ${value})))`,
      ).steps.at(-1),
    );
    expect([first.name, first.value.val.value === second.value.val.value]).toEqual(['calls of log', alike]);
  });

  test('may have more data than a call has steps', () => {
    const { steps } = trialOf(`(memory 2) (data (i32.const 0) "${'a'.repeat(80_000)}")`);
    expect(steps[0].expected.kind).toBe('instantiated');
  });
});

describe('the features of a module', () => {
  test.each(allFeatures.filter((feature) => !['linking', 'host-functions'].includes(feature)))(
    'include %s in its probe',
    (feature) => {
      expect(featuresIn(moduleParse(featureProbes[feature].at(-1)))).toContain(feature);
    },
  );

  test('are none that its generator lacked', () => {
    for (const [seed, lacking] of allFeatures.entries()) {
      const features = [...usableFeatures(allFeatures.filter((each) => each !== lacking))];
      for (const { module } of generateProgram(seed, { features }).modules)
        expect(features).toEqual(expect.arrayContaining([...featuresIn(module)]));
    }
  });
});
