import { expect, test } from 'vitest';
import { lineAndColumn } from '../../src/text/lines.js';
import { parseWithSource } from '../../src/text/parse.js';
import { refusal } from './reading.js';

/** The text between « and » is what the error must point at. */
test.each([
  ['(module «(»func', 'unexpected end of input'],
  ['«(;» (; ;)', 'unclosed comment'],
  ['(data «"a»\n")', 'unclosed string'],
  ['(data «"a\\»', 'unclosed string'],
  ['(data "«\\q»")', 'illegal escape'],
  ['(data "«\\u{d800}»")', 'illegal escape'],
  ['(data "«\t»")', 'illegal control character'],
  ['«\ufeff»(module)', 'illegal character'],
  ['(func «😀»)', 'illegal character'],
  [';; «\ud800»', 'malformed UTF-8 encoding'],
  ['(func (export «"\\ff"»))', 'malformed UTF-8 encoding'],
  ['(func «$»"")', 'empty identifier'],
  ['(data «"a""b"»)', 'unknown operator'],
  ['(func i32.const «1.5»)', 'unexpected token'],
  ['(func i32.const «0x1_0000_0000»)', 'constant out of range'],
  ['(func v128.const i64x2 «1» 2 3)', 'wrong number of lane literals'],
  ['(func i32.load «align=3»)', 'alignment must be a power of two'],
  ['(func $f) (func «$f»)', 'duplicate func'],
  ['(func (param $x i32) (local «$x» i32))', 'duplicate local'],
  ['(func call «$g»)', 'unknown function'],
  ['(func (block $l) br «$l»)', 'unknown label'],
  ['(func block $a end «$b»)', 'mismatching label'],
  ['(func block «)»', 'unexpected token'],
  ['(func (block «end»))', 'unexpected token'],
  ['(func (result i32) («param» i32))', 'unexpected token'],
  ['(func (block (param «$x» i32)))', 'unexpected token'],
  ['(type (func)) (func (type «0») (param i32))', 'inline function type'],
  ['(memory 1) «(import "" "" (func))»', 'import after memory'],
  ['(start 0) «(start 0)»', 'multiple start sections'],
  ['(func «(@custom "a")»)', 'misplaced @custom annotation'],
  ['(@custom "a" (after «nothing»))', '@custom annotation: malformed section kind'],
])('%j is malformed: %s', (marked, wording) => {
  const { kind, message, span } = refusal(marked.replace(/[«»]/g, ''));
  expect([kind, message.slice(0, wording.length)]).toEqual(['malformed', wording]);
  expect(span).toEqual({ start: marked.indexOf('«'), end: marked.indexOf('»') - 1 });
});

test.each([
  ['(func get_local 0)', 'write local.get'],
  ['(func (set_global 0))', 'write global.set'],
  ['(func grow_memory)', 'write memory.grow'],
  ['(func i32.wrap/i64)', 'write i32.wrap_i64'],
  ['(func i32.trunc_s:sat/f32)', 'write i32.trunc_sat_f32_s'],
  ['(func f64.convert_u/i32)', 'write f64.convert_i32_u'],
  ['(table 1 anyfunc)', 'write funcref'],
  ['(table anyfunc (elem))', 'write funcref'],
  ['(memory 1 1 shared)', 'threads'],
  ['(func i32.atomic.load)', 'threads'],
  ['(func atomic.fence)', 'threads'],
  ['(func (try (do) (catch_all)))', 'legacy exception handling'],
  ['(func block catch 0 end)', 'legacy exception handling'],
  ['(func i64.add128)', 'wide arithmetic'],
  ['(memory 1 (pagesize 1))', 'custom page sizes'],
  ['(memory (pagesize 1) (data))', 'custom page sizes'],
  ['(type (cont 0))', 'stack switching'],
  ['(func (param contref))', 'stack switching'],
  ['(func (suspend 0))', 'stack switching'],
  ['(component (core module))', 'component model'],
  ['(module) (assert_return (invoke "f"))', 'script'],
  ['(module binary "")', 'script'],
  ['(func i32.addd)', 'did you mean i32.add?'],
  ['(func (param $count i32) local.get $cuont)', 'did you mean $count?'],
])('the error in %s says "%s"', (text, advice) => expect(refusal(text).message).toContain(advice));

test('an error in a function says which, counting the imports', () => {
  expect(refusal('(import "" "" (func)) (func) (func oops)').func).toBe(2);
});

test('an error shows no control character of the text, and not all of a long token', () => {
  const { message } = refusal(`(func call $"\u202e\u009b${'x'.repeat(10_000)}")`);
  expect(message).toMatch(/^[ -~]{1,200}$/);
});

test('a function with more than 50,000 locals is past a limit', () => {
  expect(refusal(`(func (local ${'i32 '.repeat(50_001)}))`).kind).toBe('limit');
});

test.each([
  ['(func\n  oops)', 2, 3],
  ['(func\r\n\r\n oops)', 3, 2],
  ['(func\roops)', 2, 1],
  ['(func (; é😀😀 ;) oops)', 1, 17],
  [';; 😀\n(func oops)', 2, 7],
])('the error in %j is at line %i, column %i', (text, line, column) => {
  expect(lineAndColumn(text, refusal(text).span.start)).toEqual({ line, column });
});

test('the source map finds definitions, and each position in the order of the flat form', () => {
  const text = `(func (export "f") (if (i32.eqz (i32.const 0)) (then nop)) block end) (elem func 0 00)`;
  const { locate } = parseWithSource(text);
  const at = (place) => text.slice(locate(place).start, locate(place).end);
  const positions = Array.from({ length: 9 }, (_, position) => at({ field: 'funcs', index: 0, position }));
  expect(positions).toEqual(['i32.const', 'i32.eqz', 'if', 'nop', ')', ')', 'block', 'end', ')']);
  expect(at({ field: 'exports', index: 0 })).toBe('(export "f")');
  expect(at({ field: 'elems', index: 0, item: 1, position: 0 })).toBe('00');
  expect(locate({ field: 'funcs', index: 1 })).toBeUndefined();
});
