/** The modules of the scripts in a folder, unread. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { decodeUtf8 } from '../../src/text/strings.js';
import { parseScript } from '../../src/tools/script/parse.js';
import type { Command } from '../../src/tools/script/syntax.js';

export interface SuiteModule {
  /** The script, and which of its commands. */
  readonly where: string;
  /** What the script does with it, such as `module` or `assert_invalid`. */
  readonly kind: Command['kind'];
  /** Text or binary. Quoted text that is not UTF-8 is left out. */
  readonly source: string | Uint8Array;
}

export function suiteModules(folder: string): SuiteModule[] {
  const scripts = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.wast'),
  );
  return scripts.sort().flatMap((name) =>
    parseScript(readFileSync(join(folder, name), 'utf8')).flatMap((command, i) => {
      const subject = 'subject' in command ? command.subject : command;
      if (subject.kind !== 'module') return [];
      const held = subject.source;
      const source =
        held.form === 'text'
          ? `(module ${held.fields})`
          : held.form === 'quote'
            ? decodeUtf8(held.bytes)
            : held.bytes;
      return source === undefined ? [] : { where: `${name}, command ${i + 1}`, kind: command.kind, source };
    }),
  );
}
