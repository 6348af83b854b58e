/**
 * `vdash oracle`: requests on standard input and replies on standard output, a line of JSON each.
 *
 * @module
 */
import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readSync } from 'node:fs';
import { Option } from 'commander';
import type { Command } from 'commander';
import { withFile } from '../../io/errors.js';
import { printJson, stdout, whenReady } from '../../io/output.js';
import { Oracle, errorLine } from '../../oracle/oracle.js';
import { jsonSchema } from '../../oracle/protocol.js';
import type { Settings } from '../../oracle/protocol.js';
import { heapIsFull } from '../heap.js';
import { enableOption, examples, integer } from '../options.js';

/** Room for a module of 48 MiB in base64. */
const lineLimit = 2 ** 26;

/** The lines of standard input. In place of one that is too long comes nothing, and it is not kept meanwhile. */
function* lines(): Generator<Buffer | undefined> {
  const buffer = Buffer.allocUnsafe(65536);
  let pieces: Buffer[] = [];
  let length = 0;
  const finish = (last: Buffer): Buffer | undefined => {
    const line =
      length + last.length > lineLimit ? undefined : length === 0 ? last : Buffer.concat([...pieces, last]);
    [pieces, length] = [[], 0];
    return line;
  };
  for (;;) {
    let chunk = buffer.subarray(
      0,
      withFile('read', '<stdin>', () => whenReady(() => readSync(0, buffer))),
    );
    if (chunk.length === 0) return yield finish(chunk);
    for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10)) {
      yield finish(chunk.subarray(0, end));
      chunk = chunk.subarray(end + 1);
    }
    length += chunk.length;
    if (length > lineLimit) pieces = [];
    else if (chunk.length > 0) pieces.push(Buffer.from(chunk));
  }
}

function serve(oracle: Oracle): void {
  for (const line of lines()) {
    if (line === undefined) stdout.line(errorLine('too-large', `a line may have at most ${lineLimit} bytes`));
    else if (!isUtf8(line)) stdout.line(errorLine('bad-json', 'the line is not UTF-8'));
    else {
      // Trimming also takes off a carriage return and a byte-order mark.
      const text = line.toString().trim();
      if (text !== '') stdout.line(oracle.line(text));
    }
  }
}

export function define(command: Command): void {
  command
    .description(
      'Answer requests to validate, instantiate and run modules, a line of JSON each, until standard input ends.\n' +
        'The ops are hello, validate, instantiate, invoke, global, table, memory and reset; see docs/protocol.md.',
    )
    .option(
      '--fuel <steps>',
      'the step limit of a run whose request sets none (default: 10000000)',
      integer(),
    )
    .addOption(
      new Option(
        '--growth <policy>',
        'open (the default): memory.grow and table.grow may fail at any time; granted: they succeed within the caps',
      ).choices(['open', 'granted']),
    )
    .addOption(
      new Option(
        '--profile <name>',
        'full (the default): NaNs and relaxed instructions have several results; deterministic: they have one',
      ).choices(['full', 'deterministic']),
    )
    .addOption(enableOption())
    .option('--schema', 'print the JSON Schema of the protocol and exit')
    .addOption(new Option('--json', 'replies are JSON in any case').hideHelp())
    .action(({ schema, fuel, growth, profile, enable }: Settings & { schema?: true }) =>
      schema
        ? printJson(jsonSchema())
        : serve(
            new Oracle({ fuel, growth, profile, enable, heapIsFull, sha256: () => createHash('sha256') }),
          ),
    );
  examples(
    command,
    `echo '{"op":"validate","wat":"(module (func (result i32)))"}' | vdash oracle`,
    'vdash oracle --schema',
  );
}
