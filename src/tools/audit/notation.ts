/**
 * The check that each rule's notation in vdash's doc comments says what the text says. It judges the comments, and
 * not the code below them, so an amendment does not bear on it. A proposal's comments count only if both sides have it.
 *
 * @module
 */
import { proposalOfFile } from '../spec/proposal-items.js';
import { tagKinds } from '../spec/rule-index.js';
import type { Spec } from '../spectec/core.js';
import type { Check, Comment, Finding } from './check.js';
import { Notations } from './notation/compare.js';

function differences(spec: Spec, comments: readonly Comment[]): Finding[] {
  const notations = new Notations(spec);
  const rules = new Map(
    [...spec.relations.values()].flatMap((each) => each.rules).map((rule) => [rule.name, rule]),
  );
  return comments.flatMap(({ file, line, tags }) =>
    tags.flatMap((tag) => {
      if (tagKinds[tag.tag] !== 'rule') return [];
      const rule = rules.get(tag.name);
      const difference = rule
        ? notations.difference(rule, tag)
        : { summary: 'a doc comment states a rule that the text has not', text: 'no such rule' };
      if (difference === undefined) return [];
      const vdash = `${tag.notation} ${tag.conditions}`.replaceAll('`', '').trim();
      const witness = { input: `the doc comment at ${file}:${line}`, vdash, text: difference.text };
      return [{ names: [tag.name], summary: difference.summary, witness }];
    }),
  );
}

export const checkNotation: Check = ({ text, comments = [], proposals = [] }, tally) => ({
  *fixed() {
    yield () => {
      if (comments.length === 0) tally.unchecked('notation', 'no doc comments were given');
      const isHeld = ({ file }: Comment): boolean =>
        [undefined, ...proposals.map(({ name }) => name)].includes(proposalOfFile(file));
      for (const finding of differences(text.spec, comments.filter(isHeld))) tally.found(finding);
    };
  },
});
