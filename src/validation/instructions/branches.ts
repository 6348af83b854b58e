/**
 * Typing of branches.
 *
 * @module
 */
import type { InstrOf } from '../../syntax/instructions.js';
import { showResultType } from '../../syntax/show.js';
import { diffrt, isRefType, ref, refNull } from '../../syntax/types.js';
import type { RefType, ResultType } from '../../syntax/types.js';
import type { Context } from '../context.js';
import type { InstrRules } from '../signatures.js';
import { arrow, diverging, mustMatch, mustSuitLabel, none, topHeapType } from './typing.js';

/** The premise `C.labels[l] = t* rt`. */
function endingInReference(C: Context, l: number): [ResultType, RefType] {
  const label = C.label(l);
  const rt = label.at(-1);
  if (rt !== undefined && isRefType(rt)) return [label.slice(0, -1), rt];
  return C.fail(
    (names) =>
      `type mismatch: the branch gives a reference but label ${l} requires ${showResultType(label, names)}`,
  );
}

/** The premises that the two types of a cast are valid, and that it is a cast downwards. */
function downcast(
  C: Context,
  { source, target }: InstrOf<'br_on_cast' | 'br_on_cast_fail'>,
): [RefType, RefType] {
  C.rules.Reftype_ok(C, source);
  C.rules.Reftype_ok(C, target);
  mustMatch(C, target, source, 'the target type', 'the source type');
  return [C.close(source), C.close(target)];
}

export const typings = {
  /**
   * @rule Instr_ok/br `C ⊢ br l : t1* t* → t2*` if `C.labels[l] = t*` and `C ⊢ t1* → t2* : ok`. The label's values go
   *   along, those below them are dropped, and what follows is never reached.
   */
  'Instr_ok/br': (C, { label: l }) => diverging(C, C.label(l)),

  /**
   * @rule Instr_ok/br_if `C ⊢ br_if l : t* i32 → t*` if `C.labels[l] = t*`. If the branch is not taken the
   * values stay, known only at the label's types.
   */
  'Instr_ok/br_if': (C, { label: l }) => arrow([...C.label(l), 'i32'], C.label(l)),

  /**
   * @rule Instr_ok/br_table `C ⊢ br_table l* l' : t1* t* i32 → t2*` if `(C ⊢ t* <: C.labels[l])*`,
   *   `C ⊢ t* <: C.labels[l']` and `C ⊢ t1* t* i32 → t2* : ok`. The labels need not match each other: it is the
   *   operands that must suit whichever is chosen.
   */
  'Instr_ok/br_table': (C, { labels, label: fallback }, operands) => {
    const { length } = C.label(fallback);
    const ts = Array.from({ length }, (_, i) => operands.peek(length - i));
    for (const l of new Set(labels)) mustSuitLabel(C, ts, l, 'the branch gives');
    mustSuitLabel(C, ts, fallback, 'the branch gives');
    C.implied('Instrtype_ok', arrow([...ts, 'i32'], none));
    return diverging(C, [...ts, 'i32']);
  },

  /**
   * @rule Instr_ok/br_on_null `C ⊢ br_on_null l : t* (ref null ht) → t* (ref ht)` if `C.labels[l] = t*` and
   *   `C ⊢ ht : ok`. Null branches and is dropped, so what stays is known not to be null.
   */
  'Instr_ok/br_on_null': (C, { label: l }, operands) => {
    const ts = C.label(l);
    const ht = topHeapType(C, operands);
    return arrow([...ts, refNull(ht)], [...ts, ref(ht)]);
  },

  /**
   * @rule Instr_ok/br_on_non_null `C ⊢ br_on_non_null l : t* (ref null ht) → t*` if
   * `C.labels[l] = t* (ref null? ht)`. The reference goes along with the branch; null falls through and is
   * dropped.
   */
  'Instr_ok/br_on_non_null': (C, { label: l }) => {
    const [ts, { heap: ht }] = endingInReference(C, l);
    return arrow([...ts, refNull(ht)], ts);
  },

  /**
   * @rule Instr_ok/br_on_cast `C ⊢ br_on_cast l rt1 rt2 : t* rt1 → t* (rt1 \ rt2)` if `C.labels[l] = t* rt`,
   *   `C ⊢ rt1 : ok`, `C ⊢ rt2 : ok`, `C ⊢ rt2 <: rt1` and `C ⊢ rt2 <: rt`. What branches has passed the cast. If null
   *   would have passed, what stays is not null.
   */
  'Instr_ok/br_on_cast': (C, instr) => {
    const [ts, rt] = endingInReference(C, instr.label);
    const [rt1, rt2] = downcast(C, instr);
    mustMatch(C, rt2, rt, 'what passes the cast', "the label's type");
    return arrow([...ts, rt1], [...ts, diffrt(rt1, rt2)]);
  },

  /**
   * @rule Instr_ok/br_on_cast_fail `C ⊢ br_on_cast_fail l rt1 rt2 : t* rt1 → t* rt2` if `C.labels[l] = t* rt`,
   *   `C ⊢ rt1 : ok`, `C ⊢ rt2 : ok`, `C ⊢ rt2 <: rt1` and `C ⊢ rt1 \ rt2 <: rt`. What fails the cast branches, so what
   *   stays has the target type.
   */
  'Instr_ok/br_on_cast_fail': (C, instr) => {
    const [ts, rt] = endingInReference(C, instr.label);
    const [rt1, rt2] = downcast(C, instr);
    mustMatch(C, diffrt(rt1, rt2), rt, 'what fails the cast', "the label's type");
    return arrow([...ts, rt1], [...ts, rt2]);
  },
} satisfies Partial<InstrRules>;
