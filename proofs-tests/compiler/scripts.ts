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

/** Expects a script to pass with its blocks as statements, as cases of the dispatcher, and mixed. */
export function expectToPass(text: string): void {
  expect(text).toContain('(assert_');
  for (const deepestNesting of [undefined, 0, 1]) expect(failures(text, { deepestNesting })).toEqual([]);
}
