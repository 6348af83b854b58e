/** Files as people have them: as editors, shells and downloads leave them. */
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratch, vdash } from '../support/cli.js';

const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const header = '0061736d 01000000';
const utf16 = (text) => Buffer.from(text, 'utf16le');

/** A module with one function, whose body has these bytes. */
function withBody(body) {
  const size = (extra) => (hex(body).length + extra).toString(16).padStart(2, '0');
  return hex(`${header} 010401600000 03020100 0a${size(4)}01 ${size(2)}00 ${body} 0b`);
}

/** The ways to save a text that must not change what it says. */
const savings = Object.entries({
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16 as PowerShell writes it': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'no final newline': (text) => text.trimEnd(),
});
const names = ['plain.wat', 'UPPER.WAT', 'text.wasm', 'no-extension', 'a folder/café né.wat'];
const forms = (text) => [
  ...savings.map(([name, save]) => [name, save(text)]),
  ...names.map((name) => [name, text]),
];

/** One run of a command for all the files. */
function reportOn(command, files) {
  const cwd = scratch(Object.fromEntries(files));
  const ran = vdash([command, '--json', ...files.map(([name]) => name)], { cwd });
  return new Map(JSON.parse(ran.stdout).files.map((each) => [each.file, each]));
}

describe('a module is read like the clean file, and a column counts characters', () => {
  const files = forms(';; é\n(module\n (func (;é😀;) i32.add))\n;; end\n');
  let report;
  beforeAll(() => void (report = reportOn('validate', files)));

  test.each(files.map(([name]) => name))('with %s', (name) => {
    expect(report.get(name).error).toMatchObject({ kind: 'invalid', line: 3, column: 15 });
  });
});

describe('a script is read like the clean file', () => {
  const files = forms(
    '(module (func (export "é😀")))\n;; a comment\n(assert_return (invoke "\\u{e9}\\u{1f600}"))\n',
  );
  let report;
  beforeAll(() => void (report = reportOn('wast', files)));

  test.each(files.map(([name]) => name))('with %s', (name) => {
    expect(report.get(name)).toMatchObject({ passed: 1, failed: 0 });
  });
});

describe('the cause is named for', () => {
  const rows = [
    [
      'Latin-1',
      Buffer.from('(module) ;; café\n', 'latin1'),
      /^malformed UTF-8 encoding: byte 0xe9 at offset 15/,
    ],
    ['an empty file', '', /the file is empty/],
    ['a truncated text', '(module (func (nop)', /^unexpected end of input/],
    ['a truncated header', hex('006173'), /^unexpected end/],
    ['a truncated binary', withBody('01').subarray(0, -2), /^(unexpected end|length out of bounds)/],
    ['truncated UTF-16', utf16('\ufeff(module)').subarray(0, -1), /truncated/],
    ['a binary that PowerShell redirected', utf16('\ufeff\0asm\x01\0\0\0\r\n'), /saved as text/],
    ['an HTML page', '\n<!DOCTYPE html><title>404</title>', /an HTML page/],
    ['a gzip file', gzipSync(hex(header)), /a gzip file/],
    [
      'a Git LFS pointer',
      'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 8\n',
      /a Git LFS pointer/,
    ],
    ['a binary component', hex('0061736d 0d000100'), /component/],
    ['a text component', '(component (core module))', /component model/],
    ['a script', '(module)\n(assert_return (invoke "f"))', /script.*vdash wast/],
    ['get_local', '(func (param i32) (drop (get_local 0)))', /write local\.get/],
    ['i32.trunc_s/f32', '(func i32.trunc_s/f32)', /write i32\.trunc_f32_s/],
    ['a shared memory in text', '(memory 1 1 shared)', /threads/],
    ['a shared memory in binary', hex(`${header} 050401 030101`), /threads/],
    ['an atomic instruction in text', '(func i32.atomic.load)', /threads/],
    ['an atomic instruction in binary', withBody('fe0300'), /threads/],
    ['try in text', '(func (try (do) (catch_all)))', /legacy exception handling/],
    ['try in binary', withBody('0640 19 0b'), /legacy exception handling/],
    ['i64.add128 in text', '(func i64.add128)', /wide arithmetic/],
    ['i64.add128 in binary', withBody('fc13'), /wide arithmetic/],
    ['a page size in text', '(memory 1 (pagesize 1))', /custom page sizes/],
    ['a page size in binary', hex(`${header} 050401 080100`), /custom page sizes/],
    ['a continuation type in text', '(type (func)) (type (cont 0))', /stack switching/],
    ['a continuation type in binary', hex(`${header} 010602 600000 5d00`), /stack switching/],
  ];
  let report;
  beforeAll(
    () =>
      void (report = reportOn(
        'validate',
        rows.map(([, contents], i) => [`${i}.wasm`, contents]),
      )),
  );

  test.each(rows.map(([what, , cause], i) => [what, cause, i]))('%s', (_what, cause, i) => {
    expect(report.get(`${i}.wasm`).error.message).toMatch(cause);
  });

  test('a binary module that is given as a script', () => {
    expect(reportOn('wast', [['m.wast', hex(header)]]).get('m.wast').error.message).toMatch(
      /is a binary module/,
    );
  });
});
