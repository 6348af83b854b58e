/**
 * An engine behind an adapter: a process that speaks the oracle's protocol.
 *
 * @module
 */
import { moduleParse } from '../../../embedding/modules.js';
import type { RuleBook } from '../../../execution/book.js';
import { addr } from '../../../execution/machine/operands.js';
import type { Module } from '../../../syntax/modules.js';
import type { ResultType } from '../../../syntax/types.js';
import { f32, f64, i32, nan, sameBits, v128 } from '../../../syntax/values.js';
import type { Num, Vec } from '../../../syntax/values.js';
import { hostModule, hostName } from '../../generator/program.js';
import type { Argument } from '../../generator/program.js';
import { UsageError } from '../../io/errors.js';
import { maySee } from '../javascript.js';
import type { CallStep, GlobalStep, Step, TableStep } from '../trial.js';
import { Breakdown } from './conversation.js';
import type { Conversation } from './conversation.js';
import { fromIntegers, glueFor, glueName, isGlued } from './glue.js';
import { replyOn, resultOf, spellArgument } from './replies.js';
import { ResidentEngine } from './resident.js';
import { exactly } from './results.js';
import type { Judge, Seen, Sight, StepResult } from './results.js';
import { bytesOf } from './target.js';

type Result = StepResult<Seen>;

/** The name of the glue's instance. */
const glue = 'vdash glue';

/** The requests that an adapter is sent. */
class Requests {
  readonly #conversation: Conversation;

  constructor(conversation: Conversation) {
    this.#conversation = conversation;
  }

  async #ask(request: object): Promise<Result> {
    this.#conversation.send(request);
    return resultOf(await this.#conversation.receive(replyOn));
  }

  /** What is wrong with its answer, if anything. */
  async reset({ enabled: enable }: RuleBook): Promise<string | undefined> {
    this.#conversation.send({ op: 'reset', growth: 'granted', enable });
    // A command that only echoes gives no status, and would be waited for in vain.
    const reply = await this.#conversation.receive(
      (line) => replyOn(line) ?? (line.includes('"op":"reset"') ? line : undefined),
    );
    if (typeof reply !== 'string' && reply.status === 'ready') return undefined;
    return `it answers reset with ${(typeof reply === 'string' ? reply : JSON.stringify(reply)).slice(0, 300)}, and not with the status ready`;
  }

  instantiate(name: string, module: Module): Promise<Result> {
    return this.#ask({ op: 'instantiate', name, wasm: bytesOf(module).toString('base64') });
  }

  invoke(
    instance: string,
    name: string,
    args: readonly Argument[] = [],
    types: ResultType = [],
  ): Promise<Result> {
    return this.#ask({
      op: 'invoke',
      instance,
      export: name,
      args: args.map((each, i) => spellArgument(each, types[i] ?? 'bot')),
    });
  }

  step(step: Step): Promise<Result> {
    if (step.kind === 'module') return this.instantiate(step.name, step.module);
    if (step.kind === 'call')
      return this.invoke(step.call.module, step.call.name, step.call.args, step.type.params);
    return this.#ask({ op: step.kind, instance: step.module, export: step.name });
  }

  async #through(name: string, types: ResultType, args: readonly Num[] = []): Promise<Result> {
    const result = await this.invoke(glue, name, args);
    return result.end === 'returned'
      ? { ...result, values: fromIntegers(types, result.values ?? []) }
      : result;
  }

  async gluedStep(step: CallStep | GlobalStep | TableStep, index: number): Promise<Result> {
    if (step.kind === 'call') return this.#through(glueName(index), step.type.results);
    const read = (result: Result): Result =>
      result.end === 'returned' ? { ...result, end: 'read' } : result;
    if (step.kind === 'global') return read(await this.#through(glueName(index), [step.inst.type.type]));
    const { addr: at, element } = step.inst.type;
    const measured = await this.#through(glueName(index, true), [at]);
    const [count] = measured.values ?? [];
    if (typeof count !== 'object') return read(measured);
    const [size, values] = [Number(count.value), [] as Seen[]];
    for (let i = 0; size === step.elements.length && i < size; i++) {
      const result = await this.#through(glueName(index), [element], [addr(at, i)]);
      if (result.end !== 'returned') return result;
      values.push(...(result.values ?? []));
    }
    return { end: 'read', size, values };
  }
}

