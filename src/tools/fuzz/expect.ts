/**
 * Runs a program under the oracle, and makes a trial of it.
 *
 * A step of which nothing can be expected is left out, and the program is run again without it: an engine
 * might rightly never end that step, and would come out of it in an unknown state.
 *
 * @module
 */
import { funcAlloc } from '../../embedding/functions.js';
import { findExport } from '../../embedding/instances.js';
import { adopt } from '../../embedding/sealing.js';
import { typeOfModule } from '../../embedding/validity.js';
import { inUsualPages } from '../../execution/choices/resources.js';
import type { LinkProblem } from '../../execution/errors.js';
import { emptyModuleInst } from '../../execution/runtime.js';
import type { ExternAddr, Val } from '../../execution/runtime.js';
import type { StoreSettings } from '../../execution/store.js';
import { expandFunc } from '../../syntax/defined-types.js';
import { LimitError } from '../../syntax/errors.js';
import { pageSizeOf } from '../../syntax/mem-fields.js';
import type { Module } from '../../syntax/modules.js';
import { isRefType } from '../../syntax/types.js';
import type { FuncType } from '../../syntax/types.js';
import { InvalidError } from '../../validation/errors.js';
import { hostName } from '../generator/program.js';
import type { Call, HostFunction, NamedModule, Program } from '../generator/program.js';
import { valueOf } from '../generator/run.js';
import { allowedPattern } from '../oracle/choices/patterns.js';
import type { Answer } from '../oracle/choices/patterns.js';
import { LinkGroup, sizeOf } from '../oracle/choices/shadows.js';
import type { Taint } from '../oracle/choices/taint.js';
import { openRanges } from '../oracle/memory.js';
import { Session } from '../oracle/session.js';
import type { Instance } from '../oracle/session.js';
import type { Pattern } from '../script/syntax.js';
import { crossesJavaScript, withinJavaScriptLimits } from './javascript.js';
import { ruleAtFault } from './refusing-rule.js';
import type { Ability, CallStep, ModuleStep, Step, Trial } from './trial.js';

/** What a trial has to suit. */
export interface EngineProfile {
  readonly javascript: boolean;
  readonly lacks: readonly Ability[];
}

/** Runs stay well inside what any engine grants, so that none is exhausted where vdash is not. */
const caps = { memoryPages: 64, tableSize: 10_000, arrayLength: 100_000, callDepth: 200 };
const fuel = 200_000;

/** A module that is no generated one may start with more than the caps, up to this. */
const largest = { memoryPages: 1024, tableSize: 100_000 };

/** Each memory and table may grow by about as much as one that starts empty. */
function capsFor({ modules }: Program): typeof caps {
  const cap = (name: keyof typeof largest, sizes: readonly bigint[]): number =>
    sizes
      .map(Number)
      .reduce(
        (most, size) =>
          size > caps[name] / 2 && size <= largest[name] ? Math.max(most, size + caps[name]) : most,
        caps[name],
      );
  return {
    ...caps,
    memoryPages: cap(
      'memoryPages',
      modules.flatMap(({ module }) => module.mems.map(({ type }) => type.limits.min)),
    ),
    tableSize: cap(
      'tableSize',
      modules.flatMap(({ module }) => module.tables.map(({ type }) => type.limits.min)),
    ),
  };
}

/** The steps that a call or an instantiation may take. A segment is copied in a few steps for each byte or element. */
export function fuelFor(part: Call | Module): number {
  if ('args' in part) return part.fuel ?? fuel;
  const lengths = [
    ...part.datas.map(({ bytes }) => bytes.length),
    ...part.elems.map(({ inits }) => inits.length),
  ];
  return lengths.reduce((sum, length) => sum + 8 * length, fuel);
}

/** Each inconclusive call costs a run of the program, so after this many a function is called no more. */
const mostInconclusive = 4;

/** The JavaScript API gives any arithmetic NaN for a NaN. */
function passedIn({ val, taint }: Answer, { javascript }: EngineProfile): Answer {
  if (!javascript || (val.type !== 'f32' && val.type !== 'f64') || !Number.isNaN(+val.value))
    return { val, taint };
  if (taint !== undefined && taint.allowed === undefined) return { val, taint };
  const lanes = [{ kind: 'nan:arithmetic' }] as const;
  const open: Taint = { choice: 'nan', allowed: { type: val.type, lanes, variants: [lanes] } };
  return { val: { type: val.type, value: NaN }, taint: open };
}

function needs(pattern: Pattern): Ability[] {
  if (pattern.type === 'either') return ['either', ...pattern.alternatives.flatMap(needs)];
  if (pattern.type === 'lanes') return pattern.lanes.flatMap(needs);
  return pattern.type === 'nan' ? ['nan-patterns'] : pattern.type.startsWith('ref') ? ['references'] : [];
}

