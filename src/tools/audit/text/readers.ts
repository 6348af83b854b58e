/**
 * What vdash's lexer and parser make of a source, for each grammar that is compared by itself.
 *
 * @module
 */
import { LimitError, MalformedError } from '../../../syntax/errors.js';
import type { Module } from '../../../syntax/modules.js';
import type { TextAdditions } from '../../../text/cursor.js';
import { checkCharacters, tokenAt } from '../../../text/lexer.js';
import type { Token } from '../../../text/lexer.js';
import { readFloat, readInteger, readUnsigned } from '../../../text/literals.js';
import type { LiteralFault } from '../../../text/literals.js';
import { parse } from '../../../text/parse.js';
import { stringBytes, stringName } from '../../../text/strings.js';
import { expr } from '../../bridge/instructions.js';
import { elem, module, table } from '../../bridge/modules.js';
import { definesTypes, fieldsOf } from '../../bridge/text-format.js';
import { bytes, f32, f64, name } from '../../bridge/values.js';
import { integer } from '../../spectec/numbers.js';
import { term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';

/** What the instructions that are compared may refer to. No two spaces give `$a` and `$b` the same indices. */
export const surroundings = `
  (type (struct (field $b i8) (field i8) (field $a i8))) (type $a (func (param i32) (result i64)))
  (type $b (struct (field $a i8) (field $b i8))) (type $open (sub (func (param f32)))) (type $two (func (result i32 i64)))
  (tag $a (type $a)) (tag $b (type $a)) (global $b i32) (global $a i32) (memory 0) (memory $a 0) (memory 0) (memory $b 0)
  (table 0 funcref) (table $b 0 funcref) (table $a 0 funcref) (data) (data) (data $a) (data $b)
  (elem func) (elem $b func) (elem func) (elem $a func) (func $b (type $a)) (func (type $a)) (func (type $a)) (func $a (type $a))`;

export const locals = [undefined, undefined, 'b', undefined, 'a'];

const unit = term('');

function refuse(why: string): never {
  throw new MalformedError(why, { start: 0, end: 0 });
}

function literal<T>(value: T | LiteralFault): T {
  return value === 'malformed' || value === 'out of range' ? refuse(String(value)) : value;
}

function token(source: string, kind?: Token['kind']): Token {
  checkCharacters(source);
  const first = tokenAt(source, 0);
  const isWhole = first.start === 0 && first.end === source.length;
  return isWhole && first.kind === (kind ?? first.kind) ? first : refuse(`not one ${kind ?? 'token'}`);
}

function space(source: string): Term {
  checkCharacters(source);
  return tokenAt(source, 0).kind === 'end' ? unit : refuse('not only white space');
}

/** The text has no way to add the type that a signature needs, so a module that relies on that is not compared. */
function withAllTypes(source: string, added: TextAdditions): Module | undefined {
  const parsed = parse(source, undefined, added);
  const written = fieldsOf(source).filter(definesTypes);
  return parsed.types.length === written.length ? parsed : undefined;
}

function instructions(source: string, added: TextAdditions): Term | undefined {
  const declared = locals.slice(1).map((id) => `(local ${id ? `$${id}` : ''} i32)`);
  // The first instruction ends the function's header.
  const parsed = withAllTypes(`${surroundings} (func (type $a) ${declared.join('')} nop ${source})`, added);
  return parsed && expr.to(parsed.funcs.at(-1)!.body.slice(1));
}

function wholeModule(source: string, added: TextAdditions): Term | undefined {
  const parsed = withAllTypes(source, added);
  return parsed && module.to(parsed);
}

type Reader = (source: string, added: TextAdditions) => Term | undefined;

const unsigned =
  (N: number): Reader =>
  (source) =>
    integer(literal(readUnsigned(N, source)));
const uninterpreted =
  (N: number): Reader =>
  (source) =>
    integer(BigInt.asUintN(N, literal(readInteger(N, source))));
const field: Reader = (source) => (parse(`${source} ${surroundings}`), unit);

// prettier-ignore
const readers: Readonly<Record<string, Reader>> = {
  Tsource: (source) => (checkCharacters(source), unit),
  Tspace: space,
  Ttoken: (source) => (token(source), unit),
  Tkeyword: (source) => (/^[a-z]/.test(token(`$${source}`, 'id').text) && !source.includes('"') ? unit : refuse('not a keyword')),
  Tid: (source) => name.to(token(source, 'id').text),
  Tstring: (source) => bytes.to(stringBytes(token(source, 'string').text)),
  Tname: (source) => name.to(stringName(token(source, 'string').text) ?? refuse('malformed UTF-8 encoding')),
  Tu8: unsigned(8), Tu32: unsigned(32), Tu64: unsigned(64),
  Ti8: uninterpreted(8), Ti16: uninterpreted(16), Ti32: uninterpreted(32), Ti64: uninterpreted(64),
  Tf32: (source) => f32.to(literal(readFloat(32, source))),
  Tf64: (source) => f64.to(literal(readFloat(64, source))),
  Texpr_: instructions,
  Ttable_: (source) => table.to(parse(`${surroundings} ${source}`).tables.at(-1)!),
  Telem_: (source) => elem.to(parse(`${surroundings} ${source}`).elems.at(-1)!),
  $ordered: (source) => (parse(source), unit),
  Tmodule: wholeModule,
};

/** Nothing, where the two sides cannot be compared. Any other grammar is an abbreviation of a field, which is only recognised. */
export function vdashReads(
  grammar: string,
  source: string,
  added: TextAdditions,
): Term | MalformedError | undefined {
  try {
    return (readers[grammar] ?? field)(source, added);
  } catch (error) {
    if (error instanceof MalformedError) return error;
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