/** As in JavaScript, one NaN is as good as another. */
const anyNan: Sight<Seen> = {
  ...exactly,
  allows: (answer, value) =>
    typeof value !== 'string' &&
    value.type === answer.val.type &&
    value.type !== 'v128' &&
    Number.isNaN(Number(value.value))
      ? maySee(answer, 'NaN')
      : exactly.allows(answer, value),
};

export class AdapterEngine extends ResidentEngine {
  /** Whether it passes floats, but like the JavaScript API no vectors or not the bits of every NaN. */
  javascript = false;
  /** Whether it passes only integers, and so needs the glue. */
  nullsOnly = false;
  readonly #rules: RuleBook;

  private constructor(name: string, words: readonly string[], timeout: number, rules: RuleBook) {
    super(name, words, timeout);
    this.#rules = rules;
  }

  /** Starts the adapter, and finds out which values it passes. */
  static async open(
    name: string,
    words: readonly string[],
    timeout: number,
    rules: RuleBook,
  ): Promise<AdapterEngine> {
    const engine = new AdapterEngine(name, words, timeout, rules);
    const patience = Math.max(timeout, 20_000);
    const lost = async (value: Num | Vec): Promise<boolean> =>
      (await engine.#echo(value, patience))?.hasType === true;
    const wrong = await engine.#echo(i32(-7), patience);
    if (wrong !== undefined) {
      engine.close();
      throw new UsageError(`cannot use ${name} as an engine: on the simplest module, ${wrong.actual}`);
    }
    engine.nullsOnly = await lost(f64(1.5));
    if (!engine.nullsOnly)
      for (const value of [f32(nan(32, true, 1)), f64(nan(64, true, 1)), v128([1, 2, 3, 4])])
        engine.javascript ||= await lost(value);
    return engine;
  }

  /** Has a function give this argument back, and says what went wrong if anything did. */
  async #echo(
    value: Num | Vec,
    timeout: number,
  ): Promise<{ readonly hasType: boolean; readonly actual: string } | undefined> {
    const identity = moduleParse(
      `(func (export "f") (param ${value.type}) (result ${value.type}) (local.get 0))`,
    );
    let hasType = false;
    const result = await this.converse(async (conversation) => {
      const requests = new Requests(conversation);
      await requests.reset(this.#rules);
      const made = await requests.instantiate('m', identity);
      hasType = made.end === 'instantiated';
      return hasType ? requests.invoke('m', 'f', [value]) : made;
    }, timeout);
    if (result instanceof Breakdown) return { hasType, actual: result.actual };
    const { message, values = [] } = result;
    if (typeof values[0] === 'object' && sameBits(values[0], value)) return undefined;
    return {
      hasType,
      actual: message ?? `it returns [${values.map(exactly.show).join(' ')}] for ${exactly.show(value)}`,
    };
  }

  protected greet(conversation: Conversation): Promise<string | undefined> {
    return new Requests(conversation).reset(this.#rules);
  }

  protected async perform(conversation: Conversation, judge: Judge): Promise<void> {
    const { trial } = judge;
    const requests = new Requests(conversation);
    const sight = this.javascript ? anyNan : exactly;
    const wrong = await requests.reset(this.#rules);
    if (wrong !== undefined) throw new Breakdown('crash', wrong);
    /** The trial takes a module of vdash's own for granted, so no step is to blame if it fails. */
    const has = async (name: string, module: Module): Promise<boolean> => {
      const { end, message } = await requests.instantiate(name, module);
      if (end !== 'instantiated')
        judge.remarks.push({ kind: 'refused', actual: `the module ${name}: ${message}` });
      return end === 'instantiated';
    };
    if (trial.hosts.length > 0 && !(await has(hostName, hostModule(trial.hosts)))) return;
    let hasGlue = false;
    for (const [i, step] of trial.steps.entries()) {
      if (judge.next === undefined) return;
      if (this.nullsOnly && isGlued(step)) {
        if (!(hasGlue ||= await has(glue, glueFor(trial, this.#rules)))) return;
        judge.hear(await requests.gluedStep(step, i), sight);
      } else judge.hear(await requests.step(step), sight);
    }
  }
}
