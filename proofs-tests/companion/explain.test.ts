import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { instructionTable } from '../../src/syntax/instruction-table.js';
import { search, searchEntries } from '../../src/tools/companion/rule-search.js';
import { explain } from '../../src/tools/spec/explain.js';
import { builtCommand, root, scratch, vdash } from '../support/cli.js';
import { madeUpCheckout } from './checkout.js';

const index = JSON.parse(readFileSync(join(builtCommand(), '../rule-index.json'), 'utf8'));
const namesFor = (name: string) => explain(index, name).items.map((item) => item.name);

test.each([
  ['Limits_sub', ['Limits_sub/max', 'Limits_sub/eps']],
  ['br_if', ['Instr_ok/br_if', 'Step_pure/br_if-true', 'Step_pure/br_if-false']],
  ['Step_pure/br_if', ['Step_pure/br_if-true', 'Step_pure/br_if-false']],
  ['i32.add', ['Instr_ok/binop', 'Instr_const/binop', 'Step_pure/binop-val', '$iadd_']],
  ['i32.div_s', ['Instr_ok/binop', 'Step_pure/binop-val', 'Step_pure/binop-trap', '$idiv_']],
  ['i64.load8_u', ['Instr_ok/load-pack', 'Step_read/load-pack-oob', 'Step_read/load-pack-val']],
  ['growtable', ['$growtable']],
])('%s is explained by just the rules that concern it', (name, expected) => {
  expect(namesFor(name)).toEqual(expected);
});

test('every mnemonic has a typing rule, and a reduction rule unless it is a value', () => {
  for (const { mnemonic } of instructionTable) {
    const names = namesFor(mnemonic).join(' ');
    expect(names, mnemonic).toMatch(/Instr_ok\//);
    expect(/Step\w*\//.test(names), mnemonic).toBe(!mnemonic.endsWith('.const'));
  }
});

test('the code shown for a rule is what stands at that line of the source', () => {
  const [{ file, line, code }] = explain(index, 'Limits_sub/max').items[0].implementedBy;
  const source = readFileSync(join(root, file), 'utf8').split('\n');
  expect(code).toContain("'Limits_sub/max'");
  expect(
    source
      .slice(line - 1)
      .join('\n')
      .slice(0, code.length),
  ).toBe(code);
});

describe('vdash explain', () => {
  test('gives the rule, its code and its link, from any folder', () => {
    const { status, stdout } = vdash(['explain', 'br_if'], { cwd: scratch() });
    expect(status).toBe(0);
    expect(stdout).toContain('Step_pure/br_if-true  (reduction rule)');
    expect(stdout).toContain("'Step_pure/br_if-false'");
    expect(stdout).toContain('https://webassembly.github.io/spec/core/valid/instructions.html#valid-br-if');
  });

  test('suggests what a near miss may mean', () => {
    const { status, stdout, stderr } = vdash(['explain', 'Limit_sub/max']);
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toContain('did you mean Limits_sub/max');
    expect(JSON.parse(vdash(['explain', 'i32.ad', '--json']).stdout).suggestions).toContain('i32.add');
  });
});

describe('the search', () => {
  const entries = searchEntries(index);

  test('lists every rule when there is no query', () => {
    expect(search(entries, ' ')).toHaveLength(557);
  });

  test('puts the very name first, and other names before explanations', () => {
    expect(
      search(entries, 'BR_IF')
        .slice(0, 4)
        .map(({ name }) => name),
    ).toEqual(['br_if', 'Instr_ok/br_if', 'Step_pure/br_if-true', 'Step_pure/br_if-false']);
  });

  test('wants every word', () => {
    expect(search(entries, 'limits_sub eps')[0].name).toBe('Limits_sub/eps');
    expect(search(entries, 'limits_sub xylophone')).toEqual([]);
  });
});

test('--spec shows the text of a checkout, and says what it changes, adds and lacks', () => {
  const folder = madeUpCheckout();
  const { stdout } = vdash(['explain', 'nop', '--spec', folder]);
  expect(stdout).toMatch(/nop ~> ε[^]*1-rules.spectec:1 +\(differs from the commit[^]*NOP ~> NOP NOP/);
  expect(stdout).toContain('this checkout does not have it');
  expect(JSON.parse(vdash(['explain', 'yawn', '--spec', folder, '--json']).stdout).standard).toMatchObject([
    { name: 'Step_pure/yawn', line: 4, change: 'added' },
  ]);
});
