/**
 * Base64 by the functions that Node and browsers share.
 *
 * @module
 */

/** Nothing, if the text is not base64. */
export function fromBase64(text: string): Uint8Array | undefined {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** A multiple of three, so that the pieces join without padding. */
const pieceLength = 3 * 4096;

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += pieceLength)
    text += btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + pieceLength)));
  return text;
}
