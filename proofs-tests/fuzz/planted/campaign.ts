/** Fuzzes an engine with a planted fault, through one of its three doors. */
import { spawn, spawnSync } from 'node:child_process';
import { briefRunFlags } from '../../support/time.js';

export const doors = {
  js: 'js:engine.mjs',
  wast: `wast:sh -c 'echo "$0" > requests; read -r failure < answers; echo "$failure"; test -z "$failure"'`,
  oracle: `oracle:"${process.execPath}" ${briefRunFlags.join(' ')} engine.mjs oracle`,
};

const settingsFor = (cwd, fault) => ({ cwd, env: { ...process.env, FAULT: fault } });

/** Starts what has to be running behind a door, if anything. */
export const serve = (cwd, fault, door) =>
  door === 'wast'
    ? spawn(process.execPath, [...briefRunFlags, 'engine.mjs', 'wast'], {
        ...settingsFor(cwd, fault),
        stdio: 'inherit',
      })
    : undefined;

/** The report of `vdash fuzz`, whose built file is `command`. */
export function campaign(command, cwd, fault, door, options) {
  const server = serve(cwd, fault, door);
  const args = [
    ...briefRunFlags,
    command,
    'fuzz',
    '--against',
    doors[door],
    '--jobs',
    '1',
    '--json',
    ...options,
  ];
  const { stdout } = spawnSync(process.execPath, args, { ...settingsFor(cwd, fault), encoding: 'utf8' });
  server?.kill('SIGKILL');
  return JSON.parse(stdout);
}
