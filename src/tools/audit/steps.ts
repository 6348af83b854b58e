/**
 * The check of execution: each step that vdash takes is a step of the rule that it names, no other rule gives an outcome
 * that vdash does not allow for, and allocation, instantiation and invocation agree.
 *
 * @module
 */
import type { Code } from '../../execution/machine/code.js';
import type { Machine } from '../../execution/machine/machine.js';
import { combineObservers } from '../../execution/observer.js';
import type { Observer } from '../../execution/observer.js';
import { addedRowOf } from '../../syntax/instruction-table.js';
import type { Check } from './check.js';
import { directedCases, fullMemory, programs } from './steps/cases.js';
import { definitionCases } from './steps/definitions.js';
import { machineFor, parseCases, runCase, storeFor } from './steps/fixture.js';
import { Judge } from './steps/judge.js';
import { moduleCases } from './steps/module-cases.js';
import { Instantiations, checkInvocation } from './steps/modules.js';
import { RunWatch } from './steps/runs.js';
import { StepWatch } from './steps/watch.js';

/** Runs each body in the fixture, heard by the observer that `watch` makes for it. */
function runCases(
  judge: Judge,
  bodies: readonly string[],
  watch: (body: string) => Observer | undefined,
  field?: string,
): void {
  const { instance, exprs } = parseCases(bodies, field, judge.rules);
  let current: Observer | undefined;
  const relay: Observer = {
    changed: (change) => current?.changed?.(change),
    choice: (choice) => current?.choice?.(choice),
  };
  const fresh = () => {
    current = undefined;
    const store = storeFor(judge.rules, relay, field === undefined ? undefined : {});
    // In the second instance, no address is the same as its index.
    return field === undefined ? instance(store) && instance(store) : instance(store);
  };
  let module = fresh();
  for (const [i, body] of bodies.entries()) {
    if (module === undefined) return;
    const m = machineFor(module, exprs[i]!);
    m.observer = current = watch(body);
    judge.subject = body;
    runCase(m);
    if (/\.(grow|drop)/.test(body)) module = fresh();
  }
}

/** The text may take a trap or an exception out of a sequence in pieces, and so reaches more configurations than vdash. */
const hasOneWay = (body: string): boolean => !/unreachable|raise|throw|fail|loop/.test(body);

function* fixedCases(judge: Judge): Generator<() => void> {
  const [local, whole] = [new StepWatch(judge), new StepWatch(judge, { whole: true })];
  for (const bodies of directedCases()) yield () => runCases(judge, bodies, () => local);
  yield () => runCases(judge, fullMemory.cases, () => local, fullMemory.field);
  yield () => runCases(judge, programs, () => whole);
  yield () => runCases(judge, programs.filter(hasOneWay), () => new RunWatch(judge));
  yield* definitionCases(judge);
  yield* moduleCases(judge);
}

/** How often one instruction of a program is checked, and one function's invocation. A loop says little that is new. */
const visits = 3;

/** Steps with more operands or elements than this take long and say no more. */
const largest = 1000;

/** Modules of more bytes than this are not instantiated by the text. */
const longest = 2000;

export const steps: Check = (sides, tally) => {
  const [fixed, judge] = [new Judge(sides, tally), new Judge(sides, tally)];
  const seen = new WeakMap<object, number>();
  function isNew(what: object): boolean {
    const n = seen.get(what) ?? 0;
    if (n < visits) seen.set(what, n + 1);
    return n < visits;
  }
  const top = (m: Machine) => (m.available > 0 ? m.peekUnboxed() : undefined);
  const callee = (m: Machine, value = top(m)) =>
    typeof value === 'object' && value.type === 'ref.func' ? value.addr : undefined;
  let invocationIsNew = false;
  function wanted(m: Machine, code: Code): boolean {
    if (sides.onlyProposals && addedRowOf(code.instr) === undefined) return false;
    if (m.available > largest || (code.instr.op.startsWith('array.new') && Number(top(m)) >>> 0 > largest))
      return false;
    return m.purpose === 'invocation' && m.control.kind === 'top' && code.place === undefined
      ? invocationIsNew
      : isNew(code.self);
  }
  const invocations: Observer = {
    started(m) {
      if (m.purpose !== 'invocation' || sides.onlyProposals) return;
      invocationIsNew = isNew(callee(m) ?? m);
      if (invocationIsNew) checkInvocation(judge, m);
    },
  };
  return {
    *fixed() {
      for (const run of fixedCases(fixed)) yield () => ((fixed.subject = undefined), run());
    },
    *proposed() {
      for (const { steps: bodies } of sides.proposals ?? [])
        if (bodies) yield () => runCases(fixed, bodies(), () => new StepWatch(fixed));
    },
    module(module, bytes) {
      if (sides.onlyProposals) return;
      const instantiations = new Instantiations(judge);
      const imports =
        bytes.length <= longest && instantiations.isValid(module) ? instantiations.stubs(module) : undefined;
      if (imports !== undefined) instantiations.check(module, imports, true);
    },
    observer: combineObservers(invocations, new StepWatch(judge, { wanted })),
  };
};
