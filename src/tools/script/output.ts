/**
 * What the meta command `output` writes. The end of the file's name gives the format.
 *
 * @module
 */
import { encode } from '../../binary/encode.js';
import { printAnnotated } from '../../embedding/text.js';
import { UsageError } from '../../execution/errors.js';
import { MalformedError } from '../../syntax/errors.js';
import type { Module } from '../../syntax/modules.js';
import { printName } from '../../text/strings.js';
import { readModule } from './modules.js';
import { printScript } from './print.js';
import type { Command, ModuleCommand, Script } from './syntax.js';

/** A text that is malformed has no binary form, so it stays as it is. */
function inBinary<C extends ModuleCommand>(command: C): C {
  if (command.source.form === 'binary') return command;
  try {
    return { ...command, source: { form: 'binary', bytes: encode(readModule(command)) } };
  } catch (error) {
    if (error instanceof MalformedError) return command;
    throw error;
  }
}

function withBinaryModule(command: Command): Command {
  if (command.kind === 'module') return inBinary(command);
  if (command.kind === 'thread') return { ...command, commands: command.commands.map(withBinaryModule) };
  if (!('message' in command || command.kind === 'assert_exception')) return command;
  return command.subject.kind === 'module' ? { ...command, subject: inBinary(command.subject) } : command;
}

/** Only the one of `module` and `script` that the format needs is asked for. */
export function outputFor(path: string, module: () => Module, script: () => Script): string | Uint8Array {
  if (/\.wasm$/i.test(path)) return encode(module());
  if (/\.wat$/i.test(path)) return printAnnotated(module());
  if (/\.bin\.wast$/i.test(path)) return printScript(script().map(withBinaryModule));
  if (/\.wast$/i.test(path)) return printScript(script());
  throw new UsageError(
    `cannot write ${printName(path)}: the name must end in .wasm, .wat, .wast or .bin.wast`,
  );
}
