/**
 * What the page waits for: its worker's answers, and the rule index.
 *
 * @module
 */
import { wrap } from 'comlink';
import type { Remote } from 'comlink';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { RuleIndex } from '../../spec/rule-index.js';
import type { Backend } from '../backend/backend.js';
import type { PageSettings } from '../protocol.js';

/** What the page's scripts of data have set. A page that is opened as a file may load scripts, but can fetch nothing. */
declare const vdashData: {
  readonly worker: string;
  readonly settings: PageSettings;
  readonly 'rule-index': RuleIndex;
};

function load<Name extends keyof typeof vdashData>(name: Name): Promise<(typeof vdashData)[Name]> {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src: `${name}.js` });
    script.onload = () => resolve(vdashData[name]);
    script.onerror = () => reject(new Error(`${name}.js is missing from the page's folder`));
    document.head.append(script);
  });
}

let remote: Remote<Backend>;

/** How many questions the worker has yet to answer, and who wants to know. */
const pending = { count: 0, tell: (_isWaiting: boolean): void => undefined };

function counted(worker: Remote<Backend>): Remote<Backend> {
  const ask = async (method: (...args: unknown[]) => Promise<unknown>, args: unknown[]) => {
    if (pending.count++ === 0) pending.tell(true);
    try {
      return await method(...args);
    } finally {
      if (--pending.count === 0) pending.tell(false);
    }
  };
  return new Proxy(worker, {
    get:
      (_, name) =>
      (...args: unknown[]) =>
        ask(Reflect.get(worker, name), args),
  });
}

/** Whether the worker has been busy for long enough to say so. */
export function useWaiting(milliseconds: number): boolean {
  const [isWaiting, setWaiting] = useState(false);
  useLayoutEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    pending.tell = (now) => {
      clearTimeout(timer);
      timer = setTimeout(() => setWaiting(now), now ? milliseconds : 0);
    };
  }, []);
  return isWaiting;
}

/** A page that is opened as a file may start a worker only from a blob. */
export async function startBackend(): Promise<void> {
  const worker = new Worker(
    URL.createObjectURL(new Blob([await load('worker')], { type: 'text/javascript' })),
  );
  worker.addEventListener('error', () => reportError(new Error('the worker (worker.js) did not start')));
  remote = counted(wrap<Backend>(worker));
  await remote.offer((await load('settings')).checkout);
}

export const backend = (): Remote<Backend> => remote;

export const settings = (): PageSettings => vdashData.settings;

export const loadRuleIndex = (): Promise<RuleIndex> => load('rule-index');

/** The answer to the latest question. The one before it stays until then, so that nothing flickers. */
export function useAnswer<T>(ask: () => Promise<T>, inputs: readonly unknown[]): T | undefined {
  const [answer, setAnswer] = useState<T>();
  useEffect(() => {
    let latest = true;
    void ask().then((value) => latest && setAnswer(value));
    return () => void (latest = false);
  }, inputs);
  return answer;
}

/** `value`, once it has stayed the same for a moment. A change of `key` passes at once. */
export function useSettled<T>(value: T, key: unknown, milliseconds: number): T {
  const [settled, setSettled] = useState({ value, key });
  useEffect(() => {
    const timer = setTimeout(() => setSettled({ value, key }), settled.key === key ? milliseconds : 0);
    return () => clearTimeout(timer);
  }, [value, key]);
  return settled.key === key ? settled.value : value;
}
