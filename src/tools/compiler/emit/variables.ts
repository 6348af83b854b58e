/**
 * Translation of the instructions on locals and globals.
 *
 * @module
 */
import type { VariableInstr } from '../../../syntax/instructions.js';
import { isRefType } from '../../../syntax/types.js';
import type { Emitter } from './emitter.js';
import type { Translators } from './translators.js';
import { box, member, unbox } from './values.js';
import { vectorOf } from './words.js';
import type { Words } from './words.js';

/** The words of a mutable integer global, which lie unboxed in its cell. */
function cellWords(e: Emitter, x: number): Words | undefined {
  const { type } = e.layout.globals[x]!.type;
  if (type !== 'i32' && type !== 'i64') return undefined;
  const cell = e.bind(`cell${x}`, `rt.cellOf(inst.globals[${x}])`);
  return type === 'i32' ? [`(${cell}.low)`] : [`(${cell}.low)`, `(${cell}.high)`];
}

/** The words of an immutable global, which are read once. */
function fixedWords(e: Emitter, x: number): Words {
  const { type } = e.layout.globals[x]!.type;
  const value = `inst.globals[${x}].value${isRefType(type) ? '' : '.value'}`;
  if (type === 'v128') return vectorOf((k) => e.bind(`fixed${x}_${k}`, `${value}[${k}]`));
  if (type !== 'i64') return [e.bind(`fixed${x}`, value)];
  return [e.bind(`fixed${x}`, `rt.lowWord(${value})`), e.bind(`fixedHigh${x}`, `rt.highWord(${value})`)];
}

export const translators: Translators<VariableInstr> = {
  'local.get': (e, { local }) => void e.pushWords(e.local(local), false),
  'local.set': (e, { local }) => e.popInto(e.local(local)),
  'local.tee'(e, { local }) {
    const variables = e.local(local);
    e.popInto(variables);
    e.pushWords(variables, false);
  },

  'global.get'(e, { global: x }) {
    const { mutable, type } = e.layout.globals[x]!.type;
    const cell = mutable ? cellWords(e, x) : undefined;
    if (cell !== undefined) e.pushWords(cell, true);
    else e.pushWords(mutable ? unbox(e, type, `${member(e, 'globals', x)}.value`) : fixedWords(e, x), false);
  },
  'global.set'(e, { global: x }) {
    const words = e.popWords();
    const cell = cellWords(e, x);
    if (cell !== undefined) e.assign(cell, words);
    else e.emit(`${member(e, 'globals', x)}.value=${box(e, e.layout.globals[x]!.type.type, words)};`);
  },
};
