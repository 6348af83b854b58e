/**
 * The one place that reads input files. It takes text as editors and shells save it, and names what a file is
 * when it is something else.
 *
 * @module
 */
import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { LimitError } from '../../syntax/errors.js';
import { about } from './diagnostics.js';
import type { Source, TextSource } from './diagnostics.js';
import { InputError, UsageError, withFile } from './errors.js';
import { whenReady } from './output.js';

/** The JavaScript API's limit on the size of a module. */
const maxBytes = 2 ** 30;

const nameOf = (path: string): string => (path === '-' ? '<stdin>' : path);

function checkSize(size: number): void {
  if (size > maxBytes) throw new LimitError(`the file is too large: the limit is ${maxBytes} bytes`);
}

function readAll(descriptor: number): Buffer {
  const stats = fstatSync(descriptor);
  checkSize(stats.size);
  if (stats.isFile()) return readFileSync(descriptor);
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(65536);
  for (let size = 0; ; checkSize(size)) {
    const count = whenReady(() => readSync(descriptor, chunk));
    if (count === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
    size += count;
  }
}

let stdinIsRead = false;

function readBytes(path: string): Buffer {
  if (path === '-') {
    if (stdinIsRead) throw new UsageError('standard input (-) can be read only once');
    stdinIsRead = true;
  }
  return withFile('read', nameOf(path), () => {
    if (path === '-') return readAll(0);
    const descriptor = openSync(path, 'r');
    try {
      return readAll(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}

function decodeText(bytes: Buffer): string {
  if (!isUtf8(bytes)) throw new InputError('malformed UTF-8 encoding');
  return new TextDecoder().decode(bytes);
}

/** Reads a text file, such as a script; `-` is standard input. */
export function readText(path: string): TextSource {
  const name = nameOf(path);
  return about({ name }, () => ({ name, text: decodeText(readBytes(path)) }));
}

/** Reads a file that should hold a module, and tells text from binary by its content. */
export function readSource(path: string): Source {
  const name = nameOf(path);
  return about({ name }, () => {
    const bytes = readBytes(path);
    return bytes[0] === 0 ? { name, bytes } : { name, text: decodeText(bytes) };
  });
}
