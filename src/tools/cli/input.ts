/**
 * The one place that reads input files. It takes text as editors and shells save it, and names what a file is
 * when it is something else.
 *
 * @module
 */
import { constants, isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { LimitError } from '../../syntax/errors.js';
import { tooLargeForHeap } from '../../syntax/heap.js';
import { moduleLimits } from '../../syntax/implementation-limits.js';
import { InputError, UsageError, withFile } from '../io/errors.js';
import { whenReady } from '../io/output.js';
import { about } from './diagnostics.js';
import type { BinarySource, TextSource } from './diagnostics.js';
import { announcedEncoding, decodeText } from './encodings.js';
import { foreignKind } from './file-kinds.js';
import { heapLacksRoomForModule } from './heap.js';

/** What a path is called in diagnostics. */
export const nameOf = (path: string): string => (path === '-' ? '<stdin>' : path);

function checkSize(size: number, limit: number = moduleLimits['bytes of a file']): void {
  if (size > limit) throw new LimitError(`the file is too large: the limit is ${limit} bytes`);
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

/** What {@link peekSource} has read. A pipe would not give it again. */
const peeked = new Map<string, Buffer>();

function readBytes(path: string): Buffer {
  const kept = peeked.get(path);
  if (peeked.delete(path)) return kept!;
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

const headLength = 512;

/** A shorter text fits in any heap. */
const longText = 2 ** 22;

function refuseForeign(head: string, wanted: string): void {
  const kind = foreignKind(head);
  if (kind !== undefined) throw new InputError(`not ${wanted}: the file is ${kind.what}`, [kind.advice]);
}

/** The file's text, or its bytes if it is not text. */
function readContent(path: string, wanted: string): string | Buffer {
  const bytes = readBytes(path);
  const head = bytes.toString('latin1', 0, headLength);
  refuseForeign(head, wanted);
  const encoding = announcedEncoding(head);
  const zero = head.indexOf('\0');
  // A damaged header is the decoder's to describe, and a stray zero in a text the parser's.
  if (encoding === undefined && zero >= 0 && (zero < 8 || !isUtf8(bytes))) return bytes;
  if (
    encoding !== undefined &&
    head.slice(2, 14).replaceAll('\0', '').replace(/^\xbf/, '').startsWith('asm\x01')
  )
    throw new InputError(
      `not ${wanted}: the file is a binary module that was saved as text, which damages it`,
      ["Windows PowerShell's `>` does this; have the tool write the file itself, as with -o"],
    );
  checkSize(bytes.length, constants.MAX_STRING_LENGTH);
  if (bytes.length > longText && heapLacksRoomForModule(bytes.length)) throw tooLargeForHeap();
  const text = decodeText(nameOf(path), bytes, encoding);
  if (encoding !== undefined) refuseForeign(text.slice(0, headLength), wanted);
  if (!/\S/.test(text)) throw new InputError(`not ${wanted}: the file is empty`);
  return text;
}

/** Reads a text file; `-` is standard input. `wanted` completes "not …" where the file is something else. */
export function readText(path: string, wanted = 'a script'): TextSource {
  const name = nameOf(path);
  return about({ name }, () => {
    const text = readContent(path, wanted);
    if (typeof text === 'string') return { name, text };
    const what = text.toString('latin1', 0, 4) === '\0asm' ? 'a binary module' : 'not text';
    throw new InputError(`not ${wanted}: the file is ${what}`);
  });
}

/** Reads a file that should hold JSON, which the others take for a failed download. */
export function readJsonText(path: string): string {
  const bytes = readBytes(path);
  checkSize(bytes.length, constants.MAX_STRING_LENGTH);
  return decodeText(nameOf(path), bytes, announcedEncoding(bytes.toString('latin1', 0, headLength)));
}

/** Reads a file that should hold a module, and tells text from binary by its content. */
export function readSource(path: string): TextSource | BinarySource {
  const name = nameOf(path);
  const content = about({ name }, () => readContent(path, 'a WebAssembly module'));
  return typeof content === 'string' ? { name, text: content } : { name, bytes: content };
}

/** As {@link readSource}, but the file is left to be read once more. */
export function peekSource(path: string): TextSource | BinarySource {
  const bytes = about({ name: nameOf(path) }, () => readBytes(path));
  peeked.set(path, bytes);
  const source = readSource(path);
  peeked.set(path, bytes);
  return source;
}
