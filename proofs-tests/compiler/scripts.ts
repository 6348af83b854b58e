/** Runs scripts on the compiled engine. */
import { expect } from 'vitest';
import { compiledEngine } from '../../src/tools/compiler/engine.js';
import type { CompilerOptions } from '../../src/tools/compiler/engine.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';
import { showResult } from '../../src/tools/script/verdict.js';

/** Each command that fails, with what it came to. */
export function failures(text: string, options: CompilerOptions = {}): string[] {
  const verdicts = [...runScript(parseScript(text), { settings: { engine: compiledEngine(options) } })];
  return verdicts
    .filter(({ passed }) => !passed)
    .map(({ command, result }) => {
      const { start = 0, end = 0 } = command.span ?? {};
      return `${text.slice(start, Math.min(end, start + 200))}: ${showResult(result, command)}`;
    });
}

/** Has every function cut into parts of at most so many characters. */
export const partsOf = (most: number) => ({ whole: 0, least: 0, most });

/** Blocks as statements, as cases of the dispatcher, and mixed; functions whole, and cut into parts. */
export const layouts: CompilerOptions[] = [
  {},
  { deepestNesting: 0 },
  { deepestNesting: 1, lengths: partsOf(150) },
  { lengths: partsOf(50) },
];

/** Expects a script to pass however its functions are laid out. */
export function expectToPass(text: string): void {
  expect(text).toContain('(assert_');
  for (const layout of layouts) expect(failures(text, layout)).toEqual([]);
}
