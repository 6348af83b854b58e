/**
 * Asks an engine about variants of a program on which it has gone wrong, and shrinks that program.
 *
 * @module
 */
import { encode } from '../../binary/encode.js';
import type { RuleBook } from '../../execution/book.js';
import { combineObservers } from '../../execution/observer.js';
import type { Observer } from '../../execution/observer.js';
import type { Program } from '../generator/program.js';
import { typeIfValid } from '../generator/run.js';
import { reducing } from '../generator/shrink/passes.js';
import { firstOf } from '../generator/shrink/search.js';
import type { Search } from '../generator/shrink/search.js';
import { expectProgram } from './expect.js';
import type { EngineProfile } from './expect.js';
import { sortOf, stageOf } from './finding.js';
import { premiseRefused } from './linking.js';
import { hashingProgram } from './script.js';
import { foldings } from './take-out.js';
import type { CheckOptions, Engine, Mismatch, Step, Trial } from './trial.js';
import { Visits } from './visits.js';
import type { Site } from './visits.js';

export interface Case {
  readonly program: Program;
  readonly trial: Trial;
  readonly mismatch: Mismatch;
}

export const stepOf = ({ trial, mismatch }: Case): Step => trial.steps[mismatch.step]!;

/** The rule by which the standard refuses or traps at this step, if it does. */
export const ruleAt = (step: Step): string | undefined =>
  'expected' in step && 'rule' in step.expected ? step.expected.rule : undefined;

/** The steps that lead to a mismatch. Looking at state changes nothing, so only the last look stays. */
export const leadingTo = ({ trial, mismatch: { step } }: Case): Trial => ({
  ...trial,
  steps: trial.steps.filter(
    ({ kind }, i) => i === step || (i < step && (kind === 'module' || kind === 'call')),
  ),
});

/** The part of a program that has run when its mismatch shows. */
export function programUpTo(failed: Case): Program {
  const { steps } = leadingTo(failed);
  return {
    hosts: failed.program.hosts,
    modules: steps.flatMap((each) =>
      each.kind === 'module' ? { name: each.name, module: each.module } : [],
    ),
    calls: steps.flatMap((each) => (each.kind === 'call' ? each.call : [])),
  };
}

/** What has to stay the same of a mismatch while its program shrinks. */
export interface Likeness {
  /** Whether a mismatch at this step could be alike. Where none could, the engine need not be asked. */
  couldBeAt(step: Step): boolean;
  holdsOf(other: Case): boolean;
}

const refusalAt = (step: Step): string | undefined =>
  step.kind === 'module' && (step.expected.kind === 'invalid' || step.expected.kind === 'unlinkable')
    ? step.expected.kind
    : undefined;

/** The same kind by the same rule, though a wrong value may move to where it is sooner seen. */
export function strictlyLike(first: Case): Likeness {
  const gist = (step: Step): string => `${refusalAt(step)} ${ruleAt(step)} ${premiseRefused(step)}`;
  const wanted = gist(stepOf(first));
  return {
    couldBeAt: (step) => gist(step) === wanted,
    holdsOf: (other) =>
      gist(stepOf(other)) === wanted && sortOf(other.mismatch.kind) === sortOf(first.mismatch.kind),
  };
}

/** Any mismatch of the same stage. A wrong value shows as a trap or a hang too, and one flaw breaks many rules. */
function looselyLike(first: Case): Likeness {
  const couldBeAt = (step: Step): boolean => refusalAt(step) === refusalAt(stepOf(first));
  const stage = stageOf(first.mismatch.kind);
  if (stage === 'linking' || stage === 'crash') return strictlyLike(first);
  return {
    couldBeAt,
    holdsOf: (other) =>
      couldBeAt(stepOf(other)) &&
      stageOf(other.mismatch.kind) === stage &&
      (other.mismatch.kind !== 'hang' || first.mismatch.kind === 'hang'),
  };
}

const fingerprint = ({ modules, calls }: Program): string =>
  JSON.stringify(
    [modules.map(({ name, module }) => [name, Buffer.from(encode(module)).toString('base64')]), calls],
    (_, each) => (typeof each === 'bigint' || Object.is(each, -0) ? `${each}!` : each),
  );

/** A program with more instructions than this has not shrunk far enough to try each of them. */
const mostFolded = 100;

export class Examiner {
  readonly engine: Engine;
  readonly rules: RuleBook;
  readonly #profile: EngineProfile;
  /** Whether the engine has been seen to answer by what it ran before. */
  #hasState = false;

  constructor(engine: Engine, lacks: EngineProfile['lacks'], rules: RuleBook) {
    this.engine = engine;
    this.rules = rules;
    this.#profile = { javascript: engine.javascript, lacks };
  }

