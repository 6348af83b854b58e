/**
 * Which of the standard's rules of validation and execution have applied.
 *
 * @module
 */
import type { Machine } from '../../execution/machine/machine.js';
import type { Observer } from '../../execution/observer.js';
import type { Outcome } from '../../execution/outcomes.js';
import type { Goal } from '../../validation/observer.js';
import type { RuleIndex } from '../spec/rule-index.js';

/** Counts each rule as it applies. One that is tried and fails does not count. */
export class RuleCounter implements Observer {
  readonly counts = new Map<string, number>();

  leave({ rule }: Goal, holds: boolean): void {
    if (holds && rule !== undefined) this.step(rule);
  }

  step(rule: string): void {
    this.counts.set(rule, (this.counts.get(rule) ?? 0) + 1);
  }

  stopped(m: Machine, outcome: Outcome): void {
    if (m.purpose === 'constant' && outcome.kind === 'returned') this.step('Eval_expr');
  }
}

export const ruleGroups = ['reduction', 'instruction typing', 'other'] as const;

export interface RuleCoverage {
  readonly name: string;
  readonly group: (typeof ruleGroups)[number];
  /** An algorithm absorbs a `structural` rule, so it is not counted. A `vacuous` one can never apply. */
  readonly status: 'applied' | 'never' | 'structural' | 'vacuous';
  readonly count: number;
}

/** In the order of the standard. */
export function coverageOf(index: RuleIndex, counts: ReadonlyMap<string, number>): RuleCoverage[] {
  const tags = index.declarations.flatMap((declaration) => declaration.tags);
  const tagged = (tag: string, name: string): boolean =>
    tags.some((each) => each.tag === tag && each.name === name);
  return index.ledger.items
    .filter(({ kind, chapter }) => kind === 'rule' && (chapter === 'validation' || chapter === 'execution'))
    .map(({ name }) => {
      const group = /^Step/.test(name)
        ? 'reduction'
        : /^Instrs?_ok\//.test(name)
          ? 'instruction typing'
          : 'other';
      if (tagged('absorbs', name)) return { name, group, status: 'structural', count: 0 };
      const count = counts.get(name) ?? 0;
      return {
        name,
        group,
        status: count > 0 ? 'applied' : tagged('vacuous', name) ? 'vacuous' : 'never',
        count,
      };
    });
}
