/** `npm run compare:wasi [-- --verbose]`: how often vdash and node:wasi answer posix.c as Linux does. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../.build/entries.js';
import { differences, posixProgram } from './posix.js';

const folder = mkdtempSync(join(tmpdir(), 'vdash-wasi-'));
try {
  const program = posixProgram(folder, 500);
  const linux = program.onLinux();
  const hosts = {
    vdash: program.onVdash(join(root, 'dist/vdash.js'), 'compiled'),
    'node:wasi': program.onNodeWasi(),
  };
  for (const [host, outcomes] of Object.entries(hosts)) {
    const wrong = differences(linux, outcomes);
    const score = (random: boolean): string => {
      const count = (names: string[]) =>
        names.filter((name) => name.startsWith('sequence') === random).length;
      const all = count([...linux.keys()]);
      return `${all - count(wrong)} of ${all}`;
    };
    console.log(`${host}: ${score(false)} cases and ${score(true)} random sequences as on Linux`);
    for (const name of process.argv.includes('--verbose') ? wrong : [])
      console.log(
        `  ${name}\n    Linux: ${linux.get(name)}\n    found: ${outcomes.get(name) ?? 'no answer'}`,
      );
  }
} finally {
  rmSync(folder, { recursive: true });
}
