/**
 * Writes a script as text that the standard's interpreter and other engines' runners read.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import type { Num } from '../../syntax/values.js';
import { showNum } from '../../text/literals.js';
import { escapeUnprintable, printBytes, printId, printName } from '../../text/strings.js';
import type { Command, ModuleCommand, NanPattern, Pattern, Script } from './syntax.js';

type Part = string | false | undefined;

const form = (...parts: Part[]): string => `(${parts.filter(Boolean).join(' ')})`;
const id = (name: string | undefined): Part => name !== undefined && printId(name);
const indent = (text: string): string => text.replace(/(^|\n)(?=[^\n])/g, '$1  ');

const literal = (c: Num | NanPattern): string => (c.type === 'nan' ? `nan:${c.nan}` : showNum(c));

/** An argument or an expected result, such as `(i32.const 1)`. */
export function printPattern(pattern: Pattern): string {
  switch (pattern.type) {
    case 'nan':
      return form(`${pattern.float}.const`, literal(pattern));
    case 'lanes':
      return form('v128.const', pattern.shape, ...pattern.lanes.map(literal));
    case 'ref':
      return pattern.heap === undefined ? '(ref)' : `(ref.${pattern.heap})`;
    case 'ref.null':
      return form('ref.null', pattern.heap);
    case 'ref.host':
    case 'ref.extern':
      return form(pattern.type, String(pattern.value));
    case 'either':
      return form('either', printPatterns(pattern.alternatives));
    default:
      return form(`${pattern.type}.const`, showNum(pattern));
  }
}

export const printPatterns = (patterns: readonly Pattern[]): string => patterns.map(printPattern).join(' ');

const bytesPerLine = 32;

function printModule({ name, definition, source }: ModuleCommand): string {
  const head = ['(module', definition && 'definition', id(name)].filter(Boolean).join(' ');
  if (source.form === 'text') return `${head}${/^[^\s(]/.test(source.fields) ? ' ' : ''}${source.fields})`;
  // Some runners put a space between quoted strings, so those are not split.
  if (source.form === 'quote') return `${head} quote ${printBytes(source.bytes)})`;
  let text = `${head} binary`;
  for (let at = 0; at < source.bytes.length; at += bytesPerLine)
    text += `\n  ${printBytes(source.bytes.subarray(at, at + bytesPerLine))}`;
  return `${text})`;
}

/** A module goes on lines of its own. */
function printAssertion(keyword: string, subject: Command, expected: Part): string {
  if (subject.kind !== 'module') return form(keyword, printCommand(subject), expected);
  return `(${keyword}\n${indent(printModule(subject))}${expected ? `\n  ${expected}` : ''})`;
}

/** One command, without its comment. */
const printCommand = (command: Command): string =>
  match(command)
    .with({ kind: 'assert_return' }, (c) => printAssertion(c.kind, c.subject, printPatterns(c.results)))
    .with({ kind: 'invoke' }, (c) => form(c.kind, id(c.instance), printName(c.export), printPatterns(c.args)))
    .with({ kind: 'get' }, (c) => form(c.kind, id(c.instance), printName(c.export)))
    .with({ message: P.string }, (c) => printAssertion(c.kind, c.subject, printName(c.message)))
    .with({ kind: 'assert_exception' }, (c) => printAssertion(c.kind, c.subject, undefined))
    .with({ kind: 'module' }, printModule)
    .with({ kind: 'instance' }, (c) => form('module instance', id(c.name), id(c.module)))
    .with({ kind: 'register' }, (c) => form(c.kind, printName(c.as), id(c.instance)))
    .with({ kind: 'script' }, (c) =>
      form(c.kind, id(c.name), `\n${indent(printScript(c.commands))}`).replace(' \n', '\n'),
    )
    .with({ kind: P.union('input', 'output') }, (c) =>
      form(c.kind, id(c.name), c.path !== undefined && printName(c.path)),
    )
    .with({ kind: 'thread' }, (c) => {
      const shared = c.shared.map((name) => form('shared', form('module', id(name))));
      return form(c.kind, id(c.name), ...shared, `\n${indent(printScript(c.commands))}`).replace(' \n', '\n');
    })
    .with({ kind: 'wait' }, (c) => form(c.kind, id(c.name)))
    .with({ kind: 'unreadable' }, (c) => c.text)
    .exhaustive();

const printComment = (comment: string): string =>
  comment
    .split(/\r\n?|\n/)
    .map((line) => `${`;; ${escapeUnprintable(line)}`.trimEnd()}\n`)
    .join('');

/** Each command on a line of its own, under its comment. */
export const printScript = (script: Script): string =>
  script.map((c) => `${c.comment === undefined ? '' : printComment(c.comment)}${printCommand(c)}\n`).join('');
