/** Short ways to ask the parser. */
import { LimitError, MalformedError } from '../../src/syntax/errors.js';
import { parse } from '../../src/text/parse.js';

export const bodyOf = (instrs: string, fields = '') => parse(`${fields} (func ${instrs})`).funcs.at(-1)!.body;

export const nameless = (text: string) => ({ ...parse(text), names: undefined });

/** The error with which the parser refuses a text. */
export function refusal(text: string) {
  try {
    parse(text);
  } catch (error) {
    if (error instanceof MalformedError || error instanceof LimitError) return error;
    throw error;
  }
  throw new Error('the text was accepted');
}
