/**
 * Calls an export, and shows the run step by step.
 *
 * @module
 */
import type { VNode } from 'preact';
import type { Call } from '../link.js';
import type { Callable, Ending, Snapshot } from '../protocol.js';
import type { Reduced } from '../reduction.js';
import { Nesting, Store } from './machine-view.js';
import { ProblemNote } from './problem-note.js';
import { RuleCard } from './rule-card.js';
import type { Page } from './use-page-state.js';
import type { Runner } from './use-run.js';

/** A call with arguments that fit each parameter's type, to start from. */
export const firstCall = (func: Callable | undefined): Call => ({
  name: func?.name ?? null,
  args:
    func?.params.map(({ type }) => (/ref/.test(type) ? 'null' : type === 'v128' ? 'i32x4 0 0 0 0' : '0')) ??
    [],
});

interface Props {
  readonly page: Page;
  readonly exports: readonly Callable[];
  readonly isScript: boolean;
  readonly runner: Runner;
}

function CallForm({ page: { state, update }, exports, runner }: Props): VNode {
  const { call } = state;
  const chosen = exports.findIndex(({ name }) => name === call.name);
  return (
    <div class="controls">
      <label>
        Call
        <select
          value={chosen}
          onChange={({ currentTarget }) =>
            update({ call: firstCall(exports[Number(currentTarget.value)]), step: 0 })
          }
        >
          {exports.map(({ name }, index) => (
            <option value={index}>{name}</option>
          ))}
          <option value={-1}>(instantiate only)</option>
        </select>
      </label>
      {exports[chosen]?.params.map(({ name, type }, i) => (
        <label class="argument">
          <code>
            <span class="name">{name}</span> <span class="type">{type}</span>
          </code>
          <input
            size={type === 'v128' ? 20 : 6}
            spellcheck={false}
            value={call.args[i] ?? ''}
            onInput={({ currentTarget }) =>
              update({
                call: { ...call, args: call.args.map((arg, j) => (j === i ? currentTarget.value : arg)) },
                step: 0,
              })
            }
            onKeyDown={({ key }) => key === 'Enter' && runner.toggle()}
          />
        </label>
      ))}
      <label class="push" title="Run a module even if it is invalid, to see where it gets stuck">
        <input
          type="checkbox"
          checked={state.unchecked}
          onChange={({ currentTarget }) => update({ unchecked: currentTarget.checked, step: 0 })}
        />
        Skip validation
      </label>
      {state.stubs !== undefined && (
        <label title="A function that nothing supplies returns zeros and nulls, and its calls are listed">
          <input
            type="checkbox"
            checked={state.stubs}
            onChange={({ currentTarget }) => update({ stubs: currentTarget.checked, step: 0 })}
          />
          Stub imports
        </label>
      )}
    </div>
  );
}

/** The buttons are dimmed and not disabled, which would take the keyboard's focus from them. */
function Transport({ runner }: Pick<Props, 'runner'>): VNode {
  const { snapshot, busy } = runner;
  const atStart = !snapshot || snapshot.step === 0;
  const atEnd = !snapshot || snapshot.ending !== undefined;
  const button = (name: string, icon: string, keys: string, dimmed: boolean, onClick: () => void) => (
    <button
      class={name === 'Step' ? 'primary' : undefined}
      title={keys}
      aria-disabled={dimmed}
      onClick={() => dimmed || onClick()}
    >
      <svg viewBox="0 0 12 12" aria-hidden="true">
        <path d={icon} />
      </svg>
      {name}
    </button>
  );
  return (
    <div class="controls transport">
      {button('Restart', 'M1 1h2v10H1zM11 1v10L4 6z', 'Back to the first step', atStart || busy, () =>
        runner.goTo(0),
      )}
      {button('Back', 'M9 1v10L2 6z', 'Alt+,', atStart || busy, runner.back)}
      {button('Step', 'M3 1v10l7-5z', 'Alt+.', atEnd || busy, runner.forward)}
      {busy
        ? button('Stop', 'M2 2h8v8H2z', 'Ctrl+Enter', false, runner.toggle)
        : button(
            'Run',
            'M0 1v10l6-5zM6 1v10l6-5z',
            'To a breakpoint or the end (Ctrl+Enter)',
            atEnd,
            runner.toggle,
          )}
      {snapshot && (
        <output class="push aside" aria-label="Step" aria-live={busy ? 'off' : 'polite'}>
          {snapshot.preparing ?? `step ${snapshot.step.toLocaleString('en')}`}
        </output>
      )}
    </div>
  );
}

