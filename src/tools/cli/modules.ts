/**
 * From a path to a module, with the way back to its source for diagnostics.
 *
 * @module
 */
import { binarySourceMap, decode } from '../../binary/decode.js';
import type { DecodeOptions } from '../../binary/decode.js';
import { moduleValidate } from '../../embedding/modules.js';
import type { ValidateOptions } from '../../embedding/modules.js';
import { decodeForValidation } from '../../embedding/one-pass/decode.js';
import { adopt } from '../../embedding/sealing.js';
import { parseAnnotated } from '../../embedding/text.js';
import { standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import type { Module } from '../../syntax/modules.js';
import type { SourceMap } from '../../syntax/positions.js';
import type { TextAdditions } from '../../text/cursor.js';
import { textSourceMap } from '../../text/parse.js';
import { UsageError } from '../io/errors.js';
import { about } from './diagnostics.js';
import type { Source } from './diagnostics.js';
import { readSource } from './input.js';

export interface ModuleFile extends Source {
  readonly module: Module;
  readonly sourceMap: SourceMap;
}

function load(
  path: string,
  book: DecodeOptions & TextAdditions,
  decoded: (bytes: Uint8Array) => Module,
): ModuleFile {
  const source = readSource(path);
  return about(source, () => {
    if (source.text === undefined)
      return {
        ...source,
        module: decoded(source.bytes),
        sourceMap: binarySourceMap(source.bytes, book),
      };
    return {
      ...source,
      module: adopt(parseAnnotated(source.text, book)),
      sourceMap: textSourceMap(source.text, book),
    };
  });
}

/** Reads a module in either format, valid or not; `-` is standard input. */
export const loadModule = (path: string, book: DecodeOptions & TextAdditions = {}): ModuleFile =>
  load(path, book, (bytes) => adopt(decode(bytes, book)));

/** The same for a module that is to be validated, and of whose functions few may be needed. */
export const loadForValidation = (path: string, rules: RuleBook = standardRules): ModuleFile =>
  load(path, rules, (bytes) => decodeForValidation(bytes, rules));

/** Gives the file back if its module is valid. Otherwise the error points into it. */
export function validated(file: ModuleFile, options: ValidateOptions = {}): ModuleFile {
  about(file, () => moduleValidate(file.module, options));
  return file;
}

/** A file, and the module name under which others import from it. */
export interface NamedPath {
  readonly name: string;
  readonly path: string;
}

/** Reads `NAME=FILE`. The first `=` divides them. */
export function namedPath(text: string): NamedPath {
  const at = text.indexOf('=');
  if (at >= 0 && at < text.length - 1) return { name: text.slice(0, at), path: text.slice(at + 1) };
  throw new UsageError(`expected NAME=FILE, such as env=library.wat, but found ${text}`);
}
