import { describe, expect, test } from 'vitest';
import { decode, listSections } from '../../src/binary/decode.js';
import { encode } from '../../src/binary/encode.js';
import { Nan } from '../../src/syntax/values.js';
import { binary, bodyOf, bytes, custom, leb, name, refusal, section, sized, withBody } from './bytes.js';

const zero = [{ op: 'const', type: 'i32', value: 0 }];
const funcref = { nullable: true, heap: 'func' };

describe('the grammar', () => {
  // prettier-ignore
  test.each([
    ['41 7f', { op: 'const', type: 'i32', value: -1 }],
    ['42 80 80 80 80 80 80 80 80 80 7f', { op: 'const', type: 'i64', value: -(2n ** 63n) }],
    ['43 01 00 80 ff', { op: 'const', type: 'f32', value: new Nan(true, 1) }],
    ['11 02 03', { op: 'call_indirect', typeIdx: 2, table: 3 }],
    ['0e 02 01 02 03', { op: 'br_table', labels: [1, 2], label: 3 }],
    ['1c 00', { op: 'select', types: [] }],
    ['2c 41 05 08', { op: 'load', type: 'i32', size: 8, sx: 's', mem: 5, align: 1, offset: 8n }],
    ['fc 8c 00 01 02', { op: 'table.init', elem: 1, table: 2 }],
    ['fb 15 c0 00', { op: 'ref.test', target: { nullable: true, heap: 64 } }],
    ['fb 18 01 04 6e 07', { op: 'br_on_cast', label: 4, source: { nullable: true, heap: 'any' }, target: { nullable: false, heap: 7 } }],
    ['fd 54 00 02 ff', { op: 'vload_lane', size: 8, mem: 0, align: 0, offset: 2n, lane: 255 }],
    ['04 7f 01 05 00 0b', { op: 'if', blockType: 'i32', body: [{ op: 'nop' }], elseBody: [{ op: 'unreachable' }] }],
    ['04 40 01 0b', { op: 'if', blockType: null, body: [{ op: 'nop' }], elseBody: [] }],
    ['1f 03 02 01 04 05 02 06 0b', { op: 'try_table', blockType: 3, catches: [{ kind: 'catch_ref', tag: 4, label: 5 }, { kind: 'catch_all', label: 6 }], body: [] }],
  ])('gives %s its instruction', (hex, instr) => {
    expect(bodyOf(hex)).toStrictEqual([instr]);
  });

  const active = (table) => ({ kind: 'active', table, offset: zero });
  test.each([
    ['00 41 00 0b 01 07', false, active(0)],
    ['01 00 01 07', false, { kind: 'passive' }],
    ['02 03 41 00 0b 00 01 07', false, active(3)],
    ['03 00 01 07', false, { kind: 'declare' }],
    ['04 41 00 0b 01 d2 07 0b', true, active(0)],
    ['05 70 01 d2 07 0b', true, { kind: 'passive' }],
    ['06 03 41 00 0b 70 01 d2 07 0b', true, active(3)],
    ['07 70 01 d2 07 0b', true, { kind: 'declare' }],
  ])('reads and writes the element segment %s', (hex, nullable, mode) => {
    const input = binary(section(9, '01', hex));
    const inits = [[{ op: 'ref.func', func: 7 }]];
    expect(decode(input).elems).toEqual([{ type: { nullable, heap: 'func' }, inits, mode }]);
    expect(encode(decode(input))).toEqual(input);
  });

  test('reads recursive types with their supertypes and fields', () => {
    const input = binary(section(1, '01 4e 02', '50 00 5f 01 78 01', '4f 01 00 5e 64 01 00'));
    const element = { mutable: false, type: { nullable: false, heap: 1 } };
    expect(decode(input).types).toEqual([
      [
        { final: false, supers: [], comp: { kind: 'struct', fields: [{ mutable: true, type: 'i8' }] } },
        { final: true, supers: [0], comp: { kind: 'array', element } },
      ],
    ]);
  });

  test('fills a table that has no initialiser with null', () => {
    const type = { addr: 'i64', limits: { min: 1n, max: 2n }, element: funcref };
    const init = [{ op: 'ref.null', heap: 'func' }];
    expect(decode(binary(section(4, '01 70 05 01 02'))).tables).toEqual([{ type, init }]);
  });
});

