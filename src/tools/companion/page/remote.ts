/**
 * What the page waits for: its worker's answers, and the rule index.
 *
 * @module
 */
import { wrap } from 'comlink';
import type { Remote } from 'comlink';
import { useEffect, useState } from 'preact/hooks';
import { RULE_INDEX_FILE } from '../../spec/rule-index.js';
import type { RuleIndex } from '../../spec/rule-index.js';
import type { Backend } from '../backend/backend.js';

let remote: Remote<Backend> | undefined;

export function backend(): Remote<Backend> {
  if (remote === undefined) {
    const worker = new Worker('worker.js');
    worker.addEventListener('error', () => reportError(new Error('the worker (worker.js) did not start')));
    remote = wrap<Backend>(worker);
  }
  return remote;
}

export async function fetchRuleIndex(): Promise<RuleIndex> {
  const response = await fetch(RULE_INDEX_FILE);
  if (!response.ok) throw new Error(`${RULE_INDEX_FILE} is missing from the page's folder`);
  return response.json();
}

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
