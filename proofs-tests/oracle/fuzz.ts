/**
 * `npm run fuzz:oracle -- --time SECONDS`: damaged conversations with one `vdash oracle` process, for long. Each
 * that makes it crash, hang or answer amiss is saved in vdash-findings/, to be given to `vdash oracle` as input.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { program } from 'commander';
import { integer, seconds } from '../../src/tools/cli/options.js';
import { within } from '../../src/tools/fuzz/engines/child.js';
import { damagedConversation, statusOf } from './conversations.js';

const patience = 120_000;
const mostFindings = 20;

function start() {
  const child = spawn(process.execPath, ['--max-old-space-size=1024', 'dist/vdash.js', 'oracle'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  // If it has crashed, the end of its output says so.
  child.stdin.on('error', () => {});
  return {
    child,
    closed: once(child, 'close'),
    replies: createInterface({ input: child.stdout })[Symbol.asyncIterator](),
  };
}

const { time, seed: first } = program
  .name('npm run fuzz:oracle --')
  .option('--time <seconds>', 'how long to go on', seconds, 60)
  .option('--seed <n>', 'the seed of the first conversation; each further one has the next', integer(), 0)
  .parse()
  .opts();

const counts = new Map<string, number>();
const started = Date.now();
let oracle = start();
let [seed, failed] = [first, 0];
for (; Date.now() - started < 1000 * time && failed < mostFindings; seed++) {
  const lines = damagedConversation(seed);
  const input = Buffer.concat(lines.flatMap((line) => [line, Buffer.from('\n')]));
  oracle.child.stdin.write(input);
  try {
    for (let n = 1; n <= lines.length; n++) {
      const reply = await within(patience, oracle.replies.next());
      if (reply?.done !== false) throw new Error(`it ${reply ? 'ended' : 'hangs'} at line ${n}`);
      const status = statusOf(reply.value);
      counts.set(status, (counts.get(status) ?? 0) + 1);
    }
  } catch (error) {
    const path = `vdash-findings/oracle-${seed}.jsonl`;
    mkdirSync('vdash-findings', { recursive: true });
    writeFileSync(path, input);
    console.error(`${path}: ${error}`);
    failed++;
    oracle.child.kill('SIGKILL');
    oracle = start();
  }
}
oracle.child.stdin.end();
const [status] = await oracle.closed;
const total = [...counts.values()].reduce((sum, n) => sum + n, 0);
const minutes = ((Date.now() - started) / 60_000).toFixed(1);
console.log(
  `${total} requests in ${seed - first} conversations and ${minutes} minutes: ${failed} failed, exit status ${status}`,
);
console.log([...counts].map(([name, n]) => `${n} ${name}`).join(', '));
process.exitCode = failed === 0 && status === 0 ? 0 : 1;
