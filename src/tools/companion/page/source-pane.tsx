/**
 * The modules' tabs, the editor, and under it the verdict and the stack type at the cursor.
 *
 * @module
 */
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Draft } from '../link.js';
import type { Problem, Project, StackTypeView } from '../protocol.js';
import { Editor } from './editor.js';
import type { Mark } from './editor-marks.js';
import { ProblemNote } from './problem-note.js';
import { backend, useAnswer } from './remote.js';
import { RuleLink } from './rule-card.js';
import { Tabs } from './tabs.js';
import type { Page } from './use-page-state.js';

function StackType({ type }: { readonly type: StackTypeView | undefined }): VNode {
  if (type === undefined)
    return <span class="aside">Put the cursor on an instruction to see its stack type.</span>;
  const { instr, rule, before, after } = type;
  return (
    <>
      <code>
        <span class="type">{before}</span> <span class="keyword">{instr}</span>{' '}
        <span class="type">{after ?? '✗'}</span>
      </code>
      {rule && <RuleLink name={rule} />}
    </>
  );
}

function ModuleTabs({ page: { state, update, open } }: Pick<Props, 'page'>): VNode {
  const { modules, shown } = state;
  const draft = modules[shown];

  function add(): void {
    let name = 'library';
    for (let n = 2; modules.some((each) => each.name === name); n++) name = `library${n}`;
    const text = ';; The modules to the right import from this one by the name of its tab.\n(module)\n';
    open({ ...state, modules: [{ name, text, breakpoints: [] }, ...modules], shown: 0, step: 0 });
  }

  function rename(): void {
    const name = prompt('The name by which other modules import from this one', draft?.name);
    if (draft && name) update({ modules: modules.with(shown, { ...draft, name }), step: 0 });
  }

  const remove = () =>
    open({ ...state, modules: modules.toSpliced(shown, 1), shown: Math.max(0, shown - 1), step: 0 });

  return (
    <div class="tab-row">
      <Tabs
        label="Modules"
        titles={modules.map(({ name }) => name)}
        selected={shown}
        onSelect={(index) => update({ shown: index })}
      />
      <div class="quiet">
        {modules.length > 1 && <button onClick={rename}>Rename</button>}
        {modules.length > 1 && <button onClick={remove}>Remove</button>}
        <button onClick={add} title="Add a module to import from">
          + Module
        </button>
      </div>
    </div>
  );
}

interface Props {
  readonly page: Page;
  readonly project: Project;
  /** Of all modules; absent until they have been read. */
  readonly problems: readonly Problem[] | undefined;
  readonly marks: readonly Mark[];
  onPoint(problem: Problem): void;
}

export function SourcePane({ page, project, problems, marks, onPoint }: Props): VNode {
  const { modules, shown } = page.state;
  const draft = modules[shown];
  const [cursor, setCursor] = useState(0);
  const type = useAnswer(() => backend().typeAt(project, shown, cursor), [project, shown, cursor]);
  const here = useMemo(() => problems?.filter(({ at }) => at?.module === shown) ?? [], [problems, shown]);
  const problem = here[0] ?? problems?.[0];

  const change = (to: Partial<Draft>) =>
    page.update((now) => ({
      modules: now.modules.map((each, i) => (i === shown ? { ...each, ...to } : each)),
      ...(to.text !== undefined && { step: 0 }),
    }));

  return (
    <section class="pane source" aria-label="Source">
      <ModuleTabs page={page} />
      {draft && (
        <Editor
          key={page.edition}
          shown={shown}
          draft={draft}
          problems={here}
          marks={marks}
          onChange={change}
          onCursor={setCursor}
        />
      )}
      <div role="status" aria-label="Verdict" class="verdict">
        {problem && (
          <ProblemNote problem={problem}>
            {problem.at && (
              <button class="rule-link" onClick={() => onPoint(problem)}>
                {problem.at.module === shown ? 'show' : `in ${modules[problem.at.module]?.name}`}
              </button>
            )}
          </ProblemNote>
        )}
        {problems?.length === 0 && <span class="valid">✓ valid</span>}
      </div>
      <div class="stack-type" role="group" aria-label="Stack type">
        <StackType type={type} />
      </div>
    </section>
  );
}
