/**
 * How the sources for the check of the text format are grouped and written.
 *
 * @module
 */

export interface Batch {
  /** The grammar that is run, or `$ordered` for that def on the fields of the source. */
  readonly grammar: string;
  /** The definitions that these sources are aimed at. */
  readonly about: readonly string[];
  readonly sources: () => Iterable<string>;
}

/** All that a pattern stands for, in which `‹a|b›` is a choice: `‹|-›1` gives `1` and `-1`. */
function spellings(pattern: string): string[] {
  const choice = /‹([^‹›]*)›/.exec(pattern);
  if (choice === null) return [pattern];
  const [before, after] = [pattern.slice(0, choice.index), pattern.slice(choice.index + choice[0].length)];
  return choice[1]!.split('|').flatMap((option) => spellings(before + option + after));
}

/** `about` has names with spaces between them. */
export const batch = (grammar: string, about: string, ...patterns: readonly string[]): Batch => ({
  grammar,
  about: about.split(' '),
  sources: () => new Set(patterns.flatMap(spellings)),
});

/** The numbers just below, at and just above each power of two. */
export const around = (...exponents: number[]): bigint[] =>
  exponents.flatMap((n) => [-1n, 0n, 1n].map((offset) => 2n ** BigInt(n) + offset));
