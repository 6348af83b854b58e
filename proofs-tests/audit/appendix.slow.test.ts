import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { root } from '../../.build/entries.js';
import { openStandard } from '../../src/tools/bridge/node/checkout.js';
import { needs, standard } from '../support/needs.js';
import { audit, firstNames, rulesOf, withoutPremise } from './appendix.js';

/** Premises that no store can tell from their absence, by their rules and places. */
const redundant = {
  'Ref_ok/extern 1': 'null is no `ref any`',
  'Val_ok/vec 0': 'there is one vector type',
  'Moduleinst_ok 8': 'an export is among the addresses, which have types',
  'Store_ok 5': 'any data instance is valid',
};

needs(standard()).test(
  'without any one premise, the appendix disagrees with vdash under that rule or can no longer be decided',
  () => {
    const { spec } = openStandard(standard().path);
    const unnoticed = rulesOf(spec)
      // The rules that corrections add are ours.
      .filter(({ name }) => !['Instrs_ok2/instr', 'Funcinst_ok/host'].includes(name))
      .flatMap((rule) =>
        [...rule.premises.keys()].flatMap((index) => {
          const text = withoutPremise(spec, rule, index);
          text.fuel = 300_000;
          const noticed = ({ findings, undecided }) =>
            undecided.length > 0 || findings.some(({ names }) => names.includes(rule.name));
          return noticed(audit(text).fixed(noticed)) ? [] : [`${rule.name} ${index}`];
        }),
      );
    expect(unnoticed).toEqual(Object.keys(redundant));
  },
  600_000,
);

needs(standard()).test(
  "seven rules of extension that are switched off in vdash's source are each found",
  async () => {
    const copy = mkdtempSync(join(tmpdir(), 'vdash-planted-'));
    onTestFinished(() => rmSync(copy, { recursive: true }));
    for (const part of ['src', 'package.json'])
      cpSync(join(root, part), join(copy, part), { recursive: true });
    symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
    const [file, kinds] = [
      join(copy, 'src/soundness/extension.ts'),
      ['array', 'data', 'elem', 'exn', 'func', 'struct', 'tag'],
    ];
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replace(
        new RegExp(`^  (${kinds.join('|')}): extend\\w+`, 'gm'),
        '  $1: () => {}',
      ),
    );
    const [checkout, book, planted] = await Promise.all(
      ['tools/bridge/node/checkout', 'execution/book', 'tools/audit/appendix'].map(
        (path) => import(join(copy, `src/${path}.ts`)),
      ),
    );
    const found = audit(
      checkout.openStandard(standard().path),
      book.standardRules,
      planted.checkAppendix,
    ).fixed();
    expect(firstNames(found)).toEqual(kinds.map((kind) => `Extend_${kind}inst`));
  },
  120_000,
);
