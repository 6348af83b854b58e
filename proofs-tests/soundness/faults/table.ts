/** `npm run faults -- SEED...`: hunts every planted fault from each seed, and prints the table of docs/faults.md. */
import { hunt } from './hunt.js';
import { faults } from './index.js';

const seeds = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 2, 3, 4, 5];
const row = (...cells: unknown[]) => console.log(`| ${cells.join(' | ')} |`);

row('family', 'rule', 'fault', 'caught as', 'programs', 'seconds', 'lines');
row('-', '-', '-', '-', '-:', '-:', '-:');
for (const fault of faults) {
  const { family, rule, change, effect } = fault;
  if (typeof effect !== 'string') {
    row(family, `\`${rule}\``, change, `changes nothing: ${effect.nothing}`, '', '', '');
    continue;
  }
  const hunts = seeds.map((seed) => {
    const before = process.cpuUsage();
    const caught = hunt(fault, seed, 200_000);
    const { user, system } = process.cpuUsage(before);
    return { effect: 'MISSED', programs: NaN, lines: NaN, ...caught, seconds: (user + system) / 1e6 };
  });
  const most = (figure: string) => Math.max(...hunts.map((each) => each[figure]));
  const effects = [...new Set(hunts.map((each) => each.effect))].join(' or ');
  row(family, `\`${rule}\``, change, effects, most('programs'), most('seconds').toFixed(1), most('lines'));
  if (effects.includes('MISSED')) process.exitCode = 1;
}
