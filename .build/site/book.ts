/** Builds the book: a flat folder of static files, which needs no server and no network. */
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import type { RuleIndex } from '../../src/tools/spec/rule-index.js';
import { root } from '../entries.js';
import { licences } from '../page.js';
import { chapterPage } from './chapter.js';
import type { Page } from './chapter.js';
import { escape, link } from './html.js';
import { referencePagesOf } from './reference.js';
import { BookError, Sources } from './sources.js';

function contents(pages: readonly Page[], current: Page): string {
  const items = pages.map((page, i) => {
    const part = page.part === (pages[i - 1]?.part ?? '') ? '' : `<li class="part">${escape(page.part)}</li>`;
    if (page !== current) return `${part}<li>${link(`${page.name}.html`, page.title)}</li>`;
    const sections = page.sections.map(({ id, title }) => `<li>${link(`#${id}`, escape(title))}</li>`);
    const below = sections.length === 0 ? '' : `<ul>${sections.join('')}</ul>`;
    return `${part}<li><a href="${page.name}.html" aria-current="page">${page.title}</a>${below}</li>`;
  });
  return `<ul>${items.join('')}</ul>`;
}

function document(pages: readonly Page[], page: Page): string {
  const [previous, next] = [-1, 1].map((by) => pages[pages.indexOf(page) + by]);
  const turn = (to: Page | undefined, rel: string, word: string): string =>
    to === undefined
      ? '<span></span>'
      : `<a rel="${rel}" href="${to.name}.html"><small>${word}</small>${to.title}</a>`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title} · WebAssembly, rule by rule</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="book.css">
<script defer src="book.js"></script>
</head>
<body>
<header>
<a class="skip" href="#content">Skip to the text</a>
<a class="home" href="index.html" aria-label="WebAssembly, rule by rule">⊢ <span>WebAssembly, rule by rule</span></a>
<div class="search" role="search">
<input type="search" role="combobox" aria-label="Search the book" aria-expanded="false" aria-controls="results" aria-autocomplete="list"
 placeholder="Search words, names, opcodes, links" autocomplete="off" autocapitalize="off" spellcheck="false">
<div class="found" hidden><p role="status"></p><div id="results" role="listbox" aria-label="Results"></div></div>
</div>
<a class="away" href="../companion/index.html">Companion</a>
<a class="away" href="../index.html">Manual</a>
</header>
<nav aria-label="Contents"><details open><summary>Contents</summary>${contents(pages, page)}</details></nav>
<main id="content" tabindex="-1">
${page.part && `<p class="part">${escape(page.part)}</p>`}
${page.html}
<div class="turn">${turn(previous, 'prev', 'Previous')}${turn(next, 'next', 'Next')}</div>
</main>
</body>
</html>
`;
}

/** Links out of the book's folder are left to the caller, who has the rest of the site. */
function checkLinks(documents: ReadonlyMap<string, string>): void {
  const anchors = new Map(
    [...documents].map(([name, html]) => [
      name,
      new Set([...html.matchAll(/ id="([^"]*)"/g)].map(([, id]) => id)),
    ]),
  );
  const broken = [...documents].flatMap(([name, html]) =>
    [...html.matchAll(/<a [^>]*href="(?!\w+:|\.\.\/)([^"#]*)(?:#([^"]*))?"/g)]
      .filter(([, page, id]) => {
        const ids = anchors.get(page || (id === undefined ? '' : name));
        return ids === undefined || (id !== undefined && !ids.has(id));
      })
      .map(([, page, id = '']) => `${name} links to ${page}#${id}, which is not there`),
  );
  if (broken.length > 0) throw new BookError([...new Set(broken)].join('\n'));
}

async function clientFiles(): Promise<[string, string | Uint8Array][]> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['main.ts', 'book.css'].map((file) => ({
      in: join(root, '.build/site/client', file),
      out: 'book',
    })),
    outdir: 'book',
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2023',
    preserveSymlinks: true,
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  return [
    ...outputFiles.map(({ path, contents }): [string, Uint8Array] => [basename(path), contents]),
    ['icon.svg', readFileSync(join(root, 'src/tools/companion/page/icon.svg'))],
    ['THIRD-PARTY-LICENSES.txt', licences(Object.keys(metafile.inputs))],
  ];
}

/**
 * The book's files by their names.
 *
 * @throws {@link BookError} if a rule is missing, a script fails, or a link or a name leads nowhere.
 */
export async function bookFiles(index: RuleIndex): Promise<Map<string, string | Uint8Array>> {
  const sources = new Sources(index);
  const text = readFileSync(join(root, 'spec/errata.md'), 'utf8');
  const pages: Page[] = [];
  const faults: string[] = [];
  for (const chapter of sources.chapters) pages.push(await chapterPage(sources, chapter, faults));
  const errata = await chapterPage(
    sources,
    { name: 'errata', title: 'Errata', part: 'Reference', text },
    faults,
  );
  if (faults.length > 0) throw new BookError(faults.join('\n'));
  pages.push(...referencePagesOf(sources), errata);
  const documents = new Map(pages.map((page) => [`${page.name}.html`, document(pages, page)]));
  checkLinks(documents);
  // A page in a folder may load a script, but may not fetch.
  const entries = `window.bookEntries = ${JSON.stringify(pages.flatMap((page) => page.entries))};\n`;
  return new Map([...documents, ['entries.js', entries], ...(await clientFiles())]);
}
