/**
 * Interleaves the threads of a script, one step of the machine at a time. Each step sees all earlier ones, so this
 * explores sequential consistency only.
 *
 * Time is counted in steps, so that a schedule can be replayed. When no thread can run, it jumps to the next timeout.
 * When there is none, that is a deadlock, and it ends the command of each thread that waits or spins.
 *
 * @module
 */
import type { Resumable, RunOutcome } from '../../../embedding/resumable.js';
import type { Code } from '../../../execution/machine/code.js';
import type { Machine } from '../../../execution/machine/machine.js';
import { combineObservers } from '../../../execution/observer.js';
import type { Observer, RuleName, StoreChange } from '../../../execution/observer.js';
import { Interruption } from '../../../execution/outcomes.js';
import type { MemInst, ModuleInst } from '../../../execution/runtime.js';
import type { Scheduler } from '../../../execution/store.js';
import { i32 } from '../../../syntax/values.js';
import { accessOf, reads } from './accesses.js';
import type { Access } from './accesses.js';
import { release, takeIn } from './races.js';
import type { Clock } from './races.js';
import type { Schedule, Site, Temper } from './schedule.js';
import { SpinWatch } from './spinning.js';

/** What a thread does. It yields nothing where it gives way. */
export type Turns<Done, Told = never> = Generator<Told | undefined, Done>;

/** Why a thread cannot run. A wait's `deadline` is in steps. */
type Block =
  | { readonly on: 'memory'; readonly mem: MemInst; readonly address: number; readonly deadline: number }
  | { readonly on: 'change' }
  | { readonly on: 'thread'; readonly thread: Thread };

export interface Thread {
  readonly id: number;
  /** As a message calls it. */
  readonly name: string;
  readonly clock: Clock;
  readonly temper: Temper;
  readonly watch: SpinWatch;
  site: Site | undefined;
  block?: Block | undefined;
  /** The result of its wait, or the deadlock that has ended it. */
  unblockedBy?: number | string | undefined;
}

/** About what a step costs on the machine. */
const nanosecondsPerStep = 100;

/** After so many steps a thread gives way in any schedule, so none starves. */
const longestTurn = 2000;

const [woken, timedOut] = [0, 2];

const isShared = ({ type }: MemInst): boolean => 'shared' in type;

function showBlock({ name, block }: Thread): string {
  if (block?.on === 'memory') return `${name} waits at address ${block.address}`;
  return block?.on === 'thread' ? `${name} waits for ${block.thread.name}` : `${name} spins in a loop`;
}

export class Threads<Told> implements Scheduler, Observer {
  readonly #schedule: Schedule;
  /** Those that have not ended, with the one whose turn is longest ago first. */
  readonly #live = new Map<Thread, Turns<void, Told>>();
  /** Those that wait at an address, in the order in which they began to. */
  readonly #waiting = new Set<Thread>();
  /** Those that no one has waited for, whether or not they have ended. */
  readonly #unjoined = new Set<Thread>();
  #current!: Thread;
  #now = 0;
  #turnEnds = 0;
  /** How often something has changed that a spinning thread could notice. */
  #version = 0;
  #anySpins = false;
  /** Whether threads share more than shared memories. The proposal has no such thing, but a script can do it. */
  #sharesAll = false;
  #started = 0;
  /** Whether the current thread's machine is to stop after this step. */
  #yielding = false;
  /** What this step touches, and the bytes that were there. */
  #access: (Access & { readonly before: Uint8Array | undefined }) | undefined = undefined;

  constructor(schedule: Schedule) {
    this.#schedule = schedule;
  }

  /** Runs the script's own thread and all that it starts, to the end of the last. */
  *run(main: Turns<void, Told>): Generator<Told> {
    this.#add('the script', main);
    while (this.#live.size > 0) {
      const thread = this.#next();
      const turns = this.#live.get(thread)!;
      [this.#current, this.#turnEnds] = [thread, Math.min(this.#now + longestTurn, this.#deadline())];
      let turn = turns.next();
      for (; !turn.done && turn.value !== undefined; turn = turns.next()) yield turn.value;
      this.#live.delete(thread);
      if (!turn.done) this.#live.set(thread, turns);
      else this.#unblock(({ block }) => block?.on === 'thread' && block.thread === thread);
    }
  }

  set site(site: Site) {
    this.#current.site = site;
  }

  #add(name: string, turns: Turns<void, Told>): Thread {
    const id = this.#started++;
    const clock = Array.from({ length: id + 1 }, (_, other) => Number(other === id));
    const thread = {
      id,
      name,
      clock,
      temper: this.#schedule.temper(),
      watch: new SpinWatch(),
      site: undefined,
    };
    this.#live.set(thread, turns);
    return thread;
  }

  /** Starts a thread, which is given these instances. */
  spawn(name: string, turns: Turns<void, Told>, shared: readonly ModuleInst[]): Thread {
    const thread = this.#add(name, turns);
    release(this.#current, thread.clock);
    this.#unjoined.add(thread);
    this.#schedule.threads++;
    this.#sharesAll ||= shared.some(({ exports }) =>
      exports.some(({ addr }) => addr.kind !== 'mem' || !isShared(addr)),
    );
    return thread;
  }

