import { expect, test } from 'vitest';
import { jsonSchema } from '../../src/tools/oracle/index.js';
import { vdash } from '../support/cli.js';
import { seed } from '../support/property.js';
import { damagedConversation, statusOf } from './conversations.js';

const linesOf = (text) => text.trimEnd().split('\n');

function replies(input, ...args) {
  const { status, stdout, stderr } = vdash(['oracle', ...args], { input });
  expect([status, stderr]).toEqual([0, '']);
  return linesOf(stdout).map((line) => JSON.parse(line));
}

test('each line has one reply whatever is wrong with it, and the process goes on', () => {
  const input = Buffer.concat([
    Buffer.from('\ufeff{"op":"hello","id":1}\r\n\n  \r\n{"op":\n'),
    Buffer.from('{"op":"hello","id":"\xe9"}\n', 'latin1'),
    Buffer.alloc(2 ** 26 + 1, ' '),
    Buffer.from(`\n{"op":"hello","id":"${'é'.repeat(50_000)}"}`),
  ]);
  expect(replies(input, '--fuel', '7', '--growth', 'granted')).toMatchObject([
    { status: 'ready', id: 1, fuel: 7, growth: 'granted' },
    { code: 'bad-json' },
    { code: 'bad-json' },
    { code: 'too-large' },
    { status: 'ready', id: 'é'.repeat(50_000) },
  ]);
});

test('damaged conversations get a reply to each line, within the schema and with no internal error', () => {
  const lines = Array.from({ length: 100 }, (_, i) => damagedConversation(1000 * seed + i)).flat();
  const { status, stdout } = vdash(['oracle'], {
    input: Buffer.concat(lines.flatMap((line) => [line, Buffer.from('\n')])),
  });
  const statuses = linesOf(stdout).map(statusOf);
  expect([status, statuses.length]).toEqual([0, lines.length]);
  expect(statuses).toEqual(
    expect.arrayContaining(['error', 'malformed', 'invalid', 'returned', 'trapped', 'memory']),
  );
});

test('--schema prints the schema', () => {
  expect(JSON.parse(vdash(['oracle', '--schema']).stdout)).toEqual(jsonSchema());
});
