/**
 * The premises and ranges of the text's syntax, against what vdash can hold: which operator goes with which type,
 * and where numbers, characters and floats end.
 *
 * @module
 */
import { instructionTable, rowOf } from '../../../syntax/instruction-table.js';
import type { Additions } from '../../../syntax/instruction-table.js';
import { instr } from '../../bridge/instructions.js';
import { shape, sz } from '../../bridge/operators.js';
import { Untranslatable } from '../../bridge/translation.js';
import type { Translation } from '../../bridge/translation.js';
import { f32, f64, name, u32, u64, u8, v128 } from '../../bridge/values.js';
import { Random } from '../../generator/random.js';
import type { Type } from '../../spectec/core.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import { integer } from '../../spectec/numbers.js';
import { Case, showTerm, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { Values, around, bind, emptyScope, holesOf } from '../../spectec/values.js';
import type { Scope, Slot } from '../../spectec/values.js';
import { instructionBytes } from '../binary/inputs.js';
import { vdashReads } from '../binary/readers.js';
import type { Tally } from '../check.js';
import { isUnwritten } from './cases.js';

const named = (syntax: string): Type & { kind: 'named' } => ({ kind: 'named', name: syntax, args: [] });

function holds(accepts: (t: Term) => unknown, t: Term): boolean {
  try {
    return accepts(t) !== undefined;
  } catch (error) {
    if (error instanceof Untranslatable) return false;
    throw error;
  }
}

function report(tally: Tally, names: readonly string[], t: Term, inText: boolean): void {
  const [yes, no] = [`a value of ${names.at(-1)}`, `no value of ${names.at(-1)}`];
  tally.found({
    names: [...new Set(names)],
    summary: inText ? `${names[0]} has a value that vdash lacks` : `${names[0]} lacks a value that vdash has`,
    witness: { input: showTerm(t), vdash: inText ? no : yes, text: inText ? yes : no },
  });
}

/** The syntaxes that a type names, those of its elements too. */
const syntaxesIn = (type: Type): string[] =>
  'element' in type ? syntaxesIn(type.element) : type.kind === 'named' ? [type.name] : [];

/** Each instruction of vdash's table, and each that is `added`, is an `instr`, and each `instr` has a row there. */
export function compareInstructions(text: Interpreter, tally: Tally, added: Additions = {}): void {
  const [values, random] = [new Values(text), new Random(0)];
  const variant = values.unfold(named('instr'));
  if (variant?.body.kind !== 'variant') return;
  const cases = variant.body.cases.filter((each) => !isUnwritten(each));
  const ours = [...instructionTable, ...(added.rows ?? [])]
    .map((row) => vdashReads('Binstr', Uint8Array.from(instructionBytes(row)), added))
    .filter((t) => t instanceof Case);

  /** Every operator, type and shape, with one sample of what is not few. */
  function forms([first, ...rest]: readonly Slot[], scope: Scope): Term[][] {
    if (first === undefined) return [[]];
    const heads = values.all(first.type, 64, scope) ?? [
      values.sample(first.type, { below: (n) => random.below(n), depth: 0, omit: isUnwritten }, scope) ?? [],
    ];
    return heads.flatMap((head) => forms(rest, bind(scope, first, head)).map((tail) => [head, ...tail]));
  }

  const isOurs = (t: Term): boolean => holds((each) => rowOf(instr.from(each)), t);
  for (const t of [
    ...ours,
    ...cases.flatMap((each) => forms(holesOf(each), emptyScope).map((args) => new Case(each.tag, args))),
  ]) {
    const inText = values.has(named('instr'), t);
    if (inText === isOurs(t) || (!inText && !ours.includes(t))) continue;
    const constructor = cases.find(({ tag }) => tag === t.tag);
    const holes =
      constructor === undefined ? [] : holesOf(constructor).flatMap(({ type }) => syntaxesIn(type));
    const listedIn = constructor === undefined ? [] : [constructor.listedIn];
    const families = holes.filter((syntax) => syntax.endsWith('_'));
    report(tally, [...families, ...listedIn, ...holes, 'instr'], t, inText);
  }
}

const powers = (...exponents: number[]): Term[] => exponents.flatMap((n) => around(integer(1n << BigInt(n))));

function floatsAround(M: number, largest: number): Term[] {
  const significands = [0, 1, 2 ** M - 1, 2 ** M];
  const exponents = [-largest, 1 - largest, 0, largest, largest + 1];
  const magnitudes = significands.flatMap((m) => [
    term('SUBNORM', m),
    term('NAN', m),
    ...exponents.map((e) => term('NORM', m, e)),
  ]);
  return [...magnitudes, term('INF')].flatMap((magnitude) => [
    term('POS', magnitude),
    term('NEG', magnitude),
  ]);
}

const shapes = ['I8', 'I16', 'I32', 'I64', 'F32', 'F64'].flatMap((type) =>
  [1, 2, 4, 8, 16].map((M) => term('X', term(type), M)),
);
const char = { from: (t: Term) => name.from([t]) };

/** The syntax that is asked about comes last, after those that define it. */
const ranges: readonly (readonly [names: string, Pick<Translation<unknown>, 'from'>, Term[]])[] = [
  ['byte', u8, powers(8)],
  ['u8 uN laneidx', u8, powers(8)],
  ['uN u32', u32, powers(32)],
  ['uN u64', u64, powers(64)],
  ['uN vN v128', v128, powers(128)],
  ['char', char, [0xd800, 0xe000, 0x110000].flatMap(around)],
  ['fNmag fN f32', f32, floatsAround(23, 127)],
  ['fNmag fN f64', f64, floatsAround(52, 1023)],
  ['sz', sz, powers(3, 4, 5, 6, 7)],
  ['dim shape', shape, shapes],
];

export function compareRanges(text: Interpreter, tally: Tally): void {
  const values = new Values(text);
  for (const [written, { from }, candidates] of ranges) {
    const names = written.split(' ');
    const type = named(names.at(-1)!);
    if (!text.spec.syntaxes.has(type.name)) continue;
    const odd = [...candidates, ...values.boundary(type).flatMap(around)].find(
      (t) => values.has(type, t) !== holds(from, t),
    );
    if (odd !== undefined) report(tally, names, odd, values.has(type, odd));
  }
}
