/** What the book and `explain` need to know of the standard's text beyond the ledger: spec/outline.json. */
import type { Outline } from '../../.build/outline.js';
import { Notations } from '../../src/tools/audit/notation/compare.js';
import { premisesOf } from '../../src/tools/audit/notation/tokens.js';
import { openStandard } from '../../src/tools/bridge/node/checkout.js';
import { tagKinds } from '../../src/tools/spec/rule-index.js';
import type { RuleIndex } from '../../src/tools/spec/rule-index.js';
import type { Param, Type } from '../../src/tools/spectec/core.js';

/** A sort by its name alone, without what it depends on. */
function sortOf(type: Type): string {
  if ('element' in type) return sortOf(type.element) + (type.kind === 'option' ? '?' : '*');
  if (type.kind === 'tuple') return `(${type.parts.map(sortOf).join(', ')})`;
  return type.kind === 'named' ? type.name.replace(/_+$/, '') : type.kind;
}

const sortsOf = (params: readonly Param[]): string[] =>
  params.flatMap((param) =>
    param.kind === 'type'
      ? []
      : param.kind === 'value'
        ? sortOf(param.type)
        : param.kind === 'def'
          ? 'operator'
          : 'grammar',
  );

export function makeOutline(checkout: string, { ledger, declarations }: RuleIndex): Outline {
  const { spec } = openStandard(checkout);
  const { commit, items } = ledger;
  const defs = [...spec.defs.values()].map(({ name, params, type }) => {
    const from = sortsOf(params).join(' × ');
    return [name, from === '' ? sortOf(type) : `${from} → ${sortOf(type)}`];
  });
  const grammars = [...spec.grammars.values()].map(({ name, params, type }) => {
    const from = [...sortsOf(params), name.startsWith('B') ? 'byte*' : 'char*'];
    return [name, `${from.join(' × ')} → ${sortOf(type)}`];
  });

  const notations = new Notations(spec);
  const tags = declarations.flatMap((each) => each.tags).filter(({ tag }) => tagKinds[tag] === 'rule');
  const premises = [...spec.relations.values()]
    .flatMap(({ rules }) => rules)
    .filter((rule) => items.some(({ name }) => name === rule.name))
    .flatMap((rule) => {
      const tag = tags.find(({ name }) => name === rule.name);
      const groups = tag && notations.correspondence(rule, tag);
      if (!tag || !groups) throw new Error(`the doc comment of ${rule.name} does not state the text's rule`);
      const stated = premisesOf(tag.conditions);
      return groups.every((group, i) => group.length === 1 && group[0] === stated[i])
        ? []
        : [[rule.name, groups]];
    });
  return {
    format: 1,
    commit,
    signatures: Object.fromEntries([...defs, ...grammars]),
    premises: Object.fromEntries(premises),
  };
}
