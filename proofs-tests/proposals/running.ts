/** Runs a script of the tests' own with a proposal enabled, in each way that vdash has. */
import { expect } from 'vitest';
import { rulesWith } from '../../src/embedding/rules.js';
import { translationsOf } from '../../src/proposals/translations.js';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { compiledEngine } from '../../src/tools/compiler/engine.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';

export function expectToPass(enable, text) {
  const rules = rulesWith(enable);
  const translations = translationsOf(rules.enabled);
  const ways = {
    unobserved: {},
    checked: { observer: new SoundnessChecker({ full: 'steps' }) },
    compiled: { engine: compiledEngine({ translations }) },
    'compiled with a dispatcher': { engine: compiledEngine({ translations, deepestNesting: 1 }) },
  };
  for (const [way, settings] of Object.entries(ways)) {
    const verdicts = [...runScript(parseScript(text), { settings: { rules, ...settings } })];
    expect(verdicts.length).toBeGreaterThan(0);
    const failed = verdicts.filter(({ passed }) => !passed);
    expect(
      failed.map(({ command, result }) => [way, text.slice(command.span?.start, command.span?.end), result]),
    ).toEqual([]);
  }
}
