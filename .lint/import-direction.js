/** An ESLint rule: imports point one way, and no chapter of the standard touches Node. */
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const src = fileURLToPath(new URL('../src', import.meta.url));

/** A folder of src/ may import from itself and from those of a lower rank. */
const ranks = new Map(
  [
    ['syntax'],
    ['binary', 'text', 'validation'],
    ['execution'],
    ['soundness'],
    ['embedding'],
    ['js-api'],
    ['tools'],
  ].flatMap((folders, rank) => folders.map((folder) => [folder, rank])),
);

const folderOf = (path) => relative(src, path).split(sep)[0];

function fault(file, specifier) {
  const from = folderOf(file);
  if (!ranks.has(from)) return `src/${from} is neither a chapter nor src/tools`;
  if (isBuiltin(specifier))
    return from === 'tools'
      ? undefined
      : `src/${from} runs in a browser too, so it cannot import ${specifier}`;
  if (/^vdash(\/|$)/.test(specifier)) return 'the source imports its own files by relative path';
  if (!specifier.startsWith('.')) return undefined;
  const to = folderOf(resolve(dirname(file), specifier));
  if (to === '..') return from === 'tools' ? undefined : `src/${from} cannot import from outside src`;
  return to === from || ranks.get(to) < ranks.get(from)
    ? undefined
    : `src/${from} cannot import from src/${to}`;
}

export default {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      if (typeof source?.value !== 'string') return;
      const message = fault(context.filename, source.value);
      if (message !== undefined) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
