/**
 * Answers the requests of the protocol.
 *
 * @module
 */
import { moduleValidate } from '../../embedding/modules.js';
import { UsageError } from '../../execution/errors.js';
import type { ModuleInst, Val } from '../../execution/runtime.js';
import { leastExternType } from '../../execution/values.js';
import { expandFunc } from '../../syntax/defined-types.js';
import { LimitError, MalformedError } from '../../syntax/errors.js';
import type { Import } from '../../syntax/modules.js';
import { showExternType } from '../../syntax/show.js';
import type { ResultType } from '../../syntax/types.js';
import { InvalidError } from '../../validation/errors.js';
import { toBase64 } from '../io/base64.js';
import { stubFor } from '../script/stubs.js';
import type { LinkGroup } from './choices/shadows.js';
import { sizeOf } from './choices/shadows.js';
import { Describer, causeOf } from './describer.js';
import type { ReplyContext } from './describer.js';
import { fieldOf, findRange, findTarget, moduleReader, readRequest, refusing } from './lookup.js';
import { hashOf, openRanges } from './memory.js';
import { Refusal, version } from './protocol.js';
import type { Reply, Request, Settings, StubCall } from './protocol.js';
import { Session, isCap } from './session.js';
import type { Instance, Ran } from './session.js';
import { readArgument } from './spelling.js';

/** How an oracle starts, and what a `reset` goes back to for whatever it does not set. */
export interface OracleOptions extends Settings {
  /** Asked now and then while a program allocates. True ends the run as `exhausted`. */
  readonly heapIsFull?: () => boolean;
}

type Asking<Op extends Request['op']> = Extract<Request, { op: Op }>;
type Body<R = Reply> = R extends Reply ? Omit<R, 'version' | 'id'> : never;

const defaults = {
  fuel: 10_000_000,
  caps: { memoryPages: 4096, tableSize: 1_000_000, arrayLength: 1_000_000, callDepth: 10_000 },
  growth: 'open',
} as const;

/** What one reply may hold. */
const replyLimits = { fields: 100_000, calls: 10_000, elements: 100_000, bytes: 2 ** 26, message: 2000 };

const clip = (text: string): string =>
  text.length > replyLimits.message ? `${text.slice(0, replyLimits.message)}…` : text;

