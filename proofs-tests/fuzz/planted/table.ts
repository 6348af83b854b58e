/**
 * For each planted fault and each way to reach the engine: the findings that `vdash fuzz` makes of it.
 *
 *     npm run faults:fuzz -- [--runs N] [--door js|wast|oracle] [--out FOLDER] [FAULT…]
 */
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { root } from '../../../.build/entries.js';
import { printTable, scratchFile } from '../../bench/measure.js';
import { campaign, doors, install } from './campaign.js';
import { faults } from './faults.js';

const options = {
  runs: { type: 'string', default: '200' },
  door: { type: 'string', multiple: true },
  out: { type: 'string' },
} as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [cwd, chosen] = [dirname(scratchFile('engine.mjs', '')), values.door ?? Object.keys(doors)];
install(cwd);

const rows = (positionals.length > 0 ? positionals : Object.keys(faults).slice(0, 10)).map((fault) => {
  const cells = chosen.map((door) => {
    const more = [
      '--runs',
      values.runs,
      ...(values.out === undefined ? [] : ['--out', join(values.out, fault, door)]),
    ];
    const { findings, isRight } = campaign(join(root, 'dist/vdash.js'), cwd, fault, door, more);
    const groups = findings
      .map(({ kind, instruction, count }) => `${count} × ${kind} at ${instruction}`)
      .join('; ');
    return `${groups || 'not found'}${isRight && findings.length === 1 ? '' : ' (WRONG)'}`;
  });
  console.error(fault, cells.join(' | '));
  return [fault, ...cells];
});
printTable('Planted faults', [['fault', ...chosen], ...rows]);
