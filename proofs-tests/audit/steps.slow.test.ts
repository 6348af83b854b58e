/** The audit's check of execution, by its fixed cases alone: it agrees with the pinned text, and finds what is broken on either side. */
import { expect, test } from 'vitest';
import { amend, amendedEntries, standardRules } from '../../src/execution/book.js';
import { steps } from '../../src/tools/audit/steps.js';
import { executionCorrections } from '../../src/tools/bridge/corrections/execution.js';
import { sourceFiles } from '../../src/tools/bridge/node/checkout.js';
import { loadStandard } from '../../src/tools/bridge/standard.js';
import { folderCheckout } from '../../src/tools/spec/node/checkout.js';
import { standardValidationRules } from '../../src/validation/book.js';
import { nameOf, stepping } from '../soundness/faults/fault.js';
import { faults } from '../soundness/faults/index.js';
import { needs, standard } from '../support/needs.js';

/** Runs the fixed cases, or as many as it takes for a finding to name `until`. */
function audit(text, rules = standardRules, until?) {
  const [findings, undecided, checked] = [[], [], new Set()];
  const tally = {
    found: (finding) => findings.push(finding),
    undecided: (error) => undecided.push(error),
    checked: (name) => checked.add(name),
    unchecked() {},
  };
  const cases = [...steps({ rules, text }, tally).fixed()];
  const names = () => findings.flatMap((finding) => finding.names);
  for (const run of until?.startsWith('Step') ? cases : cases.reverse()) if (!names().includes(until)) run();
  return { findings, undecided, checked, names: names() };
}

const citing = (entry, names) => stepping(entry, (m, step) => ((rule) => names[rule] ?? rule)(step()));

/** Each changes the one place in the definition that the pattern finds. */
// prettier-ignore
const edits = [
  ['Step_read/load-pack-oob', 'a comparison', / > /, ' >= '],
  ['Step_read/table.copy-le', 'a comparison', / <= /, ' < '],
  ['Step_read/memory.fill-zero', 'a premise dropped', /-- otherwise/, ''],
  ['Step_read/throw_ref-handler-catch', 'a premise dropped', /-- if \S+TAG = .*/, ''],
  ['Step_pure/trap-instrs', 'a premise dropped', /-- if .*/, ''],
  ['Step_pure/binop-val', 'two operands swapped', /c_1, c_2/, 'c_2, c_1'],
  ['Step_read/array.copy-gt', 'a constant', /n-1/, 'n-2'],
  ['Step/ctxt-frame', 'the old store', /~> +s';/, '~> s;'],
  ['Step/memory.grow-fail', 'a constant', /-1/, '-2'],
];

needs(standard()).describe('the check of steps', () => {
  const files = sourceFiles(folderCheckout(standard().path));
  const text = loadStandard(files);

  test('agrees with the corrected text, decides every case, and checks every rule and def of execution', () => {
    const { findings, undecided, checked } = audit(text);
    expect([findings, undecided]).toEqual([[], []]);
    const all = [
      ...[...text.spec.relations.values()].flatMap(({ rules }) => rules),
      ...text.spec.defs.values(),
    ];
    const names = all.filter(({ at }) => /\/4\./.test(at.file)).map(({ name }) => name);
    expect(names.length).toBeGreaterThan(300);
    expect(names.filter((name) => !text.exercised.has(name) && !checked.has(name))).toEqual([]);
  });

  test('finds in the text as written each definition that an erratum corrects, and no other', () => {
    const { findings } = audit(loadStandard(files, { asWritten: true }));
    expect(new Set(findings.map(({ names }) => names[0]))).toEqual(
      new Set(executionCorrections.map(({ name }) => name)),
    );
  });

  const ofExecution = faults.filter(({ amendment }) =>
    amendedEntries(amend(amendment)).some((entry) => !(entry in standardValidationRules)),
  );
  for (const fault of ofExecution.filter(({ effect }) => typeof effect === 'string'))
    test(`finds the planted fault ${nameOf(fault)}`, () =>
      expect(audit(text, amend(fault.amendment), fault.rule).names).toContain(fault.rule));

  test('finds two names swapped, and a wrong rule cited', () => {
    const [yes, no] = ['Step_pure/select-true', 'Step_pure/select-false'];
    const swapped = audit(text, amend(citing('Step_pure/select', { [yes]: no, [no]: yes })), yes);
    expect(swapped.findings[0].names.toSorted()).toEqual([no, yes]);
    const miscited = audit(
      text,
      amend(citing('Step_pure/nop', { 'Step_pure/nop': 'Step_pure/drop' })),
      'Step_pure/nop',
    );
    expect(miscited.findings[0].summary).toBe('vdash cites Step_pure/drop for a step of Step_pure/nop');
  });

  for (const [name, what, pattern, replacement] of edits)
    test(`finds ${what} in ${name}`, () => {
      const [file, source] = [...files].find(([, source]) => source.includes(`rule ${name}:`));
      const from = source.indexOf(`rule ${name}:`);
      const edited = new Map(files).set(
        file,
        source.slice(0, from) + source.slice(from).replace(pattern, replacement),
      );
      expect(audit(loadStandard(edited), standardRules, name).names).toContain(name);
    });
});
