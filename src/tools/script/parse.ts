/**
 * The .wast script format, as the README of the standard's interpreter gives it.
 *
 * @module
 */
import { MalformedError, orRefusal } from '../../syntax/errors.js';
import { checkLimit } from '../../syntax/implementation-limits.js';
import type { Span } from '../../syntax/positions.js';
import { Cursor } from '../../text/cursor.js';
import { isFieldWord } from '../../text/keywords.js';
import { groupEnd, tokenAt } from '../../text/lexer.js';
import { lineIndex } from '../../text/lines.js';
import type { LineAndColumn } from '../../text/lines.js';
import { looseTokens } from '../../text/loose-tokens.js';
import { missingParen, missingParenError } from '../../text/missing-paren.js';
import { parse } from '../../text/parse.js';
import { constant, pattern } from './parse-values.js';
import { commandEnd, commandsWithin, nextCommand } from './recovery.js';
import { refusals } from './syntax.js';
import type {
  Action,
  Assertion,
  Command,
  InstanceCommand,
  Meta,
  ModuleCommand,
  ModuleSource,
  Script,
  Subject,
  ThreadCommand,
  Unreadable,
} from './syntax.js';

const optionalId = (p: Cursor): string | undefined => p.id()?.text;

function until<T>(p: Cursor, item: (p: Cursor) => T): T[] {
  const items: T[] = [];
  while (!p.at('close')) items.push(item(p));
  return p.closing(items);
}

function action(p: Cursor): Action {
  const kind = p.enterAny(['invoke', 'get'] as const) ?? p.unexpected('`(invoke` or `(get`');
  const [instance, name] = [optionalId(p), p.name()];
  if (kind === 'get') return p.closing({ kind, instance, export: name });
  return { kind, instance, export: name, args: until(p, constant) };
}

function moduleOrInstance(p: Cursor): ModuleCommand | InstanceCommand {
  const open = p.token;
  if (p.head !== 'module') p.unexpected('`(module`');
  p.take();
  let last = p.take();
  if (p.accept('instance')) {
    const [first, second] = [optionalId(p), optionalId(p)];
    return p.closing({
      kind: 'instance',
      ...(second === undefined ? { module: first } : { name: first, module: second }),
    });
  }
  const definition = p.atom === 'definition';
  if (definition) last = p.take();
  const id = p.id();
  const head = { kind: 'module', name: id?.text, definition } as const;
  const form = p.acceptAny(['binary', 'quote'] as const);
  if (form !== undefined) return p.closing({ ...head, source: { form, bytes: p.bytes() } });
  const [offset, { end }] = [(id ?? last).end, p.group(open)];
  p.seek(end);
  return { ...head, source: { form: 'text', fields: p.source.slice(offset, end - 1), offset } };
}

const subject = (p: Cursor): Subject => (p.head === 'module' ? moduleOrInstance(p) : action(p));

function assertion(p: Cursor): Assertion | undefined {
  if (p.enter('assert_return'))
    return { kind: 'assert_return', subject: action(p), results: until(p, pattern) };
  if (p.enter('assert_exception')) return p.closing({ kind: 'assert_exception', subject: subject(p) });
  if (p.enter('assert_unlinkable'))
    return p.closing({ kind: 'assert_unlinkable', subject: moduleOrInstance(p), message: p.name() });
  const failure = p.enterAny(['assert_trap', 'assert_exhaustion'] as const);
  if (failure !== undefined) return p.closing({ kind: failure, subject: subject(p), message: p.name() });
  const refusal = p.enterAny(refusals);
  if (refusal === undefined) return undefined;
  const first = p.token;
  const module = moduleOrInstance(p);
  if (module.kind === 'instance')
    return p.fail('unexpected token: expected a module, found an instance', first);
  return p.closing({ kind: refusal, subject: module, message: p.name() });
}

/** The commands up to the `)` of the command that begins with `open`. */
function inner(p: Cursor, depth: number, open: Span): Script {
  checkLimit('scripts inside each other', depth + 1, open);
  return until(p, () => {
    const { start } = p.token;
    const read = command(p, depth + 1);
    return { ...read, span: { start, end: groupEnd(p.source, start) ?? start } };
  });
}

function sharedModule(p: Cursor): string {
  if (!p.enter('module')) p.unexpected('`(module`');
  return p.closing(optionalId(p) ?? p.unexpected('the name of a module'));
}

/** They are read whatever is enabled, and refused when they run. */
function threadCommand(p: Cursor, depth: number): ThreadCommand | undefined {
  const open = p.token;
  const kind = p.enterAny(['thread', 'wait'] as const);
  if (kind === undefined) return undefined;
  const name = optionalId(p);
  if (kind === 'wait') return p.closing({ kind, name });
  const shared: string[] = [];
  while (p.enter('shared')) shared.push(...until(p, sharedModule));
  return { kind, name, shared, commands: inner(p, depth, open) };
}

function meta(p: Cursor, depth: number): Meta | undefined {
  const open = p.token;
  const kind = p.enterAny(['script', 'input', 'output'] as const);
  if (kind === undefined) return undefined;
  const name = optionalId(p);
  if (kind === 'input') return p.closing({ kind, name, path: p.name() });
  if (kind === 'output') return p.closing({ kind, name, path: p.at('string') ? p.name() : undefined });
  return { kind, name, commands: inner(p, depth, open) };
}

