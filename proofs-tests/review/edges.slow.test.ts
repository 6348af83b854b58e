import { expect, test } from 'vitest';
import { amend } from '../../src/execution/book.js';
import { boundEdges, roomyCaps } from '../../src/tools/generator/edges/bounds.js';
import { constantEdges } from '../../src/tools/generator/edges/constants.js';
import { programAt } from '../../src/tools/generator/edges/edge.js';
import { instantiationEdges } from '../../src/tools/generator/edges/instantiations.js';
import { operationEdges } from '../../src/tools/generator/edges/operations.js';
import { evidenceIn } from '../../src/tools/review/evidence.js';
import { edgeCases, trySeed, tryEdge } from '../../src/tools/review/trial.js';
import { metered } from '../../src/tools/review/reach.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { edgeAmendments } from './edge-amendments.js';

const passes = (script, rules?) =>
  [...runScript(parseScript(script), { settings: { rules }, anyMessage: true })].every(
    ({ passed }) => passed,
  );

const families = {
  constants: constantEdges(),
  instantiations: instantiationEdges(),
  bounds: boundEdges(),
  operations: operationEdges(),
};
const cases = Object.entries(edgeAmendments).flatMap(([family, changes]) =>
  Object.entries(changes).map(([name, change]) => [name, families[family], ...change]),
);

test.each(cases)('an edge case shows it if %s', (_, edges, kind, amendment) => {
  const rules = amend(amendment);
  const meter = metered(rules);
  let probe;
  const edge = edges.find((each) => (probe = tryEdge(each, meter, roomyCaps)).found?.kind === kind);
  expect(edge).toBeDefined();
  expect(probe.otherwise).not.toEqual([]);
  const evidence = evidenceIn({ ...probe.found, program: programAt(edge), caps: roomyCaps }, rules);
  expect(evidence.kind).toBe(kind);
  expect(evidence.witness.split('\n').length).toBeLessThanOrEqual(30);
  if (kind !== 'another answer')
    expect([passes(evidence.test), passes(evidence.test, rules)]).toEqual([true, false]);
});

test('a book that restates every entry never answers otherwise', () => {
  const restated = (standard) =>
    Object.fromEntries(
      Object.entries(standard).map(([entry, rule]) => [
        entry,
        typeof rule === 'function' ? (...args) => rule(...args) : rule,
      ]),
    );
  const meter = metered(amend(restated));
  const probes = [
    ...edgeCases(1)
      .slice(0, 100)
      .map((edge) => tryEdge(edge, meter, roomyCaps)),
    ...Array.from({ length: 200 }, (_, seed) => trySeed(seed, meter)),
  ];
  expect(probes.filter(({ found, otherwise }) => found ?? otherwise.length > 0)).toEqual([]);
});
