/**
 * The .wast script format, as the README of the standard's interpreter gives it.
 *
 * @module
 */
import { LimitError, MalformedError } from '../../syntax/errors.js';
import { checkLimit } from '../../syntax/implementation-limits.js';
import { Cursor } from '../../text/cursor.js';
import { groupEnd, tokenAt } from '../../text/lexer.js';
import { constant, pattern } from './parse-values.js';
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
} from './syntax.js';

const optionalId = (p: Cursor): string | undefined => p.id()?.text;

function until<T>(p: Cursor, item: (p: Cursor) => T): T[] {
  const items: T[] = [];
  while (!p.at('close')) items.push(item(p));
  return p.closing(items);
}

function action(p: Cursor): Action {
  const kind = p.enterAny(['invoke', 'get'] as const) ?? p.unexpected('`(invoke` or `(get`');
  const target = { instance: optionalId(p), export: p.name() };
  return kind === 'get' ? p.closing({ kind, ...target }) : { kind, ...target, args: until(p, constant) };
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

function meta(p: Cursor, depth: number): Meta | undefined {
  const open = p.token;
  const kind = p.enterAny(['script', 'input', 'output'] as const);
  if (kind === undefined) return undefined;
  const name = optionalId(p);
  if (kind === 'input') return p.closing({ kind, name, path: p.name() });
  if (kind === 'output') return p.closing({ kind, name, path: p.at('string') ? p.name() : undefined });
  checkLimit('scripts inside each other', depth + 1, open);
  const commands = until(p, () => {
    const { start } = p.token;
    const inner = command(p, depth + 1);
    return { ...inner, span: { start, end: groupEnd(p.source, start) ?? start } };
  });
  return { kind, name, commands };
}

function command(p: Cursor, depth: number): Command {
  if (p.head === 'module' || p.head === 'invoke' || p.head === 'get') return subject(p);
  if (p.enter('register')) return p.closing({ kind: 'register', as: p.name(), instance: optionalId(p) });
  return assertion(p) ?? meta(p, depth) ?? p.unexpected('a command such as `(module` or `(assert_return`');
}

const fieldKeyword = /^(?:type|rec|import|export|func|table|memory|global|tag|elem|data|start)$/;

/** The next command, or nothing at the end. Each is read apart, so that a fault in one leaves the others whole. */
function commandAt(text: string, offset: number): (Command & Required<Pick<Command, 'span'>>) | undefined {
  let span = { start: offset, end: text.length };
  try {
    const first = tokenAt(text, offset);
    if (first.kind === 'end') return undefined;
    span = { start: first.start, end: text.length };
    const whole = new Cursor(text, first.start);
    if (offset === 0 && (first.kind === 'annotation' || fieldKeyword.test(whole.head ?? '')))
      return { kind: 'module', source: { form: 'text', fields: `${text}\n`, offset }, span };
    if (first.kind !== 'open') whole.unexpected('a command in parentheses');
    span = whole.group(first);
    return { ...command(new Cursor(text.slice(0, span.end), span.start), 0), span };
  } catch (error) {
    if (!(error instanceof MalformedError || error instanceof LimitError)) throw error;
    return { kind: 'unreadable', text: text.slice(span.start, span.end), error, span };
  }
}

/**
 * The commands that `text` spells. The fields of one module, with nothing around them, are a script too. It
 * throws nothing: what it cannot read becomes an `unreadable` command.
 */
export function parseScript(text: string): Script {
  const commands: Command[] = [];
  for (let next = commandAt(text, 0); next !== undefined; next = commandAt(text, next.span.end))
    commands.push(next);
  return commands;
}

/** The text of one module, such as the printer writes, as a script holds it. The module's own name is dropped. */
export function textSource(text: string): ModuleSource {
  const [first] = parseScript(text);
  return first?.kind === 'module' && first.source.form === 'text'
    ? { form: 'text', fields: first.source.fields }
    : { form: 'quote', bytes: new TextEncoder().encode(text) };
}
