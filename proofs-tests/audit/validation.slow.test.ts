/** The audit's check of validation, by its fixed cases alone: it agrees with the pinned text, and finds each planted fault. */
import { expect, test } from 'vitest';
import { amend, amendedEntries, standardRules } from '../../src/execution/book.js';
import { checkValidation } from '../../src/tools/audit/validation.js';
import { openStandard } from '../../src/tools/bridge/node/checkout.js';
import { standardValidationRules } from '../../src/validation/book.js';
import { nameOf } from '../soundness/faults/fault.js';
import { faults } from '../soundness/faults/index.js';
import { needs, standard } from '../support/needs.js';

needs(standard()).describe('the check of validation', () => {
  const text = openStandard(standard().path);

  function start(rules) {
    const [findings, undecided] = [[], []];
    const tally = {
      found: (each) => findings.push(each),
      undecided: (each) => undecided.push(each),
      checked() {},
      unchecked() {},
    };
    return { findings, undecided, cases: [...checkValidation({ rules, text }, tally).fixed()] };
  }

  /** One pass notes which cases use each entry. A fault in it can show in no others. */
  const casesOf = Object.fromEntries(Object.keys(standardValidationRules).map((entry) => [entry, new Set()]));
  let current;
  const noting =
    (entry) =>
    (...args) => (casesOf[entry].add(current), standardRules[entry](...args));
  const agreed = start({
    ...standardRules,
    ...Object.fromEntries(Object.keys(casesOf).map((entry) => [entry, noting(entry)])),
  });
  for (current = 0; current < agreed.cases.length; current++) agreed.cases[current]();

  test('agrees with the corrected text, and decides every case', () => {
    expect(agreed.cases.length).toBeGreaterThan(10_000);
    expect([agreed.findings, agreed.undecided]).toEqual([[], []]);
  });

  for (const fault of faults.filter(({ effect }) => typeof effect === 'string')) {
    const rules = amend(fault.amendment);
    const entries = amendedEntries(rules).filter((entry) => entry in casesOf);
    if (entries.length === 0) continue;
    test(`finds the planted fault ${nameOf(fault)}`, () => {
      const { findings, cases } = start(rules);
      const names = () => findings.flatMap((finding) => finding.names);
      for (const index of entries.flatMap((entry) => [...casesOf[entry]]))
        if (!findings.slice(-3).some(({ names }) => names.includes(fault.rule))) cases[index]();
      expect([...new Set(names())]).toContain(fault.rule);
    });
  }
});
