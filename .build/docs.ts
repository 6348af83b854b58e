/**
 * Builds docs/site with typedoc: the manual, the chapters, the rule index, the API reference and the
 * companion's page. Any warning fails the build.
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
import { Application, Converter, JSX, OptionDefaults, TSConfigReader } from 'typedoc';
import { tagKinds } from '../src/tools/spec/rule-index.js';
import { exportEntries, root } from './entries.js';
import { pageFiles } from './page.js';
import { indexSource } from './rule-index.js';
import { rulePages } from './site/rule-pages.js';

const out = join(root, 'docs/site');

const chapters = ['syntax', 'binary', 'text', 'validation', 'execution', 'embedding', 'soundness'];

const titleOf = (path: string): string =>
  /^# (.*)/m.exec(readFileSync(path, 'utf8'))?.[1]?.replaceAll('`', '') ?? basename(path, '.md');

/** Writes a page that has others under it in the navigation. Without a text of its own, it lists them. */
function writeSection(path: string, title: string, children: readonly string[], text?: string): string {
  const links = children.map((child) => [titleOf(child), relative(dirname(path), child)] as const);
  const list = links.map(([name, link]) => `- [${name}](${link})`).join('\n');
  const entries = links.map(([name, link]) => `  ${JSON.stringify(name)}: ${JSON.stringify(link)}`);
  const frontMatter = [`title: ${title}`, 'children:', ...entries].join('\n');
  writeFileSync(path, `---\n${frontMatter}\n---\n${text ?? `# ${title}\n\n${list}\n`}`);
  return path;
}

function writeSections(folder: string): string[] {
  const manual = readdirSync(join(root, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => join(root, 'docs', file));
  const literate = [...chapters.map((name) => `chapters/${name}.md`), 'errata.md'].map((file) =>
    join(root, 'spec', file),
  );
  const pages = rulePages(indexSource().index);
  for (const [name, text] of pages) writeFileSync(join(folder, name), text);
  const [table = '', ...ruleFiles] = [...pages.keys()].map((name) => join(folder, name));
  return [
    writeSection(join(folder, 'manual.md'), 'Manual', manual),
    writeSection(join(folder, 'chapters.md'), 'Chapters', literate.filter(existsSync)),
    writeSection(table, 'Rule index', ruleFiles, readFileSync(table, 'utf8')),
  ];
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

function linkToCompanion(app: Application): void {
  app.renderer.hooks.on('sidebar.begin', (context) =>
    JSX.createElement(
      'a',
      { class: 'companion-link', href: context.relativeURL('companion/index.html') },
      'Open the companion',
    ),
  );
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
      projectDocuments: writeSections(scratch),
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
  linkToCompanion(app);
  const project = await app.convert();
  if (project === undefined) return false;
  app.validate(project);
  await app.generateDocs(project, out);
  return !app.logger.hasErrors() && !app.logger.hasWarnings();
}

const scratch = mkdtempSync(join(tmpdir(), 'vdash-docs-'));
try {
  if (!(await buildSite(scratch))) process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true });
}
mkdirSync(join(out, 'companion'), { recursive: true });
for (const [path, contents] of Object.entries(await pageFiles())) writeFileSync(join(out, path), contents);
console.log(join(out, 'index.html'));
