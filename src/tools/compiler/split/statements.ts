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
  readonly depth: number;
  /** The last statement of the construct that it opens; otherwise itself. */
  end: number;
  /** Whether it is a `break`, a `continue` or a `return`. */
  readonly jumps: boolean;
  /** Whether control can go on to the next statement, and where else it can go. */
  falls: boolean;
  readonly targets: number[];
  /** Where an exception that it throws is caught in this function, if it is. */
  handler: Handler | undefined;
  /** It can move to another function only with the construct around it at this depth. With -1 it cannot move. */
  anchor: number;
  /** The variables that it reads, the one that it may write, and whether it is sure to. */
  readonly reads: readonly number[];
  readonly writes: number;
  readonly overwrites: boolean;
}

interface Handler {
  at: number;
}

export interface Listing {
  readonly statements: readonly Statement[];
  /** The names of the variables, by their numbers. */
  readonly variables: readonly string[];
}

/** A `switch` with more ways out of a construct than this stays where its targets are. */
const mostExits = 6;

const inName = (c: number): boolean =>
  (c >= 0x61 && c <= 0x7a) || (c >= 0x30 && c <= 0x39) || (c >= 0x41 && c <= 0x5a) || c === 0x5f;

/** Numbers the locals, `$…`, and the temporaries, `t` and digits. */
class Variables {
  readonly names: string[] = [];
  readonly #numbers = new Map<string, number>();

  in(text: string): Pick<Statement, 'reads' | 'writes' | 'overwrites'> {
    const found = { reads: new Array<number>(), writes: -1, overwrites: false };
    for (let at = 0; at < text.length; at++) {
      const c = text.charCodeAt(at);
      if (c !== 0x24 && (c !== 0x74 || inName(text.charCodeAt(at - 1)) || text.charCodeAt(at + 1) >= 0x61))
        continue;
      const start = at;
      while (inName(text.charCodeAt(at + 1))) at++;
      const x = this.#numberOf(text.slice(start, at + 1));
      if (text.charCodeAt(at + 1) !== 0x3d || text.charCodeAt(at + 2) === 0x3d) found.reads.push(x);
      else [found.writes, found.overwrites] = [x, start === 0];
    }
    return found;
  }

  #numberOf(name: string): number {
    let x = this.#numbers.get(name);
    if (x === undefined) this.#numbers.set(name, (x = this.names.push(name) - 1));
    return x;
  }
}

/** A construct whose end has not been read yet. */
interface Open {
  readonly start: number;
  readonly kind: 'if' | 'switch' | 'other';
  /** The statements that go to its end. */
  readonly leaving: Statement[];
  /** The handler inside it, and the one around it. */
  handler: Handler | undefined;
  readonly outer: Handler | undefined;
  /** Whether its `else` or its `catch` has begun. */
  second: 'else' | 'catch' | undefined;
  /** For a `switch`: the depths of the constructs that its cases jump to. */
  readonly exits: number[];
}

const special = /^(?:[{}]|b\d+:|break|continue |pc=|return\b|throw |case |default:|handler=)|\{$|\bthrown\b/;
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
    if (s.text === '}' || s.text === 'break}') {
      open.pop();
      const first = statements[inner.start]!;
      first.end = at;
      if (inner.kind === 'if' && inner.second === undefined) first.targets.push(at);
      for (const from of inner.leaving) from.targets.push(at);
      if (inner.exits.length > mostExits) first.anchor = inner.exits.sort((a, b) => a - b)[mostExits]!;
      return;
    }
    s.falls = false;
    inner.leaving.push(s);
    inner.second = s.text === '}else{' ? 'else' : 'catch';
    if (inner.second === 'else') statements[inner.start]!.targets.push(at + 1);
    else inner.handler!.at = at + 1;
  }

  function begin({ text }: Statement, at: number): void {
    const [, label, head] = /^(?:(b\d+):)?(if|switch|try|)/.exec(text)!;
    if (label !== undefined) labels.set(label, open.length);
    const [kind, outer] = [head === 'if' || head === 'switch' ? head : 'other', handler] as const;
    if (head === 'try') handler = { at: 0 };
    open.push({ start: at, kind, leaving: [], handler, outer, second: undefined, exits: [] });
  }

  function leave(s: Statement, [, how, label, n]: RegExpExecArray): void {
    s.falls = false;
    const depth = (label === undefined ? undefined : labels.get(label)) ?? -1;
    if (n !== undefined) dispatched.push([s, caseOf(n)]);
    else if (how === 'break') open[depth]!.leaving.push(s);
    else if (how === 'continue') s.targets.push(label === 'restart' ? 0 : open[depth]!.start);
    if (open.at(-1)?.kind === 'switch') open.at(-1)!.exits.push(depth);
  }

  /** A case of a `switch` or of the dispatcher, or a change of the dispatcher's handler. */
  function place(s: Statement, at: number): void {
    const [, n, next] = /^(?:case (\d+):)?(?:handler=(\d+))?/.exec(s.text)!;
    if (open.length > 0) return void statements[open.at(-1)!.start]!.targets.push(at);
    s.anchor = -1;
    if (n !== undefined) caseOf(n).at = at;
    if (next !== undefined) handler = next === '0' ? undefined : caseOf(next);
  }

  for (const text of texts) {
    const [at, isSpecial] = [statements.length, special.test(text)];
    const closes = isSpecial && (text.startsWith('}') || text === 'break}');
    const [depth, jumped] = [open.length - Number(closes), isSpecial ? jump.exec(text) : null];
    const { reads, writes, overwrites } = variables.in(text);
    // prettier-ignore
    const s: Statement = {
      text, depth, end: at, jumps: jumped !== null, falls: true, targets: [], handler, anchor: depth, reads, writes, overwrites,
    };
    statements.push(s);
    if (!isSpecial) continue;
    if (!closes && /\bthrown\b/.test(text)) s.anchor = open.findLastIndex(({ second }) => second === 'catch');
    if (closes) close(s, at);
    else if (text.endsWith('{')) begin(s, at);
    else if (jumped !== null) leave(s, jumped);
    else if (text.startsWith('throw ')) s.falls = false;
    else if (/^(?:case |default:|handler=)/.test(text)) place(s, at);
  }
  for (const [from, { at }] of dispatched) from.targets.push(at);
  return { statements, variables: variables.names };
}