/** The JavaScript API takes any value at all for an immutable global of a reference type. */
const linksInJavaScript = ({ expected, found }: LinkProblem): boolean =>
  expected.kind === 'global' && isRefType(expected.type.type) && found?.kind !== 'global';

/** Whether the engine can be passed the arguments of such a function, and show its results. */
export const canCall = ({ params, results }: FuncType, { javascript, lacks }: EngineProfile): boolean =>
  [...params, ...results].every(
    (t) => (!javascript || crossesJavaScript(t)) && !(isRefType(t) && lacks.includes('references')),
  );

/** One run of a program. Each method gives a step, or `'inconclusive'` if the run cannot go on after it. */
class OracleRun {
  readonly growths: Trial['growths'][number][] = [];
  readonly #session: Session;
  readonly #profile: EngineProfile;
  readonly #instances = new Map<string, Instance>();
  /** An engine may grant what a cap has refused, and then have gigabytes to compare. */
  #refused = false;

  constructor(program: Program, profile: EngineProfile, settings: StoreSettings) {
    const { hosts } = program;
    this.#profile = profile;
    const { store, tracker } = (this.#session = new Session('granted', {
      ...settings,
      caps: capsFor(program),
    }));
    tracker.onGrowth = ({ inst, delta, granted }) => {
      if (granted)
        this.growths.push({
          kind: inst.kind,
          size:
            inst.kind === 'mem'
              ? Number(inUsualPages(inst.type, sizeOf(inst) + delta))
              : sizeOf(inst) + delta,
        });
      else this.#refused = true;
    };
    const exports = hosts.map((host) => ({
      name: host.name,
      addr: funcAlloc(store, host, (args) => this.#host(host, args)),
    }));
    if (hosts.length > 0)
      this.#instances.set(hostName, {
        module: { ...emptyModuleInst(store), exports },
        group: new LinkGroup(),
      });
  }

  #host({ returns }: HostFunction, args: readonly Val[]): Val[] {
    const { tracker } = this.#session;
    const taints = tracker.hostArguments(args.length);
    const answers = returns
      .map((r) =>
        r.type === 'param'
          ? { val: args[r.index]!, taint: taints[r.index] }
          : { val: valueOf(r), taint: undefined },
      )
      .map((answer) => passedIn(answer, this.#profile));
    tracker.hostResults(
      args.length,
      answers.map(({ taint }) => taint),
    );
    return answers.map(({ val }) => val);
  }

  /** Whether every engine must come to this outcome: no open choice and no limit of vdash had a part in it. */
  #binds<O extends { readonly kind: string }>(
    outcome: O,
    taint: Taint | undefined,
  ): outcome is Exclude<O, { kind: 'exhausted' | 'out-of-fuel' | 'deadlocked' }> {
    return (
      taint === undefined &&
      !this.#refused &&
      !['exhausted', 'out-of-fuel', 'deadlocked'].includes(outcome.kind)
    );
  }

  #lacks(ability: Ability): boolean {
    return this.#profile.lacks.includes(ability);
  }

  /** The answer, or an inconclusive one if the engine cannot be asked for it. */
  #askable(answer: Answer): Answer {
    const pattern = this.#profile.lacks.length > 0 ? allowedPattern(answer) : undefined;
    if (pattern === undefined || !needs(pattern).some((ability) => this.#lacks(ability))) return answer;
    return { val: answer.val, taint: { choice: answer.taint?.choice ?? 'cap' } };
  }

  module({ name, module }: NamedModule): ModuleStep | 'inconclusive' | undefined {
    const step = (expected: ModuleStep['expected']): ModuleStep => ({
      kind: 'module',
      name,
      module,
      expected,
    });
    const { javascript } = this.#profile;
    try {
      typeOfModule(adopt(module), this.#session.store.rules);
    } catch (error) {
      if (error instanceof LimitError) return undefined;
      if (!(error instanceof InvalidError)) throw error;
      return this.#lacks('invalid-modules')
        ? undefined
        : step({
            kind: 'invalid',
            message: error.message,
            rule: ruleAtFault(module, this.#session.store.rules, error),
          });
    }
    if (javascript && !withinJavaScriptLimits(module)) return undefined;
    const { outcome, taint, group } = this.#session.instantiate(
      module,
      { instances: this.#instances },
      fuelFor(module),
    );
    if (!this.#binds(outcome, taint)) return 'inconclusive';
    if (outcome.kind === 'unlinkable') {
      const { message, problems } = outcome.error;
      if (this.#lacks('unlinkable-modules') || (javascript && problems.every(linksInJavaScript)))
        return undefined;
      return step({
        kind: 'unlinkable',
        message,
        rule: /^\w+_sub[^:\s]*/.exec(problems[0]?.reason ?? '')?.[0],
      });
    }
    if (outcome.kind !== 'instantiated')
      return this.#lacks('failed-instantiation') ? 'inconclusive' : step(outcome);
    this.#instances.set(name, { module: outcome.instance, group });
    return step({ kind: 'instantiated' });
  }

  call(call: Call): CallStep | 'inconclusive' | undefined {
    const { store, tracker } = this.#session;
    const instance = this.#instances.get(call.module);
    const func = instance && findExport(instance.module, call.name);
    const type = func?.kind === 'func' ? expandFunc(func.type) : undefined;
    if (instance === undefined || func?.kind !== 'func' || type?.params.length !== call.args.length)
      return undefined;
    const args = call.args.map((argument) =>
      passedIn({ val: valueOf(argument), taint: undefined }, this.#profile),
    );
    if (!type.params.every((t, i) => store.rules.Val_ok(store, args[i]!.val, t))) return undefined;
    if (!canCall(type, this.#profile)) return undefined;
    const { outcome, taint } = this.#session.invoke(instance, func, args, fuelFor(call));
    if (!this.#binds(outcome, taint)) return 'inconclusive';
    if (outcome.kind !== 'returned') return { kind: 'call', call, type, expected: outcome };
    const results = outcome.values.map((val, i) => this.#askable({ val, taint: tracker.results[i] }));
    return { kind: 'call', call, type, expected: { kind: 'returned', results } };
  }

  /** A look at each exported global, table and memory, under the first name that it has. */
  readings(): Step[] {
    const { javascript } = this.#profile;
    const seen = new Set<ExternAddr>();
    const steps: Step[] = [];
    for (const [module, instance] of this.#instances)
      for (const { name, addr: inst } of instance.module.exports) {
        if (inst.kind === 'func' || inst.kind === 'tag' || seen.has(inst)) continue;
        seen.add(inst);
        const shadow = this.#session.tracker.shadow(inst, instance.group);
        const answer = (val: Val, cell: number): Answer => this.#askable({ val, taint: shadow?.get(cell) });
        const { globals, tables, mems } = instance.module;
        if (inst.kind === 'mem') {
          const open = openRanges(shadow, 0, inst.bytes.length, pageSizeOf(inst.type));
          steps.push({ kind: 'memory', module, name, index: mems.indexOf(inst), inst, open });
        } else if (
          javascript &&
          !crossesJavaScript(inst.kind === 'table' ? inst.type.element : inst.type.type)
        )
          continue;
        else if (inst.kind === 'table' && !this.#lacks('references'))
          steps.push({
            kind: 'table',
            module,
            name,
            index: tables.indexOf(inst),
            inst,
            elements: inst.refs.map(answer),
          });
        else if (inst.kind === 'global' && !this.#lacks('globals'))
          steps.push({
            kind: 'global',
            module,
            name,
            index: globals.indexOf(inst),
            inst,
            value: answer(inst.value, 0),
          });
      }
    return steps;
  }
}

const isConclusive = (step: Step): boolean =>
  step.kind === 'call' &&
  (step.expected.kind !== 'returned' ||
    step.expected.results.every((answer) => allowedPattern(answer) !== undefined));

/** The indices of the calls of the same export as this one. */
const callsLike = (calls: readonly Call[], index: number): number[] =>
  [...calls.keys()].filter(
    (i) => calls[i]!.module === calls[index]!.module && calls[i]!.name === calls[index]!.name,
  );

/** The trial of a program. `settings` gives those of the store each time that the program is run. */
export function expectProgram(
  program: Program,
  profile: EngineProfile,
  settings: () => StoreSettings = () => ({}),
): Trial {
  const leftOut = new Set<NamedModule | number>();
  const parts = [...program.modules, ...program.calls.keys()];
  again: for (;;) {
    const run = new OracleRun(program, profile, settings());
    const steps: Step[] = [];
    for (const part of parts) {
      if (leftOut.has(part)) continue;
      const step = typeof part === 'number' ? run.call(program.calls[part]!) : run.module(part);
      if (step === 'inconclusive') {
        leftOut.add(part);
        const alike = typeof part === 'number' ? callsLike(program.calls, part) : [];
        if (alike.filter((i) => leftOut.has(i)).length >= mostInconclusive)
          for (const i of alike) if (i > Number(part)) leftOut.add(i);
        continue again;
      }
      if (step !== undefined) steps.push(step);
    }
    const lost = program.calls.filter(
      ({ module }, i) => leftOut.has(i) || program.modules.some((m) => m.name === module && leftOut.has(m)),
    );
    const calls = lost.length + steps.filter(({ kind }) => kind === 'call').length;
    const conclusive = steps.filter(isConclusive).length;
    return {
      hosts: program.hosts,
      steps: [...steps, ...run.readings()],
      calls,
      conclusive,
      growths: run.growths,
    };
  }
}