  trialOf(program: Program, observer: () => Observer | undefined = () => undefined): Trial {
    return expectProgram(program, this.#profile, () => ({ rules: this.rules, observer: observer() }));
  }

  async caseOf(
    program: Program,
    options?: CheckOptions,
    trial = this.trialOf(program),
  ): Promise<Case | undefined> {
    const mismatch = await this.engine.check(trial, options);
    // What has gone wrong may have spoilt it for the next program.
    if (mismatch !== undefined && this.#hasState) this.engine.restart?.();
    return mismatch && { program, trial, mismatch };
  }

  /** The instructions that a program comes to. `observer` hears the run too. */
  sitesOf(program: Program, observer?: Observer): Site[] {
    let visits: Visits | undefined;
    this.trialOf(program, () => combineObservers((visits = new Visits(program)), observer));
    return visits?.sites ?? [];
  }

  /** A script reads a memory by code of its own. This is the case of that code, if that is what the engine has wrong. */
  async misreading(failed: Case): Promise<Case | undefined> {
    const step = stepOf(failed);
    return step.kind === 'memory' && this.engine.pinpoint !== undefined
      ? this.caseOf(hashingProgram(step))
      : undefined;
  }

  /** The case of a program, if it is alike. With `fresh`, nothing that the engine ran before has a part in it. */
  async caseLike(
    like: Likeness,
    program: Program,
    { hurried = true, fresh = this.#hasState } = {},
  ): Promise<Case | undefined> {
    const trial = this.trialOf(program);
    if (!trial.steps.some(like.couldBeAt)) return undefined;
    if (fresh) this.engine.restart?.();
    const found = await this.caseOf(program, { hurried }, trial);
    return found && like.holdsOf(found) && (await this.misreading(found)) === undefined ? found : undefined;
  }

  #invalidIn({ modules }: Program): number {
    return modules.filter(({ module }) => typeIfValid(module, this.rules) === undefined).length;
  }

  /** Shrinks, and puts for instructions what they gave, in turn, until neither helps. */
  *#folding(given: Program): Search<Program> {
    // Shrinking may put back what was folded, as `struct.new_default` for `struct.new`.
    const tried = new Set<string>();
    const isNew = (each: Program): boolean => tried.size < tried.add(fingerprint(each)).size;
    for (let program = given; ;) {
      const [before, sites] = [program, this.sitesOf(program)];
      if (sites.length > mostFolded) return program;
      for (const site of sites) {
        program = yield* firstOf(program, [...foldings(program, site)].filter(isNew), (each) => each);
        if (program !== before) break;
      }
      if (program === before) return program;
      program = yield* reducing(program);
    }
  }

  async #shrink(first: Case, fresh: boolean): Promise<Case> {
    let best = first;
    // Each success costs a hung engine its timeout, and a crashed one a new process.
    const tries = (): number =>
      best.mismatch.kind === 'hang' ? 150 : best.mismatch.kind === 'crash' || fresh ? 1000 : 5000;
    let spent = 0;
    const invalid = this.#invalidIn(first.program);
    const drive = async (search: Search<Program>, like: Likeness): Promise<void> => {
      const answers = new Map<string, Case | undefined>();
      for (let step = search.next(); !step.done && spent < tries();) {
        // A candidate that the shrinker has made invalid would only cost time.
        const key = this.#invalidIn(step.value) > invalid ? '' : fingerprint(step.value);
        if (key !== '' && !answers.has(key)) {
          spent++;
          answers.set(key, await this.caseLike(like, step.value, { fresh }));
        }
        best = answers.get(key) ?? best;
        step = search.next(answers.get(key) !== undefined);
      }
    };
    // A large program may show many faults, and would slip to the commonest if any mismatch would do.
    await drive(
      reducing(first.program),
      first.mismatch.kind === 'hang' ? looselyLike(first) : strictlyLike(first),
    );
    if (sortOf(best.mismatch.kind) !== 'value') await drive(reducing(best.program), looselyLike(best));
    await drive(this.#folding(best.program), looselyLike(best));
    return best;
  }

  /** A small case of the same fault, on which a fresh process goes wrong; nothing if not even the first is one. */
  async minimise(first: Case): Promise<Case | undefined> {
    const again = (failed: Case): Promise<Case | undefined> =>
      this.caseLike(strictlyLike(failed), failed.program, { hurried: false, fresh: true });
    const least = this.#hasState ? undefined : await again(await this.#shrink(first, false));
    if (least !== undefined) return least;
    const repeated = await again(first);
    if (repeated === undefined || this.engine.restart === undefined) return repeated;
    this.#hasState = true;
    return (await again(await this.#shrink(repeated, true))) ?? repeated;
  }
}
