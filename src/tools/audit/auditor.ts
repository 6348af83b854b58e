/**
 * Does the audit's work on one thread, a piece at a time: a share of one check's fixed cases, a script, or a program.
 *
 * @module
 */
import { encode } from '../../binary/encode.js';
import type { RuleBook } from '../../execution/book.js';
import { combineObservers } from '../../execution/observer.js';
import type { Observer } from '../../execution/observer.js';
import { VdashError } from '../../syntax/errors.js';
import type { Module } from '../../syntax/modules.js';
import { knowing } from '../bridge/instructions.js';
import type { AddedForm } from '../bridge/instructions.js';
import { interpreterOf } from '../bridge/standard.js';
import type { Standard } from '../bridge/standard.js';
import { Untranslatable } from '../bridge/translation.js';
import type { Program } from '../generator/program.js';
import { observeProgram } from '../generator/run.js';
import { bytesOf, readModule } from '../script/modules.js';
import { parseScript } from '../script/parse.js';
import { runScript } from '../script/run.js';
import type { Command } from '../script/syntax.js';
import { baseOf } from '../spec/spectec.js';
import { Undecided } from '../spectec/errors.js';
import type { Interpreter } from '../spectec/interpreter.js';
import { formatsOf } from './check.js';
import type { Cases, Check, Finding, Sides, Tally } from './check.js';
import { comparisons, readings } from './checks.js';
import { formsOf } from './proposals/proposal.js';

export interface Found extends Finding {
  /** The check that found it. */
  readonly check: string;
  /** The script and its line, if it came from one. */
  readonly where?: string;
  /** The module of a script in which it was found, in the binary format. */
  readonly bytes?: Uint8Array;
}

/** What one piece of work came to. It is plain data, and names each definition only the first time. */
export interface Outcome {
  readonly findings: Found[];
  readonly checked: string[];
  readonly unchecked: { readonly name: string; readonly why: string }[];
  readonly undecided: { readonly name: string; readonly why: string }[];
  cases: number;
  /** Runs that were not followed to their end. */
  cutShort: number;
}

export const checkNames: readonly string[] = Object.keys({ ...readings, ...comparisons });

/** The fixed cases of each check are dealt into this many shares. */
export const shares = 12;

/** The steps of one call that are held against the text. */
const stepsPerCall = 5000;

/** Each time that the text runs out of fuel it gets half as much, down to the second figure: a rule that loops must not stall the audit. */
const [mostFuel, leastFuel] = [8_000_000, 20_000];

const emptyOutcome = (): Outcome => ({
  findings: [],
  checked: [],
  unchecked: [],
  undecided: [],
  cases: 0,
  cutShort: 0,
});

export interface Given extends Omit<Sides, 'text'> {
  /** The definitions that are not as in the ledger. One that a case goes through is the first suspect. */
  readonly changed: readonly string[];
}

export class Auditor {
  readonly formats: RuleBook;
  readonly #given: Given;
  readonly #rules: RuleBook;
  readonly #forms: readonly AddedForm[];
  readonly #changed: readonly string[];
  readonly #texts: readonly [compared: Interpreter, read: Interpreter];
  readonly #fixed = new Map<string, readonly (() => void)[]>();
  readonly #told = new Set<string>();
  #cases = new Map<string, Cases>();
  #outcome = emptyOutcome();
  #origin: Pick<Found, 'where' | 'bytes'> = {};

