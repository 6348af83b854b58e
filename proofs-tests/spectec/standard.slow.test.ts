import { expect } from 'vitest';
import { sourceFiles } from '../../src/tools/bridge/node/checkout.js';
import { folderCheckout } from '../../src/tools/spec/node/checkout.js';
import { readSpecTec } from '../../src/tools/spec/spectec.js';
import { readSpec } from '../../src/tools/spectec/read/elaborate.js';
import { needs, standard } from '../support/needs.js';

const checkout = standard();

for (const version of ['wasm-3.0', 'wasm-latest'])
  needs(checkout).test(
    `all of ${version} elaborates, with each rule, def and grammar that the ledger's reader finds`,
    () => {
      const files = sourceFiles(folderCheckout(checkout.path), version);
      expect(readSpec(files).relations.size).toBeGreaterThan(0);
      // The ledger leaves out the examples of notation.
      const { relations, defs, grammars } = readSpec(
        new Map([...files].filter(([path]) => !path.includes('/X.'))),
      );
      const items = readSpecTec(files);
      const written = (kind) => new Set(items.filter((item) => item.kind === kind).map(({ name }) => name));
      const names = (clauses) => new Set(clauses.map(({ name }) => name));
      expect(names([...relations.values()].flatMap(({ rules }) => rules))).toEqual(written('rule'));
      expect(new Set(defs.keys())).toEqual(written('def'));
      // A fragment may have no productions.
      const wholes = [...written('grammar')].map((name) => name.replace(/\/.*/, ''));
      expect(new Set(grammars.keys())).toEqual(new Set(wholes));
    },
  );
