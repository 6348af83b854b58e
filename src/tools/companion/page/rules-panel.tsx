/**
 * The index of the rules: a search, and what `vdash explain` says of the name that is chosen.
 *
 * @module
 */
import type { VNode } from 'preact';
import { useContext, useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { UnknownNameError, declarationsIn, explain } from '../../spec/explain.js';
import type { Explanation } from '../../spec/explain.js';
import type { RuleIndex } from '../../spec/rule-index.js';
import { search, searchEntries } from '../rule-search.js';
import { addedUnder } from '../standard-text.js';
import { settings } from './remote.js';
import { ItemCard, OwnText, Prose, Rules, TypeScript } from './rule-card.js';

function lookUp(index: RuleIndex, name: string): Explanation | UnknownNameError {
  try {
    return explain(index, name);
  } catch (error) {
    if (error instanceof UnknownNameError) return error;
    throw error;
  }
}

function Explained({ index, name }: { readonly index: RuleIndex; readonly name: string }): VNode {
  const found = lookUp(index, name);
  const added = addedUnder(settings().checkout?.texts ?? [], name, 'items' in found ? found.items : []).map(
    (text) => (
      <article class="rule-card">
        <h3>{text.name}</h3>
        <OwnText text={text} />
      </article>
    ),
  );
  if (found instanceof UnknownNameError)
    return added.length > 0 ? <>{added}</> : <p class="hint">{[found.message, ...found.notes].join('; ')}</p>;
  return (
    <>
      {found.items.map((item) => (
        <ItemCard item={item} />
      ))}
      {added}
      {declarationsIn(found).map(({ name, file, line, doc, code }) => (
        <section>
          <h2>
            <code>{name}</code>
            <span class="aside">{`${file}:${line}`}</span>
          </h2>
          {doc && (
            <p>
              <Prose text={doc} />
            </p>
          )}
          {code && <TypeScript code={code} />}
        </section>
      ))}
    </>
  );
}

interface Props {
  readonly rule: string | null;
  onChoose(rule: string | null): void;
}

export function RulesPanel({ rule, onChoose }: Props): VNode {
  const { index } = useContext(Rules);
  const [query, setQuery] = useState('');
  const field = useRef<HTMLInputElement>(null);
  const back = useRef<HTMLButtonElement>(null);
  const entries = useMemo(() => (index ? searchEntries(index, settings().checkout?.texts) : []), [index]);
  const found = useMemo(() => search(entries, query), [entries, query]);
  // The button that chose the rule is gone, and would take the keyboard's place with it.
  useEffect(() => void (document.activeElement === document.body && back.current?.focus()), [rule]);

  function showList(): void {
    onChoose(null);
    field.current?.focus();
  }

  return (
    <>
      <form
        class="controls"
        role="search"
        onSubmit={(event) => {
          event.preventDefault();
          onChoose(found[0]?.name ?? query.trim());
        }}
      >
        {rule !== null && (
          <button type="button" ref={back} onClick={showList}>
            ← Index
          </button>
        )}
        <input
          ref={field}
          class="wide"
          type="search"
          aria-label="Search the rules"
          placeholder="A rule, a mnemonic or a few words: br_if, Limits_sub, out of bounds"
          value={query}
          onInput={(event) => {
            setQuery(event.currentTarget.value);
            onChoose(null);
          }}
        />
        {rule === null && index && <span class="aside" role="status">{`${found.length} found`}</span>}
      </form>
      <div class="scroller" key={rule}>
        {rule !== null && index ? (
          <Explained index={index} name={rule} />
        ) : (
          <ul class="found">
            {found.map(({ name, group, explanation }) => (
              <li key={name}>
                <button onClick={() => onChoose(name)}>
                  <code class="title">{name}</code>
                  <span class="aside">{group}</span>
                  <span class="gist">
                    <Prose text={explanation} />
                  </span>
                </button>
              </li>
            ))}
          </ul>
        )}
      </div>
    </>
  );
}
