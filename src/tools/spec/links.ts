/**
 * Finds each SpecTec item's place in the published standard. That is where the prose splices it in. For
 * what the prose writes out by hand, it is the anchor named after the item, or the section on its subject.
 *
 * @module
 */
import { StandardError } from './errors.js';
import { fold, linkTo, patternCovers, splicesIn } from './prose.js';
import type { Passage, Splice } from './prose.js';
import { baseOf } from './spectec.js';
import type { Item } from './spectec.js';

/** Items that are neither spliced in nor named by an anchor, and the label of the prose that covers them. */
const placedByHand: readonly (readonly [patterns: string, label: string])[] = [
  ['Step Step_pure Step_read Steps Step/pure Step/read Steps/*', 'exec-notation'],
  ['Step/ctxt-* Step_pure/trap-*', 'syntax-instr-admin'],
  ['Step_read/vload-oob Step_read/vload-val', 'exec-vload-val'],
  ['Instr_ok', 'valid-instr'],
  ['Instr_ok2* Instrs_ok2* Expr_ok2', 'valid-instr-admin'],
  ['Expr_ok_const', 'valid-constant'],
  ['Defaultable Nondefaultable', 'aux-default'],
  ['*ImmutReachable*', 'valid-store'],
  ['Localval_ok*', 'valid-frame'],
  ['State_ok', 'valid-config'],
  ['Idctxt_ok $concat_idctxt I', 'text-context'],
  ['$min $sum $prod $opt_ $*concat* $disjoint_ $set* N K n m', 'grammar'],
  ['$ND', 'profile-deterministic'],
  ['$fzero $fnat $fone', 'syntax-float'],
  ['$free_* free $funcidx_* $dataidx_* $shift_labelidxs', 'free-index'],
  ['$*REF', 'syntax-reftype'],
  ['$*size* $IN $FN $JN', 'bitwidth-valtype'],
  ['$*unpack $is_packtype', 'aux-unpack'],
  ['$subst_* $minus_recs', 'notation-subst'],
  ['$clos_*', 'type-closure'],
  ['$with_locals', 'context'],
  ['$inst_*', 'type-inst'],
  ['$relaxed2 $relaxed4 $R_* relaxed2 relaxed4', 'aux-relaxed'],
  ['$*bits_', 'aux-bits'],
  ['$*bytes_', 'aux-bytes'],
  ['$*signed_ $s33_to_u32', 'aux-signed'],
  ['$bool', 'aux-tobool'],
  ['$truncz $ceilz', 'aux-trunc'],
  ['$sat_*', 'aux-sat'],
  ['$inv_lanes_', 'aux-lanes'],
  ['$cpacknum_', 'aux-packnum'],
  ['$cunpacknum_', 'aux-unpacknum'],
  ['$iextend_', 'op-iextendn'],
  ['$irelaxed_q15mulr_', 'op-irelaxed_q15mulr_s'],
  ['$iswizzle_lane_', 'op-ivswizzle_lane'],
  ['$irelaxed_swizzle_lane_', 'op-ivrelaxed_swizzle_lane'],
  ['$unop_ $binop_ $testop_ $relop_ $cvtop__', 'exec-numeric'],
  ['$v*op_* $iv*op* $fv*op_ $lcvtop__ $zero $half', 'op-vec'],
  ['$Ki', 'page-size'],
  ['$store $frame $sof $fof $tagaddr $*inst $with_*', 'syntax-state'],
  ['$evalexprss', 'eval-exprs'],
  ['$memarg0', 'syntax-memarg'],
  ['$ieee_', 'aux-ieee'],
  ['Bu32 Bu64 Bs33 Bi32 Bi64', 'binary-int'],
  ['Bf32 Bf64', 'binary-float'],
  ['Tu8 Tu32 Tu64 Ti8 Ti16 Ti32 Ti64', 'text-int'],
  ['Tf32 Tf64', 'text-float'],
  ['T*Nplain', 'text-token'],
  ['Tplaininstr_/br Tplaininstr_/func-plain Tplaininstr_/exn', 'text-instr-control'],
  ['Tinstrs_/folded', 'text-foldedinstr'],
  ['Inn Fnn', 'syntax-numtype'],
  ['Vnn', 'syntax-vectype'],
  ['Cnn', 'syntax-consttype'],
  ['Pnn Jnn Lnn', 'syntax-packtype'],
  ['vN v128', 'syntax-vecnum'],
];

