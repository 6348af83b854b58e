/** The rule index as Markdown: a table of all rules, and for each source file a page of its rules and code. */
import { explainItem, roleOf } from '../../src/tools/spec/explain.js';
import type { ExplainedItem } from '../../src/tools/spec/explain.js';
import type { RuleIndex } from '../../src/tools/spec/rule-index.js';

type Place = ExplainedItem['implementedBy'][number];

const pageOf = ({ file }: Place): string => `${file.replace(/^src\/|\.ts$/g, '').replaceAll('/', '-')}.md`;

/** The anchor that typedoc gives a rule's heading. It warns of a link to one that is not there. */
const anchorOf = (name: string): string => name.toLowerCase().replace(/[^\w-]/g, '');

/** A doc comment's words as Markdown: what is outside backticks is plain text. */
const prose = (text: string): string =>
  text
    .replace(/\{@link ([^}]*)\}/g, '`$1`')
    .replace(/`[^`]*`|[*_<>[\]{}@|\\]/g, (found) => (found.length > 1 ? found : `\\${found}`));

function ruleSection(item: ExplainedItem): string {
  const { name, notation, conditions, explanation, link } = item;
  const statement = notation && `> \`\` ${notation} \`\`${conditions && `\\\n> ${prose(conditions)}`}`;
  return [`## ${name}`, statement, prose(explanation), `_${roleOf(item)}_ · [in the standard](${link})`].join(
    '\n\n',
  );
}

function filePage(rules: readonly { item: ExplainedItem; place: Place }[]): string {
  const places = new Map(rules.map(({ place }) => [place.line, place]));
  const sections = [...places.values()]
    .sort((a, b) => a.line - b.line)
    .flatMap(({ file, line, code }) => [
      ...rules.filter(({ place }) => place.line === line).map(({ item }) => ruleSection(item)),
      code && `\`\`\`ts\n// ${file}:${line}\n${code}\n\`\`\``,
    ]);
  return `# ${rules[0]?.place.file.replace(/^src\//, '')}\n\n${sections.join('\n\n')}\n`;
}

const introduction = (count: number, commit: string): string => `# Rule index

The ${count} rules of the standard at commit \`${commit.slice(0, 9)}\`, in its order. A rule's name leads to its
explanation, with the code under it. \`vdash explain NAME\` says the same in a terminal.`;

/** The pages by their file names; the first is the table. */
export function rulePages(index: RuleIndex): Map<string, string> {
  const rules = index.ledger.items
    .filter(({ kind }) => kind === 'rule')
    .map((each) => explainItem(index, each))
    .flatMap((item) => item.implementedBy.slice(0, 1).map((place) => ({ item, place })));
  const tables = [...new Set(rules.map(({ item }) => item.chapter))].map((chapter) => {
    const rows = rules
      .filter(({ item }) => item.chapter === chapter)
      .map(({ item: { name, link }, place }) => {
        const anchor = link.slice(link.indexOf('#') + 1);
        return `| [\`${name}\`](${pageOf(place)}#${anchorOf(name)}) | \`${place.name}\` | [${anchor}](${link}) |`;
      });
    const title = chapter.replace(/^./, (first) => first.toUpperCase());
    return [`## ${title}\n`, '| Rule | Code | Standard |', '| --- | --- | --- |', ...rows].join('\n');
  });
  const pages = [...new Set(rules.map(({ place }) => pageOf(place)))];
  return new Map([
    ['rules.md', `${[introduction(rules.length, index.ledger.commit), ...tables].join('\n\n')}\n`],
    ...pages.map((page) => [page, filePage(rules.filter(({ place }) => pageOf(place) === page))] as const),
  ]);
}
