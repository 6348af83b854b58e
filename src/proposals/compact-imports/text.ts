/**
 * The text format of compact imports: `(import "m" (item "a" type) …)` and `(import "m" (item "a") … type)`.
 *
 * @module
 */
import type { Cursor, ImportItem } from '../../text/cursor.js';
import { enterExtern } from '../../text/definitions.js';
import { importGroup } from './writing.js';

/** Passes a type, and says where it is. It is read once the identifiers are bound. */
function passType(p: Cursor, isShared: boolean): number {
  const open = p.token;
  enterExtern(p);
  if (isShared && p.at('id'))
    p.fail('identifier not allowed: a type that several items share can name none of them');
  p.seek(p.group(open).end);
  return open.start;
}

/** @grammar Timports_ */
export function compactItems(p: Cursor): ImportItem[] | undefined {
  if (!p.at('open') && !p.at('close')) return undefined;
  const [items, names]: [ImportItem[], string[]] = [[], []];
  const [own, shared] = [importGroup('ownTypes'), importGroup('sharedType')];
  while (p.enter('item')) {
    const name = p.name();
    if (items.length === 0 && (names.length > 0 || p.at('close'))) names.push(name);
    else items.push({ name, type: passType(p, false), group: own });
    p.close();
  }
  if (items.length > 0 || (names.length === 0 && p.at('close'))) return items;
  const type = passType(p, true);
  return names.map((name) => ({ name, type, group: shared }));
}
