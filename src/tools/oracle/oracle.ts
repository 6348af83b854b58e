/**
 * Answers the requests of the protocol.
 *
 * @module
 */
import { rulesWith } from '../../embedding/enabling.js';
import { moduleExports, moduleImports, moduleValidate } from '../../embedding/modules.js';
import type { RuleBook } from '../../execution/book.js';
import { UsageError } from '../../execution/errors.js';
import type { ModuleInst, Val } from '../../execution/runtime.js';
import { leastExternType } from '../../execution/values.js';
import '../../proposals/all.js';
import { expandFunc } from '../../syntax/defined-types.js';
import { LimitError, MalformedError } from '../../syntax/errors.js';
import type { Import, Module } from '../../syntax/modules.js';
import { showExternType } from '../../syntax/show.js';
import type { ResultType } from '../../syntax/types.js';
import { InvalidError } from '../../validation/errors.js';
import { callAtOnce } from './calls.js';
import type { Call, Called } from './calls.js';
import type { LinkGroup } from './choices/shadows.js';
import type { Taint } from './choices/taint.js';
import { Describer, causeOf } from './describer.js';
import type { ReplyContext } from './describer.js';
import { ExternTypes } from './extern-types.js';
import { fieldOf, findTarget, moduleReader, readRequest, refusing, withoutNulls } from './lookup.js';
import type { Sha256 } from './memory.js';
import { Refusal, version } from './protocol.js';
import type { Given, Reply, Request, Settings, StubCall } from './protocol.js';
import { readMemory, readTable } from './readings.js';
import { Handles, ArgumentReader } from './references.js';
import { Session, isCap } from './session.js';
import type { Instance, Ran } from './session.js';
import { Stubs } from './stubs.js';

/** How an oracle starts, and what a `reset` goes back to for whatever it does not set. */
export interface OracleOptions extends Settings {
  /** Asked now and then while a program allocates. True ends the run as `exhausted`. */
  readonly heapIsFull?: () => boolean;
  /** A quicker SHA-256 than the portable one, such as `() => createHash('sha256')` from `node:crypto`. */
  readonly sha256?: Sha256;
}

type Asking<Op extends Request['op']> = Extract<Given<Request>, { op: Op }>;
type Body<R = Reply> = R extends Reply ? Omit<R, 'version' | 'id'> : never;
type End = Extract<Reply, { status: 'joined' }>['threads'][number];

const defaults = {
  fuel: 10_000_000,
  caps: { memoryPages: 4096, tableSize: 1_000_000, arrayLength: 1_000_000, callDepth: 10_000 },
  growth: 'open',
  profile: 'full',
} as const;

/** What one reply may hold. */
const replyLimits = {
  fields: 100_000,
  types: 1_000_000,
  calls: 10_000,
  message: 2000,
};

const clip = (text: string): string =>
  text.length > replyLimits.message ? `${text.slice(0, replyLimits.message)}…` : text;

const importsOf = (
  module: Module,
  types: ExternTypes,
  rules: RuleBook,
): Extract<Reply, { status: 'valid' }>['imports'] =>
  moduleImports(module, { rules }).map(({ module, name, type }) => ({ module, name, ...types.extern(type) }));

function failure(thrown: unknown): Body {
  if (thrown instanceof Refusal) return { status: 'error', code: thrown.code, message: clip(thrown.message) };
  if (thrown instanceof InvalidError)
    return { status: 'invalid', message: clip(thrown.message), rule: thrown.rule };
  if (thrown instanceof MalformedError && thrown.proposal)
    return { status: thrown.kind, message: clip(thrown.message), proposal: thrown.proposal };
  if (thrown instanceof MalformedError || thrown instanceof LimitError)
    return { status: thrown.kind, message: clip(thrown.message) };
  const details = thrown instanceof Error ? (thrown.stack ?? thrown.message) : String(thrown);
  return { status: 'error', code: 'internal', message: clip(`this is a bug in vdash: ${details}`) };
}

