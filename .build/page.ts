/** Builds the companion's page: a flat folder of static files that needs nothing outside itself, not even a server. */
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'esbuild';
import { dataScript } from '../src/tools/companion/node/data.js';
import { RULE_INDEX_FILE } from '../src/tools/spec/rule-index.js';
import { readDocComment } from './source/doc-tags.js';
import { exportEntries, root } from './entries.js';
import { ruleIndexFiles } from './rule-index.js';

const page = join(root, 'src/tools/companion/page');

function filesIn(folder: string, extension: string): { name: string; path: string; text: string }[] {
  return readdirSync(join(root, folder))
    .filter((file) => extname(file) === extension)
    .sort()
    .map((file) => join(root, folder, file))
    .map((path) => ({ name: basename(path, extension), path, text: readFileSync(path, 'utf8') }));
}

const exampleTexts = (): Record<string, string> =>
  Object.fromEntries(
    ['.wat', '.wast']
      .flatMap((extension) => filesIn('src/tools/companion/examples', extension))
      .map(({ name, text }) => [name, text]),
  );

function firstSentence(source: string): string {
  const { doc } = readDocComment(/\/\*\*.*?\*\//s.exec(source)?.[0] ?? '');
  return doc.replace(/\s+/g, ' ').replace(/(?<=\.) .*/, '');
}

/** The modules that page/generated.d.ts declares. */
function generatedModules(): Record<string, string> {
  const amendments = filesIn('spec/amendments', '.ts');
  const summaries = amendments.map(({ name, text }) => [name, firstSentence(text)]);
  return {
    'vdash:texts': `
      export const exampleTexts = ${JSON.stringify(exampleTexts())};
      export const amendmentSummaries = new Map(${JSON.stringify(summaries)});`,
    'vdash:amendments': `
      ${amendments.map(({ path }, i) => `import a${i} from ${JSON.stringify(path)};`).join('\n')}
      export const amendments = new Map([${amendments.map(({ name }, i) => `[${JSON.stringify(name)}, a${i}]`)}]);`,
  };
}

const ownModules: Plugin = {
  name: 'own-modules',
  setup(bundler) {
    const generated = generatedModules();
    bundler.onResolve({ filter: /^vdash:/ }, ({ path }) => ({ path, namespace: 'generated' }));
    bundler.onLoad({ filter: /./, namespace: 'generated' }, ({ path }) => ({
      contents: generated[path],
      resolveDir: root,
    }));
    bundler.onResolve({ filter: /^vdash(\/|$)/ }, ({ path }) => ({
      path: exportEntries().find(({ specifier }) => specifier === path)?.in,
    }));
  },
};

export function licences(inputs: readonly string[]): string {
  const packages = inputs.flatMap((input) => /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[0] ?? []);
  const texts = [...new Set(packages)].sort().map((folder) => {
    const file = ['LICENSE', 'LICENSE.md', 'LICENSE.txt']
      .map((name) => join(root, folder, name))
      .find(existsSync);
    const { name, license } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
    return `${name}\n\n${file === undefined ? license : readFileSync(file, 'utf8').trim()}\n`;
  });
  return ['The page includes these packages.\n', ...texts].join(`\n${'-'.repeat(72)}\n`);
}

/** The page's files, by their paths below a folder `companion`. */
export async function pageFiles(): Promise<Record<string, string | Uint8Array>> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [
      { in: join(page, 'main.tsx'), out: 'page' },
      { in: join(page, 'worker.ts'), out: 'worker' },
      { in: join(page, 'styles/page.css'), out: 'page' },
    ],
    outdir: 'companion',
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2023',
    preserveSymlinks: true,
    plugins: [ownModules],
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  const bundles = Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text]));
  const files = {
    ...bundles,
    'settings.js': dataScript('settings', { checkout: null, enable: [] }),
    'worker.js': dataScript('worker', bundles['worker.js']),
    'rule-index.js': dataScript('rule-index', JSON.parse(ruleIndexFiles()[RULE_INDEX_FILE] ?? '')),
    ...Object.fromEntries(['index.html', 'icon.svg'].map((name) => [name, readFileSync(join(page, name))])),
    'THIRD-PARTY-LICENSES.txt': licences(Object.keys(metafile.inputs)),
  };
  return Object.fromEntries(Object.entries(files).map(([name, contents]) => [`companion/${name}`, contents]));
}
