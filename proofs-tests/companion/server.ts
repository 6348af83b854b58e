import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { builtCommand } from '../support/cli.js';

/** Starts `vdash companion` on a free port, and gives the address that it prints. */
export async function startCompanion(): Promise<{ url: string; stop(): void }> {
  const child = spawn(process.execPath, [builtCommand(), 'companion', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  for await (const url of createInterface(child.stdout)) return { url, stop: () => void child.kill() };
  throw new Error('vdash companion ended without an address');
}