/** The oracle as a library. It takes and gives the very objects that `vdash oracle` reads and writes as lines. */
export class Oracle {
  readonly #options: OracleOptions;
  readonly #instances = new Map<string, Instance>();
  readonly #names = new WeakMap<ModuleInst, string>();
  #latest: Instance | undefined = undefined;
  #session!: Session;
  #handles!: Handles;
  #ready!: Body<Extract<Reply, { status: 'ready' }>>;
  /** The reply in hand. */
  #context!: ReplyContext;
  #calls: StubCall[] = [];
  #callCount = 0;

  constructor({ heapIsFull, sha256, ...settings }: OracleOptions = {}) {
    this.#options = { heapIsFull };
    const reply = this.request({ op: 'reset', ...settings });
    if (reply.status === 'error') throw new UsageError(reply.message);
    this.#options = { heapIsFull, sha256, ...settings };
  }

  /** Answers one request. It never throws: whatever is wrong with the request comes back as an `error` reply. */
  request(request: Request): Reply {
    const id = fieldOf(request, 'id');
    const head = {
      version,
      ...((typeof id === 'string' || typeof id === 'number' || id === null) && { id }),
    } as const;
    try {
      return Object.assign(head, this.#answer(readRequest(request)));
    } catch (thrown) {
      return { ...head, ...failure(thrown) };
    }
  }

  /** Answers one line of JSON with another, without the newline. */
  line(text: string): string {
    let request: Request;
    try {
      request = JSON.parse(text);
    } catch (error) {
      return errorLine('bad-json', error instanceof Error ? error.message : 'not JSON');
    }
    return JSON.stringify(this.request(request));
  }

  #answer(request: Given<Request>): Body {
    switch (request.op) {
      case 'hello':
        return { ...this.#ready, caps: { ...this.#ready.caps } };
      case 'reset':
        return this.#reset(request);
      case 'validate':
        return this.#validate(request);
      case 'instantiate':
        return this.#instantiate(request);
      case 'invoke':
        return this.#invoke(request);
      case 'threads':
        return this.#threads(request);
      case 'global':
        return this.#global(request);
      case 'table':
        return this.#table(request);
      case 'memory':
        return readMemory(request, this.#find(request.instance), this.#session.tracker, this.#options.sha256);
    }
  }

  #reset(asked: Asking<'reset'>): Body {
    const { heapIsFull, ...given } = this.#options;
    const cap = (name: keyof typeof defaults.caps): number =>
      asked.caps?.[name] ?? given.caps?.[name] ?? defaults.caps[name];
    const caps = {
      memoryPages: cap('memoryPages'),
      tableSize: cap('tableSize'),
      arrayLength: cap('arrayLength'),
      callDepth: cap('callDepth'),
    };
    const growth = asked.growth ?? given.growth ?? defaults.growth;
    const profile = asked.profile ?? given.profile ?? defaults.profile;
    const rules = rulesWith(asked.enable ?? given.enable ?? []);
    this.#ready = {
      status: 'ready',
      fuel: asked.fuel ?? given.fuel ?? defaults.fuel,
      caps,
      growth,
      profile,
      ...(rules.enabled && { enable: [...rules.enabled] }),
    };
    this.#session = new Session(growth, { rules, caps, heapIsFull }, profile);
    this.#handles = new Handles();
    this.#instances.clear();
    this.#latest = undefined;
    this.#describe();
    return this.#answer({ op: 'hello' });
  }

