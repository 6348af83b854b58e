/**
 * Turns the long constructs of a function into plain jumps, so that it can be cut anywhere between the short ones.
 *
 * @module
 */
import type { Statement } from './statements.js';

/** A statement that does something, or a construct that stays as it is: the statements from `start` up to `end`. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  /** `if` is the head of a long construct, and `goto` stands where its first body ends, or is a jump. */
  readonly kind: 'code' | 'if' | 'goto';
  readonly length: number;
}

export interface Flat {
  readonly pieces: readonly Piece[];
  /** For each statement, the start of the first piece that does something when control gets there. */
  readonly landings: Int32Array;
}

/** The length of the construct at `start`, if it can stay as it is. A `switch` always does. */
function shortLength(
  statements: readonly Statement[],
  offsets: Float64Array,
  start: number,
  most: number,
): number {
  const { depth, end, text } = statements[start]!;
  const length = offsets[end + 1]! - offsets[start]!;
  if (text.startsWith('switch')) return length;
  if (length > most) return -1;
  for (let at = start; at <= end; at++) if (statements[at]!.anchor < depth) return -1;
  return length;
}

function pieceAt(
  statements: readonly Statement[],
  offsets: Float64Array,
  start: number,
  most: number,
): Piece | undefined {
  const { text, end, falls, targets, marks } = statements[start]!;
  const { length } = text;
  if (end > start) {
    const whole = shortLength(statements, offsets, start, most);
    if (whole >= 0) return { start, end: end + 1, kind: 'code', length: whole };
    return targets.length === 0 ? undefined : { start, end: start + 1, kind: 'if', length };
  }
  if (marks && falls) return undefined;
  return { start, end: start + 1, kind: !falls && targets.length > 0 ? 'goto' : 'code', length };
}

/** A construct of more than `most` characters is long. */
export function flatten(statements: readonly Statement[], most: number): Flat {
  const offsets = new Float64Array(statements.length + 1);
  for (let at = 0; at < statements.length; at++) offsets[at + 1] = offsets[at]! + statements[at]!.text.length;
  const pieces: Piece[] = [];
  for (let at = 0; at < statements.length;) {
    const piece = pieceAt(statements, offsets, at, most);
    if (piece !== undefined) pieces.push(piece);
    at = piece?.end ?? at + 1;
  }

  const landings = new Int32Array(statements.length + 1).fill(statements.length);
  for (let k = pieces.length - 1; k >= 0; k--) {
    const { start, kind } = pieces[k]!;
    const target = kind === 'goto' ? statements[start]!.targets[0]! : start;
    landings.fill(
      target > start ? landings[target]! : start,
      k === 0 ? 0 : pieces[k - 1]!.start + 1,
      start + 1,
    );
  }
  return { pieces, landings };
}
