/**
 * The typing derivation, and under it the rule and the context of the node that is chosen.
 *
 * @module
 */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Component } from '../protocol.js';
import { backend, useAnswer } from './remote.js';
import { RuleCard } from './rule-card.js';
import { TreePanel, useTree } from './tree-view.js';
import type { TreeProps } from './tree-view.js';

const FIRST_ENTRIES = 6;

function Entries({ component: { name, count, entries } }: { readonly component: Component }): VNode {
  const [isWhole, setWhole] = useState(false);
  const shown = entries.filter(({ isUsed }, i) => isWhole || isUsed || i < FIRST_ENTRIES);
  return (
    <dd>
      {shown.map(({ index, text, note, isUsed }) => (
        <span
          class={isUsed ? 'entry used' : 'entry'}
          title={isUsed ? 'This instruction names it' : undefined}
        >
          {index && <span class="name">{`${index}: `}</span>}
          {text}
          {note && <span class="aside">{` ${note}`}</span>}
        </span>
      ))}
      {isWhole && shown.length < count && <span class="aside">{`and ${count - shown.length} more`}</span>}
      {(isWhole || shown.length < count) && (
        <button class="rule-link" aria-expanded={isWhole} onClick={() => setWhole(!isWhole)}>
          {isWhole ? `fewer ${name}` : `${count - shown.length} more ${name}`}
        </button>
      )}
    </dd>
  );
}

function ContextView({ components }: { readonly components: readonly Component[] | undefined }): VNode {
  return (
    <section class="context" aria-label="Context" tabIndex={0}>
      <h2>
        The context <code>C</code> here
      </h2>
      {components === undefined && <p class="aside">Choose a single node to see it.</p>}
      {components?.length === 0 && <p class="aside">It is empty.</p>}
      {components?.length ? (
        <dl>
          {components.map((component) => (
            <div key={component.name}>
              <dt>{component.name}</dt>
              <Entries component={component} />
            </div>
          ))}
        </dl>
      ) : undefined}
    </section>
  );
}

export function DerivationPanel(props: TreeProps): VNode {
  const { project, focus } = props;
  const browser = useTree('derivation', props);
  const { chosen } = browser;
  const context = useAnswer(async () => chosen && backend().context(project, focus, chosen.id), [chosen]);
  const dock = (
    <div class="dock tall">
      <section aria-label="Rule" tabIndex={0}>
        <RuleCard name={chosen?.rule ?? ''} />
      </section>
      <ContextView components={context} />
    </div>
  );
  return <TreePanel label="Derivation" browser={browser} dock={dock} />;
}
