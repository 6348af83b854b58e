/** Fuzzes an engine with a planted fault, through one of its three doors. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { faults } from './faults.js';

export const doors = {
  js: 'js:engine.mjs',
  wast: `wast:sh -c 'echo "$0" > requests; read -r failure < answers; echo "$failure"; test -z "$failure"'`,
  oracle: `oracle:"${process.execPath}" engine.mjs oracle`,
};

/** Puts the engine in a folder. */
export function install(cwd) {
  const entryPoints = [join(import.meta.dirname, 'engine.worker.ts')];
  buildSync({ entryPoints, outfile: join(cwd, 'engine.mjs'), bundle: true, format: 'esm', platform: 'node' });
  execFileSync('mkfifo', ['requests', 'answers'], { cwd });
}

/** The report of `vdash fuzz`, whose built file is `command`, and whether its first finding names a wrong instruction. */
export function campaign(command, cwd, fault, door, options) {
  const settings = { cwd, env: { ...process.env, FAULT: fault } };
  const server =
    door === 'wast'
      ? spawn(process.execPath, ['engine.mjs', 'wast'], { ...settings, stdio: 'inherit' })
      : undefined;
  const args = [command, 'fuzz', '--against', doors[door], '--jobs', '1', '--json', ...options];
  const { stdout, stderr } = spawnSync(process.execPath, args, { ...settings, encoding: 'utf8' });
  server?.kill('SIGKILL');
  const report = JSON.parse(stdout || '{}');
  if (report.findings === undefined) throw new Error(stdout + stderr);
  return { ...report, isRight: faults[fault][0].test(report.findings[0]?.instruction) };
}
