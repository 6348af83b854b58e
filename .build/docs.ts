/**
 * Builds docs/site: the manual and the API reference with typedoc, the book, and the companion's page. Any warning
 * fails the build. With `--book` it builds only the last two.
 */
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { Application, Converter, JSX, OptionDefaults, PageEvent, TSConfigReader } from 'typedoc';
import { tagKinds } from '../src/tools/spec/rule-index.js';
import { exportEntries, root } from './entries.js';
import { pageFiles } from './page.js';
import { indexSource } from './rule-index.js';
import { bookFiles } from './site/book.js';
import { BookError } from './site/sources.js';

const out = join(root, 'docs/site');

const titleOf = (path: string): string =>
  /^# (.*)/m.exec(readFileSync(path, 'utf8'))?.[1]?.replaceAll('`', '') ?? basename(path, '.md');

/** Writes the page that has the manual's pages under it in the navigation. */
function writeManual(folder: string): string {
  const links = readdirSync(join(root, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => join(root, 'docs', file))
    .map((page) => [titleOf(page), relative(folder, page)] as const);
  const list = links.map(([name, link]) => `- [${name}](${link})`).join('\n');
  const entries = links.map(([name, link]) => `  ${JSON.stringify(name)}: ${JSON.stringify(link)}`);
  const path = join(folder, 'manual.md');
  writeFileSync(path, `---\ntitle: Manual\nchildren:\n${entries.join('\n')}\n---\n# Manual\n\n${list}\n`);
  return path;
}

/** Each module is called what an import calls it. */
function nameModules(app: Application): void {
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    if (reflection.parent !== context.project) return;
    const file = context.getSymbolFromReflection(reflection)?.declarations?.[0]?.getSourceFile().fileName;
    const entry = exportEntries().find((each) => file !== undefined && each.in === resolve(file));
    if (entry) reflection.name = entry.specifier;
  });
}

function linkToBookAndCompanion(app: Application): void {
  const buttons = { 'book/index.html': 'Read the book', 'companion/index.html': 'Open the companion' };
  for (const [page, label] of Object.entries(buttons))
    app.renderer.hooks.on('sidebar.begin', (context) =>
      JSX.createElement('a', { class: 'site-button', href: context.relativeURL(page) }, label),
    );
  // typedoc takes the Markdown of the book for files to copy.
  const pages = ['errata.md', ...readdirSync(join(root, 'spec/chapters'))];
  app.renderer.on(PageEvent.END, (page) => {
    page.contents = page.contents?.replace(/media\/([\w-]+)\.md/g, (link, name: string) =>
      pages.includes(`${name}.md`) ? `book/${name === 'README' ? 'index' : name}.html` : link,
    );
  });
}

async function buildSite(scratch: string): Promise<boolean> {
  const app = await Application.bootstrapWithPlugins(
    {
      name: 'vdash',
      tsconfig: join(root, 'tsconfig.json'),
      entryPoints: exportEntries()
        .map((entry) => entry.in)
        .filter(existsSync),
      alwaysCreateEntryPointModule: true,
      readme: join(root, 'README.md'),
      projectDocuments: [writeManual(scratch)],
      plugin: ['typedoc-plugin-missing-exports'],
      blockTags: [...OptionDefaults.blockTags, ...Object.keys(tagKinds).map((tag) => `@${tag}` as const)],
      highlightLanguages: [...OptionDefaults.highlightLanguages, 'wasm', 'python', 'diff', 'markdown'],
      ignoredHighlightLanguages: ['wat', 'wast'],
      sort: ['documents-first', 'kind', 'alphabetical-ignoring-documents'],
      sortEntryPoints: false,
      searchInDocuments: true,
      excludeExternals: true,
      // `npm run typecheck` checks the types, and there is no public repository to link the sources to.
      skipErrorChecking: true,
      disableSources: true,
      customCss: join(root, '.build/site/site.css'),
      favicon: join(root, 'src/tools/companion/page/icon.svg'),
      headings: { readme: false, document: false },
      navigation: { includeFolders: false },
      hideGenerator: true,
      githubPages: true,
      logLevel: 'Warn',
    },
    [new TSConfigReader()],
  );
  nameModules(app);
  linkToBookAndCompanion(app);
  const project = await app.convert();
  if (project === undefined) return false;
  app.validate(project);
  await app.generateDocs(project, out);
  return !app.logger.hasErrors() && !app.logger.hasWarnings();
}

async function buildManual(): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'vdash-docs-'));
  try {
    if (!(await buildSite(scratch))) process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function write(path: string, contents: string | Uint8Array): void {
  mkdirSync(dirname(join(out, path)), { recursive: true });
  writeFileSync(join(out, path), contents);
}

/** The book has checked the links within itself. */
function checkLinksOutOf(book: ReadonlyMap<string, string | Uint8Array>): void {
  for (const [name, contents] of book)
    for (const [, path = ''] of typeof contents === 'string'
      ? contents.matchAll(/ href="\.\.\/([^"#]*)/g)
      : [])
      if (!existsSync(join(out, path))) throw new BookError(`${name} links to ${path}, which is not there`);
}

const bookOnly = process.argv.includes('--book');
try {
  const book = await bookFiles(indexSource().index);
  if (!bookOnly) await buildManual();
  for (const [name, contents] of book) write(`book/${name}`, contents);
  for (const [path, contents] of Object.entries(await pageFiles())) write(path, contents);
  if (!bookOnly) checkLinksOutOf(book);
  console.log(join(out, bookOnly ? 'book/index.html' : 'index.html'));
} catch (error) {
  if (!(error instanceof BookError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
