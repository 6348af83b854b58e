/**
 * Reads back the statements that a function was translated to: how they nest, where control goes from each, and
 * which variables each reads and writes.
 *
 * This knows the emitter's templates and no more of JavaScript. A brace that spans statements opens at the end of
 * one and closes at the start of another, and a jump is a statement by itself.
 *
 * @module
 */

export interface Statement {
  readonly text: string;
  /** How many braces are open around it. For one that closes a brace, that brace does not count. */
  depth: number;
  /** The last statement of the construct that it opens; otherwise itself. */
  end: number;
  /** Whether it is a `break`, a `continue` or a `return`. */
  jumps: boolean;
  /** Whether it only marks a place: the end of a body, or a case of the dispatcher. */
  marks: boolean;
  /** Whether control can go on to the next statement, and where else it can go. */
  falls: boolean;
  targets: readonly number[];
  /** Where an exception that it throws is caught in this function, if it is. */
  handler: Handler | undefined;
  /** It can stay as it is only if the construct around it at this depth does. With -1 it cannot. */
  anchor: number;
  /** Where the variables that it reads begin and end among those of the listing. */
  readonly firstRead: number;
  endOfReads: number;
  /** The variable that it may write, or -1, and whether it is sure to. */
  writes: number;
  overwrites: boolean;
}

interface Handler {
  at: number;
}

export interface Listing {
  readonly statements: readonly Statement[];
  /** The names of the variables, by their numbers. */
  readonly variables: readonly string[];
  /** What the statements read, one after the other. A list for each would take more memory than all the rest. */
  readonly reads: readonly number[];
}

const none: readonly number[] = [];

function addTarget(from: Statement, at: number): void {
  from.targets = from.targets.concat(at);
}

const inName = (c: number): boolean =>
  (c >= 0x61 && c <= 0x7a) || (c >= 0x30 && c <= 0x39) || (c >= 0x41 && c <= 0x5a) || c === 0x5f;

/** Numbers the locals, `$…`, and the temporaries, `t` and digits. */
class Variables {
  readonly names: string[] = [];
  readonly reads: number[] = [];
  /** By their names, read as numbers. */
  readonly #numbers = new Map<number, number>();

  /** Notes those that the statement mentions. */
  find(s: Statement): void {
    const { text } = s;
    for (let at = 0, before = 0, c = 0; at < text.length; at++, before = c) {
      c = text.charCodeAt(at);
      if (c !== 0x24 && (c !== 0x74 || inName(before) || text.charCodeAt(at + 1) >= 0x61)) continue;
      const start = at;
      // A name is its first character, perhaps one of the letters h to j, and digits; and a semicolon is still to come.
      let key = c === 0x24 ? 1 : 2;
      while (inName((c = text.charCodeAt(++at)))) key = 13 * key + (c <= 0x39 ? c - 0x30 : c - 0x5e);
      let x = this.#numbers.get(key);
      if (x === undefined) this.#numbers.set(key, (x = this.names.push(text.slice(start, at)) - 1));
      if (c !== 0x3d || text.charCodeAt(at + 1) === 0x3d) s.endOfReads = this.reads.push(x);
      else {
        s.writes = x;
        s.overwrites = start === 0;
      }
    }
  }
}

/** A construct whose end has not been read yet. */
interface Open {
  readonly start: number;
  readonly isIf: boolean;
  /** The statements that go to its end. */
  readonly leaving: Statement[];
  /** For a `switch`: where its cases are. */
  readonly heads: number[];
  /** The handler inside it, and the one around it. */
  handler: Handler | undefined;
  readonly outer: Handler | undefined;
  /** Whether its `else` or its `catch` has begun. */
  second: 'else' | 'catch' | undefined;
}

const jump = /^(?:(break|continue) (\w+);|pc=(\d+);|return\b)/;

