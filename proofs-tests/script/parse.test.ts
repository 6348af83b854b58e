import { describe, expect, test } from 'vitest';
import { f32, i32, i64, v128 } from '../../src/syntax/values.js';
import { parseScript, textSource } from '../../src/tools/script/parse.js';
import { printScript } from '../../src/tools/script/print.js';

const one = (text) => {
  const commands = parseScript(text);
  expect(commands).toHaveLength(1);
  return commands[0];
};

describe('the parser', () => {
  test.each([
    [
      '(module $M (func))',
      { kind: 'module', name: 'M', definition: false, source: { form: 'text', fields: ' (func)' } },
    ],
    ['(module definition $M)', { kind: 'module', name: 'M', definition: true, source: { fields: '' } }],
    ['(module binary "\\00a" "s")', { source: { form: 'binary', bytes: Uint8Array.of(0, 97, 115) } }],
    [
      '(module definition quote "(")',
      { definition: true, source: { form: 'quote', bytes: Uint8Array.of(40) } },
    ],
    ['(module instance $I $M)', { kind: 'instance', name: 'I', module: 'M' }],
    ['(module instance $M)', { kind: 'instance', module: 'M' }],
    ['(register "m" $I)', { kind: 'register', as: 'm', instance: 'I' }],
    ['(get $I "g")', { kind: 'get', instance: 'I', export: 'g' }],
    ['(invoke "f" (i32.const 0xffffffff) (i64.const 1))', { kind: 'invoke', args: [i32(-1), i64(1n)] }],
    ['(invoke "f" (v128.const i64x2 1 -1))', { args: [v128([1, 0, -1, -1])] }],
    ['(assert_trap (module instance) "x")', { subject: { kind: 'instance' }, message: 'x' }],
    [
      '(script $S (input "a.wast") (output $M))',
      { name: 'S', commands: [{ path: 'a.wast' }, { name: 'M' }] },
    ],
  ])('reads %s', (text, expected) => {
    expect(one(text)).toMatchObject(expected);
  });

  test('flattens alternatives, however deep they are nested', () => {
    const deep = `${'(either '.repeat(100_000)}(f32.const 1)${')'.repeat(100_000)}`;
    expect(one(`(assert_return (invoke "f") (either ${deep} (ref.func)))`).results).toEqual([
      { type: 'either', alternatives: [f32(1), { type: 'ref', heap: 'func' }] },
    ]);
  });

  test('takes the bare fields of a module as that module', () => {
    expect(one(';; a comment\n(func) (memory 0) ;; another')).toMatchObject({ kind: 'module' });
  });

  test('goes on after a command that it cannot read', () => {
    const text = '(invoke "f" (i32.const 1e99)) (thread 1) (get "g") (get "unclosed"';
    const commands = parseScript(text);
    expect(commands.map(({ kind }) => kind)).toEqual(['unreadable', 'unreadable', 'get', 'unreadable']);
    expect(commands[0].error.span.start).toBe(text.indexOf('1e99'));
    expect(commands[1].error.message).toContain('expected a command');
    expect(commands[3].error.message).toMatch(/^unexpected end of input/);
  });

  test('refuses scripts that are nested past the limit', () => {
    const { error } = one('(script '.repeat(100_000) + ')'.repeat(100_000));
    expect(error.message).toMatch(/^too many scripts inside each other/);
  });
});

describe('the printer', () => {
  test('writes every command as it is read', () => {
    const text = `(module $M
  (func (export "f")))
(module definition $"a b" binary
  "\\00asm\\01\\00\\00\\00")
(module instance $I $M)
(register "m\\"" $I)
(invoke $I "f" (f32.const nan:0x1) (ref.null func) (ref.extern 1) (ref.host 2))
(assert_return (get "g") (either (f64.const nan:canonical) (ref) (ref.null) (ref.extern)))
(assert_return (invoke "f") (v128.const f32x4 nan:arithmetic 1.5 inf -inf))
(assert_return (invoke "f"))
(assert_exception (invoke "f"))
(assert_exhaustion (invoke "f") "call stack exhausted")
(assert_unlinkable (module instance $M) "unknown import")
(assert_malformed_custom
  (module quote "(@custom)")
  "@custom")
(script $S
  (input $T "a.wast")
  (output)
)
`;
    expect(printScript(parseScript(text))).toBe(text);
  });

  test('keeps a comment a comment, whatever it holds', () => {
    const text = printScript([{ kind: 'get', export: 'g', comment: 'a\r(invoke "f")\n\nb' }]);
    expect(text).toBe(';; a\n;; (invoke "f")\n;;\n;; b\n(get "g")\n');
  });

  test("takes a module's text under a name of the script's", () => {
    const source = textSource('(module $own (func) ;; end\n)\n');
    expect(printScript([{ kind: 'module', name: 'M', definition: true, source }])).toBe(
      '(module definition $M (func) ;; end\n)\n',
    );
  });
});
