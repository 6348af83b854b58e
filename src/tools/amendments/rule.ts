/** Any entry of the book, or a function that an entry answers with, as a wrapper sees it. */
export type Rule = (...args: unknown[]) => unknown;

export const isRule = (value: unknown): value is Rule => typeof value === 'function';