  constructor({ spec }: Standard, given: Given) {
    const { rules, changed, proposals } = given;
    this.formats = formatsOf(given);
    this.#given = given;
    this.#forms = formsOf(proposals);
    this.#rules = rules;
    this.#changed = changed;
    this.#texts = [interpreterOf(spec, undefined, changed.map(baseOf)), interpreterOf(spec)];
    for (const text of this.#texts) text.fuel = mostFuel;
    this.restart(checkNames.filter((name) => !given.onlyProposals || name !== 'appendix'));
  }

  /** Goes on with just these checks, which have forgotten what they have seen. */
  restart(names: readonly string[]): void {
    const start = (name: string, check: Check, text: Interpreter): [string, Cases][] =>
      names.includes(name) ? [[name, check({ ...this.#given, text }, this.#tally(name))]] : [];
    this.#fixed.clear();
    this.#cases = new Map([
      ...Object.entries(readings).flatMap(([name, check]) => start(name, check, this.#texts[1])),
      ...Object.entries(comparisons).flatMap(([name, check]) => start(name, check, this.#texts[0])),
    ]);
  }

  #isNew(key: string): boolean {
    return this.#told.size < this.#told.add(key).size;
  }

  #suspects(names: readonly string[]): string[] {
    const touched = this.#changed.filter((name) => this.#texts[0].touched.has(baseOf(name)));
    return [...new Set([...names.filter((name) => this.#changed.includes(name)), ...touched, ...names])];
  }

  #tally(check: string): Tally {
    const compares = check in comparisons;
    return {
      found: (finding) => {
        const names = compares ? this.#suspects(finding.names) : finding.names;
        const { findings } = this.#outcome;
        if (findings.filter((other) => other.names[0] === names[0]).length < 20)
          findings.push({ ...finding, names, check, ...this.#origin });
      },
      checked: (name) => void (compares && this.#isNew(name) && this.#outcome.checked.push(name)),
      unchecked: (name, why) =>
        void (this.#isNew(`${name} ${why}`) && this.#outcome.unchecked.push({ name, why })),
      undecided: ({ definition = check, message }) => {
        const text = this.#texts[compares ? 0 : 1];
        if (message.startsWith('out of fuel')) text.fuel = Math.max(text.fuel / 2, leastFuel);
        this.#outcome.undecided.push({ name: definition, why: message });
        if (!this.#changed.includes(definition)) return;
        const witness = { input: `a case of the check of ${check}`, vdash: 'has an answer', text: message };
        this.#tally(check).found({
          names: [definition],
          summary: 'as it has been changed, it gives no answer',
          witness,
        });
      },
    };
  }

  #guarded(check: string, work: () => void): void {
    try {
      knowing(this.#forms, work);
    } catch (error) {
      if (error instanceof Undecided) return this.#tally(check).undecided(error);
      if (!(error instanceof Untranslatable)) throw error;
      const witness = {
        input: `a case of the check of ${check}`,
        vdash: `no ${error.syntax} is like that`,
        text: error.message,
      };
      this.#tally(check).found({
        names: [error.syntax],
        summary: 'the text gives a term that is outside the syntax of WebAssembly 3.0',
        witness,
      });
    }
  }

  /** What the text took from its tables would not count as touched. */
  #beginCase(): void {
    const [text] = this.#texts;
    this.#outcome.cases++;
    if (text.touched.size === 0) return;
    text.touched.clear();
    text.forget();
  }

  #each(give: (cases: Cases) => void): void {
    for (const [check, cases] of this.#cases) this.#guarded(check, () => give(cases));
  }

  #module(module: Module, given?: Uint8Array): void {
    const bytes = given ?? encode(module);
    this.#beginCase();
    this.#origin = { ...this.#origin, bytes };
    this.#each((cases) => cases.module?.(module, bytes));
    this.#origin = { where: this.#origin.where };
  }

  #observer(): Observer | undefined {
    const guardedBy = (check: string, observer: Observer): Observer =>
      new Proxy(observer, {
        get: (target, name) => {
          const member: unknown = Reflect.get(target, name);
          return typeof member === 'function'
            ? (...args: unknown[]) => this.#guarded(check, () => member.apply(target, args))
            : member;
        },
      });
    const observers = [...this.#cases].map(([check, { observer }]) => observer && guardedBy(check, observer));
    return combineObservers(
      { stopped: (_, { kind }) => void (kind === 'out-of-fuel' && this.#outcome.cutShort++) },
      ...observers,
    );
  }

  #finish(): Outcome {
    const outcome = this.#outcome;
    for (const name of this.#texts[0].exercised) if (this.#isNew(name)) outcome.checked.push(name);
    [this.#outcome, this.#origin] = [emptyOutcome(), {}];
    return outcome;
  }

  fixed(check: string, share: number): Outcome {
    if (!this.#fixed.has(check)) {
      const all: (() => void)[] = [];
      this.#fixed.set(check, all);
      this.#guarded(check, () => {
        const cases = this.#cases.get(check);
        all.push(...(cases?.proposed?.() ?? []));
        if (!this.#given.onlyProposals || check in readings)
          for (const each of cases?.fixed?.() ?? []) all.push(each);
      });
    }
    const all = this.#fixed.get(check) ?? [];
    for (const run of all.filter((_, i) => i % shares === share)) {
      this.#beginCase();
      this.#guarded(check, run);
    }
    return this.#finish();
  }

  #moduleIn(command: Command): void {
    const subject = 'subject' in command ? command.subject : command;
    if (subject.kind !== 'module') return;
    const bytes = bytesOf(subject);
    let module: Module;
    try {
      module = readModule(subject, this.formats);
    } catch (error) {
      if (!(error instanceof VdashError)) throw error;
      this.#beginCase();
      return bytes && this.#each((cases) => cases.malformed?.(bytes));
    }
    this.#module(module, bytes);
  }

  script(name: string, text: string): Outcome {
    const script = parseScript(text);
    const verdicts = runScript(script, {
      settings: { rules: this.#rules, observer: this.#observer() },
      fuel: stepsPerCall,
    });
    let [line, counted] = [1, 0];
    for (const command of script) {
      for (; counted < (command.span?.start ?? 0); counted++) if (text[counted] === '\n') line++;
      this.#origin = { where: `${name}:${line}` };
      this.#moduleIn(command);
      this.#beginCase();
      for (let next; !(next = verdicts.next()).done && next.value.command !== command;);
    }
    return this.#finish();
  }

  /** Of a near miss, only the last module is new. */
  program(program: Program, nearMiss = false): Outcome {
    for (const { module } of program.modules.slice(nearMiss ? -1 : 0)) this.#module(module);
    this.#beginCase();
    const run = observeProgram(program, {
      rules: this.#rules,
      observer: this.#observer(),
      fuel: stepsPerCall,
    });
    for (
      let n = nearMiss ? program.modules.length : program.modules.length + program.calls.length;
      n > 0;
      n--
    )
      run.next();
    return this.#finish();
  }
}
