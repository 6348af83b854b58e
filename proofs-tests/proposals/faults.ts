/** Faults planted in the proposals' rules, by proposal. Each amends a book that has that proposal. */
import { catchLabel } from '../../src/proposals/legacy-exceptions/validation.js';
import { pageSizeOf } from '../../src/syntax/mem-fields.js';
import { also, family, mistaking, seeing, stepping, wrap, yielding } from '../soundness/faults/fault.js';

const clauses =
  (change) =>
  ({ bodies: [first, ...rest] }) => ({
    bodies: [first, ...rest.map((body) => ({ ...body, ...change(body) }))],
  });
const usual = ({ addr, limits }) => ({ addr, limits });

// prettier-ignore
export const proposalFaults = [
  ...family('legacy-exceptions', [
    ['Instr_ok/rethrow', 'any label will do', 'unsound', seeing('Instr_ok/rethrow', (C) => ({ labels: C.labels.map(catchLabel) }))],
    ['Instr_ok/try-catch', 'the clauses are not checked', 'unsound', yielding('Instr_ok/try', ({ bodies }) => ({ bodies: bodies.slice(0, 1) }))],
    ['Instr_ok/try-catch', 'the label of a clause is not flagged', 'differs', yielding('Instr_ok/try', clauses(({ label }) => ({ label: [...label] })))],
    ['Step_read/try-delegate', 'it delegates to the nearest label', 'differs', mistaking('Step_read/try', ({ closer }) => ({ closer: closer && { ...closer, label: 0 } }))],
    ['Step_read/try-catch', 'the clauses are tried from the last', 'differs', mistaking('Step_read/try', ({ arms }) => ({ arms: arms.toReversed() }))],
    ['Step_read/rethrow', 'it names the nearest label', 'unsound', mistaking('Step_read/rethrow', () => ({ label: 0 }))],
    ['Step_read/throw_ref-try-catch_all', 'it catches nothing', 'differs', stepping('Step_read/throw_ref-try-catch_all', () => undefined)],
    ['Step_pure/br-caught', 'the rule is missing', 'unsound', stepping('Step_pure/br-caught', () => undefined)],
  ]),
  ...family('wide-arithmetic', [
    ['Instr_ok/wideop', 'it has one result', 'differs', yielding('Instr_ok/wideop', () => ({ results: ['i64'] }))],
    ['Step_pure/extwideop', 'the high half is lost', 'unsound', stepping('Step_pure/extwideop', (m, step) => [step(), m.popI64()][0])],
    ['$extwideop__', 'the product is always signed', 'differs', wrap('$extwideop__', (standard) => standard('mul_wide_s'))],
    ['$wideop__', 'nothing is carried', 'differs', wrap('$wideop__', (standard, op) => (a, b, c, d) => [standard(op)(a, b, c, d)[0], standard(op)(0n, b, 0n, d)[1]])],
  ]),
  ...family('custom-page-sizes', [
    ['Memtype_sub/pagesize', 'the page sizes may differ', 'differs', also('Memtype_sub', (C, a, b) => pageSizeOf(a) !== pageSizeOf(b) && C.rules.Memtype_sub(C, usual(a), usual(b)))],
    ['$allocmem', 'a page always has 64 KiB', 'unsound', wrap('$allocmem', (standard, s, mt) => Object.assign(standard(s, mt.limits.min < 100n ? usual(mt) : mt), { type: mt }))],
  ]),
];
