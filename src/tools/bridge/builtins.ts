/**
 * The defs that the text declares and leaves to prose. They come from vdash's own numerics, so a comparison of
 * vdash with the text says nothing about them. Arithmetic gives the one NaN of the deterministic profile.
 *
 * @module
 */
import { deterministicParameters } from '../../execution/choices/numeric-parameters.js';
import type { RelaxedParameters } from '../../execution/choices/numeric-parameters.js';
import { standardNumericRules } from '../../execution/numerics/book.js';
import type { NumericRules } from '../../execution/numerics/book.js';
import { ieee } from '../../text/literals.js';
import { Undecided } from '../spectec/errors.js';
import { isList, slice } from '../spectec/lists.js';
import { Ratio, denominator, integer, isInteger, isNumber, numerator } from '../spectec/numbers.js';
import { showTerm } from '../spectec/terms.js';
import type { Term } from '../spectec/terms.js';
import { bitBuiltins } from './builtins/bits.js';
import { atAnyWidth } from './builtins/integers.js';
import { numericSignatures, selectOperator } from './numerics.js';
import { Untranslatable, argsOf, tagOf } from './translation.js';
import { f32, f64 } from './values.js';

type Builtin = (...args: Term[]) => Term | undefined;

// prettier-ignore
const operators = [
  '$iclz_', '$ictz_', '$ipopcnt_', '$iq15mulr_sat_', '$irelaxed_q15mulr_', '$iavgr_', '$inot_', '$iand_', '$iandnot_', '$ior_',
  '$ixor_', '$ishl_', '$ishr_', '$irotl_', '$irotr_', '$ibitselect_', '$irelaxed_laneselect_',
  '$fabs_', '$fneg_', '$fsqrt_', '$fceil_', '$ffloor_', '$ftrunc_', '$fnearest_', '$fadd_', '$fsub_', '$fmul_', '$fdiv_', '$fmin_',
  '$fmax_', '$fpmin_', '$fpmax_', '$frelaxed_min_', '$frelaxed_max_', '$fcopysign_', '$frelaxed_madd_', '$frelaxed_nmadd_',
  '$feq_', '$fne_', '$flt_', '$fgt_', '$fle_', '$fge_',
  '$trunc__', '$trunc_sat__', '$relaxed_trunc__', '$demote__', '$promote__', '$convert__', '$narrow__', '$reinterpret__',
];

/** The operators that have been selected, by one static argument after another. */
interface Selected {
  readonly next: Map<Term | undefined, Selected>;
  operator?: (args: readonly Term[]) => Term | undefined;
}

/** The widths at which vdash has an operator, by the first row that fits its name. At any other it would answer wrongly. */
const operatorWidths: readonly (readonly [name: RegExp, widths: RegExp])[] = [
  [/q15/, /^16$/],
  [/avgr/, /^(8|16)$/],
  [/narrow/, /^(16 8|32 16)$/],
  [/demote/, /^64 32$/],
  [/promote/, /^32 64$/],
  [/reinterpret|laneselect/, /^/],
  [/inot|andnot|bitselect/, /^128$/],
  [/iand|ior|ixor/, /^(32|64|128)$/],
  [/popcnt/, /^(8|32|64)$/],
  [/ishl|ishr/, /^(8|16|32|64)$/],
  [/./, /^(32|64)( 32| 64)?$/],
];

function operatorFor(rules: NumericRules, name: string, args: readonly Term[]): Selected['operator'] {
  const widths = args.slice(0, name.endsWith('__') ? 2 : 1).filter((arg) => typeof arg === 'number');
  const known = operatorWidths.find(([pattern]) => pattern.test(name))![1];
  return known.test(widths.join(' ')) ? selectOperator(rules, name, args) : atAnyWidth(name, args);
}

/** An entry of the book. Selection is slow, so it happens once for each width, sign and type. */
function fromBook(rules: NumericRules, name: string): Builtin {
  const statics = numericSignatures.get(name)!.statics.length;
  const root: Selected = { next: new Map() };
  return (...args) => {
    let selected = root;
    for (let i = 0; i < statics; i++) {
      const key = tagOf(args[i]) ?? args[i];
      if (!selected.next.has(key)) selected.next.set(key, { next: new Map() });
      selected = selected.next.get(key)!;
    }
    const operator = (selected.operator ??= operatorFor(rules, name, args));
    if (operator !== undefined) return operator(args);
    throw new Undecided(`vdash has no ${name} for ${showTerm(args.slice(0, statics))}`, name);
  };
}

/** The list in stretches of `n`. */
function stretches(n: Term, list: Term): Term | undefined {
  if (typeof n !== 'number' || !isList<Term>(list) || list.length % n !== 0) return undefined;
  return Array.from({ length: list.length / n }, (_, i) => slice(list, i * n, n));
}

const truncate = (q: Term): Term | undefined =>
  q instanceof Ratio ? integer(q.over / q.under) : isInteger(q) ? q : undefined;

const general: Readonly<Record<string, Builtin>> = {
  // Any list has many splittings. The text inverts `$concat_` only to take neighbours in pairs.
  $inv_concat_: (list) => stretches(2, list),
  $inv_concatn_: stretches,
  $s33_to_u32: (i) => (typeof i === 'number' && i >= 0 && i < 2 ** 32 ? i : undefined),
  $truncz: truncate,
  $ceilz: (q) => (q instanceof Ratio && q.over > 0 ? integer(q.over / q.under + 1n) : truncate(q)),
  $ieee_(N, q) {
    if ((N !== 32 && N !== 64) || !isNumber(q) || numerator(q) < 0) return undefined;
    return argsOf((N === 32 ? f32 : f64).to(ieee(N, numerator(q), denominator(q), 0)), 'POS', 1)[0];
  },
};

/** Outside the types of its parameters a builtin has no result. */
const partial =
  (builtin: Builtin): Builtin =>
  (...args) => {
    try {
      return builtin(...args);
    } catch (error) {
      if (error instanceof Untranslatable) return undefined;
      throw error;
    }
  };

/** With `parameters`, `$ND` holds and the relaxed operators behave as these say. */
export function makeBuiltins(parameters?: Partial<RelaxedParameters>): Record<string, Builtin> {
  const rules: NumericRules = { ...standardNumericRules, ...parameters };
  const all: Record<string, Builtin> = { ...general, ...bitBuiltins, $ND: () => parameters !== undefined };
  for (const name of operators) all[name] = fromBook(rules, name);
  // Object.keys forgets the keys' type.
  for (const name of Object.keys(deterministicParameters) as (keyof RelaxedParameters)[])
    all[name] = () => rules[name](rules);
  return Object.fromEntries(Object.entries(all).map(([name, builtin]) => [name, partial(builtin)]));
}

/** The builtins of the deterministic profile. */
export const builtins: Readonly<Record<string, Builtin>> = makeBuiltins();
