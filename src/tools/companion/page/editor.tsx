/**
 * The CodeMirror editor for the text format. Tab is left to the browser, so the keyboard is never trapped.
 *
 * @module
 */
import { autocompletion, closeBrackets, closeBracketsKeymap, ifNotIn } from '@codemirror/autocomplete';
import type { CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { wast } from '@codemirror/lang-wast';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap } from '@codemirror/view';
import type { ViewUpdate } from '@codemirror/view';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { instructionTable } from '../../../syntax/instruction-table.js';
import type { Draft } from '../link.js';
import type { Problem } from '../protocol.js';
import { breakpoints, breakpointsOf, marks, setMarks, within } from './editor-marks.js';
import type { Mark } from './editor-marks.js';
import { watHighlighter } from './highlight.js';

interface Props {
  /** Which text is shown. Each that can be edited keeps its own cursor and undo history. */
  readonly shown: string;
  readonly draft: Pick<Draft, 'text' | 'breakpoints'>;
  readonly readOnly: boolean;
  readonly problems: readonly Problem[];
  /** The first is scrolled into view. */
  readonly marks: readonly Mark[];
  onChange(change: Partial<Draft>): void;
  /** `isMoved` if the user has only moved it. */
  onCursor(offset: number, isMoved: boolean): void;
}

const mnemonics = [...new Set(instructionTable.map(({ mnemonic }) => mnemonic))].map((label) => ({ label }));

/** Offers mnemonics after a dot, or when asked, so that keywords and names are typed in peace. */
const completeMnemonic: CompletionSource = (context) => {
  const word = context.matchBefore(/[$\w.]*/);
  if (!word || word.text.startsWith('$') || !(context.explicit || /^[a-z]\w*\./.test(word.text))) return null;
  return { from: word.from, options: mnemonics, validFor: /^[\w.]*$/ };
};

function createState({ draft, readOnly }: Props, onUpdate: (update: ViewUpdate) => void): EditorState {
  return EditorState.create({
    doc: draft.text,
    extensions: [
      EditorState.readOnly.of(readOnly),
      wast(),
      syntaxHighlighting(watHighlighter),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      closeBrackets(),
      autocompletion({
        override: [ifNotIn(['LineComment', 'BlockComment', 'String'], completeMnemonic)],
        icons: false,
      }),
      breakpoints(draft.breakpoints),
      marks,
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': 'Module in the text format', tabindex: '0' }),
      EditorView.updateListener.of(onUpdate),
    ],
  });
}

/** Scrolls the editor alone. In a narrow window the page would otherwise jump away from the buttons. */
function reveal(view: EditorView, position: number): void {
  const { top, bottom } = view.lineBlockAt(position);
  const { scrollDOM } = view;
  if (
    top < scrollDOM.scrollTop ||
    bottom + view.defaultLineHeight > scrollDOM.scrollTop + scrollDOM.clientHeight
  )
    scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  const left = (position - view.state.doc.lineAt(position).from) * view.defaultCharacterWidth;
  if (left < scrollDOM.scrollLeft || left > scrollDOM.scrollLeft + scrollDOM.clientWidth - 160)
    scrollDOM.scrollLeft = left - scrollDOM.clientWidth / 4;
}

export function Editor(props: Props): VNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const states = useRef(new Map<string, EditorState>());
  const latest = useRef(props);
  latest.current = props;

  function onUpdate({ state, docChanged, selectionSet }: ViewUpdate): void {
    const { draft, onChange, onCursor } = latest.current;
    const lines = breakpointsOf(state);
    if (docChanged) onChange({ text: state.doc.toString(), binary: undefined, breakpoints: lines });
    else if (lines.join() !== draft.breakpoints.join()) onChange({ breakpoints: lines });
    if (docChanged || selectionSet) onCursor(state.selection.main.head, !docChanged);
  }

  useLayoutEffect(() => {
    const state = states.current.get(props.shown) ?? createState(props, onUpdate);
    const made = (view.current = new EditorView({ state, parent: host.current ?? undefined }));
    props.onCursor(state.selection.main.head, false);
    return () => {
      if (!made.state.readOnly) states.current.set(props.shown, made.state);
      made.destroy();
    };
  }, [props.shown]);

  useEffect(() => {
    if (!view.current) return;
    const { state } = view.current;
    const diagnostics = props.problems.flatMap(({ at, message, rule }) =>
      at ? [{ ...within(at, state.doc), severity: 'error' as const, message, source: rule }] : [],
    );
    view.current.dispatch(setDiagnostics(state, diagnostics));
  }, [props.problems, props.shown]);

  useEffect(() => {
    if (!view.current) return;
    view.current.dispatch({ effects: setMarks.of(props.marks) });
  }, [props.marks, props.shown]);

  const [first] = props.marks;
  useEffect(() => {
    if (view.current && first) reveal(view.current, within(first, view.current.state.doc).from);
  }, [first?.start, props.shown]);

  return <div class="editor" ref={host} />;
}