export function readStatements(texts: readonly string[]): Listing {
  const variables = new Variables();
  const statements: Statement[] = [];
  const open: Open[] = [];
  const labels = new Map<string, number>();
  /** Where each case of the dispatcher is, which may be further on than a jump to it. */
  const cases = new Map<string, Handler>();
  const caseOf = (n: string): Handler => cases.get(n) ?? cases.set(n, { at: 0 }).get(n)!;
  const dispatched: [Statement, Handler][] = [];
  let handler: Handler | undefined;

  function close(s: Statement, at: number): void {
    const inner = open.at(-1)!;
    handler = inner.outer;
    s.anchor = --s.depth;
    s.marks = true;
    if (s.text === '}' || s.text === 'break}') {
      open.pop();
      const first = statements[inner.start]!;
      first.end = at;
      if (inner.heads.length > 0) first.targets = inner.heads;
      if (inner.isIf && inner.second === undefined) addTarget(first, at);
      for (const from of inner.leaving) addTarget(from, at);
      return;
    }
    s.falls = false;
    inner.leaving.push(s);
    inner.second = s.text === '}else{' ? 'else' : 'catch';
    if (inner.second === 'else') addTarget(statements[inner.start]!, at + 1);
    else inner.handler!.at = at + 1;
  }

  function begin({ text }: Statement, at: number): void {
    const label = text.startsWith('b') ? text.slice(0, text.indexOf(':')) : '';
    const head = label === '' ? 0 : label.length + 1;
    const outer = handler;
    labels.set(label, open.length);
    if (text.startsWith('try', head)) handler = { at: 0 };
    open.push({
      start: at,
      isIf: text.startsWith('if', head),
      leaving: [],
      heads: [],
      handler,
      outer,
      second: undefined,
    });
  }

  function leave(s: Statement, [, how, label, n]: RegExpExecArray): void {
    s.falls = false;
    s.jumps = true;
    const depth = (label === undefined ? undefined : labels.get(label)) ?? -1;
    if (n !== undefined) dispatched.push([s, caseOf(n)]);
    else if (how === 'break') open[depth]!.leaving.push(s);
    else if (how === 'continue') addTarget(s, label === 'restart' ? 0 : open[depth]!.start);
  }

  /** A case of a `switch` or of the dispatcher, or a change of the dispatcher's handler. */
  function place(s: Statement, at: number): void {
    const [, n, next] = /^(?:case (\d+):)?(?:handler=(\d+))?/.exec(s.text)!;
    if (open.length > 0) return void open.at(-1)!.heads.push(at);
    s.marks = true;
    if (n !== undefined) caseOf(n).at = at;
    if (next !== undefined) handler = next === '0' ? undefined : caseOf(next);
  }

  /** A statement that is no assignment to a variable. */
  function follow(s: Statement, at: number): void {
    const { text } = s;
    if (text.startsWith('}') || text === 'break}') return close(s, at);
    if (text.endsWith('{')) return begin(s, at);
    const jumped = jump.exec(text);
    if (jumped !== null) leave(s, jumped);
    else if (text.startsWith('throw ')) s.falls = false;
    else if (/^(?:case |default:|handler=)/.test(text)) place(s, at);
  }

  const catches = texts.some((text) => text.startsWith('throw thrown') || text.startsWith('handler='));
  for (let at = 0; at < texts.length; at++) {
    const text = texts[at]!;
    const depth = open.length;
    const firstRead = variables.reads.length;
    // prettier-ignore
    const s: Statement = {
      text, depth, end: at, jumps: false, marks: false, falls: true, targets: none, handler, anchor: depth,
      firstRead, endOfReads: firstRead, writes: -1, overwrites: false,
    };
    statements.push(s);
    variables.find(s);
    if (catches && text.includes('thrown')) s.anchor = open.findLastIndex(({ second }) => second === 'catch');
    if (!s.overwrites) follow(s, at);
  }
  for (const [from, { at }] of dispatched) addTarget(from, at);
  return { statements, variables: variables.names, reads: variables.reads };
}
