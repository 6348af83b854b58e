/** Small edits to a rule, in a doc comment or in the standard's text, that a careless hand could make. */
import { checkNotation } from '../../src/tools/audit/notation.js';
import { runFixed } from './findings.js';

export function notationFindings(text, tags) {
  const comments = [{ file: 'own.ts', line: 1, tags }];
  return runFixed((sides, tally) => checkNotation({ ...sides, comments }, tally), text).findings;
}

const table = (pairs: string) => Object.fromEntries(pairs.split(', ').map((pair) => pair.split(' ')));
const oneOf = (pairs: string) => (found: string) => table(pairs)[found];
const next = (found: string) => String(Number(found) + 1);
const swapped = (_, left, between, right) => right + between + left;

/** By kind: where it can be made, and what it makes of that place. */
export const commentSlips = {
  'a premise dropped': [/(?<=¦.*)(`[^`]+`(, | and )|(?<=¦)otherwise|(?<=¦)if `[^`]+`$)/g, () => ''],
  'a comparison changed': [/(?<= )[<>≤≥=≠](?= )/g, oneOf('< ≤, ≤ <, > ≥, ≥ >, = ≠, ≠ =')],
  'a constant changed': [/(?<!\w)\d+/g, next],
  'the sides of <: swapped': [/(?<=⊢ )([^`¦]+?)( <: )([^`¦()]+)(?=[`¦)])/g, swapped],
  'a type changed': [/\b(i32|v128|any|eq|extern|mut)\b(?!_)/g, oneOf('i32 i64, v128 i32, any eq, eq any, extern any, mut mut?')],
  'two operands swapped': [/(?<=[ (])([a-z]{1,2}\d?\*?)( )([a-z]{1,3}\d*\*?)(?=[ )])(?<!\b(?:if|or|and|iff|by) .{1,6}| (?:if|or|and|iff))/g, swapped],
  'a field changed': [/(?<=\.)(types|funcs|tables|mems|labels|locals|refs)\b/g, oneOf('types funcs, funcs types, tables mems, mems tables, labels locals, locals globals, refs bytes')],
}; // prettier-ignore

export const textSlips = {
  'a premise dropped': [/^ *-- .*$/gm, () => ''],
  'a comparison changed': [/(?<=-- .* )(<=|>=|=\/=|<|>|=)(?= )/g, oneOf('< <=, <= <, > >=, >= >, = =/=, =/= =')],
  'a constant changed': [/(?<=\n.*)(?<![\w.])\d+/g, next],
  'the sides of <: swapped': [/(?<=\|- )(.+?)( <: )([^()\n]+)(?=\)|$)/gm, swapped],
  'a type changed': [/(?<![.\w])(I32|ANY|EQ|EXTERN)\b(?!\.)/g, oneOf('I32 I64, ANY EQ, EQ ANY, EXTERN ANY')],
  'two operands swapped': [/(?<=[ (])([a-z]{1,2}(?:_\d)?\*?)(,? )([a-z]{1,2}(?:_\d)?\*?)(?=[ )\n])(?<!if .{1,6})/g, swapped],
  'a field changed': [/(?<=\.)(TYPES|FUNCS|DATAS|ELEMS|STRUCTS|ARRAYS)\b/g, oneOf('TYPES FUNCS, FUNCS TYPES, DATAS ELEMS, ELEMS DATAS, STRUCTS ARRAYS, ARRAYS STRUCTS')],
}; // prettier-ignore

/** Every text that one slip makes of this one. */
export const slipped = (text: string, [where, make]) =>
  [...text.matchAll(where)]
    .map((found) => text.slice(0, found.index) + make(...found) + text.slice(found.index + found[0].length))
    .filter((edited) => edited !== text);