describe('the input', () => {
  const input = binary(section(11, '01 01 02 aa bb'), custom('c', 'cc'));
  const padded = () => Buffer.from(bytes('ff ff ff', input, 'ff'));

  test.each([
    ['a Buffer at an offset', () => padded().subarray(3, -1)],
    ['a DataView', () => new DataView(new Uint8Array(padded()).buffer, 3, input.length)],
    ['an ArrayBuffer', () => input.slice().buffer],
  ])('may be %s', (_, make) => {
    expect(decode(make()).datas).toEqual([{ bytes: bytes('aa bb'), mode: { kind: 'passive' } }]);
  });

  test('can be overwritten without changing the module', () => {
    const buffer = padded();
    const { datas, customs } = decode(buffer.subarray(3, -1));
    buffer.fill(0);
    expect([datas[0].bytes, customs[0].bytes]).toEqual([bytes('aa bb'), bytes('cc')]);
  });
});

describe('equal instructions', () => {
  test('are one frozen object', () => {
    const [a, b, c, d] = bodyOf('20 01 20 01 28 02 08 28 02 08 01 01 01 01 01 01');
    expect([a === b, c === d, Object.isFrozen(a), Object.isFrozen(c)]).toEqual([true, true, true, true]);
  });

  test('are told from those that only begin alike', () => {
    const body = bodyOf(`28 42 01 08 28 42 01 09 fd 15 80 01 fd 15 80 00 ${'01 '.repeat(8)}`);
    expect(body.slice(0, 6)).toMatchObject([
      { offset: 8n },
      { offset: 9n },
      { lane: 128 },
      { op: 'nop' },
      { lane: 128 },
      { op: 'unreachable' },
    ]);
  });

  test('are told from those that hash alike', () => {
    const funcs = Array.from({ length: 20_000 }, (_, i) => (i % 7000) * 2 ** (i % 2 ? 3 : 19));
    expect(bodyOf(funcs.flatMap((x) => [0x10, ...leb(x)])).map(({ func }) => func)).toEqual(funcs);
  });
});

describe('a malformed module', () => {
  test.each([
    ['unexpected end', bytes('00 61')],
    ['magic header not detected', bytes('3c 68 74 6d 6c')],
    ['unknown binary version', bytes('00 61 73 6d 02 00 00 00')],
    ['malformed section id', binary('0e 00')],
    ['length out of bounds', binary('01 09 00')],
    ['section size mismatch', binary('01 02 00 00')],
    ['unexpected content after last section', binary(section(6, '00'), section(13, '00'))],
    ['unexpected content after last section', binary(section(1, '00'), section(1, '00'))],
    ['unexpected end of section or function', binary('00 01 01 61')],
    ['integer representation too long', binary(section(1, '01 e0 7f 00 00'))],
    ['integer too large', withBody('10 ff ff ff ff 1f')],
    ['malformed import kind', binary(section(2, '01 00 00 05'))],
    ['malformed export kind', binary(section(7, '01 00 05 00'))],
    ['malformed reference type', binary(section(4, '01 7f 00 00'))],
    ['malformed value type', withBody('', '01 01 78')],
    ['malformed heap type', withBody('d0 f0 7f')],
    ['malformed block type', withBody('02 ff 7f 0b')],
    ['malformed mutability', binary(section(6, '01 7f 02 0b'))],
    ['malformed elements segment kind', binary(section(9, '01 08'))],
    ['malformed element kind', binary(section(9, '01 01 70 00'))],
    ['malformed data segment kind', binary(section(11, '01 03'))],
    ['malformed memop flags', withBody('28 80 01 00')],
    ['malformed br_on_cast flags', withBody('fb 18 04 00 6e 6e')],
    ['malformed catch clause', withBody('1f 40 01 04 00 0b')],
    ['zero byte expected', binary(section(13, '01 01 00'))],
    ['zero byte expected', binary(section(4, '01 40 01 70 00 00 0b'))],
    ['illegal opcode ff', withBody('ff')],
    ['illegal opcode fd 9a', withBody('fd 9a 01')],
    ['END opcode expected', withBody('02 40 05 0b')],
    ['END opcode expected', withBody('04 40 05 05 0b')],
    ['too many locals', withBody('', '02 ff ff ff ff 0f 7f 01 7e')],
    ['function and code section have inconsistent lengths', binary(section(3, '01 00'))],
    ['data count and data section have inconsistent lengths', binary(section(12, '01'))],
    ['data count section required', withBody('fb 09 00 00')],
  ])('is refused with "%s"', (wording, input) => {
    const { kind, message } = refusal(input);
    expect([kind, message.slice(0, wording.length)]).toEqual(['malformed', wording]);
  });

  test.each([
    [/^illegal opcode fe.* threads/, withBody('fe 03 00')],
    [/^illegal opcode 06.* legacy exception handling/, withBody('06 40 0b')],
    [/^illegal opcode fc 13.* wide arithmetic/, withBody('fc 13')],
    [/^illegal opcode e0.* stack switching/, withBody('e0 00')],
    [/^malformed definition type.* stack switching/, binary(section(1, '01 5d 00'))],
    [/^malformed limits flags.* threads/, binary(section(5, '01 03 01 01'))],
    [/^malformed limits flags.* custom page sizes/, binary(section(5, '01 08 01 00'))],
    [/^unknown binary version.* component model/, bytes('00 61 73 6d 0d 00 01 00')],
  ])('that uses a proposal is told which: %s', (message, input) => {
    expect(refusal(input).message).toMatch(message);
  });

  test('is blamed at the faulty bytes, in a function counted after the imports', () => {
    const imports = section(2, '02 00 00 00 00', '00 00 03 7f 00');
    const input = binary(
      imports,
      section(3, '02 00 00'),
      section(10, '02', sized('00 0b'), sized('00 ff 0b')),
    );
    const start = input.indexOf(0xff);
    expect(refusal(input)).toMatchObject({ func: 2, span: { start, end: start + 1 } });
  });
});

