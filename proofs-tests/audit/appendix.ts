/** Drives the audit's check of the appendix by itself. */
import { standardRules } from '../../src/execution/book.js';
import { checkAppendix } from '../../src/tools/audit/appendix.js';
import { interpreterOf } from '../../src/tools/bridge/standard.js';

export function audit(text, rules = standardRules, check = checkAppendix) {
  const [findings, undecided, checked] = [[], [], new Set()];
  const cases = check(
    { rules, text },
    {
      found: (finding) => findings.push(finding),
      checked: (name) => checked.add(name),
      undecided: (error) => undecided.push(error),
      unchecked() {},
    },
  );
  const heard = { findings, undecided, checked };
  /** Runs the directed cases until `enough`. */
  const fixed = (enough = (_) => false) => ([...cases.fixed()].some((run) => (run(), enough(heard))), heard);
  return { ...heard, observer: cases.observer, fixed };
}

/** The rules of the appendix and of the typing of values. */
export const rulesOf = (spec) =>
  [...spec.relations.values()]
    .flatMap(({ rules }) => rules)
    .filter(({ at }) => /\/(7\.|4\.1)[^/]*$/.test(at.file));

export function withoutPremise(spec, rule, index) {
  const relation = spec.relations.get(rule.relation);
  const rules = relation.rules.map((each) =>
    each === rule ? { ...rule, premises: rule.premises.toSpliced(index, 1) } : each,
  );
  return interpreterOf({
    ...spec,
    relations: new Map(spec.relations).set(rule.relation, { ...relation, rules }),
  });
}

export const firstNames = ({ findings }) => [...new Set(findings.map(({ names }) => names[0]))].sort();
