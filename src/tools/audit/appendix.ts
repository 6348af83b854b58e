/**
 * The audit of the appendix on soundness, and of the typing of values: vdash and the text are asked the same of sound
 * stores and configurations, of ones that are damaged in one place, and of a few from each run.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import { judgeWith } from './appendix/compare.js';
import type { Directed } from './appendix/compare.js';
import { configurationCases } from './appendix/configurations.js';
import { contextCases } from './appendix/contexts.js';
import { instanceCases } from './appendix/instances.js';
import { sampler } from './appendix/runs.js';
import { valueCases } from './appendix/values.js';
import type { Check } from './check.js';

const directedCases = (rules: RuleBook): Directed[] => [
  ...valueCases(),
  ...instanceCases(rules),
  ...contextCases(),
  ...configurationCases(),
];

export const checkAppendix: Check = (sides, tally) => {
  const judge = judgeWith(sides, tally);
  return { fixed: () => directedCases(sides.rules).map((ask) => () => ask(judge)), observer: sampler(judge) };
};
