/**
 * What the editor shows beside the text: breakpoints in a gutter, and marks on instructions.
 *
 * @module
 */
import { RangeSet, StateEffect, StateField } from '@codemirror/state';
import type { EditorState, Extension, Text } from '@codemirror/state';
import { Decoration, EditorView, GutterMarker, gutter, keymap, lineNumbers } from '@codemirror/view';
import type { BlockInfo, DecorationSet } from '@codemirror/view';
import type { Span } from '../../../syntax/positions.js';

/** The instruction that is next, the one just reduced, the one that a derivation or a range of bytes is about, or a script's command. */
export interface Mark extends Span {
  readonly kind: 'next' | 'fired' | 'failed' | 'chosen' | 'command';
}

/** A span may be from a text that has been edited since. */
export const within = ({ start, end }: Span, doc: Text): { from: number; to: number } => ({
  from: Math.min(start, doc.length),
  to: Math.min(Math.max(start, end), doc.length),
});

export const setMarks = StateEffect.define<readonly Mark[]>();

function decorate(marks: readonly Mark[], doc: Text): DecorationSet {
  const ranges = marks.flatMap((mark) => {
    const { from, to } = within(mark, doc);
    if (from === to) return [];
    const word = Decoration.mark({ class: `mark-${mark.kind}` }).range(from, to);
    if (mark.kind === 'fired') return [word];
    const line = Decoration.line({ class: `line-${mark.kind}` }).range(doc.lineAt(from).from);
    return mark.kind === 'command' ? [line] : [line, word];
  });
  return Decoration.set(ranges, true);
}

export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { effects, changes, newDoc }) {
    const effect = effects.findLast((each) => each.is(setMarks));
    return effect ? decorate(effect.value, newDoc) : old.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const dot = new (class extends GutterMarker {
  override elementClass = 'breakpoint';
})();

const setBreakpoints = StateEffect.define<readonly number[]>();

const dotsAt = (lines: readonly number[], doc: Text): RangeSet<GutterMarker> =>
  RangeSet.of(
    lines.filter((line) => line >= 1 && line <= doc.lines).map((line) => dot.range(doc.line(line).from)),
    true,
  );

const dots = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(old, { effects, changes, newDoc }) {
    const effect = effects.findLast((each) => each.is(setBreakpoints));
    return effect ? dotsAt(effect.value, newDoc) : old.map(changes);
  },
});

/** The lines that have a breakpoint. They move with their text. */
export function breakpointsOf(state: EditorState): number[] {
  const lines = new Set<number>();
  for (const at = state.field(dots).iter(); at.value; at.next()) lines.add(state.doc.lineAt(at.from).number);
  return [...lines];
}

function toggle(view: EditorView, position: number): boolean {
  const { number } = view.state.doc.lineAt(position);
  const lines = breakpointsOf(view.state);
  const toggled = lines.includes(number) ? lines.filter((line) => line !== number) : [...lines, number];
  view.dispatch({ effects: setBreakpoints.of(toggled) });
  return true;
}

/** Line numbers, and breakpoints that a click or F9 sets. */
export function breakpoints(lines: readonly number[]): Extension {
  const domEventHandlers = { mousedown: (view: EditorView, line: BlockInfo) => toggle(view, line.from) };
  return [
    dots.init((state) => dotsAt(lines, state.doc)),
    gutter({
      class: 'breakpoints',
      markers: (view) => view.state.field(dots),
      renderEmptyElements: true,
      domEventHandlers,
    }),
    lineNumbers({ domEventHandlers }),
    keymap.of([{ key: 'F9', run: (view) => toggle(view, view.state.selection.main.head) }]),
  ];
}
