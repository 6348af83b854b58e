/**
 * Translation of the table instructions.
 *
 * @module
 */
import type { TableInstr } from '../../../syntax/instructions.js';
import type { Emitter } from './emitter.js';
import type { Translators } from './translators.js';
import { member, popAddress, pushSize, trapIf } from './values.js';

/** Pops an index, traps unless table `x` has it, and gives the place of that element. */
function popElement(e: Emitter, x: number): string {
  const [refs, i] = [`${member(e, 'tables', x)}.refs`, e.atom(popAddress(e))];
  trapIf(e, `${i}>=${refs}.length`, 'table-out-of-bounds');
  return `${refs}[${i}]`;
}

function copy(e: Emitter, x: number, source: string): void {
  const [n, j, i] = [popAddress(e), popAddress(e), popAddress(e)];
  e.perform('tableCopy', member(e, 'tables', x), i, source, j, n);
}

export const translators: Translators<TableInstr> = {
  'table.get': (e, { table }) => e.push(e.hold(popElement(e, table))),
  'table.set'(e, { table }) {
    const ref = e.pop();
    e.emit(`${popElement(e, table)}=${ref};`);
  },
  'table.size': (e, { table }) =>
    pushSize(e, e.layout.tables[table]!.type.addr, `${member(e, 'tables', table)}.refs.length`),
  'table.grow'(e, { table }) {
    const [n, ref] = [popAddress(e), e.pop()];
    pushSize(e, e.layout.tables[table]!.type.addr, e.call('tableGrow', member(e, 'tables', table), ref, n));
  },
  'table.fill'(e, { table }) {
    const [n, ref, i] = [popAddress(e), e.pop(), popAddress(e)];
    e.perform('tableFill', member(e, 'tables', table), i, ref, n);
  },
  'table.copy': (e, { table, sourceTable }) => copy(e, table, member(e, 'tables', sourceTable)),
  'table.init': (e, { table, elem }) => copy(e, table, member(e, 'elems', elem)),
  'elem.drop': (e, { elem }) => e.emit(`${member(e, 'elems', elem)}.refs=[];`),
};
