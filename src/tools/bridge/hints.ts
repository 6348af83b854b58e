/**
 * Where a rule of the standard has to guess, these hints propose and the text decides. None can make a premise hold.
 * Each says why its candidates are enough, since a "no" rests on that.
 *
 * @module
 */
import type { Candidates, Hints, Interpreter, Unknown } from '../spectec/interpreter.js';
import { isList } from '../spectec/lists.js';
import { Case, Struct, term } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { showType } from '../spectec/traverse.js';
import { forEnclosure } from './declared.js';
import { bot, operandsAtHand, sequenceTactic } from './derivations.js';
import { forTextFormat } from './text-format.js';
import { elementsOf, tagOf } from './translation.js';

const argOf = (t: Term | undefined, i: number): Term | undefined =>
  t instanceof Case ? t.args[i] : undefined;
const listIn = (t: Term | undefined): readonly Term[] => (isList<Term>(t) ? elementsOf(t) : []);
const fieldOf = (C: Term | undefined, name: string): readonly Term[] =>
  listIn(C instanceof Struct ? C.fields[name] : undefined);

/** The one list that has this for each element, if that is defined for each. */
function mapped(list: Term | undefined, f: (element: Term) => Term | undefined): Term[] {
  const results = listIn(list).map(f);
  return results.every((result) => result !== undefined) ? [results] : [];
}

/** An instruction's least type is made of its operands' own types. What it takes or leaves beyond them is for the tactic to say. */
function forInstruction(text: Interpreter, { name }: Unknown, type: string): Candidates | undefined {
  const top = (n: number): Term[] =>
    Array.from({ length: n }, (_, i) => operandsAtHand(text).at(i - n) ?? bot);
  switch (type) {
    case 'valtype':
      return () => [...new Set(top(3).reverse())];
    case 'heaptype':
      return () => top(1).map((t) => argOf(t, 1) ?? bot);
    case 'reftype':
      return () => [
        ...top(1).filter((t) => tagOf(t) === 'REF'),
        ...['ANY', 'FUNC', 'EXN', 'EXTERN'].map((ht) => term('REF', [term('NULL')], term(ht))),
      ];
    case 'valtype*':
      // `t*` is what `br_table` passes to a label. Any other list is empty, or shows by one element that it may be anything.
      if (name !== 't') return () => [[], [bot]];
      return (known) =>
        [...new Set(fieldOf(known('C'), 'LABELS').map((ts) => listIn(ts).length))].map((n) =>
          top(n + 1).slice(0, n),
        );
    case 'idx*':
      // Subsumption can always forget which locals a block has set.
      return () => [[]];
    default:
      return undefined;
  }
}

/** The context is needed to validate the definitions that make it, but each of these has its type written on it. */
function forModule({ isKnown }: Unknown, type: string): Candidates | undefined {
  if (type === 'deftype*' && isKnown("dt'"))
    return (known) => mapped(known('func'), (func) => listIn(known("dt'"))[Number(argOf(func, 0))]);
  if (type === 'datatype*') return (known) => mapped(known('data'), () => term('OK'));
  return type === 'reftype*' ? (known) => mapped(known('elem'), (elem) => argOf(elem, 0)) : undefined;
}

/** The other rules follow declared supertypes by themselves, except those of a type that is being defined. */
function betweenHeapTypes(text: Interpreter): Candidates {
  const body = text.spec.syntaxes.get('absheaptype')?.instances[0]?.body;
  const abstract = body?.kind === 'variant' ? body.cases.map(({ tag }) => term(tag)) : [];
  return (known) => {
    // Only its own: to check any other supertype would put that one's group in the context too, without end.
    const lower = known('heaptype_1');
    const subtype = tagOf(lower) === 'REC' ? fieldOf(known('C'), 'RECS')[Number(argOf(lower, 0))] : undefined;
    return [...abstract, ...listIn(argOf(subtype, 1))];
  };
}

/** Each byte of a character's encoding has six or fewer of its bits, behind a mark. */
const bytesOfCharacter: Candidates = (known) =>
  [
    [0xc0, 6],
    [0xe0, 12],
    [0xf0, 18],
    [0x80, 0],
    [0x80, 6],
    [0x80, 12],
  ].map(([mark = 0, shift = 0]) => mark | ((Number(known('ch')) >> shift) & 63));

/** The only characters that could have these bytes. Whether they do is for `$utf8` to say. */
function charactersOf(bytes: Term): Term[] {
  const characters: number[] = [];
  for (const byte of listIn(bytes).map(Number))
    characters.push(
      byte >> 6 === 2
        ? (characters.pop() ?? 0) * 64 + (byte & 63)
        : byte < 0x80
          ? byte
          : byte & (byte < 0xe0 ? 31 : byte < 0xf0 ? 15 : 7),
    );
  return characters.every(Number.isSafeInteger) ? [characters] : [];
}

export const hintsFor = (text: Interpreter): Hints => ({
  candidates(unknown) {
    const [rule, type] = [unknown.clause.name, showType(unknown.type) + unknown.dimension.join('')];
    if (/^Instr_ok2\/(label|handler|frame)$|^Frame_ok$/.test(rule)) return forEnclosure(text, unknown);
    // It does no harm to let `ref.func` name every function. Nothing that a module can write refers to `RECS`.
    if (rule === 'Moduleinst_ok' && type === 'nat') return (known) => [listIn(known('funcaddr')).length];
    if (rule === 'Moduleinst_ok' && type === 'subtype*') return () => [[]];
    if (/^Instr_ok2?\//.test(rule)) return forInstruction(text, unknown, type);
    if (/^T[a-z]+_?\//.test(rule)) return forTextFormat(text, unknown);
    if (rule === 'Module_ok') return forModule(unknown, type);
    if (rule === 'Heaptype_sub/trans' && unknown.isKnown('C') && unknown.name.includes("'"))
      return betweenHeapTypes(text);
    return rule === '$utf8' && type === 'byte' ? bytesOfCharacter : undefined;
  },
  inverses: { $utf8: charactersOf },
  // Whatever has a type has a least one, which the other rules give. A path can be followed from its first step.
  checking: ['Heaptype_sub/trans', 'Ref_ok/sub', 'Externaddr_ok/sub', 'ImmutReachable/trans'],
  // Two contexts of this kind, one inside the other, are one.
  idempotent: ['Step/ctxt-instrs'],
  tabled: [
    'Heaptype_sub',
    'Deftype_ok',
    'ImmutReachable',
    '$unrolldt',
    '$clos_deftypes',
    '$clos_deftype',
    '$subst_deftype',
    '$utf8',
  ],
  tactics: {
    Instrs_ok: sequenceTactic(text, 'Instrs_ok', 'Instr_ok'),
    Instrs_ok2: sequenceTactic(text, 'Instrs_ok2', 'Instr_ok2'),
  },
});
