/**
 * Keeps what `vdash run` loads in few files. esbuild makes a chunk for each set of entries that share code, which
 * comes to dozens, and Node takes a millisecond for each. Files that are always imported together share a chunk.
 */
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import type { BuildOptions, Plugin } from 'esbuild';
import { commandEntry, root } from './entries.js';

/** For each source file, those that it imports statically. */
async function importGraph(options: BuildOptions): Promise<Map<string, string[]>> {
  const { metafile } = await build({ ...options, metafile: true });
  return new Map(
    Object.entries(metafile.inputs).map(([file, { imports }]) => [
      join(root, file),
      imports.flatMap(({ path, kind, external }) =>
        kind === 'import-statement' && !external ? join(root, path) : [],
      ),
    ]),
  );
}

/** A plugin by which a file that imports one of a group imports all of it. */
export async function startupGroups(options: BuildOptions): Promise<Plugin> {
  const graph = await importGraph(options);
  const needed = new Set(
    [commandEntry.in, join(root, 'src/tools/cli/commands/run.ts')].flatMap((file) => graph.get(file)!),
  );
  for (const file of needed) for (const each of graph.get(file) ?? []) needed.add(each);
  const within = (folder: string) =>
    [...needed].filter((file) => !relative(join(root, folder), file).startsWith('..'));
  const [tools, command] = [
    within('src/tools'),
    ['cli', 'io'].flatMap((tool) => within(`src/tools/${tool}`)),
  ];
  // The library runs in a browser too, so it is a group apart.
  const groups = [within('src').filter((file) => !tools.includes(file)), command];
  return {
    name: 'startup-groups',
    setup(bundler) {
      bundler.onResolve({ filter: /^group:/ }, ({ path }) => ({ path, namespace: 'group' }));
      bundler.onLoad({ filter: /./, namespace: 'group' }, ({ path }) => ({
        contents: groups[Number(path.slice(6))]!.map((file) => `import ${JSON.stringify(file)};`).join('\n'),
        resolveDir: root,
      }));
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const imports = groups.flatMap((group, i) =>
          !group.includes(path) && graph.get(path)?.some((each) => group.includes(each))
            ? `import 'group:${i}';`
            : [],
        );
        return { contents: `${readFileSync(path, 'utf8')}\n${imports.join('\n')}`, loader: 'ts' };
      });
    },
  };
}
