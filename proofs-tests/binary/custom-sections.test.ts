/** Custom sections that say something of the rest of their module. The bytes are worked out from the grammars. */
import { describe, expect, test } from 'vitest';
import { invalidHint } from '../../src/binary/custom-faults.js';
import { decode, listSections } from '../../src/binary/decode.js';
import { withTrueOffsets } from '../../src/binary/offset-sections.js';
import { moduleDecode, moduleEncode, moduleParse, modulePrint } from '../../src/embedding/modules.js';
import { printAnnotated } from '../../src/embedding/text.js';
import { refusal as textRefusal } from '../text/reading.js';
import { binary, bytes, custom, name, refusal, section } from './bytes.js';

const id = 'metadata.code.branch_hint';
const [unlikely, likely] = [`(@${id} "\\00")`, `(@${id} "\\01")`];
const head = [section(1, '01 60 00 00'), section(3, '01 00')];
const code = (entry) => section(10, '01', [bytes(entry).length], entry);
const plain = code('00 41 01 04 40 0b 0b');
const padded = code('00 41 81 80 00 04 40 0b 0b');
const item = (offset, format = id) => custom(format, '01 00 01', [offset], '01 01');
const namesOf = (input) => listSections(input).flatMap((each) => (each.id === 0 ? each.name : []));

describe('a branch hint', () => {
  test.each([
    `i32.const 1 ${likely} if end`,
    `${likely} (if (i32.const 1) (then))`,
    `i32.const 1 (@"${id}" "" "\\01") if end`,
  ])('in %s becomes a section before the code, with the offset of the if', (body) =>
    expect(moduleEncode(moduleParse(`(func ${body})`))).toEqual(binary(...head, item(3), plain)),
  );

  test('counts imports in the function index, and locals in the offset', () => {
    const { customs } = moduleParse(
      `(import "" "" (func)) (func) (func (local i32) ${unlikely} (br_if 0 (local.get 0)))`,
    );
    expect(customs).toEqual([{ name: id, bytes: bytes('01 02 01 05 01 00'), after: 'func' }]);
  });

  test.each([{}, { folded: true }, { compact: true }])(
    'is printed as an annotation that reads back, with %j',
    (style) => {
      const module =
        moduleParse(`(import "" "" (func)) (global i32 (i32.const 0)) (func) (elem (offset i32.const 0))
      (func ${likely} (if ${unlikely} (br_if 0 (i32.const 1) (i32.const 1)) (then) (else ${likely} (br_if 0 (i32.const 0)))))`);
      const text = printAnnotated(module, style);
      expect(text.match(/@[\w.]+/g)).toEqual([`@${id}`, `@${id}`, `@${id}`]);
      expect(moduleParse(text)).toEqual(module);
    },
  );

  test('in a string, a comment or another annotation is none', () => {
    expect(moduleParse(`(data "(@${id})") (; ${likely} ;) (@other ${likely}) ;; ${likely}`).customs).toEqual(
      [],
    );
  });

  test.each([
    [`${likely} (func)`, 'not in a function'],
    [`(global i32 ${likely} (i32.const 0))`, 'not in a function'],
    [`(func ${likely} ${unlikely} br_if 0)`, 'duplicate annotation'],
    [`(func (@${id} "\\02") br_if 0)`, 'invalid hint value'],
    [`(func (@${id} likely) br_if 0)`, 'unexpected token'],
    [`(func nop ${likely}) (func br_if 0)`, 'invalid placement'],
  ])('in %s is malformed: %s', (text, wording) => {
    expect(textRefusal(text)).toMatchObject({
      custom: true,
      message: expect.stringContaining(`annotation: ${wording}`),
    });
  });

  test.each([
    ['invalid hint value', '01 00 01 03 01 02'],
    ['invalid order', '01 00 02 03 01 01 03 01 01'],
    ['section size mismatch', '00 00'],
  ])('section with "%s" is refused only on request, and is printed as it is', (wording, content) => {
    const input = binary(...head, custom(id, content), plain);
    expect(refusal(input, { strictCustom: true })).toMatchObject({
      custom: true,
      message: expect.stringMatching(`^${wording}`),
    });
    expect(moduleEncode(moduleParse(modulePrint(moduleDecode(input))))).toEqual(input);
  });

  test.each([
    [1, true],
    [3, true],
    [5, false],
    [7, true],
    [99, true],
  ])('at offset %i of padded code is invalid: %s', (offset, invalid) => {
    const input = binary(...head, item(offset), padded);
    expect(invalidHint(decode(input), input) !== undefined).toBe(invalid);
  });
});

describe('when code is encoded afresh,', () => {
  test.each([
    ['a padded number', padded, 5, id],
    ['an empty run of locals and an empty else', code('01 00 7f 41 01 04 40 05 0b 0b'), 5, id],
    ['a padded number, in any format', padded, 5, 'metadata.code.other'],
  ])('code metadata follows its instruction past %s', (_, before, offset, format) => {
    const input = binary(...head, item(offset, format), before);
    expect(moduleEncode(moduleDecode(input))).toEqual(binary(...head, item(3, format), plain));
  });

  const dropped = (...sections) => {
    const input = binary(...sections);
    const fit = withTrueOffsets(decode(input), input);
    expect([...namesOf(moduleEncode(fit.module)), ...fit.dropped].sort()).toEqual(namesOf(input).sort());
    return fit.dropped;
  };

  test.each([
    'reloc.CODE',
    'linking',
    '.debug_line',
    'external_debug_info',
    'sourceMappingURL',
    'metadata.code.cut',
  ])('%s is kept if the code stays as it was, and is dropped if it moves', (each) => {
    expect(dropped(...head, plain, custom(each, '01'), custom('producers'))).toEqual([]);
    expect(dropped(...head, padded, custom(each, '01'), custom('producers'))).toEqual([each]);
  });

  test('an empty section that goes spoils section numbers and file offsets, but not offsets in the code', () => {
    const customs = ['.debug_info', 'reloc.CODE', 'sourceMappingURL'].map((each) => custom(each));
    expect(dropped(...head, section(5, '00'), plain, ...customs)).toEqual(['reloc.CODE', 'sourceMappingURL']);
  });
});

describe('the name section of a text', () => {
  const spelt = '(@custom "name" "\\00\\04\\03app")';
  const funcNames = section(1, '01 00', name('f'));

  test('is one, made of the identifiers and an @custom "name"', () => {
    const expected = binary(...head, code('00 0b'), custom('name', section(0, name('app')), funcNames));
    expect(moduleEncode(moduleParse(`(module $other (func $f) ${spelt})`))).toEqual(expected);
  });

  test('is a second one where there is an @name, also after printing', () => {
    const module = moduleParse(`(func (@name "f")) ${spelt}`);
    expect(namesOf(moduleEncode(module))).toEqual(['name', 'name']);
    expect(moduleParse(modulePrint(module))).toEqual(module);
  });

  test.each([
    [[custom('name', funcNames), custom('producers', '00'), custom('target_features', '00')]],
    [[custom('producers', '00'), custom('name', funcNames)]],
  ])("keeps its place beside the toolchain's sections, with no @custom of its own (%#)", (customs) => {
    const input = binary(...head, plain, ...customs);
    const text = modulePrint(moduleDecode(input));
    expect(text).not.toContain('"name"');
    expect(moduleEncode(moduleParse(text))).toEqual(input);
  });

  test('stands where an empty @custom "name" does', () => {
    expect(
      namesOf(moduleEncode(moduleParse('(func $f) (@custom "name" (after code)) (@custom "x")'))),
    ).toEqual(['name', 'x']);
  });
});
