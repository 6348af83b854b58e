/**
 * The type of the operand stack at each instruction of a text, as the validator had it there.
 *
 * @module
 */
import type { NameMap } from '../../syntax/modules.js';
import type { Place, SourceMap, Span } from '../../syntax/positions.js';
import { showValType } from '../../syntax/show.js';
import { lineIndex } from '../../text/lines.js';
import type { JudgmentObserver, StackType } from '../../validation/observer.js';

const MOST_SHOWN = 12;

/** Such as `[i32 i64]`. In unreachable code `t*` stands for whatever is asked for, as in `[t* i32]`. */
function showStackType({ types, unreachable }: StackType, names: NameMap | undefined): string {
  const below = types.length > MOST_SHOWN ? ['…'] : unreachable ? ['t*'] : [];
  return `[${[...below, ...types.slice(-MOST_SHOWN).map((t) => showValType(t, names))].join(' ')}]`;
}

/** An instruction, an `else` or an `end` in a text. The stack is that of the innermost block. */
export interface TypedInstr extends Span {
  readonly place: Place;
  readonly mnemonic: string;
  readonly before: string;
  /** For the opening of a block, the stack inside it. It is `null` where validation failed. */
  readonly after: string | null;
}

/** An observer that keeps the stack after each position. */
export class StackTypeRecorder implements JudgmentObserver {
  readonly #heard: { readonly place: Place; readonly after: string | null }[] = [];
  readonly #names: NameMap | undefined;

  /** `names` are the module's type names. */
  constructor(names?: NameMap) {
    this.#names = names;
  }

  stack(place: Place, read: () => StackType): void {
    this.#heard.push({ place, after: showStackType(read(), this.#names) });
  }

  /** What was heard, in the order of typing, at its places in `text`. `failedAt` is the error's place. */
  inText(text: string, locate: SourceMap, failedAt?: Place): TypedInstr[] {
    const heard =
      failedAt?.position === undefined ? this.#heard : [...this.#heard, { place: failedAt, after: null }];
    const typed: TypedInstr[] = [];
    heard.forEach(({ place, after }, i) => {
      const span = locate(place);
      const endsExpression = after !== null && !heard[i + 1]?.place.position;
      const written = span && text.slice(span.start, span.end);
      // What an abbreviation leaves unwritten is found at its whole definition, and has no place to be shown.
      if (!span || !written || endsExpression || /^\(|\s/.test(written)) return;
      // An `else` that is not written lies on its `end`.
      const shared = typed.at(-1)?.start === span.start ? typed.pop() : undefined;
      const before = shared?.before ?? ((place.position && heard[i - 1]?.after) || '[]');
      typed.push({ ...span, place, mnemonic: written === ')' ? 'end' : written, before, after });
    });
    return typed;
  }
}

/** Types stand in one column, but a longer line than this does not push it to the right. */
const LAST_COLUMN = 72;

/**
 * The lines of `text`, each with a comment that gives the stack after its instruction. Where a line has
 * several, they are named, in the order in which they run.
 */
export function annotatedLines(
  text: string,
  typed: readonly TypedInstr[],
): { source: string; comment: string }[] {
  const lineOf = lineIndex(text);
  const byLine = new Map<number, TypedInstr[]>();
  for (const instr of typed) {
    const { line } = lineOf(instr.start);
    const onLine = byLine.get(line) ?? [];
    if (onLine.push(instr) === 1) byLine.set(line, onLine);
  }
  const lines = text
    .trimEnd()
    .split(/\r\n?|\n/)
    .map((line) => line.replaceAll('\t', '    ').trimEnd());
  const column = lines.reduce(
    (most, { length }, i) => (byLine.has(i + 1) && length <= LAST_COLUMN ? Math.max(most, length) : most),
    0,
  );
  return lines.map((source, i) => {
    const here = byLine.get(i + 1) ?? [];
    const notes = here.map(({ mnemonic, before, after }) => {
      if (after === null) return `✗ ${mnemonic} on ${before}`;
      return here.length > 1 ? `${mnemonic} ${after}` : after;
    });
    return here.length === 0
      ? { source, comment: '' }
      : { source: source.padEnd(column), comment: `  ;; ${notes.join(', ')}` };
  });
}
