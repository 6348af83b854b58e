import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../.build/entries.js';
import { folderCheckout } from '../../src/tools/spec/node/checkout.js';

/** For each file, all that it imports, directly or not. Imports of types count. */
function reachOf(sources: Map<string, string>): Map<string, Set<string>> {
  const imported = (file) =>
    [...(sources.get(file) ?? '').matchAll(/(?:from |import ?\(?)'(\.[^']*)\.js'/g)].map(
      ([, path]) => `${posix.join(file, '..', path)}.ts`,
    );
  const direct = new Map([...sources.keys()].map((file) => [file, imported(file)]));
  return new Map(
    [...direct].map(([file, imports]) => {
      const reached = new Set(imports);
      for (const each of reached) for (const next of direct.get(each) ?? []) reached.add(next);
      return [file, reached];
    }),
  );
}

/** The circles of more than `most` files. */
function circles(reach: Map<string, Set<string>>, most: number): string[] {
  const all = [...reach].map(([file, reached]) =>
    [...reached].filter((each) => reach.get(each)?.has(file)).sort(),
  );
  return [...new Set(all.filter(({ length }) => length > most).map((files) => files.join(' ')))];
}

const { read } = folderCheckout(root);
const source = reachOf(
  new Map(
    [...read('src', '.ts'), ...read('src', '.tsx')].map(([file, text]) => [file.replace(/x$/, ''), text]),
  ),
);

test('no circle of imports in src has more than ten files', () => {
  expect([...source.get('tools/companion/page/main.ts')]).toContain('tools/companion/page/editor.ts');
  expect(circles(source, 10)).toEqual([]);
});

test("the runtime's data and the machine import no rule of execution", () => {
  const reached = [...source.get('execution/runtime.ts')];
  expect(reached).toContain('execution/machine/machine.ts');
  expect(reached.filter((file) => /^execution\/(book|step|instructions\/|modules\/)/.test(file))).toEqual([]);
});

test('a circle that an import of types closes is found', () => {
  const sources = new Map([
    ['a.ts', `import { b } from './in/b.js';`],
    ['in/b.ts', `import type { A } from '../a.js';`],
    ['c.ts', `import './a.js';`],
  ]);
  expect(circles(reachOf(sources), 1)).toEqual(['a.ts in/b.ts']);
});
