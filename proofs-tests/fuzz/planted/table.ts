/**
 * For each planted fault and each way to reach the engine: the findings that the fuzzer makes of it.
 *
 *     npm run faults:fuzz -- [--mismatches N] [FAULT…]
 *
 * It takes the programs of seed 1 with every feature, but only those that have the wrong instruction, until N of them
 * have shown a mismatch.
 */
import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../../../.build/entries.js';
import { scratchFile } from '../../bench/measure.js';
import { briefRunFlags } from '../../support/time.js';
import { install } from './install.js';

const cwd = dirname(scratchFile('engine.mjs', ''));
install(cwd);
// The fuzzer looks for its workers beside itself.
const workers = ['driver', 'watchdog'].map((name) => join(root, `src/tools/fuzz/engines/${name}.worker.ts`));
const entryPoints = [join(import.meta.dirname, 'rows.worker.ts'), ...workers];
buildSync({ entryPoints, outdir: cwd, entryNames: '[name]', bundle: true, format: 'esm', platform: 'node' });
scratchFile('package.json', '{ "type": "module" }');
const args = [...briefRunFlags, 'rows.worker.js', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { cwd, stdio: 'inherit' }).status;