  #find(name: string | undefined): Instance {
    const instance = name === undefined ? this.#latest : this.#instances.get(name);
    if (instance !== undefined) return instance;
    const why =
      name === undefined
        ? 'the latest instantiation, if any, did not succeed'
        : `none is called ${JSON.stringify(name)}`;
    throw new Refusal('unknown-instance', `there is no such instance: ${why}`);
  }

  /** Begins a reply about this instance. */
  #describe(instance?: Instance, keep = false): Describer {
    const { tracker } = this.#session;
    const group: LinkGroup | undefined = instance?.group;
    this.#calls = [];
    this.#callCount = 0;
    this.#context = {
      module: instance?.module,
      nameOf: (module) => this.#names.get(module),
      fieldTaint: (inst, index) => tracker.shadow(inst, group)?.get(index),
      keep: keep && group ? (ref) => this.#handles.keep(ref, group) : undefined,
      room: replyLimits.fields,
      conclusive: true,
    };
    return new Describer(this.#context);
  }

  #log({ module, name }: Import, vals: readonly Val[], params: ResultType): void {
    if (
      this.#callCount++ > this.#calls.length ||
      this.#calls.length === replyLimits.calls ||
      vals.length > this.#context.room
    )
      return;
    this.#context.room -= vals.length;
    const describer = new Describer(this.#context);
    const taints = this.#session.tracker.hostArguments(vals.length);
    const args = vals.map((val, i) => describer.value(val, params[i], taints[i]));
    this.#calls.push({ module: clip(module), name: clip(name), args, ...describer.heap() });
  }

  /** A function's index is by default one of `instance`. */
  #reader(instance?: Instance): ArgumentReader {
    return new ArgumentReader(this.#handles, (name) => (name === undefined ? instance : this.#find(name)));
  }

  #validate(request: Asking<'validate'>): Body {
    const { rules } = this.#session.store;
    const module = moduleValidate(moduleReader(request, rules)(), { rules });
    const types = new ExternTypes(replyLimits.types);
    const imports = importsOf(module, types, rules);
    const exports = moduleExports(module, { rules }).map(({ name, type }) => ({
      name,
      ...types.extern(type),
    }));
    return { status: 'valid', imports, exports, ...types.defined() };
  }

  #instantiate(request: Asking<'instantiate'>): Body {
    const { name, stubs = false, fuel = this.#ready.fuel } = request;
    const [session, instances] = [this.#session, this.#instances];
    const { rules } = session.store;
    const read = moduleReader(request, rules);
    let instance: Instance | undefined;
    let refused = false;
    try {
      const module = moduleValidate(read(), { rules });
      const reader = this.#reader();
      const maker = new Stubs(session.store, (wanted, vals, params) => this.#log(wanted, vals, params));
      if (Array.isArray(stubs)) maker.script(stubs, moduleImports(module, { rules }), instances, reader);
      const otherwise = stubs === false ? undefined : (wanted: Import) => maker.stubFor(wanted);
      const describer = this.#describe();
      const ran = session.instantiate(module, { instances, otherwise, groups: reader.groups }, fuel);
      const { outcome, taint, group } = ran;
      if (outcome.kind === 'unlinkable') {
        const message = clip(outcome.error.message);
        return {
          status: 'unlinkable',
          message,
          conclusive: !taint,
          ...(taint && { inconclusive: causeOf(taint) }),
        };
      }
      if (outcome.kind !== 'instantiated') return this.#failed({ ...ran, outcome }, describer);
      instance = { module: outcome.instance, group };
      const types = new ExternTypes(replyLimits.types);
      const imports = importsOf(module, types, rules);
      const exports = outcome.instance.exports.map(({ name, addr }) => {
        const type = leastExternType(addr);
        return { name, ...types.extern(type), type: clip(showExternType(type)) };
      });
      return { status: 'instantiated', imports, exports, ...types.defined(), ...this.#account(ran) };
    } catch (thrown) {
      refused = thrown instanceof Refusal;
      throw thrown;
    } finally {
      if (!refused) this.#register(name, instance);
    }
  }

  /** After a failure there is no instance, lest a later request reach an earlier one by mistake. */
  #register(name: string | undefined, instance: Instance | undefined): void {
    this.#latest = instance;
    if (name === undefined) return;
    if (instance === undefined) return void this.#instances.delete(name);
    this.#instances.set(name, instance);
    this.#names.set(instance.module, name);
  }

  /** Looks up what a call names. */
  #callOf(request: Omit<Asking<'invoke'>, 'op'>): Call {
    const instance = this.#find(request.instance);
    const func = findTarget(instance.module, 'func', request);
    const reader = this.#reader(instance);
    const args = (request.args ?? []).map((argument) => ({ val: reader.read(argument), taint: undefined }));
    return {
      instance,
      func,
      args,
      groups: reader.groups,
      fuel: request.fuel ?? this.#ready.fuel,
      keep: request.keep,
    };
  }

  #run({ instance, func, args, groups, fuel, keep }: Call): Called<Body<End>> {
    const describer = this.#describe(instance, keep);
    const ran = refusing('bad-arguments', () => this.#session.invoke(instance, func, args, fuel, groups));
    const [types, taints] = [expandFunc(func.type)?.results, this.#session.tracker.results];
    const inHand = [this.#context, this.#calls, this.#callCount] as const;
    const reply = (taint: Taint | undefined): Body<End> => {
      [this.#context, this.#calls, this.#callCount] = inHand;
      const { outcome } = ran;
      if (outcome.kind !== 'returned') return this.#failed({ ...ran, taint, outcome }, describer);
      const results = outcome.values.map((val, i) => describer.value(val, types?.[i], taint ?? taints[i]));
      return { status: 'returned', results, ...describer.heap(), ...this.#account({ ...ran, taint }) };
    };
    return { taint: ran.taint, group: ran.group, reply };
  }

  #invoke(request: Asking<'invoke'>): Body {
    const { reply, taint } = this.#run(this.#callOf(request));
    return reply(taint);
  }

  #threads(request: Asking<'threads'>): Body {
    const calls = request.calls.map((call) => this.#callOf(withoutNulls(call)));
    const replies = callAtOnce(this.#session, calls, (call) => this.#run(call));
    const threads = replies.map((reply) => ({ version, ...reply }) as const);
    return { status: 'joined', threads, conclusive: threads.every(({ conclusive }) => conclusive) };
  }

  #failed(ran: Ran<never>, describer: Describer): Body<End> {
    const { outcome } = ran;
    switch (outcome.kind) {
      case 'trapped': {
        const { code, message, rule } = outcome;
        return {
          status: 'trapped',
          code,
          message,
          ...(rule !== undefined && { rule }),
          ...this.#account(ran),
        };
      }
      case 'threw': {
        const exception = describer.value({ type: 'ref.exn', addr: outcome.exn }, undefined, ran.taint);
        return { status: 'threw', exception, ...describer.heap(), ...this.#account(ran) };
      }
      case 'exhausted': {
        const { resource, message } = outcome;
        return { status: isCap(outcome) ? 'capped' : 'exhausted', resource, message, ...this.#account(ran) };
      }
      case 'deadlocked':
        return { status: 'deadlocked', message: outcome.message, ...this.#account(ran) };
      case 'out-of-fuel':
        return { status: 'out-of-fuel', ...this.#account(ran) };
    }
  }

  /** What every reply about a run ends with. Its values must have been described. */
  #account({
    taint,
    fuelUsed,
  }: Ran<unknown>): Omit<Body<Extract<Reply, { status: 'out-of-fuel' }>>, 'status'> {
    const callsOmitted = this.#callCount - this.#calls.length;
    return {
      ...(this.#calls.length > 0 && { calls: this.#calls }),
      ...(callsOmitted > 0 && { callsOmitted }),
      conclusive: taint === undefined && this.#context.conclusive,
      ...(taint && { inconclusive: causeOf(taint) }),
      fuelUsed,
    };
  }

  #global(request: Asking<'global'>): Body {
    const instance = this.#find(request.instance);
    const global = findTarget(instance.module, 'global', request);
    const describer = this.#describe(instance, request.keep);
    const value = describer.value(global.value, global.type.type, this.#context.fieldTaint(global, 0));
    return { status: 'global', value, ...describer.heap(), conclusive: this.#context.conclusive };
  }

  #table(request: Asking<'table'>): Body {
    const instance = this.#find(request.instance);
    const reply = readTable(request, instance, this.#session.tracker, this.#describe(instance, request.keep));
    return { ...reply, conclusive: reply.conclusive && this.#context.conclusive };
  }
}

/** The reply to a line that holds no request. */
export const errorLine = (code: Refusal['code'], message: string): string =>
  JSON.stringify({ version, ...failure(new Refusal(code, message)) });