describe('a few bytes that declare billions', () => {
  test.each([1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 13])('of entries in section %i are malformed', (id) => {
    expect(refusal(binary(section(id, 'ff ff ff ff 0f'))).message).toMatch(/^length out of bounds/);
  });

  test('of locals are past a limit, and 50,000 are not', () => {
    expect(refusal(withBody('', '01 ff ff ff ff 0f 7f')).kind).toBe('limit');
    expect(decode(withBody('', bytes('01', leb(50_000), '7f'))).funcs[0].locals).toHaveLength(50_000);
  });

  test('of locals over many functions are past a limit', () => {
    const n = 50_000;
    const codes = Buffer.concat(Array(n).fill(sized('01', leb(50_000), '7f 0b')));
    const input = binary(section(3, sized(new Uint8Array(n))), section(10, leb(n), codes));
    expect(refusal(input).message).toMatch(/^too many locals of all functions/);
  });
});

test('listSections gives each section its place, size and count', () => {
  const input = binary(
    section(1, '01 60 00 00'),
    section(0, name('hi'), '00'),
    section(8, '05'),
    section(12, '03'),
  );
  expect(listSections(input)).toStrictEqual([
    { id: 1, name: 'type', offset: 10, size: 4, count: 1 },
    { id: 0, name: 'hi', offset: 16, size: 4 },
    { id: 8, name: 'start', offset: 22, size: 1 },
    { id: 12, name: 'datacount', offset: 25, size: 1, count: 3 },
  ]);
});

test('data segments of any size keep their bytes, however many there are', () => {
  const contents = [0, 1, 40_000, 0, ...Array(300).fill(127), 16_384, 0].map((size, i) =>
    Uint8Array.from({ length: size }, (_, k) => (i + k) % 251),
  );
  const segments = contents.map((each) => bytes('01', sized(each)));
  const { datas } = decode(binary(section(11, leb(contents.length), ...segments)));
  expect(datas.map((data, i) => Buffer.compare(data.bytes, contents[i]))).toEqual(contents.map(() => 0));
});

test('the elements of a segment that name one function are one object', () => {
  const [first, second, third] = decode(binary(section(9, '01 01 00 03 07 08 07'))).elems[0].inits;
  expect([first === second, first === third]).toEqual([false, true]);
});
