/**
 * Cuts a long function into parts. V8 never optimises a function of more than 60 kB of bytecode, and it compiles
 * a function again whenever that takes a path that it has not taken before. It does not even compile a part that
 * never runs.
 *
 * A *part* is a function of its own, with one or more numbered *entries*. It takes the variables that it reads
 * from the array `F`, the frame of the call, and puts back those that it has written. It returns the number of
 * the entry to go on at, or 0. All that is left of the long function is a loop that calls one part after another.
 *
 * @module
 */
import { flatten } from './flatten.js';
import type { Flat, Piece } from './flatten.js';
import { has, include, liveness } from './liveness.js';
import type { Live } from './liveness.js';
import { readStatements } from './statements.js';
import type { Listing, Statement } from './statements.js';

/** In characters, of which there are about as many as bytes of bytecode. */
export interface Lengths {
  /** A longer function is cut. */
  readonly whole: number;
  /** A part of this length ends at the next entry. */
  readonly least: number;
  /** A part of this length ends anyway. */
  readonly most: number;
}

export const usualLengths: Lengths = { whole: 20_000, least: 800, most: 6000 };

/** The frame begins with the function's result, and with the exception that is being caught. */
const [result, caught, firstSlot] = ['F[0]', 'F[1]', 2];

interface Part {
  readonly pieces: Piece[];
  /** Where an exception that it throws is caught, -1 if nowhere, or nothing while it has no code that may throw. */
  handler: number | undefined;
  /** The places at which other parts enter it, and those that it goes on at. */
  readonly entries: Set<number>;
  readonly exits: Set<number>;
}

/** Whether a statement of a piece goes to its first target, and that lies outside the piece. */
function leaves({ jumps, targets, text }: Statement, { kind, start, end }: Piece): boolean {
  if (kind !== 'code') return true;
  return (
    jumps && targets.length > 0 && (targets[0]! < start || targets[0]! >= end || text === 'continue restart;')
  );
}

/** The pieces in parts. `jumped` has the places that jumps and handlers go to. */
function group(
  listing: Listing,
  { pieces, landings }: Flat,
  jumped: ReadonlySet<number>,
  lengths: Lengths,
): Part[] {
  const parts: Part[] = [];
  let length = 0;
  for (const piece of pieces) {
    const { handler, anchor, depth, text } = listing.statements[piece.start]!;
    // The tests of catch clauses throw nothing.
    const mayThrow = piece.kind === 'code' && (anchor >= depth || text.startsWith('throw '));
    const taker = !mayThrow ? undefined : handler === undefined ? -1 : landings[handler.at]!;
    let part = parts[parts.length - 1];
    const isFull =
      length + piece.length > lengths.most || (length >= lengths.least && jumped.has(piece.start));
    if (part === undefined || isFull || (taker !== undefined && taker !== (part.handler ?? taker))) {
      parts.push((part = { pieces: [], handler: undefined, entries: new Set(), exits: new Set() }));
      length = 0;
    }
    part.pieces.push(piece);
    part.handler ??= taker;
    length += piece.length;
  }
  return parts;
}

/** Where the jumps out of a piece land. */
function addTargets(targets: Set<number>, { statements }: Listing, { landings }: Flat, piece: Piece): void {
  for (let at = piece.start; at < piece.end; at++)
    if (leaves(statements[at]!, piece)) targets.add(landings[statements[at]!.targets[0]!]!);
}

class Splitter {
  readonly #listing: Listing;
  readonly #flat: Flat;
  readonly #parts: readonly Part[];
  /** The places that jumps and handlers go to. */
  readonly #jumped = new Set<number>();
  readonly #partAt = new Map<number, Part>();
  /** The number of each place that is gone to. The end of the function has 0. */
  readonly #numbers = new Map<number, number>();
  /** Where in the frame each variable is that passes between parts. */
  readonly #slots = new Map<string, number>();
  readonly #liveAt: (at: number) => Live;

  constructor(listing: Listing, lengths: Lengths) {
    const flat = flatten(listing.statements, lengths.most);
    this.#listing = listing;
    this.#flat = flat;
    this.#numbers.set(listing.statements.length, 0);
    for (const piece of flat.pieces) {
      const { handler } = listing.statements[piece.start]!;
      if (handler !== undefined) this.#jumped.add(flat.landings[handler.at]!);
      addTargets(this.#jumped, listing, flat, piece);
    }
    this.#parts = group(listing, flat, this.#jumped.add(flat.landings[0]!), lengths);
    for (const part of this.#parts) for (const { start } of part.pieces) this.#partAt.set(start, part);
    this.#partAt.get(flat.landings[0]!)?.entries.add(flat.landings[0]!);
    for (const part of this.#parts) this.#connect(part);
    this.#liveAt = liveness(listing, [
      listing.statements.length,
      ...this.#parts.flatMap(({ entries }) => [...entries]),
    ]);
  }

  /** Where control goes after the last piece of a part, unless that piece never lets it go on. */
  #after({ pieces }: Part): number | undefined {
    const { end } = pieces[pieces.length - 1]!;
    return this.#listing.statements[end - 1]!.falls ? this.#flat.landings[end] : undefined;
  }

