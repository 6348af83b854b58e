/** Prints the rows of table.ts. It runs in the folder where the engine is. */
import { parseArgs } from 'node:util';
import { mnemonicOf } from '../../../src/syntax/instruction-table.js';
import { Differential } from '../../../src/tools/fuzz/differential.js';
import { openEngine } from '../../../src/tools/fuzz/engines/open.js';
import { suitedTo } from '../../../src/tools/fuzz/engines/target.js';
import { keyOf } from '../../../src/tools/fuzz/finding.js';
import { generateProgram } from '../../../src/tools/generator/generate.js';
import { instructionsIn } from '../../../src/tools/generator/program.js';
import { programSeed } from '../../../src/tools/generator/random.js';
import { doors, serve } from './campaign.js';
import { faults } from './faults.js';

const { values, positionals } = parseArgs({
  options: { mismatches: { type: 'string', default: '3' } },
  allowPositionals: true,
});

const programs = [];
const programAt = (i) => (programs[i] ??= generateProgram(programSeed(1, i), { javascript: true }));

async function groupsOf(fault, door) {
  process.env.FAULT = fault;
  const server = serve('.', fault, door);
  const engine = await openEngine(doors[door], 300_000);
  const [differential, groups] = [new Differential(engine, []), new Map()];
  for (let i = 0, mismatches = 0; i < 5000 && mismatches < Number(values.mismatches); i++) {
    if (!instructionsIn(programAt(i)).some((instr) => faults[fault][0].test(mnemonicOf(instr)))) continue;
    for (const found of (await differential.compare(suitedTo(engine, programAt(i)))).found) {
      const key = typeof found === 'string' ? found : keyOf(found);
      groups.set(key, groups.get(key) ?? found);
      mismatches++;
    }
  }
  engine.close();
  server?.kill('SIGKILL');
  return [...groups.values()];
}

console.log(`| fault | ${Object.keys(doors).join(' | ')} |`);
for (const fault of positionals.length > 0 ? positionals : Object.keys(faults).slice(0, 10)) {
  const row = [fault];
  for (const door of Object.keys(doors)) {
    const groups = await groupsOf(fault, door);
    const isRight = groups.length === 1 && faults[fault][0].test(groups[0].instruction);
    row.push(
      `${groups.map(({ kind, instruction }) => `${kind} at ${instruction}`).join('; ')}${isRight ? '' : ' (WRONG)'}`,
    );
  }
  console.log(`| ${row.join(' | ')} |`);
}
