/**
 * From a mnemonic to the standard's rules for it. The standard names a rule after the instruction's family
 * (`binop`), and adds a suffix for each case.
 *
 * @module
 */
import type { Fixed } from '../../syntax/instruction-table.js';
import type { LedgerItem } from './ledger.js';

const isInteger = ({ type, shape }: Fixed): boolean => (type ?? shape ?? 'i').startsWith('i');

/** Whether the case that `suffix` names, in a judgment, is one that this member of the family can meet. */
function canMeet(instr: Fixed, judgment: string, suffix: string): boolean {
  const { op, operator = '' } = instr;
  const [first = ''] = suffix.split('-');
  if (judgment === 'Instr_const' && op === 'binop')
    return isInteger(instr) && /^(add|sub|mul)$/.test(operator);
  if (suffix === 'trap') return /^(div|rem|trunc)_[su]$/.test(operator);
  if (op === 'load' || op === 'store') return (first === 'pack') === (instr.size !== undefined);
  if (op === 'vload') return instr.form ? first === instr.form : first === 'val' || first === 'oob';
  if (op === 'vextract_lane' && suffix) return (first === 'pack') === (instr.sx !== undefined);
  return true;
}

/** The def that computes an operator: `$iadd_` for `i32.add` and `i8x16.add`, `$wrap__` for `i32.wrap_i64`. */
function operatorDefs(instr: Fixed): string[] {
  if (instr.operator === undefined) return [];
  const stem = instr.operator.replace(/_(s|u|low|high|zero)(?![a-z])/g, '').replace(/^extend\d+$/, 'extend');
  const converts = instr.op === 'cvtop' || instr.op === 'vcvtop';
  return [converts ? `$${stem}__` : `$${isInteger(instr) ? 'i' : 'f'}${stem}_`];
}

/** The typing rules, the reduction rules and the numeric operator of an instruction, in the standard's order. */
export function itemsOfInstruction(items: readonly LedgerItem[], instr: Fixed): LedgerItem[] {
  const rules = items.filter(({ kind, name }) => {
    const [, judgment, family, suffix = ''] =
      /^(Instr_ok|Instr_const|Step\w*)\/([^-]+)-?(.*)$/.exec(name) ?? [];
    return (
      kind === 'rule' && judgment !== undefined && family === instr.op && canMeet(instr, judgment, suffix)
    );
  });
  const defs = operatorDefs(instr);
  return [...rules, ...items.filter(({ kind, name }) => kind === 'def' && defs.includes(name))];
}
