/** Runs one check of the audit by itself. */
import { standardRules } from '../../src/execution/book.js';
import { interpreterOf } from '../../src/tools/bridge/standard.js';
import { readSpec } from '../../src/tools/spectec/read/elaborate.js';

export const textOf = (source: string) => interpreterOf(readSpec(new Map([['own.spectec', source]])));

/** What the fixed cases find, up to the first finding that is `enough`. */
export function runFixed(check, text, { rules = standardRules, enough = (_finding) => false } = {}) {
  const [findings, undecided] = [[], []];
  const cases = check(
    { rules, text },
    {
      found: (finding) => findings.push(finding),
      undecided: (error) => undecided.push(error),
      unchecked() {},
    },
  );
  for (const run of cases.fixed()) if (!findings.some(enough)) run();
  return { findings, undecided };
}
