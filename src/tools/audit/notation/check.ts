/**
 * The check that each rule's notation in vdash's doc comments says what the text says. It judges the comments, and
 * not the code below them, so an amendment does not bear on it.
 *
 * @module
 */
import { tagKinds } from '../../spec/rule-index.js';
import type { Declaration } from '../../spec/rule-index.js';
import type { Check } from '../check.js';
import { Notations } from './compare.js';

export const notationCheck =
  (declarations: readonly Pick<Declaration, 'file' | 'line' | 'tags'>[]): Check =>
  ({ text: { spec } }, tally) => ({
    *fixed() {
      yield () => {
        const notations = new Notations(spec);
        const rules = new Map(
          [...spec.relations.values()].flatMap(({ rules }) => rules).map((r) => [r.name, r]),
        );
        for (const { file, line, tags } of declarations)
          for (const tag of tags.filter((each) => tagKinds[each.tag] === 'rule')) {
            const rule = rules.get(tag.name);
            const difference = rule
              ? notations.difference(rule, tag)
              : { summary: 'a doc comment states a rule that the text has not', text: 'no such rule' };
            if (difference === undefined) continue;
            const vdash = `${tag.notation} ${tag.conditions}`.replaceAll('`', '').trim();
            const input = `the doc comment at ${file}:${line}`;
            tally.found({
              names: [tag.name],
              summary: difference.summary,
              witness: { input, vdash, text: difference.text },
            });
          }
      };
    },
  });
