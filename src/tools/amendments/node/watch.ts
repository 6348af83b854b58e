/**
 * An amendment is a program, and may never answer. This breaks off work that waits for one.
 *
 * @module
 */
import { createContext, Script } from 'node:vm';
import { takeOpenEntry } from '../guard.js';
import { Unanswered } from '../unanswered.js';

/** A way to do some work in bounded time. `what` names it in the error, as in `a program`. */
export type Watch = <T>(what: string, work: () => T, times?: number) => T;

/** Only a script can be given a timeout. It covers whatever the script calls. */
const [call, scope] = [new Script('work()'), createContext({})];

/** What work that is under way is still given once a search's time is up. */
const graceSeconds = 3;

const timedOut = (error: unknown): boolean =>
  Reflect.get(Object(error), 'code') === 'ERR_SCRIPT_EXECUTION_TIMEOUT';

/** Gives each piece of work `times` × `seconds`, and throws {@link Unanswered} after that. Without an amendment there is no bound. */
export const watching =
  (amendment: string | undefined, seconds: number): Watch =>
  (what, work, times = 1) => {
    if (amendment === undefined) return work();
    const limit = seconds * times;
    scope['work'] = work;
    try {
      return call.runInContext(scope, { timeout: Math.min(Math.ceil(1000 * limit), 2 ** 31 - 1) });
    } catch (error) {
      if (!timedOut(error)) throw error;
      const [entry, after] = [takeOpenEntry(), `after ${Number(limit.toFixed(1))} s`];
      throw new Unanswered(
        entry === undefined
          ? `under the amendment ${amendment}, ${what} had not ended ${after}`
          : `the amendment ${amendment} did not answer: ${what} was still in ${entry} ${after}`,
      );
    }
  };

/** The same as a campaign's task has it, which also minds the campaign's deadline. */
export const watchingPrograms =
  (amendment: string | undefined, seconds: number) =>
  (work: () => void, deadline: number): void =>
    watching(amendment, Math.min(seconds, (deadline - Date.now()) / 1000 + graceSeconds))('a program', work);
