/**
 * Would a test suite notice if an engine forgot a premise?
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import { parseScript } from '../script/parse.js';
import { runScript } from '../script/run.js';
import type { Command, Script } from '../script/syntax.js';
import { ByTrigger, hearTriggers } from './triggers.js';

/** A command that needs more steps than this counts as one that notices nothing. */
const fuel = 20_000;

interface Test {
  readonly script: Script;
  /** The commands that pass by the standard. */
  readonly passing: ReadonlySet<Command>;
}

export class Suite {
  readonly #tests = new ByTrigger<Test>();
  readonly #all: Readonly<Record<'invalid' | 'running', Test[]>> = { invalid: [], running: [] };

  constructor(texts: readonly string[]) {
    const scripts = texts.toSorted((a, b) => a.length - b.length).map((text) => parseScript(text));
    // An assertion that a module is invalid needs nothing before it, so it is a test by itself.
    const invalid = scripts
      .flat()
      .flatMap((command) => (command.kind === 'assert_invalid' ? [[command]] : []));
    const running = scripts.map((script) =>
      script.filter(({ kind }) => !/^assert_(invalid|malformed)/.test(kind)),
    );
    for (const script of [...invalid, ...running]) {
      const triggers = new Set<string>();
      const verdicts = [
        ...runScript(script, { settings: { observer: hearTriggers(triggers) }, fuel, anyMessage: true }),
      ];
      const test = {
        script,
        passing: new Set(verdicts.filter(({ passed }) => passed).map(({ command }) => command)),
      };
      this.#tests.add(test, triggers);
      this.#all[script[0]?.kind === 'assert_invalid' ? 'invalid' : 'running'].push(test);
    }
  }

  /**
   * Whether a command that passes by the standard fails by these rules, which differ from it in these entries. With
   * `kind`, just the tests of that kind are run, whatever they trigger.
   */
  notices(entries: readonly string[], rules: RuleBook, kind?: 'invalid' | 'running'): boolean {
    const triggered = this.#tests.for(entries);
    const all = kind ? new Set(this.#all[kind]) : undefined;
    const tests = all ? new Set([...triggered.filter((test) => all.has(test)), ...all]) : triggered;
    return [...tests].some(({ script, passing }) => {
      try {
        for (const { command, passed, result } of runScript(script, {
          settings: { rules },
          fuel,
          anyMessage: true,
        }))
          if (
            !passed &&
            passing.has(command) &&
            !(result.kind === 'refused' && result.error.kind === 'undecided')
          )
            return true;
        return false;
      } catch {
        // An engine that breaks down on a test has not passed it.
        return true;
      }
    });
  }
}
