/**
 * The modules' tabs, the editor, and under it the verdict and the stack type at the cursor.
 *
 * @module
 */
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Draft } from '../link.js';
import type { Listing, Problem, Project, Spot, StackTypeView, Tally } from '../protocol.js';
import { Editor } from './editor.js';
import type { Mark } from './editor-marks.js';
import { ProblemNote } from './problem-note.js';
import { backend, useAnswer } from './remote.js';
import { RuleLink } from './rule-card.js';
import { TallyNote } from './script-controls.js';
import { Tabs } from './tabs.js';
import type { Cursor } from './tree-view.js';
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

function ModuleTabs({ page: { state, update, open }, isScript }: Pick<Props, 'page' | 'isScript'>): VNode {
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
        {!isScript && (
          <button onClick={add} title="Add a module to import from">
            + Module
          </button>
        )}
      </div>
    </div>
  );
}

/** A large binary is shown a function at a time. */
function FuncChooser({ page: { state }, project, func, onFunc }: Props): VNode {
  const [lacked, setLacked] = useState('');
  async function find(name: string): Promise<void> {
    const place = await backend().findFunc(project, state.shown, name);
    const spot = place && (await backend().spotOf(project, { shown: state.shown }, place));
    setLacked(spot ? '' : name);
    if (spot) onFunc(spot.func);
  }
  return (
    <form
      class="controls"
      onSubmit={(event) => {
        event.preventDefault();
        void find(String(new FormData(event.currentTarget).get('func')).trim());
      }}
    >
      <span class="hint wide" role="status">
        {lacked
          ? `The module defines no function ${lacked}.`
          : func === undefined
            ? 'Large: shown a function at a time.'
            : `Function ${func} of a large module.`}
      </span>
      <input name="func" aria-label="Function to show" placeholder="name or index" size={12} required />
      <button>Show</button>
      <button type="button" aria-disabled={func === undefined} onClick={() => onFunc(undefined)}>
        Outline
      </button>
    </form>
  );
}

interface Props {
  readonly page: Page;
  readonly project: Project;
  /** Of all modules; absent until they have been read. */
  readonly problems: readonly Problem[] | undefined;
  readonly tally: Tally | undefined;
  readonly isScript: boolean;
  /** The function of a large binary that is wanted. */
  readonly func: number | undefined;
  readonly marks: readonly (Mark & Spot)[];
  onFunc(func: number | undefined): void;
  onCursor(cursor: Cursor): void;
  onPoint(problem: Problem): void;
}

/** The text of the draft that is shown, if that is a binary: nothing until it has come, and `null` if the binary is malformed. */
function useListing({ page: { state, edition }, project, func }: Props): Listing | null | undefined {
  const { shown } = state;
  const isBinary = project.modules[shown]?.binary !== undefined;
  const answer = useAnswer(
    async () =>
      isBinary ? { edition, shown, listing: await backend().listing(project, shown, func) } : undefined,
    [project, shown, func],
  );
  return answer?.edition === edition && answer.shown === shown ? (answer.listing ?? null) : undefined;
}

function Verdict({ page: { state, update }, problems, tally, isScript, onPoint }: Props): VNode {
  const { modules, shown, panel } = state;
  const problem = problems?.find(({ at }) => at?.module === shown) ?? problems?.[0];
  const isDerived =
    problem?.at && (problem.kind === 'invalid' || /^incompatible import/m.test(problem.message));
  return (
    <div role="status" aria-label="Verdict" class="verdict" tabIndex={problem ? 0 : undefined}>
      {problem && (
        <ProblemNote problem={problem}>
          {problem.at && (
            <button class="rule-link" onClick={() => onPoint(problem)}>
              {problem.at.module === shown ? 'show' : `in ${modules[problem.at.module]?.name}`}
            </button>
          )}
          {isDerived && panel !== 'derivation' && (
            <button
              class="rule-link"
              onClick={() => update({ panel: 'derivation', shown: problem.at?.module, seek: undefined })}
            >
              why?
            </button>
          )}
        </ProblemNote>
      )}
      {tally && <TallyNote tally={tally} />}
      {!isScript && problems?.length === 0 && <span class="valid">✓ valid</span>}
    </div>
  );
}

export function SourcePane(props: Props): VNode {
  const { page, project, problems, onCursor } = props;
  const { modules, shown } = page.state;
  const draft = modules[shown];
  const given = useListing(props);
  const listing =
    draft?.binary === undefined ? draft && { text: draft.text, isPart: false, func: undefined } : given;
  const func = listing?.func;
  const [offset, setOffset] = useState(0);
  const type = useAnswer(
    async () => (offset === 0 ? undefined : backend().typeAt(project, shown, offset, func)),
    [project, shown, offset, func],
  );
  const isHere = (at: Spot | undefined) => at?.module === shown && at.func === func;
  const here = useMemo(() => problems?.filter(({ at }) => isHere(at)) ?? [], [problems, shown, func]);
  const marks = useMemo(() => props.marks.filter(isHere), [props.marks, shown, func]);

  const change = (to: Partial<Draft>) =>
    page.update((now) => ({
      modules: now.modules.map((each, i) => (i === shown ? { ...each, ...to, breakpointsIn: func } : each)),
      ...(to.text !== undefined && { step: 0, seek: undefined }),
    }));

  return (
    <section class="pane source" aria-label="Source">
      <ModuleTabs page={page} isScript={props.isScript} />
      {listing?.isPart && <FuncChooser {...props} func={func} />}
      {draft && listing ? (
        <Editor
          key={page.edition}
          shown={listing.isPart ? `${shown} ${func}` : `${shown}`}
          draft={{ text: listing.text, breakpoints: draft.breakpointsIn === func ? draft.breakpoints : [] }}
          readOnly={listing.isPart}
          problems={here}
          marks={marks}
          onChange={change}
          onCursor={(at, isMoved) => {
            setOffset(at);
            if (isMoved) onCursor({ offset: at, func });
          }}
        />
      ) : (
        <p class="editor blank hint">
          {listing === null
            ? 'This binary cannot be read, so it has no text. Its bytes show where reading stopped.'
            : 'Reading the module…'}
        </p>
      )}
      <Verdict {...props} />
      <div class="stack-type" role="group" aria-label="Stack type">
        <StackType type={type} />
      </div>
    </section>
  );
}
