/**
 * From a file's bytes to its text: UTF-8, or UTF-16 as Windows PowerShell's `>` writes it. A byte-order mark is
 * dropped. A legacy code page cannot be told from the bytes, so it is refused.
 *
 * @module
 */
import { isUtf8 } from 'node:buffer';
import { MalformedError } from '../../syntax/errors.js';
import { InputError } from '../io/errors.js';
import { about } from './diagnostics.js';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32';

/** Without a mark, the zeros tell: a text starts with a parenthesis, a comment or white space. */
const marks: readonly (readonly [RegExp, Encoding])[] = [
  [/^(\xff\xfe\0\0[^a]\0\0\0|\0\0\xfe\xff)/, 'utf-32'],
  [/^(\xff\xfe|[(;\s]\0[^\0]\0)/, 'utf-16le'],
  [/^(\xfe\xff|\0[(;\s]\0[^\0])/, 'utf-16be'],
  [/^\xef\xbb\xbf/, 'utf-8'],
];

/** The encoding that the first bytes, read as Latin-1, announce. */
export const announcedEncoding = (head: string): Encoding | undefined =>
  marks.find(([mark]) => mark.test(head))?.[1];

const withoutMark = (text: string): string => text.replace(/^\ufeff+/, '');

function refuse(name: string, text: string, at: number, message: string): never {
  return about({ name, text }, () => {
    throw new MalformedError(`${message}; save the file as UTF-8`, { start: at, end: at + 1 });
  });
}

function decodeUtf8(name: string, bytes: Buffer): string {
  const text = bytes.toString('utf8');
  if (isUtf8(bytes)) return withoutMark(text);
  // Each fault became a replacement character. The first that the file does not itself spell is the one.
  let at = -1;
  let offset = -3;
  do {
    const next = text.indexOf('\ufffd', at + 1);
    offset += 3 + Buffer.byteLength(text.slice(at + 1, next));
    at = next;
  } while (bytes.toString('hex', offset, offset + 3) === 'efbfbd');
  const shown = withoutMark(text);
  const byte = bytes.toString('hex', offset, offset + 1);
  return refuse(
    name,
    shown,
    at - (text.length - shown.length),
    `malformed UTF-8 encoding: byte 0x${byte} at offset ${offset} begins no character`,
  );
}

function decodeUtf16(name: string, bytes: Buffer, bigEndian: boolean): string {
  if (bytes.length % 2 === 1)
    throw new InputError('malformed UTF-16 encoding: the file is truncated in the middle of a character');
  const text = withoutMark((bigEndian ? Buffer.from(bytes).swap16() : bytes).toString('utf16le'));
  const lone = text.search(/\p{Surrogate}/u);
  return lone < 0 ? text : refuse(name, text, lone, 'malformed UTF-16 encoding: half of a surrogate pair');
}

export function decodeText(name: string, bytes: Buffer, encoding: Encoding = 'utf-8'): string {
  if (encoding === 'utf-32') throw new InputError('the file is in UTF-32; save it as UTF-8');
  return encoding === 'utf-8' ? decodeUtf8(name, bytes) : decodeUtf16(name, bytes, encoding === 'utf-16be');
}
