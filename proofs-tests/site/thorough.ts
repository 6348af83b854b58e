/**
 * The rules that apply in a script when nothing is left out: validation asks the premises that it would take for
 * granted, and after each step the store and the configuration are typed by the rules of the soundness appendix.
 */
import { replay } from '../../.build/site/replay.js';
import { rulesWith } from '../../src/embedding/enabling.js';
import { amend } from '../../src/execution/book.js';
import { StoreWatch } from '../../src/soundness/store-watch.js';

/** A book takes no shortcut past an entry that is replaced, even by one that does the same. */
const bookWithoutShortcuts = (base) =>
  amend(
    (standard) => ({
      Instrtype_ok: (C, it) => standard.Instrtype_ok(C, it),
      Valtype_sub: (C, t1, t2) => standard.Valtype_sub(C, t1, t2),
    }),
    base,
  );

export function appliedWithNothingLeftOut(script: string, proposal?): Set<string> {
  const applied = new Set<string>();
  let watch: StoreWatch | undefined;

  function watchOf(store): StoreWatch {
    if (watch !== undefined) return watch;
    watch = new StoreWatch(store);
    const empty = watch.empty.heardBy({
      leave: ({ rule }, holds) => void (holds && rule && applied.add(rule)),
    });
    // The appendix's judgments are no goals. Each names its rule as it begins, and throws if a premise is false.
    let { rule } = empty.proof;
    const set = (name: string) => /_sub/.test((rule = name)) || applied.add(name);
    Object.defineProperty(empty.proof, 'rule', { get: () => rule, set });
    return Object.assign(watch, { empty });
  }

  const observer = {
    instantiated: (module) => watchOf(module.store).admit(module),
    step(_, m) {
      watchOf(m.store).auditStore(m);
      watchOf(m.store).auditConfiguration(m);
    },
  };
  const heard = replay(script, {
    rules: bookWithoutShortcuts(rulesWith(proposal ? [proposal] : [])),
    observer,
  }).applied.keys();
  return new Set([...applied, ...heard]);
}
