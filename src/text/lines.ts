/**
 * From offsets in a text to lines and columns.
 *
 * @module
 */

/** Both count from 1, and a column is a code point. */
export interface LineAndColumn {
  readonly line: number;
  readonly column: number;
}

/** Answers for many offsets in one source. A line ends with LF, CR or both. */
export function lineIndex(source: string): (offset: number) => LineAndColumn {
  const starts = [0];
  for (const { index, 0: newline } of source.matchAll(/\r\n?|\n/g)) starts.push(index + newline.length);
  const pairs = Array.from(source.matchAll(/[\ud800-\udbff][\udc00-\udfff]/g), ({ index }) => index + 1);
  return (offset) => {
    const line = countUpTo(starts, offset);
    const start = starts[line - 1] ?? 0;
    return { line, column: offset - start + 1 - (countUpTo(pairs, offset) - countUpTo(pairs, start)) };
  };
}

/** How many of the ascending `offsets` are at most `limit`. */
function countUpTo(offsets: readonly number[], limit: number): number {
  let [low, high] = [0, offsets.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle]! <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where `offset`, in UTF-16 units, stands in `source`. */
export const lineAndColumn = (source: string, offset: number): LineAndColumn =>
  lineIndex(source.slice(0, offset + 1))(offset);
