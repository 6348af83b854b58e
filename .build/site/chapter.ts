/** Turns a chapter's Markdown into HTML. docs/book.md lists the blocks that draw on the source. */
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type Token from 'markdown-it/lib/token.mjs';
import { root } from '../entries.js';
import type { Entry } from './client/search.js';
import { codeBlock, escape, slug } from './html.js';
import { formula, inlineCode, sourceBlock } from './prose.js';
import { definitionCards } from './reference.js';
import { quotedRule, ruleBoxes } from './rules.js';
import { bytesBlock, scriptBlock } from './scripts.js';
import { BookError } from './sources.js';
import type { Chapter, Sources } from './sources.js';

export interface Page {
  readonly name: string;
  readonly title: string;
  readonly part: string;
  readonly html: string;
  readonly sections: readonly { readonly id: string; readonly title: string }[];
  /** What the search finds on it. */
  readonly entries: readonly Entry[];
}

/** The code between `// #region NAME` and `// #endregion NAME`, in whichever file below `folder` has it. */
function regionBlock(sources: Sources, folder: string, name: string): string {
  const region = new RegExp(`^( *)// #region ${name}\\n(.*?)^ *// #endregion ${name}$`, 'ms');
  const found = readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => {
      const [, indent = '', code] = region.exec(readFileSync(join(root, folder, file), 'utf8')) ?? [];
      return code === undefined
        ? []
        : [{ file: `${folder}/${file}`, code: code.replace(new RegExp(`^${indent}`, 'gm'), '') }];
    });
  if (found.length !== 1) throw new BookError(`${folder} has ${found.length} regions called ${name}`);
  const { file, code } = found[0]!;
  return `<div class="listing"><p class="heading">${file}</p>${sourceBlock(sources, code)}</div>`;
}

/** `latest` is the script of the last `wast` block before this one. */
async function block(sources: Sources, { info, content }: Token, latest: string): Promise<string> {
  const [kind, ...words] = info.split(' ');
  const options = new Map(words.map((word) => word.split('=') as [string, string]));
  const [first = '', second = ''] = content.trim().split(/\s+/);
  // prettier-ignore
  switch (kind) {
    case 'rules': return ruleBoxes(sources, sources.select(content));
    case 'formula': return `<div class="figure">${formula(sources, content.trim())}</div>`;
    case 'quote': return sources.select(content).map((rule) => quotedRule(sources, rule)).join('');
    case 'definitions': return definitionCards(sources, content.trim().split(/\s+/));
    case 'code': return regionBlock(sources, first, second);
    case 'wast': return scriptBlock(sources, content, options);
    case 'bytes': return bytesBlock(sources, content, latest, options.get('at'));
    case 'wat': case 'wasm': return codeBlock(content, 'wast');
    case 'js': case 'ts': return codeBlock(content, 'ts');
    case 'text': case 'sh': case '': return codeBlock(content, 'text');
    default: throw new BookError(`there is no kind of block called ${kind}`);
  }
}

/** Where typedoc puts a page of the manual. */
function manualPage(path: string): string {
  const title = /^# (.*)/m.exec(readFileSync(join(root, 'docs', path), 'utf8'))?.[1] ?? '';
  return `../documents/Manual.${title.replaceAll('`', '').replace(/[^\w.-]/g, '_')}.html`;
}

function addressOf(href: string): string {
  const [, path, hash = ''] = /^(?!\w+:)(.*\.md)(#.*)?$/.exec(href) ?? [];
  if (path === undefined) return href;
  const name = basename(path, '.md');
  return (
    (path.includes('docs/') ? manualPage(`${name}.md`) : `${name === 'README' ? 'index' : name}.html`) + hash
  );
}

/** Links names and rewrites the addresses of Markdown files, and gives the text without markup. */
function finishInline(sources: Sources, { children }: Token, isHeading: boolean): string {
  let inLink = isHeading;
  const texts = (children ?? []).map((child) => {
    const { type, content } = child;
    if (type === 'link_open') child.attrSet('href', addressOf(child.attrGet('href') ?? ''));
    if (type === 'link_open' || type === 'link_close') inLink = type === 'link_open';
    if (type === 'code_inline')
      Object.assign(child, { type: 'html_inline', content: inlineCode(sources, content, !inLink) });
    return type === 'softbreak' ? ' ' : content;
  });
  return texts.join('');
}

/** A comment `<!-- standard: PAGE … -->` says which pages of the standard a section covers, and `<!-- also: … -->` what else it may be sought by. */
const remark = /^<!-- (standard|also): (.*?) -->/s;

/** Adds to `faults` what is wrong with each block. */
export async function chapterPage(
  sources: Sources,
  { name, title, part, text }: Chapter,
  faults: string[],
): Promise<Page> {
  const tokens = sources.markdown.parse(text, {});
  const found: { id: string; level: string; title: string; text: string; also: string; pages: string[] }[] =
    [];
  let latest = '';
  for (const [i, token] of tokens.entries()) {
    const [before, section] = [tokens[i - 1], found.at(-1)];
    const [, key, value = ''] = (token.type === 'html_block' && remark.exec(token.content)) || [];
    if (token.type === 'inline' && before?.type === 'heading_open') {
      const heading = finishInline(sources, token, true);
      const pages = before.tag === 'h1' ? [] : (found[0]?.pages ?? []);
      if (before.tag !== 'h1') before.attrSet('id', slug(heading));
      found.push({ id: slug(heading), level: before.tag, title: heading, text: '', also: '', pages });
    } else if (token.type === 'inline' && section) section.text += `${finishInline(sources, token, false)} `;
    else if (key !== undefined && section) {
      if (key === 'also') section.also = value;
      else section.pages = value.split(/\s+/);
      token.content = '';
    } else if (token.type === 'fence') {
      const html = await block(sources, token, latest).catch((error: unknown) => {
        if (!(error instanceof BookError)) throw error;
        faults.push(`${name}.md:${(token.map?.[0] ?? 0) + 1}: ${error.message}`);
        return '';
      });
      if (token.info.startsWith('wast')) latest = token.content;
      Object.assign(token, { type: 'html_block', content: html });
    } else if (token.type === 'table_open' || token.type === 'table_close')
      Object.assign(token, {
        type: 'html_block',
        content: token.nesting > 0 ? '<div class="wide" tabindex="0"><table>' : '</table></div>',
      });
  }
  return {
    name,
    title: escape(title),
    part,
    html: sources.markdown.renderer.render(tokens, sources.markdown.options, {}),
    sections: found.filter(({ level }) => level === 'h2'),
    entries: found.map(({ id, level, ...section }) => ({
      ...section,
      kind: level === 'h1' ? 'chapter' : 'section',
      where: title,
      href: level === 'h1' ? `${name}.html` : `${name}.html#${id}`,
      keys: [],
    })),
  };
}
