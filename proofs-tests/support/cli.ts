/** Runs the built command as a user would. The first test of a run that asks for it builds it. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inject } from 'vitest';
import { root } from '../../.build/entries.js';
import { briefRunFlags, hung, searches } from './time.js';

export { root };

function buildOnce(): void {
  const claim = join(inject('runFolder'), 'build');
  const outcome = join(claim, 'outcome');
  // Test files run in several processes. Only the one that makes the folder is given its name.
  if (mkdirSync(claim, { recursive: true }) !== undefined) {
    const build = spawnSync(process.execPath, ['--import', 'tsx', '.build/build.ts', '--quick'], {
      cwd: root,
      encoding: 'utf8',
    });
    writeFileSync(`${outcome}.part`, build.status === 0 ? '' : `the build failed\n${build.stderr}`);
    renameSync(`${outcome}.part`, outcome);
  }
  for (const deadline = Date.now() + hung; !existsSync(outcome) && Date.now() < deadline;)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  const failure = readFileSync(outcome, 'utf8');
  if (failure !== '') throw new Error(failure);
}

/** The path of the built command, for a test that starts it in its own way. */
export function builtCommand(): string {
  buildOnce();
  return join(root, 'dist', 'vdash.js');
}

export interface RunOptions {
  readonly input?: string | Uint8Array;
  /** By default the root of the checkout. */
  readonly cwd?: string;
  readonly env?: Record<string, string>;
  /** Options for Node itself. */
  readonly node?: readonly string[];
  /** Milliseconds. A test that sets fewer than the default depends on how busy the machine is. */
  readonly timeout?: number;
}

export interface Ran {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
  /** Standard output as it was written. */
  readonly bytes: Buffer;
}

export function vdash(args: readonly string[], options: RunOptions = {}): Ran {
  const { input = '', cwd = root, env, timeout = hung } = options;
  const node = options.node ?? (searches.includes(args[0] ?? '') ? briefRunFlags : []);
  const ran = spawnSync(process.execPath, [...node, builtCommand(), ...args], {
    input,
    cwd,
    // Node reads the certificates at each start, and vdash needs none.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    timeout,
    maxBuffer: 2 ** 28,
  });
  // A command may end without reading its input.
  if (ran.error !== undefined && ran.status === null) throw ran.error;
  return { status: ran.status, stdout: String(ran.stdout), stderr: String(ran.stderr), bytes: ran.stdout };
}

/** A new folder outside the checkout that holds these files. It is removed when the run ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(inject('runFolder'), 'scratch-'));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}
