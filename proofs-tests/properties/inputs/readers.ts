/** What the decoder and the parser owe to any input at all, and modules to make such inputs from. */
import { deepStrictEqual, ok } from 'node:assert';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { decode } from '../../../src/binary/decode.js';
import { encode } from '../../../src/binary/encode.js';
import { LimitError, MalformedError } from '../../../src/syntax/errors.js';
import type { Module } from '../../../src/syntax/modules.js';
import { parse } from '../../../src/text/parse.js';
import { print } from '../../../src/text/print.js';
import { anyModule } from '../../binary/arbitrary.js';
import { mutateBytes, mutateText, pick, randomFrom } from './mutation.js';
import type { Random } from './mutation.js';

export type Answer = 'module' | 'malformed' | 'limit';

/** Throws whatever else `read` throws, or if an error points outside the input, or if `check` does. */
function answer(length: number, read: () => Module, check: (module: Module) => void): Answer {
  let module;
  try {
    module = read();
  } catch (error) {
    if (!(error instanceof MalformedError || error instanceof LimitError)) throw error;
    const { start = 0, end = 0 } = error.span ?? {};
    ok(0 <= start && start <= end && end <= length, `${error.message}: ${start} to ${end} of ${length}`);
    return error.kind;
  }
  check(module);
  return 'module';
}

const styles = [{}, { folded: true }, { compact: true }];

/** Text has no way to name what a module lacks, nor to give a table an empty initialiser. */
export const spellable = (module: Module) => ({
  ...module,
  names: undefined,
  tables: module.tables.map(({ type, init }) => ({ type, init: init.length > 0 ? init : [{ op: 'nop' }] })),
});

export interface Reader<Input> {
  /** How a module is written for this reader. */
  write(module: Module, random: Random): Input;
  mutate(random: Random, original: Input, other: Input): Input;
  /** Reads an input. A module must also survive a trip through each format. */
  answer(input: Input): Answer;
}

/** Text does not say where among the sections the names go. */
const unmarked = (module: Module): Module => ({
  ...module,
  customs: module.customs.filter(({ name, bytes }) => name !== 'name' || bytes.length > 0),
});

export const decoder: Reader<Uint8Array> = {
  write: (module) => encode(module),
  mutate: mutateBytes,
  answer: (bytes) =>
    answer(
      bytes.length,
      () => decode(bytes),
      (module) => {
        deepStrictEqual(decode(encode(module)), module);
        deepStrictEqual(
          spellable(unmarked(parse(print(module, styles[bytes.length % 3])))),
          spellable(unmarked(module)),
        );
      },
    ),
};

export const parser: Reader<string> = {
  write: (module, random) => print(module, pick(random, styles)),
  mutate: mutateText,
  answer: (text) =>
    answer(
      text.length,
      () => parse(text),
      (module) => {
        deepStrictEqual(unmarked(parse(print(module, styles[text.length % 3]))), unmarked(module));
        // The decoder gives a meaning to a custom section called `name`, and the parser does not.
        if (!module.customs.some(({ name }) => name === 'name'))
          deepStrictEqual(decode(encode(module)), module);
      },
    ),
};

/** The examples of the manual and `count` arbitrary modules, written for a reader. */
export function ownCorpus<Input>(reader: Reader<Input>, root: string, count: number): Input[] {
  const folder = join(root, 'docs/examples');
  const examples = readdirSync(folder)
    .filter((name) => name.endsWith('.wat'))
    .map((name) => parse(readFileSync(join(folder, name), 'utf8')));
  const random = randomFrom(0);
  return [...examples, ...fc.sample(anyModule, { seed: 0, numRuns: count })].map((m) =>
    reader.write(m, random),
  );
}

export function mutant<Input>(reader: Reader<Input>, corpus: readonly Input[], seed: number): Input {
  const random = randomFrom(Math.imul(seed, 0x2c1b3c6d));
  return reader.mutate(random, pick(random, corpus), pick(random, corpus));
}