  #connect(part: Part): void {
    const { exits, pieces, handler = -1 } = part;
    const after = this.#after(part);
    for (const piece of pieces) addTargets(exits, this.#listing, this.#flat, piece);
    if (after !== undefined) exits.add(after);
    for (const at of exits) if (this.#partAt.get(at) === part && at !== after) exits.delete(at);
    if (handler >= 0) exits.add(handler);
    for (const at of exits) this.#partAt.get(at)?.entries.add(at);
  }

  #numberOf(at: number): number {
    if (!this.#numbers.has(at)) this.#numbers.set(at, this.#numbers.size);
    return this.#numbers.get(at)!;
  }

  #slotOf(variable: string): string {
    if (!this.#slots.has(variable)) this.#slots.set(variable, firstSlot + this.#slots.size);
    return `F[${this.#slots.get(variable)}]`;
  }

  #liveAtAny(places: ReadonlySet<number>): Live {
    const live = this.#liveAt(this.#listing.statements.length).map(() => 0);
    for (const at of places) include(live, this.#liveAt(at));
    return live;
  }

  /** The declarations of a part's variables, and the statements that put them back. */
  #variables({ pieces, entries, exits }: Part): [declarations: string, results: string] {
    const { statements, variables, reads } = this.#listing;
    const [mentioned, written] = [new Set<number>(), new Set<number>()];
    for (let at = pieces[0]!.start; at < pieces[pieces.length - 1]!.end; at++) {
      const { firstRead, endOfReads, writes } = statements[at]!;
      for (let k = firstRead; k < endOfReads; k++) mentioned.add(reads[k]!);
      if (writes >= 0) written.add(writes);
    }
    const [before, after] = [this.#liveAtAny(entries), this.#liveAtAny(exits)];
    let [declarations, results] = ['', ''];
    for (const x of written) {
      mentioned.add(x);
      if (has(after, x)) results += `${this.#slotOf(variables[x]!)}=${variables[x]};`;
    }
    for (const x of mentioned)
      declarations += `,${variables[x]}=${has(before, x) ? this.#slotOf(variables[x]!) : 0}`;
    return [declarations === '' ? '' : `var ${declarations.slice(1)};`, results];
  }

  /** The statements of a part, in a `switch` if it has several entries, and in a loop if it jumps to one itself. */
  #code(part: Part): string {
    const { statements } = this.#listing;
    const lines: string[] = [];
    let loops = false;
    const goTo = (target: number): string => {
      const at = this.#flat.landings[target]!;
      const isOwn = this.#partAt.get(at) === part;
      loops ||= isOwn;
      return `k=${this.#numberOf(at)};${isOwn ? 'continue' : 'break'} part;`;
    };
    let cases = 0;
    for (const piece of part.pieces) {
      if (this.#jumped.has(piece.start) || part.entries.has(piece.start) || piece === part.pieces[0]) {
        lines.push(`case ${this.#numberOf(piece.start)}:`);
        cases++;
      }
      for (let at = piece.start; at < piece.end; at++) {
        const s = statements[at]!;
        if (piece.kind === 'if')
          lines.push(`if(!${s.text.slice(s.text.indexOf('('), -1)}){${goTo(s.targets[0]!)}}`);
        else if (leaves(s, piece)) lines.push(goTo(s.targets[0]!));
        else if (!s.jumps || s.targets.length > 0) lines.push(s.text);
        else
          lines.push(
            `${s.text === 'return;' ? '' : `${result}=${s.text.slice('return '.length)}`}k=0;break part;`,
          );
      }
    }
    const after = this.#after(part);
    if (after !== undefined) lines.push(`k=${this.#numberOf(after)};break part;`);
    if (cases === 1) lines[0] = '';
    return `part:${loops ? 'for(;;)' : ''}${cases > 1 ? 'switch(k)' : ''}{\n${lines.join('\n')}\n}`;
  }

  #write(part: Part, name: string): string {
    const [declarations, results] = this.#variables(part);
    const { pieces, handler = -1 } = part;
    const { statements } = this.#listing;
    const catches = pieces.some(({ start }) => statements[start]!.text.includes('thrown'));
    const code = this.#code(part);
    const guarded =
      handler < 0
        ? code
        : `try{${code}}catch(e){if(!(e instanceof rt.Thrown))throw e;${caught}=e;k=${this.#numberOf(handler)}}`;
    return `function ${name}(F,k){${declarations}${catches ? `var thrown=${caught};` : ''}\n${guarded}\n${results}return k}\n`;
  }

  write(name: string, params: readonly string[]): Split {
    const first = this.#numberOf(this.#flat.landings[0]!);
    const definitions = this.#parts.map((part, n) => this.#write(part, `${name}_${n}`));
    const names = new Map(this.#parts.map((part, n) => [part, `${name}_${n}`]));
    const table = [...this.#numbers.keys()].map((at) => names.get(this.#partAt.get(at)!) ?? 'null');
    const isParam = new Set(params);
    const frame = [...this.#slots.keys()].map((variable) => (isParam.has(variable) ? variable : 0));
    // With an object in it from the start, the array holds integers as they are, whatever else comes into it.
    return {
      parts: `${definitions.join('')}var parts=[${table.join(',')}];\n`,
      statements: `for(var F=[0,parts,${frame.join(',')}],k=${first};k!==0;)k=parts[k](F,k);\nreturn ${result};`,
    };
  }
}

export interface Split {
  /** The definitions of the parts. */
  readonly parts: string;
  /** What is left of the function. */
  readonly statements: string;
}

/** The statements give all variables but `params` their values. The parts are named after `name`. */
export const split = (
  texts: readonly string[],
  name: string,
  params: readonly string[],
  lengths: Lengths,
): Split => new Splitter(readStatements(texts), lengths).write(name, params);