  /** Waits for the end of a thread. */
  *join(thread: Thread): Turns<void> {
    if (this.#live.has(thread)) {
      this.#current.block = { on: 'thread', thread };
      yield;
    }
    takeIn(this.#current.clock, thread.clock);
    this.#unjoined.delete(thread);
    if (this.#unjoined.size === 0) this.#schedule.races.forget();
  }

  /** Takes a run of the current thread to its end. */
  *drive<Done extends { readonly kind: string }>(run: Resumable<Done>): Turns<RunOutcome<Done>> {
    const thread = this.#current;
    if (this.#schedule.givesWay(thread.temper)) yield;
    for (;;) {
      const { unblockedBy } = thread;
      [thread.unblockedBy, this.#yielding] = [undefined, false];
      if (typeof unblockedBy === 'string') return { kind: 'deadlocked', message: unblockedBy };
      const outcome = run.resume(unblockedBy === undefined ? undefined : [i32(unblockedBy)]);
      const gaveWay = this.#yielding && outcome.kind === 'out-of-fuel' && run.fuel > 0;
      if (!gaveWay && thread.block?.on !== 'memory') {
        thread.block = undefined;
        return outcome;
      }
      yield;
    }
  }

  #deadline(): number {
    let earliest = Infinity;
    for (const { block } of this.#waiting)
      if (block?.on === 'memory') earliest = Math.min(earliest, block.deadline);
    return earliest;
  }

  #unblock(chosen: (thread: Thread) => boolean, by?: Thread['unblockedBy']): void {
    for (const thread of this.#live.keys()) {
      if (!chosen(thread)) continue;
      [thread.block, thread.unblockedBy] = [undefined, by];
      this.#waiting.delete(thread);
    }
  }

  /** The thread whose turn it is. It is not the one that has just had its turn, if another can run. */
  #next(): Thread {
    for (;;) {
      this.#unblock(({ block }) => block?.on === 'memory' && block.deadline <= this.#now, timedOut);
      const ready = [...this.#live.keys()].filter(({ block }) => block === undefined);
      const others = ready.filter((thread) => thread !== this.#current);
      if (ready.length > 0) return this.#schedule.pick(others.length > 0 ? others : ready);
      if (this.#deadline() < Infinity) this.#now = this.#deadline();
      else {
        const blocks = [...this.#live.keys()].sort((a, b) => a.id - b.id).map(showBlock);
        this.#unblock(({ block }) => block?.on !== 'thread', `deadlock: ${blocks.join(', ')}`);
      }
    }
  }

  #noteChange(): void {
    this.#version++;
    if (this.#anySpins) this.#unblock(({ block }) => block?.on === 'change');
    this.#anySpins = false;
  }

  wait(mem: MemInst, address: number, timeout: bigint): void {
    if (timeout === 0n) return;
    const deadline = timeout < 0n ? Infinity : this.#now + Math.ceil(Number(timeout) / nanosecondsPerStep);
    this.#noteChange();
    this.#current.block = { on: 'memory', mem, address, deadline };
    this.#waiting.add(this.#current);
    throw new Interruption({ kind: 'suspended', value: undefined });
  }

  notify(mem: MemInst, address: number, count: number): number {
    const waitsThere = ({ block }: Thread) =>
      block?.on === 'memory' && block.mem === mem && block.address === address;
    const chosen = [...this.#waiting].filter(waitsThere).slice(0, count);
    if (chosen.length === 0) return 0;
    for (const { clock } of chosen) release(this.#current, clock);
    this.#unblock((thread) => chosen.includes(thread), woken);
    this.#noteChange();
    return chosen.length;
  }

  /** Another observer may have put the store's aside for this machine. */
  started(m: Machine): void {
    if (m.observer !== m.store.observer) m.observer = combineObservers(m.observer, this);
  }

  beforeStep(m: Machine, code: Code): void {
    const thread = this.#current;
    if (code.instr.op === 'loop' && thread.watch.spins(m, code, this.#version))
      [thread.block, this.#anySpins] = [{ on: 'change' }, true];
    const access = accessOf(m, code);
    if (access === undefined) return void (this.#access = undefined);
    const { mem, address, width, kind } = access;
    const mayWrite = kind === 'store' || kind === 'update';
    this.#access = { ...access, before: mayWrite ? mem.bytes.slice(address, address + width) : undefined };
    if (reads(access)) this.#note(access, false);
    // A notification writes nothing, but its order with a wait matters.
    if (kind === 'notify' || kind === 'wait') this.#schedule.contend(address);
  }

  #isSeenByOthers(mem: MemInst | undefined): boolean {
    return this.#unjoined.size > 0 && (this.#sharesAll || (mem !== undefined && isShared(mem)));
  }

  #note(access: Access, writes: boolean): void {
    if (this.#isSeenByOthers(access.mem)) this.#schedule.races.note(this.#current, access, writes);
  }

  changed(change: StoreChange): void {
    const access = change.kind === 'mem' ? this.#access : undefined;
    if (access !== undefined) this.#note(access, true);
    if (!access?.before?.every((byte, k) => byte === access.mem.bytes[access.address + k]))
      this.#noteChange();
  }

  /** Whether another thread could tell when this step was taken, and the schedule has the thread give way after it. */
  #givesWay({ instr, module }: Code): boolean {
    const [access, { temper }] = [this.#access, this.#current];
    if (access !== undefined)
      return this.#isSeenByOthers(access.mem) && this.#schedule.givesWay(temper, access.address);
    const isSeen =
      instr.op === 'memory.size' || instr.op === 'memory.grow'
        ? this.#isSeenByOthers(module.mems[instr.mem])
        : this.#sharesAll && /^(global|table|struct|array)\./.test(instr.op);
    return isSeen && this.#schedule.givesWay(temper);
  }

  step(_rule: RuleName, m: Machine, code: Code): void {
    if (++this.#now < this.#turnEnds && this.#current.block === undefined && !this.#givesWay(code)) return;
    this.#yielding = true;
    m.stepLimit = m.steps;
  }
}
