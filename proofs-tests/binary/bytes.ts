/** Binary modules assembled by hand from the standard's grammar, without the encoder. */
import { decode } from '../../src/binary/decode.js';
import type { DecodeOptions } from '../../src/binary/decode.js';
import { LimitError, MalformedError } from '../../src/syntax/errors.js';

/** Hex digits, or bytes. */
export type Part = string | ArrayLike<number>;

export const bytes = (...parts: Part[]) =>
  new Uint8Array(
    Buffer.concat(
      parts.map((part) =>
        typeof part === 'string' ? Buffer.from(part.replaceAll(' ', ''), 'hex') : Uint8Array.from(part),
      ),
    ),
  );

export const leb = (n: number): number[] => (n < 128 ? [n] : [128 + (n % 128), ...leb(Math.floor(n / 128))]);
export const sized = (...parts: Part[]) => bytes(leb(bytes(...parts).length), ...parts);
export const name = (text: string) => sized(Buffer.from(text));
export const section = (id: number, ...parts: Part[]) => bytes([id], sized(...parts));
export const custom = (called: string, ...parts: Part[]) => section(0, name(called), ...parts);
export const binary = (...parts: Part[]) => bytes('00 61 73 6d 01 00 00 00', ...parts);

/** A module of one function, with these locals and instructions. The final `end` is added. */
export const withBody = (instrs: Part, locals: Part = '00') =>
  binary(section(1, '01 60 00 00'), section(3, '01 00'), section(10, '01', sized(locals, instrs, '0b')));

export const bodyOf = (instrs: Part) => decode(withBody(instrs)).funcs[0]!.body;

/** The error with which the decoder refuses an input. */
export function refusal(input: Uint8Array, options?: DecodeOptions) {
  try {
    decode(input, options);
  } catch (error) {
    if (error instanceof MalformedError || error instanceof LimitError) return error;
    throw error;
  }
  throw new Error('the input was accepted');
}
