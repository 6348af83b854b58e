/** The review of edits to the standard's text. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { branchOf } from '../../src/tools/bridge/node/change.js';
import { markdownReport } from '../../src/tools/review/report.js';
import { folderCheckout, openRange } from '../../src/tools/spec/node/checkout.js';
import { root } from '../support/cli.js';
import { needs, standard } from '../support/needs.js';
import { branchWith, index, reviewOf, shippedEdits } from './text-edits.js';

const cases = Object.entries(shippedEdits).flatMap(([verdict, all]) =>
  Object.entries(all).map(([name, edits]) => [name, verdict, edits]),
);

test('every shipped amendment has an edit, but for those to the prose of a proposal', () => {
  const files = readdirSync(join(root, 'spec/amendments')).filter((name) =>
    /^(?!exportimport).*\.ts$/.test(name),
  );
  expect(cases.map(([name]) => `${name}.ts`).sort()).toEqual(files.sort());
});

needs(standard()).describe('the review of a branch', () => {
  const pinned = folderCheckout(standard().path);
  const review = (runs, ...edits) => reviewOf(branchWith(pinned, edits), runs);
  const summaries = ({ findings }) => findings.map(({ summary }) => summary).join('\n');

  test.each(cases)('judges the edit for %s %s', async (_, expected, edits) => {
    const { verdict, reached, findings } = await review(expected === 'unsound' ? 6000 : 400, ...edits);
    expect(verdict).toBe(expected);
    expect(reached).toBeGreaterThan(0);
    for (const { witness } of findings) expect(witness.split('\n').length).toBeLessThanOrEqual(30);
  });

  const commit = (id) =>
    reviewOf(branchOf(index, ...openRange(`${id}^..${id}`, standard().path).reverse()), 60);

  test('finds the access that a past fix of a bound allowed', async () => {
    expect((await commit('ef4771a0b')).findings[0].witness).toMatch(/v128.store\d+_lane/);
  });

  test('gives no witness where the older text gives no answer', async () => {
    expect(await commit('bd4633ace')).toMatchObject({ verdict: 'not-reached', findings: [] });
  });

  test('does not blame a commit for a mistake that it only moves, nor pass one whose programs fail under both texts', async () => {
    const { findings, unjudged } = await commit('0e00418e3');
    expect(findings.map(({ kind }) => kind)).toEqual(['another answer']);
    expect(unjudged.map(({ why }) => why).join()).toContain('under the older text too');
  });

  test('runs whole modules by a text that is older than the composable rule for sequences', async () => {
    expect((await commit('e422cdffd')).findings[0].kind).toBe('newly accepted');
  });

  test('checks soundness by the appendix as the branch has it', async () => {
    const found = await review(300, ['rule Extend_globalinst:', /mut\? = MUT \S+/, '']);
    expect(found.verdict).toBe('unsound');
    expect(found.findings[0].violation.premiseOf).toBe('Extend_globalinst');
    expect(found.findings[0].witness).toContain('global.set');
  });

  test('allocates as the branch does', async () => {
    const found = await review(300, ['def $alloctable(s,', 'ref^i', 'ref^(i+1)']);
    expect(found.verdict).toBe('unsound');
    expect(found.findings[0].violation.premiseOf).toBe('Tableinst_ok');
  });

  test('instantiates as the branch does', async () => {
    const found = await review(60, ['def $rundata_(x,', '(CONST I32 n)', '(CONST I32 0)']);
    expect(found.verdict).toBe('differs');
    expect(found.findings[0]).toMatchObject({
      kind: 'another result',
      witness: expect.stringContaining('(data'),
    });
  });

  test('takes a second outcome for a difference', async () => {
    const found = await review(60, ['rule Step_pure/select-false:', /-- if.*/, '']);
    expect(found.verdict).toBe('differs');
    expect(found.findings[0].witness).toMatch(/select/i);
  });

  test.each(['$growmem(meminst,', '$growtable(tableinst,'])(
    'takes a growth that is too large to make, in %s …)',
    async (def) => {
      const found = await review(10, [`def ${def} n`, /-- if i' <= \$\(2.*/, '']);
      expect(['differs', 'unsound']).toContain(found.verdict);
      expect(summaries(found)).toMatch(/grow/);
    },
  );

  test('lists a new kind of value type and a new builtin as unjudged, though the rest makes no difference', async () => {
    const { verdict, unjudged } = await review(
      30,
      ...shippedEdits['no-difference-found']['externtype-five-cases'],
      ['syntax valtype/syn', '| numtype', '| STRINGREF | numtype'],
      ['def $iclz_ hint', /^/, 'def $ireverse_(N, iN(N)) : iN(N) hint(builtin)\n'],
    );
    expect(unjudged.map(({ name }) => name)).toEqual(expect.arrayContaining(['valtype/syn', '$ireverse_']));
    expect(verdict).not.toBe('no-difference-found');
  });

  test('lists changed prose as unjudged, and then does not say that there is no difference', async () => {
    const read = (folder, ending) =>
      new Map(
        [...pinned.read(folder, ending)].map(([file, text]) => [
          file,
          file === 'exec/numerics.rst' ? `${text}\nOr not.\n` : text,
        ]),
      );
    const branch = branchWith(
      { ...pinned, read },
      shippedEdits['no-difference-found']['externtype-five-cases'],
    );
    const { verdict, unjudged } = await reviewOf(branch, 30);
    expect(unjudged).toEqual([{ name: expect.stringContaining('exec/numerics.rst'), why: 'prose' }]);
    expect(verdict).toBe('not-reached');
  });

  test('shows the changed rule before its witness in Markdown, with its text in a fence that it cannot close', async () => {
    const comment = '\n(;\n````\n<img src=x> @all\n;)\n';
    const found = await review(6000, [
      'rule Tabletype_sub:',
      /\n *-- Reftype_sub.*\n.*$/,
      `${comment}  -- Reftype_sub: C |- reftype_1 <: reftype_2`,
    ]);
    const report = markdownReport(found).join('\n');
    expect(report).toMatch(
      /^`{5}diff\n@@ Tabletype_sub, [^]*<img src=x>[^]*^`{5}\n\nWitness:\n\n```wasm\n\(module/m,
    );
    expect(report.replace(/^(`{3,})\w+\n[^]*?^\1$/gm, '')).not.toMatch(/[<@`]/);
  });
});
