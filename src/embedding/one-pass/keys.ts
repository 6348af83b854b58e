/**
 * What the typing of an instruction depends on, within one module. A rule is asked once for each opcode and *key*, and
 * its answer is kept. This file imports nothing, so that the bundler writes the numbers in place.
 *
 * @module
 */

/** The rule is asked each time. */
export const unkeyed = 0;
/** No immediates. If the rule looks at the operands, its answer is not kept. */
export const byOpcode = 1;
/** The one immediate, which names something of the module. */
export const byIndex = 2;
export const byLocalType = 3;
export const byLabelType = 4;
/** The alignment, in memory 0 and with an offset that any memory allows. */
export const byAlignment = 5;
/** A block type of one byte. */
export const byBlockType = 6;
/** Constants, whose value does not matter. */
export const i32Const = 7;
export const i64Const = 8;
export const f32Const = 9;
export const f64Const = 10;
