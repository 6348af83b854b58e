/** An ESLint rule: imports point one way, among the chapters and among the tools, and no chapter of the standard touches Node. */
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
    ['proposals'],
    ['tools'],
  ].flatMap((folders, rank) => folders.map((folder) => [folder, rank])),
);

/** A tool may import those before it, so no tools form a circle and none uses the command line. */
const tools = [
  ...['spectec', 'io', 'script', 'wasi', 'compiler', 'js-api', 'amendments', 'spec', 'generator', 'oracle'],
  ...['campaign', 'bridge', 'companion', 'soundness', 'fuzz', 'reduce', 'audit', 'review', 'premises', 'cli'],
];

/** The folder of src/ that holds a file and, in src/tools, the tool. */
function placeOf(path) {
  const [folder, next = ''] = relative(src, path).split(sep);
  // A proposal's makers, and what it gives the compiler, belong to the tool that uses them.
  const [, forTool] =
    /(makers|translations?|support|standalone)\.[jt]s$/.exec(folder === 'proposals' ? path : '') ?? [];
  if (forTool !== undefined) return ['tools', forTool === 'makers' ? 'generator' : 'compiler'];
  return [folder, folder === 'tools' ? next.replace(/\.[jt]s$/, '') : undefined];
}

function fault(file, specifier) {
  const [from, user] = placeOf(file);
  if (!ranks.has(from)) return `src/${from} is neither a chapter nor src/tools`;
  if (user !== undefined && !tools.includes(user))
    return `src/tools/${user} has no place in the order of tools`;
  if (isBuiltin(specifier))
    return from === 'tools'
      ? undefined
      : `src/${from} runs in a browser too, so it cannot import ${specifier}`;
  if (/^vdash(\/|$)/.test(specifier)) return 'the source imports its own files by relative path';
  if (!specifier.startsWith('.')) return undefined;
  const [to, used] = placeOf(resolve(dirname(file), specifier));
  if (user === 'spectec' && used !== user)
    return 'src/tools/spectec knows nothing of WebAssembly, so it imports only its own files';
  if (user !== undefined && tools.indexOf(used) > tools.indexOf(user))
    return `src/tools/${user} cannot import from src/tools/${used}, which comes after it`;
  // The lists of exports are no chapters, and hand the proposals to `enable`.
  if (to === 'proposals' && /embedding[\\/](index|rules)\.ts$/.test(file)) return undefined;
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
