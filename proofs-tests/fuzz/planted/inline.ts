/** An engine in the test's own process: vdash under other rules, or behind a wrong front end. */
import { standardRules } from '../../../src/execution/book.js';
import { Breakdown } from '../../../src/tools/fuzz/engines/conversation.js';
import { Rerun } from '../../../src/tools/fuzz/engines/rerun.js';
import { Judge, exactly } from '../../../src/tools/fuzz/engines/results.js';
import { typeIfValid } from '../../../src/tools/generator/run.js';

export const inlineEngine = ({
  frontEnd = (module) => module,
  rules = standardRules,
  javascript = false,
}) => ({
  javascript,
  checks: 0,
  check(trial) {
    this.checks++;
    const [judge, rerun] = [new Judge(trial), new Rerun(trial.hosts, rules)];
    for (let step = judge.next; step !== undefined; step = judge.next) {
      const isInvalid = step.kind === 'module' && typeIfValid(step.module, rules) === undefined;
      const result = isInvalid
        ? { end: 'invalid' }
        : rerun.step(step.kind === 'module' ? { ...step, module: frontEnd(step.module) } : step);
      if (result instanceof Breakdown) return Promise.resolve(judge.brokenBy(result));
      judge.hear(result, exactly);
    }
    return Promise.resolve(judge.mismatch);
  },
  readsText: () => Promise.resolve(true),
  close() {},
});
