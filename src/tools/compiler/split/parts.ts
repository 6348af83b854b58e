/**
 * Cuts a long function into parts. V8 never optimises a function of more than 60 kB of bytecode, and it compiles
 * a function again whenever that takes a path that it has not taken before.
 *
 * A *part* is a run of statements that becomes a function of its own. It is passed the variables that it reads,
 * leaves those that it has written in `o0`, `o1` and so on, and returns the number of the jump by which it was
 * left. The caller takes them from there at once. The blocks and the dispatch around the parts stay where they are.
 *
 * @module
 */
import { has, liveness } from './liveness.js';
import type { Live } from './liveness.js';
import { readStatements } from './statements.js';
import type { Listing, Statement } from './statements.js';

/** In characters, of which there are about as many as bytes of bytecode. */
export interface Lengths {
  /** A longer function is cut. */
  readonly whole: number;
  /** The bounds on a part. */
  readonly least: number;
  readonly most: number;
}

export const usualLengths: Lengths = { whole: 20_000, least: 250, most: 6000 };

/** The statements from `start` up to `end`. */
type Run = readonly [start: number, end: number];

/** The longest runs that are short enough. What is too long, or anchored, stays, and runs are sought inside it. */
function chooseRuns({ statements }: Listing, { least, most }: Lengths): Run[] {
  const offsets = [0];
  for (const { text } of statements) offsets.push(offsets.at(-1)! + text.length);
  const length = (start: number, end: number): number => offsets[end]! - offsets[start]!;

  function canMove(at: number): boolean {
    const { depth, end, jumps, text } = statements[at]!;
    if (jumps || length(at, end + 1) > most || /^(?:\}|break\}|case |default:)/.test(text)) return false;
    for (let k = at; k <= end; k++) if (statements[k]!.anchor < depth) return false;
    return true;
  }

  const runs: Run[] = [];
  for (let start = 0; start < statements.length;) {
    let end = start;
    while (end < statements.length && length(start, statements[end]!.end + 1) <= most && canMove(end))
      end = statements[end]!.end + 1;
    if (end > start && length(start, end) >= least) runs.push([start, end]);
    start = Math.max(end, start + 1);
  }
  return runs;
}

/** What crosses the edge of a run. */
interface Edge {
  /** The jumps out of it, each once. */
  readonly exits: readonly string[];
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** The other variables that it mentions. */
  readonly own: readonly number[];
  /** Whether a handler around it may read what it has written. */
  readonly guarded: boolean;
}

const leaves = ({ jumps, targets: [target], text }: Statement, [start, end]: Run): boolean =>
  jumps && (target === undefined || target < start || target >= end || text === 'continue restart;');

/** A result waits in `r`. */
const exitOf = (text: string): string => (text.startsWith('return ') ? 'return r;' : text);

function edgeOf({ statements }: Listing, run: Run, liveAt: (at: number) => Live): Edge {
  const [start, end] = run;
  const [mentioned, written, exits] = [new Set<number>(), new Set<number>(), new Set<string>()];
  const after = new Set([liveAt(end)]);
  for (let at = start; at < end; at++) {
    const s = statements[at]!;
    for (const x of s.reads) mentioned.add(x);
    if (s.writes >= 0) written.add(s.writes);
    if (!leaves(s, run)) continue;
    exits.add(exitOf(s.text));
    for (const target of s.targets) after.add(liveAt(target));
  }
  const { handler } = statements[start]!;
  const guarded = handler !== undefined && [...written].some((x) => has(liveAt(handler.at), x));
  const sets = guarded ? [...after, liveAt(handler.at)] : [...after];
  const all = [...new Set([...mentioned, ...written])];
  return {
    exits: [...exits],
    inputs: all.filter((x) => has(liveAt(start), x)),
    outputs: [...written].filter((x) => sets.some((live) => has(live, x))),
    own: all.filter((x) => !has(liveAt(start), x)),
    guarded,
  };
}

/** The definition of a part, and the statements that take its place. */
function writePart({ statements, variables }: Listing, run: Run, edge: Edge, name: string): [string, string] {
  const { exits, inputs, outputs, own, guarded } = edge;
  const body = statements.slice(...run).map((s) => {
    if (!leaves(s, run)) return s.text;
    const result = s.text.startsWith('return ') ? `r=${s.text.slice('return '.length)}` : '';
    return `${result}x=${exits.indexOf(exitOf(s.text)) + 1};break part;`;
  });
  const params = inputs.map((x) => variables[x]).join(',');
  const declared = ['x=0', ...own.map((x) => `${variables[x]}${outputs.includes(x) ? '=0' : ''}`)].join(',');
  // A part that is left in only one way has its result free for a variable.
  const returned = exits.length === 0 && !guarded && outputs.length > 0 ? variables[outputs[0]!]! : 'x';
  const passed = outputs.map((x) => variables[x]!).filter((variable) => variable !== returned);
  const then = (first: string, last: string): string =>
    guarded ? `try{${first}}finally{${last}}` : first + last;
  const inside = then(
    `part:{\n${body.join('\n')}\n}`,
    passed.map((variable, k) => `o${k}=${variable};`).join(''),
  );
  const call = then(
    `${returned}=${name}(${params});`,
    passed.map((variable, k) => `${variable}=o${k};`).join(''),
  );
  const jumps = exits.map((exit, k) => `if(x===${k + 1}){${exit}}`);
  return [
    `function ${name}(${params}){var ${declared};${inside}return ${returned}}`,
    call + (jumps.length > 1 ? `if(x){${jumps.join('')}}` : jumps.join('')),
  ];
}

export interface Split {
  /** What is left of the function's statements. They use one more variable, `x`. */
  readonly statements: readonly string[];
  /** The definitions of the parts, and of the variables in which they leave their results. */
  readonly definitions: readonly string[];
  /** The variables that what is left still mentions. */
  readonly mentioned: ReadonlySet<string>;
}

/** Nothing, if the function is short enough as it is. The parts are named after `name`. */
export function split(texts: readonly string[], name: string, lengths: Lengths): Split | undefined {
  if (texts.reduce((sum, text) => sum + text.length, 0) <= lengths.whole) return undefined;
  const listing = readStatements(texts);
  const runs = chooseRuns(listing, lengths);
  const liveAt = liveness(listing, runs.flat());
  const [statements, definitions, mentioned] = [new Array<string>(), new Array<string>(), new Set<number>()];
  let [next, slots] = [0, 0];
  function keepUpTo(end: number): void {
    for (; next < end; next++) {
      const { text, reads, writes } = listing.statements[next]!;
      statements.push(text);
      for (const x of reads) mentioned.add(x);
      if (writes >= 0) mentioned.add(writes);
    }
  }
  for (const run of runs) {
    const edge = edgeOf(listing, run, liveAt);
    const [definition, call] = writePart(listing, run, edge, `${name}_${definitions.length}`);
    if (lengths.least > 0 && 4 * call.length > definition.length) continue;
    keepUpTo(run[0]);
    next = run[1];
    statements.push(call);
    definitions.push(definition);
    for (const x of [...edge.inputs, ...edge.outputs]) mentioned.add(x);
    slots = Math.max(slots, edge.outputs.length);
  }
  keepUpTo(texts.length);
  definitions.push(`var ${['r', ...Array.from({ length: slots }, (_, k) => `o${k}`)].join(',')};`);
  return { statements, definitions, mentioned: new Set([...mentioned].map((x) => listing.variables[x]!)) };
}
