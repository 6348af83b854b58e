/**
 * The page: the source on one side, and the run, the derivation or the rule index on the other.
 *
 * @module
 */
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { panels } from '../link.js';
import type { PageState } from '../link.js';
import type { Project, Snapshot, Spot } from '../protocol.js';
import { DerivationPanel } from './derivation-panel.js';
import type { Mark } from './editor-marks.js';
import { backend, loadRuleIndex, useAnswer, useSettled } from './remote.js';
import { Rules } from './rule-card.js';
import { RulesPanel } from './rules-panel.js';
import { RunPanel, firstCall } from './run-panel.js';
import { SourcePane } from './source-pane.js';
import { Tabs } from './tabs.js';
import { Toolbar } from './toolbar.js';
import { useFileDrop, useShortcuts } from './use-events.js';
import { usePageState } from './use-page-state.js';
import type { Page } from './use-page-state.js';
import { useRun } from './use-run.js';

const TYPING_DELAY = 150;

/** The same object for as long as the texts and the rules are the same, whatever the breakpoints do. */
function useProject({ state, edition }: Page): Project {
  const { amendment, unchecked } = state;
  const drafts = state.modules.map(({ name, text }) => ({ name, text }));
  const typed = useMemo(() => drafts, [edition, ...drafts.flatMap(({ name, text }) => [name, text])]);
  const modules = useSettled(typed, edition, TYPING_DELAY);
  return useMemo(() => ({ modules, amendment, unchecked }), [modules, amendment, unchecked]);
}

function marksOf({ ending, next, history }: Snapshot): (Mark & Spot)[] {
  const mark = (kind: Mark['kind'], at: Spot | undefined) => (at ? [{ ...at, kind }] : []);
  return [
    ...mark('failed', ending?.at),
    ...mark('next', ending ? undefined : next?.at),
    ...mark('fired', history.at(-1)?.at),
  ];
}

function Workbench({ page, notify }: { readonly page: Page; notify(text: string): void }): VNode {
  const { state, update } = page;
  const { panel, shown } = state;
  const project = useProject(page);
  const index = useAnswer(loadRuleIndex, []);
  const analysis = useAnswer(() => backend().analyse(project), [project]);
  const derivation = useAnswer(
    async () => (panel === 'derivation' ? backend().derive(project, shown) : undefined),
    [project, shown, panel],
  );
  const runner = useRun(page, project);
  const [pointed, point] = useState<Spot>();
  useEffect(() => point(undefined), [project, panel, state.step]);

  // The call follows the module when its export is renamed or its parameters change.
  useEffect(() => {
    const exports = analysis?.exports;
    if (exports === undefined || state.call.name === null) return;
    const called = exports.find(({ name }) => name === state.call.name);
    if (called?.params.length !== state.call.args.length)
      update({ call: firstCall(called ?? exports[0]), step: 0 });
  }, [analysis]);

  const allMarks = useMemo(() => {
    if (pointed) return [{ ...pointed, kind: 'chosen' as const }];
    return runner.snapshot && panel !== 'derivation' ? marksOf(runner.snapshot) : [];
  }, [pointed, runner.snapshot, panel]);
  const marks = useMemo(() => allMarks.filter(({ module }) => module === shown), [allMarks, shown]);

  // The editor follows a step into another module, but is left alone while the user types.
  const followed = pointed ?? (runner.busy || !runner.snapshot?.step ? undefined : allMarks[0]);
  useEffect(() => followed && update({ shown: followed.module }), [followed?.module, followed?.start]);

  const problems = useMemo(() => {
    const unlinkable = runner.problem?.kind === 'unlinkable' ? [runner.problem] : [];
    return analysis && [...analysis.problems, ...unlinkable];
  }, [analysis, runner.problem]);

  async function openFile(file: File): Promise<void> {
    const opened = await backend().open(file);
    if ('kind' in opened) return notify(`${file.name} was not opened: ${opened.message}`);
    const draft = { name: file.name.replace(/\.(wasm|wat)$/, ''), text: opened.text, breakpoints: [] };
    const only: Partial<PageState> = {
      modules: [draft],
      shown: 0,
      call: firstCall(opened.exports?.[0]),
      step: 0,
    };
    page.open({ ...state, ...only });
  }

  useShortcuts(runner, () => update({ panel: 'run' }));
  const dragging = useFileDrop((file) => void openFile(file));

  return (
    <Rules.Provider value={{ index, show: (rule) => update({ rule, panel: 'rules' }) }}>
      <Toolbar page={page} onFile={(file) => void openFile(file)} notify={notify} />
      <main class={dragging ? 'dragging' : undefined}>
        <SourcePane
          page={page}
          project={project}
          problems={problems}
          marks={marks}
          onPoint={({ at }) => point(at)}
        />
        <section class="pane" aria-label="Explanation">
          <div class="tab-row">
            <Tabs
              label="Panels"
              titles={['Execution', 'Derivation', 'Bytes', 'Rules']}
              selected={panels.indexOf(panel)}
              onSelect={(i) => update({ panel: panels[i], seek: undefined })}
            />
          </div>
          <div class="panel" role="tabpanel">
            {panel === 'run' && <RunPanel page={page} exports={analysis?.exports ?? []} runner={runner} />}
            {panel === 'derivation' && (
              <DerivationPanel derivation={derivation} seek={state.seek} onPoint={point} />
            )}
            {panel === 'rules' && <RulesPanel rule={state.rule} onChoose={(rule) => update({ rule })} />}
          </div>
        </section>
      </main>
    </Rules.Provider>
  );
}

export function App(): VNode {
  const [notice, notify] = useState('');
  const page = usePageState(notify);
  useEffect(() => {
    const fail = (error: unknown) =>
      notify(
        `Something went wrong in the companion: ${error instanceof Error ? error.message : String(error)}`,
      );
    addEventListener('unhandledrejection', ({ reason }) => fail(reason));
    addEventListener('error', ({ error }) => error && fail(error));
  }, []);
  return (
    <>
      {page && <Workbench page={page} notify={notify} />}
      <div role="alert">
        {notice && (
          <div class="notice">
            {notice}
            <button onClick={() => notify('')}>Close</button>
          </div>
        )}
      </div>
    </>
  );
}
