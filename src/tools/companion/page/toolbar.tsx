/**
 * The bar at the top: examples, amendments, proposals, opening a file, sharing, and light or dark.
 *
 * @module
 */
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { amendmentSummaries, exampleTexts } from 'vdash:texts';
import { proposalNames } from '../../../syntax/proposal-names.js';
import { examples, stateOf } from '../examples.js';
import { changesOffered } from '../standard-text.js';
import { showSome } from '../steps.js';
import { settings } from './remote.js';
import { Prose } from './rule-card.js';
import { showInAddress } from './use-page-state.js';
import type { Page } from './use-page-state.js';

interface Props {
  readonly page: Page;
  onFile(file: File): void;
  notify(text: string): void;
}

/** The page follows the system until this is pressed. */
function switchTheme(): void {
  const { dataset } = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  dataset['theme'] = (dataset['theme'] ?? system) === 'dark' ? 'light' : 'dark';
}

function Proposals({ page: { state, update } }: Pick<Props, 'page'>): VNode {
  const menu = useRef<HTMLDetailsElement>(null);
  const isOn = (name: string): boolean =>
    state.enable?.includes(name) || state.enable?.includes('all') || false;
  const enabled = proposalNames.filter(isOn);
  const set = (name: string, on: boolean) =>
    update({ enable: proposalNames.filter((each) => (each === name ? on : isOn(each))), step: 0 });

  useEffect(() => {
    const leave = ({ target }: Event) =>
      target instanceof Node && !menu.current?.contains(target) && menu.current?.removeAttribute('open');
    for (const type of ['pointerdown', 'focusin']) addEventListener(type, leave);
  }, []);

  function onKeyDown({ key }: KeyboardEvent): void {
    if (key !== 'Escape') return;
    menu.current?.removeAttribute('open');
    menu.current?.querySelector('summary')?.focus();
  }

  return (
    <details class="menu" ref={menu} onKeyDown={onKeyDown}>
      <summary>{`Proposals: ${enabled.length > 1 ? enabled.length : (enabled[0] ?? 'none')}`}</summary>
      <div role="group" aria-label="Proposals to enable">
        {proposalNames.map((name) => (
          <label>
            <input
              type="checkbox"
              checked={isOn(name)}
              onChange={({ currentTarget }) => set(name, currentTarget.checked)}
            />
            {name}
          </label>
        ))}
      </div>
    </details>
  );
}

export function Toolbar({ page, onFile, notify }: Props): VNode {
  const { state, update, open } = page;
  const picker = useRef<HTMLInputElement>(null);
  const current = examples.findIndex(
    ({ files }) =>
      files.length === state.modules.length &&
      files.every((file, i) => exampleTexts[file] === state.modules[i]?.text),
  );
  const { checkout } = settings();
  const changes = checkout ? changesOffered(checkout) : undefined;
  const names = changes?.get(state.amendment ?? '')?.items.map(({ name }) => name);
  const summary = names
    ? `From the text in ${checkout?.name}: ${showSome(names, (name) => `\`${name}\``)}`
    : amendmentSummaries.get(state.amendment ?? '');

  async function share(): Promise<void> {
    if (!(await showInAddress(state))) return notify('The modules are too large for a link.');
    try {
      await navigator.clipboard.writeText(location.href);
      notify('The link is copied. It holds the modules, the call and the step.');
    } catch {
      notify('The link is in the address bar. It holds the modules, the call and the step.');
    }
  }

  return (
    <header>
      <div class="toolbar">
        <h1>
          <img src="icon.svg" alt="" />
          vdash <span>companion</span>
        </h1>
        <label>
          Example
          <select
            value={current}
            onChange={({ currentTarget }) => {
              const example = examples[Number(currentTarget.value)];
              if (example)
                open({
                  ...stateOf(example, exampleTexts),
                  enable: state.enable,
                  panel: example.panel ?? state.panel,
                });
            }}
          >
            {current < 0 && <option value={-1}>(your own module)</option>}
            {examples.map(({ title }, index) => (
              <option value={index}>{title}</option>
            ))}
          </select>
        </label>
        <label>
          Amendment
          <select
            value={state.amendment ?? ''}
            onChange={({ currentTarget }) => update({ amendment: currentTarget.value || null, step: 0 })}
          >
            <option value="">none: the standard</option>
            {checkout && changes && (
              <optgroup label={`${checkout.name} changes${changes.size === 0 ? ' nothing' : ''}`}>
                {[...changes].map(([name, { title }]) => (
                  <option value={name}>{title}</option>
                ))}
              </optgroup>
            )}
            {state.amendment !== null && summary === undefined && (
              <option value={state.amendment}>{`${state.amendment} (unknown here)`}</option>
            )}
            {[...amendmentSummaries.keys()].map((name) => (
              <option value={name}>{name}</option>
            ))}
          </select>
        </label>
        <Proposals page={page} />
        <div class="push actions">
          <button
            onClick={() => picker.current?.click()}
            title="Or drop a .wasm, .wat or .wast file on the page"
          >
            Open…
          </button>
          <input
            ref={picker}
            type="file"
            hidden
            onChange={({ currentTarget }) => {
              const file = currentTarget.files?.[0];
              if (file) onFile(file);
              currentTarget.value = '';
            }}
          />
          <button onClick={() => void share()}>Share</button>
          <button onClick={switchTheme} aria-label="Switch between light and dark" title="Light or dark">
            <svg viewBox="0 0 12 12" aria-hidden="true">
              <path fill-rule="evenodd" d="M6 0a6 6 0 1 0 0 12A6 6 0 0 0 6 0zm0 1.2a4.8 4.8 0 0 1 0 9.6z" />
            </svg>
          </button>
        </div>
      </div>
      {summary !== undefined && (
        <p class="amended">
          <strong>Not the standard.</strong> <Prose text={summary} />
        </p>
      )}
    </header>
  );
}
