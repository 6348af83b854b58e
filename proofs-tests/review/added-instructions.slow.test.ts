import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { addedRowOf } from '../../src/syntax/instruction-table.js';
import { additionsOf } from '../../src/tools/bridge/added/rows.js';
import { readChange } from '../../src/tools/bridge/change.js';
import { openStandard, sourceFiles } from '../../src/tools/bridge/node/checkout.js';
import { typeIfValid } from '../../src/tools/generator/run.js';
import { candidateOf } from '../../src/tools/soundness/search.js';
import { folderCheckout } from '../../src/tools/spec/node/checkout.js';
import { vdash } from '../support/cli.js';
import { needs, standard } from '../support/needs.js';
import {
  arithmetic,
  arithmeticTests,
  beyond,
  binaryModule,
  clearing,
  exchange,
  exchangeTests,
  planted,
} from './proposals.js';
import type { Proposal } from './proposals.js';

const source = 'specification/wasm-3.0';

needs(standard()).describe('a text that adds instructions', () => {
  const root = mkdtempSync(join(tmpdir(), 'vdash-added-'));
  afterAll(() => rmSync(root, { recursive: true }));

  function checkoutOf({ edits = [], text }: Proposal): string {
    const dir = mkdtempSync(join(root, 'spec-'));
    cpSync(join(standard().path, source), join(dir, source), { recursive: true });
    const files = readdirSync(join(dir, source)).map((file) => join(dir, source, file));
    for (const [pattern, replacement] of edits) {
      const file = files.find((each) => pattern.test(readFileSync(each, 'utf8')))!;
      writeFileSync(file, readFileSync(file, 'utf8').replace(pattern, replacement));
    }
    writeFileSync(join(dir, source, '8.0-binary.proposal.spectec'), text);
    return dir;
  }

  function wast(option: string, proposal: Proposal, script: string) {
    const dir = checkoutOf(proposal);
    writeFileSync(join(dir, 'test.wast'), script);
    return vdash(['wast', option, dir, join(dir, 'test.wast')]).stdout.trim();
  }

  const review = (proposal: Proposal, runs: number) =>
    JSON.parse(
      vdash(['review', checkoutOf(proposal), '--runs', `${runs}`, '--seed', '1', '--jobs', '1', '--json'])
        .stdout,
    );

  /** The copy has no prose. */
  const unjudged = (report) => report.unjudged.filter(({ why }) => why !== 'prose');

  test('the pinned text adds none, and has none that is left out', () => {
    expect(additionsOf(openStandard(standard().path))).toMatchObject({ added: [], leftOut: [] });
  });

  test.each([
    ['operators and shapes', '--amend', arithmetic, arithmeticTests, 8],
    ['immediates', '--amend', exchange, exchangeTests, 10],
    ['immediates', '--spec', exchange, exchangeTests, 10],
  ])('the tests of new %s pass under %s', (_, option, proposal, script, count) => {
    expect(wast(option, proposal, script)).toBe(`${count} passed, 0 failed, 0 left out, 0 undecided`);
  });

  test('an old instruction is decoded by its new opcode, and no longer by the old one', () => {
    const script = String.raw`${binaryModule(String.raw`\e0\41\07`)} (assert_return (invoke "f") (i32.const 7))
      (assert_malformed ${binaryModule(String.raw`\01\41\07`)} "")`;
    expect(wast('--amend', { edits: [[/0x01(?= => NOP)/, '0xE0']], text: '' }, script)).toMatch(
      /^2 passed, 0 failed/,
    );
  });

  test.each([
    ['operators', arithmetic],
    ['immediates', exchange],
  ])('sound new %s are newly accepted, and all of them are judged', (_, proposal) => {
    const report = review(proposal, 120);
    expect(report.verdict).toBe('differs');
    expect(report.findings.map(({ kind }) => kind)).toContain('newly accepted');
    expect(unjudged(report)).toEqual([]);
  });

  test.each([
    ['a result of another type', planted(arithmetic, 'I32 -> I64 I64', 'I32 -> I64 I32'), 'i64.funnel'],
    ['a field of another type', planted(clearing, 'MUT I32', 'MUT zt'), 'struct.clear'],
    ['a missing trap', planted(exchange, 'ao.OFFSET + 4) >', 'ao.OFFSET) >'), 'i32.swap'],
    ['a read of an unset local', planted(exchange, 'SET t', 'init t'), 'global.move'],
    ['a write to an immutable global', planted(exchange, '= MUT t', '= mut? t'), 'global.swap'],
  ])('%s is unsound', (_, proposal, mnemonic) => {
    const { verdict, findings } = review(proposal, 3000);
    expect(verdict).toBe('unsound');
    expect(findings[0].witness).toContain(mnemonic);
  });

  test('generated programs are valid, and have each instruction in code and the constant one in initialisers too', () => {
    const after = sourceFiles(folderCheckout(checkoutOf(arithmetic)));
    const { rules } = readChange({
      after,
      items: [
        { kind: 'grammar', name: 'Binstr/invented' },
        { kind: 'rule', name: 'Instr_const/funnel' },
      ],
    });
    const modules = Array.from(
      { length: 8 },
      (_, seed) => candidateOf(seed, { rules, nearMisses: 0 }).program.modules,
    )
      .flat()
      .map(({ module }) => module);
    const addedIn = (exprs) =>
      new Set(
        exprs
          .flat()
          .filter(addedRowOf)
          .map(({ op }) => op),
      );
    expect(modules.filter((module) => typeIfValid(module, rules) === undefined)).toEqual([]);
    expect(addedIn(modules.flatMap(({ funcs }) => funcs.map(({ body }) => body)))).toEqual(
      new Set(['i32.avg', 'i64.avg', 'i8x16.mul', 'i64.funnel']),
    );
    expect(addedIn(modules.flatMap(({ globals }) => globals.map(({ init }) => init)))).toEqual(
      new Set(['i64.funnel']),
    );
  });

  test('what can have no row is named as unjudged', () => {
    const reasons = Object.fromEntries(unjudged(review(beyond, 30)).map(({ name, why }) => [name, why]));
    expect(reasons).toMatchObject({
      'TWICE bt in*': expect.stringContaining('a block'),
      'NAMED nm': expect.stringContaining('a new kind of immediate'),
      WIDEN: expect.stringContaining('a new kind of value type'),
      $hash: expect.stringContaining('a new builtin'),
      'instr/beyond': expect.stringContaining('syntax'),
      'valtype/wider': expect.stringContaining('syntax'),
    });
    expect(reasons).not.toHaveProperty(['instr/hash']);
  });
});
