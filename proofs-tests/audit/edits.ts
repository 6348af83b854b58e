/**
 * `npm run audit:edits -- DIR [COUNT] [SEED] [N,N,…]`: makes random small edits to the standard's text in DIR, one at a time, and
 * says whether the audit names the edited definition. It is the command's audit on one thread, but only its
 * beginning: the readings, and the boundary cases of the checks that bear on the edit.
 */
import { indexSource } from '../../.build/rule-index.js';
import { checkNames } from '../../src/tools/audit/auditor.js';
import { readings } from '../../src/tools/audit/checks.js';
import { aimedAt, auditorOf, piecesOf, taskOf } from '../../src/tools/audit/node/task.js';
import { changedItems, isRun } from '../../src/tools/audit/report.js';
import { sourceFiles } from '../../src/tools/bridge/node/checkout.js';
import { readStandard } from '../../src/tools/bridge/standard.js';
import { Random, programSeed } from '../../src/tools/generator/random.js';
import { StandardError } from '../../src/tools/spec/errors.js';
import { folderCheckout } from '../../src/tools/spec/node/checkout.js';

const [folder, count = '100', seed = '1', only] = process.argv.slice(2);
const mostSeconds = 60;
const files = sourceFiles(folderCheckout(folder));
const { ledger, declarations: comments } = indexSource().index;

const opposite = { '<': '<=', '<=': '<', '>': '>=', '>=': '>', '=/=': '=', '=': '=/=' };
const next = (n) =>
  n.startsWith('0x')
    ? `0x${(Number(n) + 1).toString(16).toUpperCase().padStart(2, '0')}`
    : String(Number(n) + 1);
const kinds = {
  'a premise dropped': [/-- .*/g, () => ''],
  'a comparison changed': [/(?<=-- .* )(<=|>=|=\/=|<|>|=)(?= )/g, (found) => opposite[found]],
  'a constant changed': [/(?<![\w'.+])(0x[\dA-F]+|\d+)\b(?!\.)/g, next],
  'two operands swapped': [
    /\b([a-z]+'?_)1(\*?)(,? | (?:[-+*/<>]|<:|->) )\1[2]\2/g,
    (_, name, star, between) => `${name}2${star}${between}${name}1${star}`,
  ],
};

/** Comments and hints are blanked, so that no edit falls in one. */
const withoutRemarks = (text) =>
  text.replace(/\(;[^]*?;\)|;;.*|hint\((?:[^()]|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))*\)/g, (found) =>
    found.replace(/[^\n]/g, ' '),
  );

const places = Object.entries(kinds).map(([kind, [pattern, make]]) =>
  [...files].flatMap(([file, text]) =>
    [...withoutRemarks(text).matchAll(pattern)].map((found) => ({
      kind,
      file,
      at: found.index,
      length: found[0].trimEnd().length,
      put: make(...found),
    })),
  ),
);

const seconds = (since) => (process.cpuUsage(since).user + process.cpuUsage(since).system) / 1e6;

/** The check that first names one of the definitions. */
async function namedBy(standard, items, since) {
  const setup = { files, asWritten: false, ...aimedAt(items), comments, amend: undefined, scripts: [] };
  const checks = checkNames.filter((check) => check in readings || setup.first.includes(check));
  const task = taskOf(await auditorOf(setup, standard), setup);
  for (let i = 0; i < piecesOf({ checks }) && seconds(since) < mostSeconds; i++) {
    const found = (await task.run(programSeed(1, i), i)).findings.find(({ names }) =>
      names.some((name) => setup.changed.includes(name)),
    );
    if (found !== undefined) return seconds(since) < mostSeconds ? found.check : undefined;
  }
}

const random = new Random(Number(seed));
let [made, named] = [0, 0];
while (made < Number(count)) {
  const { kind, file, at, length, put } = random.pick(places[made % places.length]);
  const [text, since] = [files.get(file), process.cpuUsage()];
  let standard;
  try {
    standard = readStandard(new Map(files).set(file, text.slice(0, at) + put + text.slice(at + length)));
  } catch (error) {
    // An edit that leaves the text ill-typed is refused with its place, and does not count.
    if (error instanceof StandardError) continue;
    throw error;
  }
  const items = changedItems(standard, ledger);
  if (!items.some(isRun)) continue;
  made++;
  if (only !== undefined && !only.split(',').includes(String(made))) continue;
  const check = await namedBy(standard, items, since);
  if (check !== undefined) named++;
  const place = `${file.replace(/.*\//, '')}:${text.slice(0, at).split('\n').length}`;
  console.log(
    [made, items[0].name, kind, place, put, check ?? 'NOT NAMED', `${seconds(since).toFixed(0)} s`].join(
      '\t',
    ),
  );
}
console.log(`${named} of ${made} edits were named`);
