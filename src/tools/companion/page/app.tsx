/**
 * The page: the source on one side, and the run, the derivation, the bytes or the rule index on the other.
 *
 * @module
 */
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { panels } from '../link.js';
import type { Analysis, Project, Snapshot, Spot } from '../protocol.js';
import { BytesPanel } from './bytes-panel.js';
import { DerivationPanel } from './derivation-panel.js';
import type { Mark } from './editor-marks.js';
import { stateOfFile } from './open-file.js';
import { CurrentPage } from './problem-note.js';
import { backend, loadRuleIndex, useAnswer, useSettled, useWaiting } from './remote.js';
import { Rules } from './rule-card.js';
import { RulesPanel } from './rules-panel.js';
import { RunPanel, firstCall } from './run-panel.js';
import { CommandChooser, useTally } from './script-controls.js';
import { SourcePane } from './source-pane.js';
import { Tabs } from './tabs.js';
import { Toolbar } from './toolbar.js';
import type { Cursor } from './tree-view.js';
import { useFileDrop, useShortcuts } from './use-events.js';
import { usePageState } from './use-page-state.js';
import type { Page } from './use-page-state.js';
import { useRun } from './use-run.js';

const TYPING_DELAY = 150;
const WAITING_DELAY = 400;

/** The same object for as long as the texts and the rules are the same, whatever the breakpoints do. */
function useProject({ state, edition }: Page): Project {
  const { amendment, unchecked, enable, stubs } = state;
  const drafts = state.modules.map(({ name, text, binary }) => ({ name, text, binary }));
  const typed = useMemo(() => drafts, [edition, ...drafts.flatMap(Object.values)]);
  const modules = useSettled(typed, edition, TYPING_DELAY);
  return useMemo(
    () => ({ modules, amendment, unchecked, enable, stubs }),
    [modules, amendment, unchecked, enable, stubs],
  );
}

/** What the modules are, with the call or the command kept in step. It `isReady` once they fit. */
function useAnalysis(
  { state, edition, update }: Page,
  project: Project,
): Partial<Analysis> & { readonly isReady: boolean } {
  const answer = useAnswer(async () => ({ edition, ...(await backend().analyse(project)) }), [project]);
  const analysis = answer?.edition === edition ? answer : undefined;
  const { exports, commands } = analysis ?? {};
  const called = exports?.find(({ name }) => name === state.call.name);
  const lacksCall =
    exports !== undefined && state.call.name !== null && called?.params.length !== state.call.args.length;
  const lacksCommand = commands !== undefined && commands[state.command ?? -1] === undefined;

  // The call follows the module when its export is renamed or its parameters change.
  useEffect(() => void (lacksCall && update({ call: firstCall(called ?? exports[0]), step: 0 })), [analysis]);

  useEffect(() => {
    let isCurrent = lacksCommand;
    const { panel, seek } = state;
    if (lacksCommand)
      void backend()
        .firstCommand(project, { panel, seek })
        .then((command) => isCurrent && update({ command }));
    return () => void (isCurrent = false);
  }, [analysis]);

  return { ...analysis, isReady: analysis !== undefined && !lacksCall && !lacksCommand };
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
  const { panel, shown, command, seek } = state;
  const project = useProject(page);
  const focus = useMemo(() => ({ shown, command }), [shown, command]);
  const index = useAnswer(loadRuleIndex, []);
  const { exports = [], commands, problems: refusals, isReady } = useAnalysis(page, project);
  const isScript = commands !== undefined;
  const tally = useTally(project, isScript);
  const runner = useRun(page, project, isReady);
  const isWaiting = useWaiting(WAITING_DELAY);
  const [opening, setOpening] = useState<string>();
  const [pointed, point] = useState<Spot>();
  const [cursor, setCursor] = useState<Cursor>();
  const [func, setFunc] = useState<number>();
  useEffect(() => point(undefined), [project, panel, state.step, command]);
  useEffect(() => setFunc(undefined), [page.edition]);

  const isTree = panel === 'derivation' || panel === 'bytes';
  const marks = useMemo((): (Mark & Spot)[] => {
    const own = pointed
      ? [{ ...pointed, kind: 'chosen' as const }]
      : runner.snapshot && !isTree
        ? marksOf(runner.snapshot)
        : [];
    const { start, end } = commands?.[command ?? -1] ?? {};
    if (start === undefined || end === undefined) return own;
    const whole = { kind: 'command', module: 0, start, end } as const;
    return pointed || state.step > 0 ? [...own, whole] : [whole, ...own];
  }, [pointed, runner.snapshot, isTree, commands, command]);

  // The editor follows a step into another module or function, but is left alone while the user types.
  const followed = pointed ?? (runner.busy || !runner.snapshot?.step ? undefined : marks[0]);
  useEffect(() => {
    if (followed === undefined) return;
    update({ shown: followed.module });
    setFunc(followed.func);
  }, [followed?.module, followed?.func, followed?.start]);

  const problems = useMemo(() => {
    const unlinkable = runner.problem?.kind === 'unlinkable' ? [runner.problem] : [];
    return refusals && [...refusals, ...unlinkable, ...(tally?.problems ?? [])];
  }, [refusals, runner.problem, tally?.failed, tally?.isComplete && tally]);

  /** In a script the cursor chooses a command. A run is not left just because the cursor goes into a module. */
  function moveCursor(to: Cursor): void {
    setCursor(to);
    const at = commands?.findLastIndex(({ start, end }) => start <= to.offset && to.offset <= end) ?? -1;
    if (at >= 0 && at !== command && (isTree || !commands?.[at]?.isModule))
      update({ command: at, step: 0, seek: undefined });
  }

  async function openFile(file: File): Promise<void> {
    setOpening(file.name);
    const opened = await stateOfFile(file, state).finally(() => setOpening(undefined));
    if (typeof opened === 'string') notify(`${file.name} was not opened: ${opened}`);
    else page.open(opened);
  }

  useShortcuts(runner, () => update({ panel: 'run' }));
  const dragging = useFileDrop((file) => void openFile(file));
  const tree = { project, focus, seek, cursor, onPoint: point };
  const waiting = opening === undefined ? isWaiting && !runner.busy && 'Working…' : `Opening ${opening}…`;

  return (
    <Rules.Provider value={{ index, show: (rule) => update({ rule, panel: 'rules' }) }}>
      <Toolbar page={page} onFile={(file) => void openFile(file)} notify={notify} />
      <div role="status" aria-label="Progress">
        {waiting && <div class="waiting">{waiting}</div>}
      </div>
      <main class={dragging ? 'dragging' : undefined}>
        <SourcePane
          page={page}
          project={project}
          problems={problems}
          tally={tally}
          isScript={isScript}
          func={func}
          marks={marks}
          onFunc={(wanted) => {
            point(undefined);
            setFunc(wanted);
            if (wanted !== undefined) setCursor({ offset: 0, func: wanted });
          }}
          onCursor={moveCursor}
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
            {commands && panel !== 'rules' && <CommandChooser page={page} commands={commands} />}
            {panel === 'run' && (
              <RunPanel page={page} exports={exports} isScript={isScript} runner={runner} />
            )}
            {panel === 'derivation' && isReady && <DerivationPanel {...tree} />}
            {panel === 'bytes' && isReady && <BytesPanel {...tree} />}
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
      <CurrentPage.Provider value={page}>
        {page && <Workbench page={page} notify={notify} />}
      </CurrentPage.Provider>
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
