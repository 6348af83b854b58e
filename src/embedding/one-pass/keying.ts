/**
 * The kind of key that each row has. It rests on what the standard's rules look at, so another's rule gets none.
 *
 * @module
 */
import { instructionTable } from '../../syntax/instruction-table.js';
import type { Row } from '../../syntax/instruction-table.js';
import { standardValidationRules } from '../../validation/book.js';
import { typingEntry } from '../../validation/prepared.js';
import type { ValidationRules } from '../../validation/signatures.js';
import * as keys from './keys.js';

// prettier-ignore
const byImmediates: Readonly<Record<string, number>> = {
  '': keys.byOpcode, funcidx: keys.byIndex, globalidx: keys.byIndex, localidx: keys.byLocalType, labelidx: keys.byLabelType, memarg: keys.byAlignment,
  blocktype: keys.byBlockType, i32: keys.i32Const, i64: keys.i64Const, f32: keys.f32Const, f64: keys.f64Const,
};

const keyings = new WeakMap<ValidationRules, Map<Row, number>>();

/** How the typings of each of 3.0's rows are keyed under a book. */
export function keyingOf(rules: ValidationRules): ReadonlyMap<Row, number> {
  const isStandard = (entry: keyof ValidationRules): boolean =>
    rules[entry] === standardValidationRules[entry];
  const keying = ({ fixed: { op }, immediates }: Row): number => {
    // A return depends on the function that it is in.
    if (!isStandard(typingEntry(op)) || op.startsWith('return')) return keys.unkeyed;
    const how = byImmediates[immediates.map(({ kind }) => kind).join()] ?? keys.unkeyed;
    return how === keys.byAlignment && !isStandard('Memarg_ok') ? keys.unkeyed : how;
  };
  if (!keyings.has(rules)) keyings.set(rules, new Map(instructionTable.map((row) => [row, keying(row)])));
  return keyings.get(rules)!;
}
