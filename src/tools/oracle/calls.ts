/**
 * A call that a request asks for, and several of them that run at once.
 *
 * @module
 */
import { prepareInvocation } from '../../embedding/functions.js';
import type { FuncInst } from '../../execution/runtime.js';
import type { Answer } from './choices/patterns.js';
import { Footprint, settleRaces } from './choices/races.js';
import type { LinkGroup } from './choices/shadows.js';
import type { Taint } from './choices/taint.js';
import { refusing } from './lookup.js';
import { Refusal } from './protocol.js';
import type { Instance, Session } from './session.js';

export interface Call {
  readonly instance: Instance;
  readonly func: FuncInst;
  readonly args: readonly Answer[];
  /** Those that the arguments refer into. */
  readonly groups: readonly LinkGroup[];
  readonly fuel: number;
  readonly keep: boolean | undefined;
}

/** A call that has run. Its reply is made later, when other calls have shown whether it stands. */
export interface Called<Reply> {
  readonly taint: Taint | undefined;
  readonly group: LinkGroup;
  reply(taint: Taint | undefined): Reply;
}

/** The replies to calls that each have a thread of their own. If one is refused, none has run. */
export function callAtOnce<Reply>(
  { store, tracker }: Session,
  calls: readonly Call[],
  run: (call: Call) => Called<Reply>,
): Reply[] {
  if (!store.rules.enabled?.includes('threads'))
    throw new Refusal(
      'bad-request',
      'this needs the threads proposal: send "enable": ["threads"] with reset, or use --enable threads',
    );
  for (const { func, args } of calls) {
    const vals = args.map(({ val }) => val);
    refusing('bad-arguments', () => prepareInvocation(store, func, vals));
  }
  try {
    const called = calls.map((call) => ({ footprint: (tracker.footprint = new Footprint()), ...run(call) }));
    return settleRaces(called, tracker).map((taint, i) => called[i]!.reply(taint));
  } finally {
    tracker.footprint = undefined;
  }
}
