/** `npm run gaps [CHAPTER...]` lists what the two-way check finds, by chapter. */
import { findGaps } from './source/two-way.js';
import { indexSource } from './rule-index.js';

const asked = process.argv.slice(2);
const { index, literals } = indexSource();
const all = findGaps(index, literals);
const known = new Set([...index.ledger.items, ...all].map(({ chapter }) => chapter));
const unknown = asked.find((chapter) => !known.has(chapter));
if (unknown !== undefined) {
  console.error(`no chapter ${unknown}; there are ${[...known].join(', ')}`);
  process.exit(2);
}

const gaps = all.filter(({ chapter }) => asked.length === 0 || asked.includes(chapter));
for (const chapter of new Set(gaps.map((gap) => gap.chapter))) {
  const own = gaps.filter((gap) => gap.chapter === chapter);
  const unplaced = own.filter(({ place }) => place === undefined).map(({ name }) => name);
  console.log(`${chapter}: ${own.length}`);
  if (unplaced.length > 0) console.log(`  no place in the source: ${unplaced.join(' ')}`);
  for (const { place, name, problem } of own) if (place) console.log(`  ${place}: ${name}: ${problem}`);
}
console.log(`${gaps.length} gaps`);
process.exitCode = gaps.length > 0 ? 1 : 0;
