/**
 * Strings, names and identifiers: from their spelling to their value, and back.
 *
 * @module
 */

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The text that `bytes` encode, or nothing if they are not UTF-8. A byte-order mark is a character. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

const escapes: Readonly<Record<string, number>> = { t: 9, n: 10, r: 13, '"': 34, "'": 39, '\\': 92 };

const hexDigit = (code: number): number => (code & 15) + (code > 57 ? 9 : 0);

/**
 * The bytes of a string, given what stands between its quotes. The lexer has checked the escapes.
 *
 * @grammar Tstring
 * @grammar Tstringelem
 * @grammar Tstringchar
 */
export function stringBytes(spelling: string): Uint8Array {
  // No escape is shorter than the bytes that it stands for, so they are replaced in place.
  const bytes = encoder.encode(spelling);
  if (!spelling.includes('\\')) return bytes;
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at++]!;
    if (byte !== 92) {
      bytes[length++] = byte;
      continue;
    }
    const first = bytes[at++]!;
    const letter = String.fromCharCode(first);
    if (letter === 'u') {
      let code = 0;
      for (at++; bytes[at] !== 125; at++) if (bytes[at] !== 95) code = code * 16 + hexDigit(bytes[at]!);
      at++;
      for (const part of encoder.encode(String.fromCodePoint(code))) bytes[length++] = part;
    } else bytes[length++] = escapes[letter] ?? hexDigit(first) * 16 + hexDigit(bytes[at++]!);
  }
  return bytes.slice(0, length);
}

// #region name
/**
 * The name that a string spells, or nothing if its bytes are not UTF-8.
 *
 * @grammar Tname
 */
export const stringName = (spelling: string): string | undefined =>
  spelling.includes('\\') ? decodeUtf8(stringBytes(spelling)) : spelling;
// #endregion name

const byteSpellings = Array.from({ length: 256 }, (_, byte) => {
  if (byte === 34 || byte === 92) return `\\${String.fromCharCode(byte)}`;
  return byte >= 32 && byte < 127 ? String.fromCharCode(byte) : `\\${byte.toString(16).padStart(2, '0')}`;
});

/** Bytes as a string of the text format, in ASCII. */
export const printBytes = (bytes: Uint8Array): string =>
  `"${Array.from(bytes, (byte) => byteSpellings[byte]).join('')}"`;

/** Escapes the characters that a terminal would obey or hide. */
export const escapeUnprintable = (text: string): string =>
  text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) => {
    const code = char.codePointAt(0)!;
    return code < 128 ? byteSpellings[code]! : `\\u{${code.toString(16)}}`;
  });

/** A name as a string of the text format. */
export const printName = (name: string): string => `"${escapeUnprintable(name.replace(/["\\]/g, '\\$&'))}"`;

/** An identifier, in quotes if it needs them. The name must not be empty. */
export const printId = (name: string): string =>
  /^[\w!#$%&'*+\-./:<=>?@\\^`|~]+$/.test(name) ? `$${name}` : `$${printName(name)}`;
