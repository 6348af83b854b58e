/**
 * Why a module or a call was refused, with a button for what would help.
 *
 * @module
 */
import { createContext } from 'preact';
import type { ComponentChildren, VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { proposalNames } from '../../../syntax/proposal-names.js';
import type { Problem } from '../protocol.js';
import { RuleLink } from './rule-card.js';
import type { Page } from './use-page-state.js';

export const CurrentPage = createContext<Page | undefined>(undefined);

interface Props {
  readonly problem: Problem;
  readonly children?: ComponentChildren;
}

function Remedies({ problem: { lacksImports, isInBytes, proposal } }: Props): VNode | undefined {
  const page = useContext(CurrentPage);
  if (page === undefined) return undefined;
  const { state, update } = page;
  const { enable = [] } = state;
  const lacked = proposalNames.find((name) => name === proposal && !enable.includes(name));
  return (
    <>
      {lacked && (
        <button onClick={() => update({ enable: [...enable, lacked] })}>{`Enable ${lacked}`}</button>
      )}
      {lacksImports && !state.stubs && (
        <button onClick={() => update({ stubs: true })}>Stub the missing imports</button>
      )}
      {isInBytes && state.panel !== 'bytes' && (
        <button onClick={() => update({ panel: 'bytes' })}>See the bytes</button>
      )}
    </>
  );
}

export function ProblemNote({ problem, children }: Props): VNode {
  const { kind, message, rule } = problem;
  return (
    <div class="note bad">
      <strong>{kind}</strong>
      <Remedies problem={problem} />
      <span class="message">{message}</span>
      {rule && <RuleLink name={rule} />}
      {children}
    </div>
  );
}
