/**
 * The two annotations that the standard's appendix defines: `@name` and `@custom`.
 *
 * @module
 */
import { sectionNames } from '../syntax/modules.js';
import type { Custom } from '../syntax/modules.js';
import { Cursor } from './cursor.js';
import { annotationContents } from './lexer.js';
import type { Token } from './lexer.js';
import { stringName } from './strings.js';

/** A cursor in the annotation that comes next, which `outer` then passes. */
function inside(outer: Cursor): { p: Cursor; refuse: (fault: string, expected: string) => never } {
  const annotation = outer.take();
  const p = new Cursor(outer.source, annotationContents(outer.source, annotation));
  const refuse = (fault: string, expected: string): never =>
    outer.fail(
      `@${annotation.text} annotation: ${fault}: expected ${expected}, found \`${p.show(p.token)}\``,
      p.token,
      true,
    );
  return { p, refuse };
}

function leadingName({ p, refuse }: ReturnType<typeof inside>, missing: string): string {
  if (!p.at('string')) refuse(missing, 'a string');
  const name = stringName(p.token.text) ?? refuse('malformed UTF-8 encoding', 'a name');
  p.take();
  return name;
}

export const atAnnotation = (p: Cursor, id: 'name' | 'custom'): boolean =>
  p.at('annotation') && p.token.text === id;

/** What a definition is called: the identifier that refers to it, and its name for debugging. */
export interface Binder {
  readonly id: Token | undefined;
  readonly name: string | undefined;
}

export const anonymous: Binder = { id: undefined, name: undefined };

// #region binder
/** An optional identifier and an optional `@name`, which takes precedence as the name. */
export function binder(p: Cursor): Binder {
  const id = p.id();
  if (!atAnnotation(p, 'name')) return id === undefined ? anonymous : { id, name: id.text };
  const contents = inside(p);
  const name = leadingName(contents, 'missing name');
  if (!contents.p.at('close')) contents.refuse('unexpected token', '`)`');
  return { id, name };
}
// #endregion binder

/** A custom section with its rank: those of one rank stay in the order in which they are written. */
export interface PlacedCustom {
  readonly custom: Custom;
  readonly rank: number;
}

const sections = ['first', ...sectionNames, 'last'];

/** A custom section that goes `before` or `after` a section, or `first` or `last`. */
export function placed({ name, bytes }: Omit<Custom, 'after'>, side: string, section: string): PlacedCustom {
  const place = sections.indexOf(section);
  const passed = side === 'before' ? place - 1 : Math.min(place, sectionNames.length);
  return {
    custom: { name, bytes, after: sectionNames[passed - 1] ?? null },
    rank: 2 * place + Number(side === 'after'),
  };
}

/** `(@custom name placement? string*)` */
export function customAnnotation(outer: Cursor): PlacedCustom {
  const contents = inside(outer);
  const { p, refuse } = contents;
  const name = leadingName(contents, 'missing section name');
  let [side, section] = ['after', 'last'];
  if (p.at('open')) {
    p.take();
    side = p.acceptAny(['before', 'after']) ?? refuse('malformed placement', '`before` or `after`');
    const choices = side === 'before' ? sections.slice(0, -1) : sections.slice(1);
    section = p.acceptAny(choices) ?? refuse('malformed section kind', `one of ${choices.join(', ')}`);
    if (p.at('close')) p.take();
    else refuse('malformed placement', '`)`');
  }
  const bytes = p.bytes();
  if (!p.at('close')) refuse('unexpected token', 'a string or `)`');
  return placed({ name, bytes }, side, section);
}