function command(p: Cursor, depth: number): Command {
  if (p.head === 'module' || p.head === 'invoke' || p.head === 'get') return subject(p);
  if (p.enter('register')) return p.closing({ kind: 'register', as: p.name(), instance: optionalId(p) });
  return (
    assertion(p) ??
    meta(p, depth) ??
    threadCommand(p, depth) ??
    p.unexpected('a command such as `(module` or `(assert_return`')
  );
}

/** The command that begins at `start` and is closed before `end`. */
function commandIn(text: string, start: number, end: number): Command & { span: Span } {
  const p = new Cursor(text.slice(0, end), start);
  if (!p.at('open')) p.unexpected('a command in parentheses');
  const span = p.group(p.token);
  return Object.assign(command(new Cursor(text.slice(0, span.end), span.start), 0), { span });
}

const moduleHead = /^\(\s*module\b\s*(definition|instance)?\s*(?:\$([^\s()";]+))?\s*(binary|quote)?/;

/** A fault in the text of a module that comes before the one that has made its command unreadable. */
function earlierFault(text: string, { start, end }: Span, before: number): MalformedError | undefined {
  const fault = orRefusal(() =>
    parse(text.slice(start, end).replace(/^(\(\s*module\s+)definition/, '$1          ')),
  );
  if (!(fault instanceof MalformedError) || fault.message.startsWith(unclosed)) return undefined;
  const span = { start: start + fault.span.start, end: start + fault.span.end };
  return span.start < before ? new MalformedError(fault.message, span, fault) : undefined;
}

const unclosed = 'unexpected end of input';

function unreadable(
  text: string,
  span: Span,
  met: Unreadable['error'],
  place: (offset: number) => LineAndColumn,
): Command {
  const own = text.slice(span.start, span.end);
  const paren = missingParen(text.slice(0, span.end), span.start);
  const metAt = met.message.startsWith(unclosed) ? Infinity : (met.span?.start ?? span.start);
  const isBlamed = paren !== undefined && paren.at <= metAt;
  const [head, variant, name, form] = moduleHead.exec(own) ?? [];
  const isText = head !== undefined && variant !== 'instance' && form === undefined;
  const earlier = isText ? earlierFault(text, span, isBlamed ? paren.at : metAt) : undefined;
  return {
    kind: 'unreadable',
    text: own,
    error: earlier ?? (isBlamed ? missingParenError(text, paren, place) : met),
    skipped: commandsWithin(own),
    ...(head && { binds: { name, module: variant !== 'instance', instance: variant !== 'definition' } }),
    span,
  };
}

/** Whether a module's text may have taken in the commands after it, for want of a `)` that one of them has to spare. */
const mayHoldCommands = (read: Command): boolean =>
  read.kind === 'module' &&
  read.source.form === 'text' &&
  /\((?:assert_|(?:module|invoke|get|register)\s)/.test(read.source.fields);

/** Whether a text is the fields of a module, with nothing around them. */
function isBareModule(text: string): boolean {
  const beginsWithField = orRefusal(() => {
    const p = new Cursor(text);
    return p.at('annotation') || isFieldWord(p.head ?? '');
  });
  return beginsWithField === true && nextCommand(text, 0) === undefined;
}

/** Where the next token begins, even a faulty one. If `wary`, an annotation is not followed past the next command. */
function nextStart(text: string, offset: number, wary = false): number {
  const token = wary ? undefined : orRefusal(() => tokenAt(text, offset));
  if (token !== undefined && !(token instanceof Error)) return token.start;
  for (let at = offset; ;) {
    const [first] = looseTokens(text, at);
    if (first?.kind !== 'open' || !first.text.startsWith('@')) return first?.start ?? text.length;
    at = commandEnd(text, first.start);
    const passed = orRefusal(() => tokenAt(text.slice(0, at), first.start));
    if (passed instanceof Error || passed.kind !== 'end') return first.start;
  }
}

/**
 * The commands that `text` spells. The fields of one module, with nothing around them, are a script too. It
 * throws nothing: what it cannot read becomes an `unreadable` command, and it goes on at the next.
 */
export function parseScript(text: string): Script {
  if (isBareModule(text)) {
    const span = { start: nextStart(text, 0), end: text.length };
    return [{ kind: 'module', source: { form: 'text', fields: `${text}\n`, offset: 0 }, span }];
  }
  const commands: Command[] = [];
  let place: ReturnType<typeof lineIndex> | undefined;
  for (
    let start = nextStart(text, 0), end;
    start < text.length;
    start = nextStart(text, end, place !== undefined)
  ) {
    // After one fault the end is found first, or each unclosed command would be followed to the end of the text.
    const whole = place === undefined ? orRefusal(() => commandIn(text, start, text.length)) : undefined;
    const isSound = whole !== undefined && !(whole instanceof Error) && !mayHoldCommands(whole);
    const span = isSound ? whole.span : { start, end: commandEnd(text, start) };
    const read = isSound ? whole : orRefusal(() => commandIn(text, start, span.end));
    commands.push(read instanceof Error ? unreadable(text, span, read, (place ??= lineIndex(text))) : read);
    end = span.end;
  }
  return commands;
}

/** The text of one module, such as the printer writes, as a script holds it. The module's own name is dropped. */
export function textSource(text: string): ModuleSource {
  const [first] = parseScript(text);
  return first?.kind === 'module' && first.source.form === 'text'
    ? { form: 'text', fields: first.source.fields }
    : { form: 'quote', bytes: new TextEncoder().encode(text) };
}