/** What the item is about, from the most to the least specific: `load-pack`, `load`, then `instr`. */
function subjectsOf({ kind, name }: Item): string[] {
  const base = baseOf(name);
  const whole = kind === 'grammar' ? base.slice(1) : base.replace(/^Extend_|_(ok2?|sub)$/g, '');
  const words = name.slice(base.length + 1).split('-');
  const parts = words.map((_, i) => words.slice(0, words.length - i).join('')).filter((part) => part !== '');
  return [
    ...parts.flatMap((part) => [whole + part, part, `${part}type`]),
    whole,
    whole.replace(/op_+$/, ''),
  ].map(fold);
}

/** The first words of the labels that may name such an item. */
function labelKindsOf({ kind, name }: Item): string[] {
  if (kind === 'def') return ['op', 'aux', 'alloc'];
  if (kind === 'syntax') return ['syntax'];
  if (kind === 'grammar') return [name.startsWith('B') ? 'binary' : 'text'];
  if (name.startsWith('Extend_')) return ['extend'];
  return /^(Step|Eval)/.test(name) ? ['exec'] : baseOf(name).endsWith('_sub') ? ['match'] : ['valid'];
}

/** The names that a label of the item could have, folded, best first. */
const labelNamesOf = (item: Item): string[] =>
  subjectsOf(item).flatMap((subject) => labelKindsOf(item).map((kind) => kind + subject));

/** A rule of a large judgment is not named by a label for its bare suffix: `Val_ok/ref` is no `valid-ref`. */
function ownLabelNamesOf(item: Item): string[] {
  return labelNamesOf({ ...item, name: baseOf(item.name) });
}

const FORMS: readonly Splice['form'][] = ['formal', 'prose', 'ignore'];

/** Gives the link of each item, in order. Fails if one would lead to an anchor that the prose lacks. */
export function linksOf(items: readonly Item[], passages: readonly Passage[]): string[] {
  const labels = passages.flatMap(({ file, labels }) => labels.map((label) => ({ file, label })));
  const byName = new Map(labels.toReversed().map((each) => [fold(each.label), each]));
  const splices = passages
    .flatMap((passage) => splicesIn(passage).map((splice) => ({ ...splice, passage })))
    .sort((a, b) => FORMS.indexOf(a.form) - FORMS.indexOf(b.form));

  function spliced(item: Item): string | undefined {
    const passage = splices.find((s) => s.kind === item.kind && patternCovers(s.pattern, item.name))?.passage;
    if (!passage) return undefined;
    // Labels in a run all lead to the same place. The one named after the item is the likeliest to last.
    const named = labelNamesOf(item).flatMap((name) => passage.labels.filter((each) => fold(each) === name));
    return linkTo(passage.file, named[0] ?? passage.labels[0]);
  }

  function named(item: Item): string | undefined {
    const [found] = ownLabelNamesOf(item).flatMap((name) => byName.get(name) ?? []);
    return found && linkTo(found.file, found.label);
  }

  function byHand({ name }: Item): string | undefined {
    const fits = (pattern: string) =>
      pattern === name || (pattern.includes('*') && patternCovers(pattern, name));
    const label = placedByHand.find(([patterns]) => patterns.split(' ').some(fits))?.[1];
    if (label === undefined) return undefined;
    const found = labels.find((each) => each.label === label);
    if (!found) throw new StandardError(`${name} links to the anchor ${label}, which document/core lacks`);
    return linkTo(found.file, found.label);
  }

  const own = items.map((item) => spliced(item) ?? byHand(item) ?? named(item));
  const nearest = (i: number, related: (other: Item) => boolean): string | undefined =>
    items
      .flatMap((other, j) => (own[j] !== undefined && related(other) ? [j] : []))
      .sort((j, k) => Math.abs(j - i) - Math.abs(k - i))
      .map((j) => own[j])[0];

  return items.map((item, i) => {
    // A helper that the prose never shows goes with its family, or else with what uses it.
    const word = ` ${baseOf(item.name).replace('$', '$ ')} `;
    const link =
      own[i] ??
      nearest(i, (other) => baseOf(other.name) === baseOf(item.name)) ??
      nearest(i, (other) => `${other.meaning.replaceAll('\n', ' ')} `.includes(word)) ??
      nearest(i, (other) => other.file === item.file);
    if (link !== undefined) return link;
    throw new StandardError(`${item.file}:${item.line}: document/core has no anchor for ${item.name}`);
  });
}
