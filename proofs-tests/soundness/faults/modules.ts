/** Faults in the validation of modules, and in their instantiation. */
import { nullRef } from '../../../src/execution/runtime.js';
import { assuming, family, seeing, wrap } from './fault.js';

const withoutPremise = (entry) => wrap(entry, () => undefined);

// prettier-ignore
export const moduleFaults = [
  ...family('modules', [
    ['Subtype_ok', 'a subtype need not match its supertype', 'unsound', assuming('Subtype_ok', 'Comptype_sub')],
    ['Limits_ok', 'the minimum may exceed the maximum', 'differs', wrap('Limits_ok', (standard, C, { min, max = min }, k, what) => [min, max].forEach((n) => standard(C, { min: n }, k, what)))],
    ['Global_ok', 'the initialiser is not checked', 'unsound', assuming('Global_ok', 'Expr_ok_const')],
    ['Globals_ok/cons', 'an initialiser sees all the globals', 'unsound', wrap('Globals_ok', (_, C, globals) => {
      const gts = globals.map(({ type }) => ({ ...type, type: C.close(type.type) }));
      const all = C.with({ globals: [...C.globals, ...gts] });
      return globals.map((global) => C.rules.Global_ok(all, global));
    })],
    ['Table_ok', 'the initialiser may be null', 'unsound', wrap('Table_ok', (standard, C, table) => {
      const tt = standard(C, { ...table, type: { ...table.type, element: { ...table.type.element, nullable: true } } });
      return { ...tt, element: C.close(table.type.element) };
    })],
    ['Local_ok/unset', 'every local starts as set', 'unsound', wrap('Local_ok', (standard, C, t) => ({ ...standard(C, t), set: true }))],
    ['Elemmode_ok/active', "the segment's type need not match the table's", 'unsound', wrap('Elemmode_ok', (standard, C, mode, rt) => standard(C, mode, mode.kind === 'active' ? C.table(mode.table).element : rt))],
    ['Start_ok', 'the function may have any type', 'unsound', wrap('Start_ok', (_, C, x) => void C.func(x))],
    ['Expr_const', 'any instruction is constant', 'differs', withoutPremise('Expr_const')],
    ['Instr_const/global.get', 'the global may be mutable', 'differs', seeing('Instr_const', (C) => ({ globals: C.globals.map((gt) => ({ ...gt, mutable: false })) }))],
  ]),

  ...family('instantiation', [
    ['$instantiate', 'imports are not matched', 'unsound', wrap('Externaddr_ok', (_, s, xa, xt) => xa.kind === xt.kind)],
    ['$instantiate', 'the start function is not called', 'differs', wrap('$instantiate', (standard, s, module, xas) => standard(s, { ...module, start: undefined }, xas))],
    ['$alloctable', 'a table starts full of nulls', 'unsound', wrap('$alloctable', (standard, s, tt) => standard(s, tt, nullRef))],
    ['$allocglobal', 'every global is immutable', 'unsound', wrap('$allocglobal', (standard, s, gt, val) => standard(s, { ...gt, mutable: false }, val))],
    ['$allocmem', 'a memory forgets its maximum', 'differs', wrap('$allocmem', (standard, s, mt) => standard(s, { ...mt, limits: { min: mt.limits.min } }))],
    ['$allocmodule', 'imported tables come after the defined ones', 'unsound', wrap('$allocmodule', (standard, z, module, xas, ...refs) => {
      standard(z, module, xas, ...refs);
      const imported = z.tables.length - module.tables.length;
      return Object.assign(z, { tables: [...z.tables.slice(imported), ...z.tables.slice(0, imported)] });
    })],
    ['$rundata_', 'an active segment is not dropped', 'differs', wrap('$rundata_', (standard, x, data) => standard(x, data).slice(0, -1))],
    ['$runelem_', 'every active segment goes to table 0', 'unsound', wrap('$runelem_', (standard, x, elem) => standard(x, { ...elem, mode: { ...elem.mode, table: 0 } }))],
  ]),
];
