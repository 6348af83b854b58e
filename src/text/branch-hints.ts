/**
 * Branch hints in the text format. The annotation is white space to the parser, since it may stand wherever that
 * may, and belongs to the first instruction that is written after it.
 *
 * @module
 */
import { branchHint, isHintValue } from '../syntax/branch-hints.js';
import type { Hints } from '../syntax/branch-hints.js';
import { MalformedError } from '../syntax/errors.js';
import type { Func } from '../syntax/modules.js';
import { walk } from '../syntax/positions.js';
import type { Span } from '../syntax/positions.js';
import { Cursor } from './cursor.js';
import { annotationContents, annotationsIn } from './lexer.js';
import type { SpanRecord } from './source-map.js';

/** False of nearly every text without hints, and quick. An annotation's id may be in quotes. */
export const mayHaveHints = (source: string): boolean =>
  source.includes('@') && /\(@(?:metadata\.code\.branch_hint|"[m\\])/.test(source);

export const printHint = (likely: boolean): string => `(@${branchHint} "\\0${Number(likely)}")`;

function refuse(fault: string, { start, end }: Span): never {
  throw new MalformedError(`@${branchHint} annotation: ${fault}`, { start, end }, { custom: true });
}

interface Annotation extends Span {
  /** Which of the functions it is in. */
  readonly index: number;
  readonly likely: boolean;
}

/** The hints of a text whose functions are at `funcs`, in their order. */
export function hintAnnotations(source: string, funcs: readonly Span[]): Annotation[] {
  const found: Annotation[] = [];
  let index = 0;
  for (const token of annotationsIn(source)) {
    if (token.text !== branchHint) continue;
    while ((funcs[index]?.end ?? Infinity) <= token.start) index++;
    if ((funcs[index]?.start ?? Infinity) > token.start)
      refuse('not in a function: a hint stands before an if or a br_if', token);
    const p = new Cursor(source, annotationContents(source, token));
    const payload = p.bytes();
    if (!p.at('close'))
      refuse(`unexpected token: expected a string or \`)\`, found \`${p.show(p.token)}\``, p.token);
    if (!isHintValue(payload))
      refuse('invalid hint value: expected "\\00" for unlikely or "\\01" for likely', token);
    found.push({ start: token.start, end: token.end, index, likely: payload[0] === 1 });
  }
  return found;
}

/** The hints of a text that has been read as `funcs`, with `record`. */
export function hintsIn(source: string, funcs: readonly Func[], record: SpanRecord): Hints {
  const hints = new Map<number, Map<number, boolean>>();
  const spans = funcs.map((_, index) => record.locate({ field: 'funcs', index })!);
  /** The instructions of the function at hand that are still ahead, the nearest last. */
  let ahead: { start: number; position: number }[] = [];
  for (const annotation of hintAnnotations(source, spans)) {
    const { index } = annotation;
    let likely = hints.get(index);
    if (likely === undefined) {
      hints.set(index, (likely = new Map<number, boolean>()));
      const mnemonics = record.positionsIn('funcs', index);
      ahead = [];
      walk(funcs[index]!.body, {
        instr: (_, position) => ahead.push({ start: mnemonics[position]!.start, position }),
      });
      ahead.sort((a, b) => b.start - a.start);
    }
    while ((ahead.at(-1)?.start ?? Infinity) < annotation.start) ahead.pop();
    const { position } = ahead.at(-1) ?? refuse('invalid placement: no instruction follows it', annotation);
    if (likely.has(position)) refuse('duplicate annotation: an instruction has at most one hint', annotation);
    likely.set(position, annotation.likely);
  }
  return hints;
}
