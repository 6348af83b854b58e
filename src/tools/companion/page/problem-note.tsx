/**
 * Why a module or a call was refused.
 *
 * @module
 */
import type { ComponentChildren, VNode } from 'preact';
import type { Problem } from '../protocol.js';
import { RuleLink } from './rule-card.js';

interface Props {
  readonly problem: Problem;
  readonly children?: ComponentChildren;
}

export function ProblemNote({ problem: { kind, message, rule }, children }: Props): VNode {
  return (
    <div class="note bad">
      <strong>{kind}</strong>
      <span class="message">{message}</span>
      {rule && <RuleLink name={rule} />}
      {children}
    </div>
  );
}