function History({ snapshot, runner }: { readonly snapshot: Snapshot; readonly runner: Runner }): VNode {
  return (
    <section>
      <h2>Latest steps</h2>
      <ol class="history">
        {snapshot.history.toReversed().map(({ step, rule, instr }) => (
          <li key={step}>
            <button onClick={() => runner.goTo(step)} title="Go back to just after this step">
              <span class="comment">{step}</span>
              <span class="rule">{rule}</span>
              <span>{instr}</span>
            </button>
          </li>
        ))}
      </ol>
    </section>
  );
}

/** A rule with the values of one step put in. */
function Instance({ reduced: { left, right, premises } }: { readonly reduced: Reduced }): VNode {
  return (
    <div class="instance" role="group" aria-label="With this step's values">
      <code>
        <span>{left}</span> <span>{`↪ ${right}`}</span>
      </code>
      {premises.map(({ formula, values }) => (
        <div class="premise">
          <code class="aside">{`if ${formula}: `}</code>
          <code>{values}</code>
        </div>
      ))}
    </div>
  );
}

function EndingNote({ ending, runner }: { readonly ending: Ending; readonly runner: Runner }): VNode {
  const { kind, message, cause, verdict } = ending;
  const isGood = verdict?.passed ?? /^(returned|instantiated)$/.test(kind);
  return (
    <div class={isGood ? 'note good' : 'note bad'} role="status" aria-label="Outcome">
      <strong>{kind}</strong>
      <span class="message">{message}</span>
      {verdict?.expected !== undefined && (
        <span class="message verdict-line">
          {verdict.passed ? '✓ The assertion holds.' : `✗ The script expects ${verdict.expected}`}
        </span>
      )}
      {cause && (
        <div class="cause">
          <button
            class="rule-link"
            onClick={() => runner.goTo(cause.step)}
          >{`Go to step ${cause.step}, ${cause.rule}`}</button>
          <Instance reduced={cause} />
        </div>
      )}
    </div>
  );
}

function State({ snapshot, runner }: { readonly snapshot: Snapshot; readonly runner: Runner }): VNode {
  const { ending, history, reduced, changes, printed, store, configuration } = snapshot;
  const fired = history.at(-1);
  return (
    <>
      {ending && <EndingNote ending={ending} runner={runner} />}
      <section class="fired" aria-label="Rule that just fired">
        {reduced ? (
          <RuleCard name={reduced.rule}>
            <Instance reduced={reduced} />
          </RuleCard>
        ) : (
          !ending && (
            <p class="rule-card hint">
              Each step applies one reduction rule of the standard, which is then explained here. Press Step,
              or click a line number to set a breakpoint and press Run.
            </p>
          )
        )}
      </section>
      <div class="columns">
        <div>
          <Nesting snapshot={snapshot} />
        </div>
        <div>
          <Store store={store} onLook={runner.look} />
          {changes.length > 0 && (
            <section>
              <h2>This step changed</h2>
              <pre class="lines">{changes.join('\n')}</pre>
            </section>
          )}
          {printed.length > 0 && (
            <section>
              <h2>Printed</h2>
              <pre class="lines">{printed.join('\n')}</pre>
            </section>
          )}
          {fired && <History snapshot={snapshot} runner={runner} />}
        </div>
      </div>
      <details>
        <summary>The configuration, as the standard writes it</summary>
        <pre class="lines">{configuration}</pre>
      </details>
    </>
  );
}

export function RunPanel(props: Props): VNode {
  const { runner, page } = props;
  const { snapshot, problem } = runner;
  return (
    <>
      {!props.isScript && <CallForm {...props} />}
      <Transport runner={runner} />
      <div class="scroller" tabIndex={0} role="group" aria-label="The machine">
        {problem && <ProblemNote problem={problem} />}
        {problem?.kind === 'invalid' && (
          <p class="hint">
            An invalid module is not run.{' '}
            <button onClick={() => page.update({ panel: 'derivation' })}>See why</button>{' '}
            <button onClick={() => page.update({ unchecked: true })}>Run it anyway</button>
          </p>
        )}
        {snapshot && <State snapshot={snapshot} runner={runner} />}
      </div>
    </>
  );
}
