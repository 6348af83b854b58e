/**
 * Ending a process together with all that it has started. A wrapper script's engine is one of those.
 *
 * @module
 */
import { readFileSync } from 'node:fs';

/** The process and, where the system tells, its descendants. */
function withDescendants(pid: number): number[] {
  const pids = [pid];
  for (const parent of pids) {
    try {
      const children = readFileSync(`/proc/${parent}/task/${parent}/children`, 'utf8');
      pids.push(...children.split(' ').filter(Boolean).map(Number));
    } catch {
      // It has ended, or this is not Linux.
    }
  }
  return pids;
}

/** A negative number stands for a group of processes. */
export function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended by itself meanwhile.
  }
}

/** Its group has the descendants that lost their parent, and its tree has those that left the group. */
export function killAll(leader: number): void {
  for (const pid of [...withDescendants(leader), -leader]) kill(pid);
}
