/**
 * Wide arithmetic, as WebAssembly/wide-arithmetic has it at 5d5f2c8ec.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/book.js';
import type { Halves, numerics } from '../../../proposals/wide-arithmetic/numerics.js';
import { rows } from '../../../proposals/wide-arithmetic/syntax.js';
import { draftOf, finished } from '../../../syntax/instruction-table.js';
import { translateBy } from '../../bridge/instructions.js';
import type { AddedForm } from '../../bridge/instructions.js';
import { atoms, table } from '../../bridge/translation.js';
import { i64 } from '../../bridge/values.js';
import { equal, term } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { via } from '../defs/counterpart.js';
import type { Counterparts } from '../defs/counterpart.js';
import { numbersOf } from '../defs/operands.js';
import { stepCases } from '../steps/cases.js';
import type { ProposalText } from './proposal.js';

const type = atoms('numtype', ['i64']);
const wideop = atoms('wideop_', ['add128', 'sub128']);
const extwideop = table('extwideop_', [
  ['mul_wide_s', term('MUL_WIDE', term('S'))],
  ['mul_wide_u', term('MUL_WIDE', term('U'))],
] as const);
const halves = { to: (pair: Halves): Term => term('', ...pair.map(i64.to)) };

const forms = rows.map((row): AddedForm => {
  const { op, wide } = draftOf(row.fixed);
  // The kind of a row says which operators it has.
  const operator = (op === 'wideop' ? wideop : extwideop).to(wide as never);
  const whole = term(String(op).toUpperCase(), type.to('i64'), operator);
  return { row, to: () => whole, from: (t) => (equal(t, whole) ? finished(draftOf(row.fixed)) : undefined) };
});
forms.forEach(translateBy);

const tuples = (...places: readonly (readonly Term[])[]): Term[][] =>
  places.reduce<Term[][]>((heads, place) => heads.flatMap((head) => place.map((t) => [...head, t])), [[]]);

function counterparts(book: RuleBook): Counterparts {
  // A book in which this proposal is enabled has its operators.
  const rules = book as RuleBook & typeof numerics;
  const [I64, all] = [[type.to('i64')], numbersOf('i64')];
  // Every pair of low halves decides a carry or a borrow. The high halves need only the values at which a sum wraps.
  const high = all.slice(0, 4);
  return [
    [
      '$wideop__',
      {
        ...via([type, wideop, i64, i64, i64, i64], halves, (_, op, ...is) => rules.$wideop__(op)(...is)),
        cases: () => tuples(I64, [wideop.to('add128'), wideop.to('sub128')], all, high, all, high),
      },
    ],
    [
      '$extwideop__',
      {
        ...via([type, extwideop, i64, i64], halves, (_, op, ...is) => rules.$extwideop__(op)(...is)),
        cases: () => tuples(I64, [extwideop.to('mul_wide_s'), extwideop.to('mul_wide_u')], all, all),
      },
    ],
  ];
}

/** No two places have the same first operand, so that a swap shows. */
const operands = [0x7000000000000001n, -3n, -0x6000000000000005n, 7n].map((i) =>
  [i, -1n].map((each) => `i64.const ${each}`),
);

export const wideArithmetic: ProposalText = {
  name: 'wide-arithmetic',
  definitions: {
    wideop_: 'e8f869312a96b2ce',
    extwideop_: '252fabfd1044b20f',
    'instr/num': 'feff719ad7818e8d',
    'Instr_ok/wideop': '9032835bfed0f66f',
    'Instr_ok/extwideop': '0d50a7a94423bf29',
    $iconcat_: 'b5f481a6e666126b',
    $isplit_: 'c8191dd0d59903b0',
    $wideop_: 'b63145fb429e24b9',
    $wideop__: '891f784fdbc533ae',
    $extwideop__: '3a092dcfdbbfe71e',
    'Step_pure/wideop': '10f1764ee805e6af',
    'Step_pure/extwideop': '72cc36bba741765e',
    'Binstr/num-wide': 'e8c4b9c109c35b07',
    'Tplaininstr_/num-wide': 'eaf2bc6b1d3aa5b5',
  },
  forms,
  steps: () => rows.flatMap(({ mnemonic, arity }) => stepCases([mnemonic, ...operands.slice(0, arity[0])])),
  counterparts,
  // The opcodes around its own.
  bytes: { Binstr: 'fc .., fc .. 00' },
};
