/**
 * Reads the tags of a doc comment that tie its declaration to the standard.
 *
 * @module
 */
import { tagKinds } from '../../src/tools/spec/rule-index.js';
import type { Tag, TagName } from '../../src/tools/spec/rule-index.js';

const isTagName = (word: string): word is TagName => Object.hasOwn(tagKinds, word);

function readTag(tag: TagName, text: string): Tag {
  const [, name = '', rest = ''] = /^(\S*) ?(.*)$/.exec(text.replace(/\s+/g, ' ').trim()) ?? [];
  const stated = tagKinds[tag] === 'rule' ? /^(`+)(.+?)\1(?!`)(.*)$/.exec(rest) : null;
  if (!stated) return { tag, name, notation: '', conditions: '', explanation: rest };
  const [, , notation = '', after = ''] = stated;
  // What goes on in lower case is the rest of the rule, up to the first full stop outside backticks.
  const conditions = /^[,;]? [a-z(](?:`[^`]*`|[^`])*?(?=\.(?: |$)|$)/.exec(after)?.[0] ?? '';
  const trimmed = (part: string) => part.replace(/^[.,;:]? ?/, '');
  return {
    tag,
    name,
    notation: notation.trim(),
    conditions: trimmed(conditions),
    explanation: trimmed(after.slice(conditions.length)),
  };
}

/** Splits a comment, given with its delimiters, into its prose and its tags. A tag's text runs to the next. */
export function readDocComment(comment: string): { doc: string; tags: Tag[] } {
  const text = comment.slice(3, -2).replace(/^[ \t]*\* ?/gm, '');
  const starts = [...text.matchAll(/`[^`\n]*`|(?<!\S)@([a-zA-Z]+)/g)].filter((found) => found[1]);
  const tags = starts.flatMap(({ 0: written, 1: word = '', index }, i) =>
    isTagName(word) ? [readTag(word, text.slice(index + written.length, starts[i + 1]?.index))] : [],
  );
  return { doc: text.slice(0, starts[0]?.index).trim(), tags };
}