function failure(thrown: unknown): Body {
  if (thrown instanceof Refusal) return { status: 'error', code: thrown.code, message: clip(thrown.message) };
  if (thrown instanceof InvalidError)
    return { status: 'invalid', message: clip(thrown.message), rule: thrown.rule };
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
  #ready!: Body<Extract<Reply, { status: 'ready' }>>;
  /** The reply in hand. */
  #context!: ReplyContext;
  #calls: StubCall[] = [];
  #callCount = 0;

  constructor({ heapIsFull, ...settings }: OracleOptions = {}) {
    this.#options = { heapIsFull };
    const reply = this.request({ op: 'reset', ...settings });
    if (reply.status === 'error') throw new UsageError(reply.message);
    this.#options = { heapIsFull, ...settings };
  }

  /** Answers one request. It never throws: whatever is wrong with the request comes back as an `error` reply. */
  request(request: Request): Reply {
    const id = fieldOf(request, 'id');
    const head = {
      version,
      ...((typeof id === 'string' || typeof id === 'number' || id === null) && { id }),
    } as const;
    try {
      return { ...head, ...this.#answer(readRequest(request)) };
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

  #answer(request: Request): Body {
    switch (request.op) {
      case 'hello':
        return { ...this.#ready, caps: { ...this.#ready.caps } };
      case 'reset':
        return this.#reset(request);
      case 'validate':
        moduleValidate(moduleReader(request)());
        return { status: 'valid' };
      case 'instantiate':
        return this.#instantiate(request);
      case 'invoke':
        return this.#invoke(request);
      case 'global':
        return this.#global(request);
      case 'table':
        return this.#table(request);
      case 'memory':
        return this.#memory(request);
    }
  }

  #reset(asked: Settings): Body {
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
    this.#ready = { status: 'ready', fuel: asked.fuel ?? given.fuel ?? defaults.fuel, caps, growth };
    this.#session = new Session(growth, { caps, heapIsFull });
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
  #describe(instance?: Instance): Describer {
    const { tracker } = this.#session;
    const group: LinkGroup | undefined = instance?.group;
    this.#calls = [];
    this.#callCount = 0;
    this.#context = {
      module: instance?.module,
      nameOf: (module) => this.#names.get(module),
      fieldTaint: (inst, index) => tracker.shadow(inst, group)?.get(index),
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

  #instantiate(request: Asking<'instantiate'>): Body {
    const { name, stubs = false, fuel = this.#ready.fuel } = request;
    const session = this.#session;
    const otherwise = (wanted: Import) =>
      stubFor(session.store, wanted.type, (vals, params) => this.#log(wanted, vals, params));
    const read = moduleReader(request);
    let instance: Instance | undefined;
    try {
      const module = moduleValidate(read());
      const describer = this.#describe();
      const ran = session.instantiate(
        module,
        { instances: this.#instances, ...(stubs && { otherwise }) },
        fuel,
      );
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
      const exports = outcome.instance.exports.map(({ name, addr }) => ({
        name,
        kind: addr.kind === 'mem' ? ('memory' as const) : addr.kind,
        type: clip(showExternType(leastExternType(addr))),
      }));
      return { status: 'instantiated', exports, ...this.#account(ran) };
    } finally {
      // A later request must not reach an earlier instance by mistake.
      this.#latest = instance;
      if (name !== undefined && instance === undefined) this.#instances.delete(name);
      if (name !== undefined && instance !== undefined) {
        this.#instances.set(name, instance);
        this.#names.set(instance.module, name);
      }
    }
  }

  #invoke(request: Asking<'invoke'>): Body {
    const instance = this.#find(request.instance);
    const func = findTarget(instance.module, 'func', request);
    const args = (request.args ?? []).map((argument) => ({ val: readArgument(argument), taint: undefined }));
    const describer = this.#describe(instance);
    const ran = refusing('bad-arguments', () =>
      this.#session.invoke(instance, func, args, request.fuel ?? this.#ready.fuel),
    );
    const { outcome, taint } = ran;
    if (outcome.kind !== 'returned') return this.#failed({ ...ran, outcome }, describer);
    const [types, taints] = [expandFunc(func.type)?.results, this.#session.tracker.results];
    const results = outcome.values.map((val, i) => describer.value(val, types?.[i], taint ?? taints[i]));
    return { status: 'returned', results, ...describer.heap(), ...this.#account(ran) };
  }

  #failed(ran: Ran<never>, describer: Describer): Body {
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
    const describer = this.#describe(instance);
    const value = describer.value(global.value, global.type.type, this.#context.fieldTaint(global, 0));
    return { status: 'global', value, ...describer.heap(), conclusive: this.#context.conclusive };
  }

  #table(request: Asking<'table'>): Body {
    const instance = this.#find(request.instance);
    const table = findTarget(instance.module, 'table', request);
    const [start, end] = findRange(request, table.refs.length, replyLimits.elements);
    const describer = this.#describe(instance);
    const shadow = this.#session.tracker.shadow(table, instance.group);
    const extent = shadow?.extent;
    const taintAt = (i: number) =>
      extent !== undefined && i >= extent.least ? extent.taint : shadow?.get(i);
    const elements = table.refs
      .slice(start, end)
      .map((ref, k) => describer.value(ref, table.type.element, taintAt(start + k)));
    return {
      status: 'table',
      size: sizeOf(table),
      ...(extent && { sizeInconclusive: causeOf(extent.taint) }),
      elements,
      ...describer.heap(),
      conclusive: extent === undefined && this.#context.conclusive,
    };
  }

  #memory(request: Asking<'memory'>): Body {
    const instance = this.#find(request.instance);
    const mem = findTarget(instance.module, 'mem', request);
    const hashed = request.as === 'sha256';
    const [start, end] = findRange(request, mem.bytes.length, hashed ? Infinity : replyLimits.bytes);
    const shadow = this.#session.tracker.shadow(mem, instance.group);
    const open = openRanges(shadow, start, end);
    const extent = shadow?.extent;
    return {
      status: 'memory',
      size: sizeOf(mem),
      ...(extent && { sizeInconclusive: causeOf(extent.taint) }),
      ...(hashed
        ? { sha256: hashOf(mem.bytes, start, end, open) }
        : { bytes: toBase64(mem.bytes.subarray(start, end)) }),
      ...(open.length > 0 && {
        inconclusiveBytes: open.map(({ taint, ...range }) => ({ ...range, cause: causeOf(taint) })),
      }),
      conclusive: extent === undefined && open.length === 0,
    };
  }
}

/** The reply to a line that holds no request. */
export const errorLine = (code: Refusal['code'], message: string): string =>
  JSON.stringify({ version, ...failure(new Refusal(code, message)) });
