/**
 * The rule book, and what it takes to write an amendment to it. docs/review.md is the guide.
 *
 * An amendment file says which format it is in, and exports a function from the standard book to the
 * entries that it replaces:
 *
 * ```ts
 * import type { Amendment } from 'vdash/rules';
 *
 * export const format = 1;
 *
 * export default ((standard) => ({
 *   Limits_sub: (C, lim1, lim2) => standard.Limits_sub(C, lim1, { min: lim2.min }),
 * })) satisfies Amendment;
 * ```
 *
 * @module vdash/rules
 */

import '../proposals/all.js';

// The book.
export { amend, amendedEntries, standardRules } from '../execution/book.js';
export { rulesWith } from './enabling.js';
export { AmendmentError } from '../execution/errors.js';

// For a new instruction.
export { defineRow } from '../syntax/instruction-table.js';
export type { Row, RowDefinition } from '../syntax/instruction-table.js';

// For the rules of validation and matching.
export { P, match } from 'ts-pattern';
export { expandAs } from '../validation/types.js';
export { expand, expandFunc, sameDefType, sameValType } from '../syntax/defined-types.js';
export { importsOf } from '../syntax/modules.js';
export { showExternType, showValType } from '../syntax/show.js';
export { isDefType, isNumType, isPackType, isRefType, ref, refNull, size, unpack } from '../syntax/types.js';

// For reductions. The checker of soundness and traces hear of a write only through the `with` functions.
export { noRule } from '../execution/machine/escapes.js';
export { Machine, lacks } from '../execution/machine/machine.js';
export { isRef, nullRef } from '../execution/runtime.js';
export { dataAt, elemAt, funcAt, globalAt, memAt, tableAt, tagAt, typeAt } from '../execution/state.js';
export { withData, withElem, withField, withGlobal, withTable, wroteMem } from '../execution/state.js';
export { instRefType, leastRefType } from '../execution/values.js';
export { f32, f64, i32, i64, v128 } from '../syntax/values.js';

export * from './rule-helpers.js';

export type { Amendment, RuleBook } from '../execution/book.js';
export type { AdminInstr, Code, Reducer, Reduction, StaticState } from '../execution/machine/code.js';
/** @deprecated Use {@link StaticState}. */
export type { StaticState as Site } from '../execution/machine/code.js';
export type { Observer, RuleName, StoreChange } from '../execution/observer.js';
export type { Context, InstrType, LocalType } from '../validation/context.js';
export type { Body, InstrRule, Operands, Typing } from '../validation/instructions/typing.js';
export type { Goal, JudgmentObserver } from '../validation/observer.js';
