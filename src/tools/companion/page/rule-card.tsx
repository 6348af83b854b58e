/**
 * One rule: its statement, its explanation, and the ways to its code and to the standard.
 *
 * @module
 */
import { highlightCode } from '@lezer/highlight';
import { parser } from '@lezer/javascript';
import { createContext } from 'preact';
import type { ComponentChildren, VNode } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import { explainItem, roleOf } from '../../spec/explain.js';
import type { ExplainedItem } from '../../spec/explain.js';
import { allItems } from '../../spec/proposal-items.js';
import { patternCovers } from '../../spec/prose.js';
import type { RuleIndex } from '../../spec/rule-index.js';
import { changeNotes, textOf } from '../standard-text.js';
import type { StandardText } from '../standard-text.js';
import { typeScriptHighlighter } from './highlight.js';
import { settings } from './remote.js';

/** The rule index, once it has come, and the way to open a name in it. */
export const Rules = createContext<{ index: RuleIndex | undefined; show?(name: string): void }>({
  index: undefined,
});

/** The words of a doc comment, with what is in backticks as code. */
export function Prose({ text }: { readonly text: string }): VNode {
  const parts = text.replace(/\{@link ([^}]*)\}/g, '`$1`').split('`');
  return <>{parts.map((part, i) => (i % 2 === 1 ? <code>{part}</code> : part))}</>;
}

export function RuleLink({ name }: { readonly name: string }): VNode {
  const { show } = useContext(Rules);
  return (
    <button class="rule-link" onClick={() => show?.(name)}>
      {name}
    </button>
  );
}

const typeScript = parser.configure({ dialect: 'ts' });

export function TypeScript({ code }: { readonly code: string }): VNode {
  const parts: ComponentChildren[] = [];
  highlightCode(
    code,
    typeScript.parse(code),
    typeScriptHighlighter,
    (text, classes) => parts.push(classes ? <span class={classes}>{text}</span> : text),
    () => parts.push('\n'),
  );
  return (
    <pre class="code" tabIndex={0}>
      {parts}
    </pre>
  );
}

/** An item as the checkout of the standard writes it. */
export function OwnText({ text }: { readonly text: StandardText | undefined }): VNode {
  const change = text ? text.change : 'removed';
  return (
    <figure class="own-text">
      {text && <pre>{text.text}</pre>}
      <figcaption class="aside">
        {`The standard's text${text ? `, ${text.file.replace(/.*\//, '')}:${text.line}` : ''}`}
        {change && <strong>{` ${changeNotes[change]}`}</strong>}
      </figcaption>
    </figure>
  );
}

export function ItemCard({
  item,
  linked,
  children,
}: {
  readonly item: ExplainedItem;
  readonly linked?: boolean;
  readonly children?: ComponentChildren;
}): VNode {
  const { checkout } = settings();
  const text = checkout ? textOf(checkout.texts, item) : undefined;
  return (
    <article class="rule-card">
      <header>
        <h3>{linked ? <RuleLink name={item.name} /> : item.name}</h3>
        <span class="aside">{roleOf(item)}</span>
        <a href={item.link} target="_blank" rel="noreferrer">
          {item.proposal ? 'proposal ↗' : 'standard ↗'}
        </a>
      </header>
      <div class="beside">
        {item.notation && (
          <div class="notation">
            <code>{item.notation.replaceAll('~>', '↪').replaceAll('|-', '⊢').replaceAll('->', '→')}</code>
            {item.conditions && (
              <div class="conditions">
                <Prose text={item.conditions} />
              </div>
            )}
          </div>
        )}
        {checkout && (text || !item.proposal) && <OwnText text={text} />}
      </div>
      {children}
      {linked && item.kind === 'relation' && <p>A judgment with several rules. Its name leads to them.</p>}
      {item.explanation && (
        <p>
          <Prose text={item.explanation} />
        </p>
      )}
    </article>
  );
}

/** The card of a rule or a grammar. What has none in the standard, such as a call of the host, gets a plain one. */
export function RuleCard({
  name,
  children,
}: {
  readonly name: string;
  readonly children?: ComponentChildren;
}): VNode {
  const { index } = useContext(Rules);
  const items = useMemo(() => (index ? allItems(index) : []), [index]);
  const named = items.filter((each) => each.name === name);
  const item =
    named.find(({ kind }) => kind === 'rule') ??
    named.find(({ kind }) => kind === 'relation' || kind === 'grammar');
  if (index && item)
    return (
      <ItemCard item={explainItem(index, item)} linked>
        {children}
      </ItemCard>
    );
  const added = settings().checkout?.texts.find((text) => text.name === name);
  const isFamily = items.some((each) => patternCovers(name, each.name));
  return (
    <article class="rule-card">
      <header>
        <h3>{isFamily ? <RuleLink name={name} /> : name}</h3>
      </header>
      {added && <OwnText text={added} />}
      {children}
      {isFamily && <p>The standard gives this in several parts. Its name leads to them.</p>}
      {index && !added && !isFamily && (
        <p>The standard has no formal rule of this name. It is the host's step, or an amendment's.</p>
      )}
    </article>
  );
}
