/**
 * Branch hints, as both formats know them. A module holds them as a custom section.
 *
 * @module
 */

/** The name of the section, and the id of the annotation. */
export const branchHint = 'metadata.code.branch_hint';

/** Whether a branch is likely, by place in a module's `funcs`, and then by position. */
export type Hints = ReadonlyMap<number, ReadonlyMap<number, boolean>>;

/** A hint's payload is one byte: 0 for unlikely, 1 for likely. */
export const isHintValue = (payload: Uint8Array): boolean => payload.length === 1 && payload[0]! <= 1;
