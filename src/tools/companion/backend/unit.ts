/**
 * One module of the page, validated once, and the ways between its places and its text.
 *
 * @module
 */
import { adopt } from '../../../embedding/sealing.js';
import { typeOfModule } from '../../../embedding/validity.js';
import type { RuleBook } from '../../../execution/book.js';
import { UnlinkableError } from '../../../execution/errors.js';
import { VdashError } from '../../../syntax/errors.js';
import type { Expr } from '../../../syntax/instructions.js';
import type { Module } from '../../../syntax/modules.js';
import { walk } from '../../../syntax/positions.js';
import type { Place, Span } from '../../../syntax/positions.js';
import { lineIndex } from '../../../text/lines.js';
import { InvalidError } from '../../../validation/errors.js';
import { validate } from '../../../validation/validate.js';
import type { Problem, Spot, StackTypeView } from '../protocol.js';
import { StackTypeRecorder } from '../stack-types.js';
import type { TypedInstr } from '../stack-types.js';
import type { Listings } from './listing.js';

export type Refusal = VdashError & {
  readonly span?: Span | undefined;
  readonly place?: Place;
  readonly rule?: string;
  readonly proposal?: string;
  readonly notes?: readonly string[];
};

/** What `action` gives, or the error by which vdash refuses it. Any other exception is a bug, and goes on. */
export function attempt<T>(action: () => T): T | Refusal {
  try {
    return action();
  } catch (error) {
    if (error instanceof VdashError) return error;
    throw error;
  }
}

const MOST_LINES = 5;

export function problemOf(error: Refusal, at?: Spot): Problem {
  const { kind, message, rule, proposal, notes = [] } = error;
  const lines = message.replace(/; enable it with --enable [\w-]+/, '').split('\n');
  if (lines.length > MOST_LINES)
    lines.splice(MOST_LINES - 1, Infinity, `… and ${lines.length - MOST_LINES + 1} more`);
  const lacksImports =
    error instanceof UnlinkableError && error.problems.some(({ found }) => found === undefined);
  return { kind, message: [...lines, ...notes].join('\n'), rule, at, proposal, lacksImports };
}

const fields = [
  'types',
  'imports',
  'tags',
  'globals',
  'mems',
  'tables',
  'funcs',
  'datas',
  'elems',
  'start',
  'exports',
] as const;

const noCode: Expr = [{ op: 'unreachable' }];

interface Typed {
  readonly key: string;
  readonly instrs: readonly TypedInstr[];
  readonly rules: ReadonlyMap<string, string | undefined>;
}

/** Where a module comes from. */
export interface Origin {
  readonly name: string;
  /** Which draft holds it. */
  readonly draft: number;
  /** What it was decoded from, if it was. */
  readonly bytes: Uint8Array | undefined;
}

/** A module that is well-formed. */
export class Unit {
  readonly origin: Origin;
  readonly module: Module;
  readonly rules: RuleBook;
  readonly listings: Listings;
  /** Why it is not valid, if it is not. */
  readonly error: Refusal | undefined;
  #typed: Typed | undefined;

  constructor(origin: Origin, module: Module, listings: Listings, rules: RuleBook) {
    this.origin = origin;
    this.module = adopt(module);
    this.listings = listings;
    this.rules = rules;
    const type = attempt(() => typeOfModule(module, rules));
    this.error = type instanceof VdashError ? type : undefined;
  }

  get problem(): Problem | undefined {
    return this.error && this.problemOf(this.error);
  }

  spotOf(place: Place | undefined): Spot | undefined {
    const func = place && this.listings.funcOf(place);
    const span = place && this.listings.of(func).locate(place);
    return span && { ...span, module: this.origin.draft, func };
  }

  problemOf(error: Refusal): Problem {
    return problemOf(error, this.spotOf(error.place));
  }

  /** The smallest definition around an offset in the text. */
  #definitionAt(offset: number, func: number | undefined): Place | undefined {
    const listing = this.listings.of(func);
    let [found, least]: [Place | undefined, number] = [undefined, Infinity];
    for (const field of fields) {
      const count =
        field === 'start'
          ? 1
          : field === 'types'
            ? this.module.types.flat().length
            : this.module[field].length;
      for (let index = 0; index < count; index++) {
        const span = listing.locate({ field, index });
        if (span && listing.func !== undefined) return { field, index };
        // A type that is only implied stands on a part of its function.
        const size = span && span.start <= offset && offset <= span.end ? span.end - span.start : Infinity;
        if (size < least) [found, least] = [{ field, index }, size];
      }
    }
    return found;
  }

  /** The instruction at an offset in the text, or else the definition. */
  placeAt(offset: number, func?: number): Place | undefined {
    return this.#instrAt(offset, func)?.place ?? this.#definitionAt(offset, func);
  }

  /** Validates again, without the code of any other function. */
  #type(definition: Place, func: number | undefined): Typed {
    const { module } = this;
    const isIt = (field: Place['field'], index: number) =>
      definition.field === field && definition.index === index;
    const funcs = module.funcs.map((each, i) =>
      isIt('funcs', i) ? each : { ...each, locals: [], body: noCode },
    );
    // Go's compiler writes data segments by the hundred thousand.
    let used = definition.field === 'datas' ? definition.index : -1;
    for (const { body } of funcs)
      walk(body, { instr: (instr) => 'data' in instr && (used = Math.max(used, instr.data)) });
    const datas = module.datas.slice(0, used + 1);
    const recorder = new StackTypeRecorder(module.names.types);
    const rules = new Map<string, string | undefined>();
    const type = attempt(() =>
      validate({ ...module, funcs, datas }, this.rules, {
        stack: (place, read) => isIt(place.field, place.index) && recorder.stack(place, read),
        leave: ({ judgment, place, rule }) =>
          judgment.startsWith('Instr_ok/') && rules.set(JSON.stringify(place), rule),
      }),
    );
    const { text, locate } = this.listings.of(func);
    const instrs = recorder.inText(text, locate, type instanceof InvalidError ? type.place : undefined);
    return { key: JSON.stringify(definition), instrs: instrs.sort((a, b) => a.start - b.start), rules };
  }

  /** Of the instructions on the cursor's line, the last that begins before it, or else the first. */
  #instrAt(offset: number, func: number | undefined): TypedInstr | undefined {
    const { text, isPart } = this.listings.of(func);
    const definition = isPart && func === undefined ? undefined : this.#definitionAt(offset, func);
    if (definition === undefined) return undefined;
    if (this.#typed?.key !== JSON.stringify(definition)) this.#typed = this.#type(definition, func);
    const from = text.lastIndexOf('\n', offset - 1) + 1;
    const to = `${text}\n`.indexOf('\n', offset);
    const onLine = this.#typed.instrs.filter(({ start }) => start >= from && start < to);
    const reach = text[offset] === '(' ? offset + 1 : text[offset] === ')' ? offset - 1 : offset;
    return (
      onLine.findLast(({ start }) => start <= reach) ??
      (/\S/.test(text.slice(from, offset)) ? undefined : onLine[0])
    );
  }

  typeAt(offset: number, func?: number): StackTypeView | undefined {
    const found = this.#instrAt(offset, func);
    if (found === undefined) return undefined;
    const { mnemonic, place, before, after } = found;
    return {
      instr: mnemonic,
      rule: this.#typed?.rules.get(JSON.stringify(place)),
      before,
      after: after ?? undefined,
    };
  }

  /** Where a run stops for a breakpoint: at the instruction that runs first on that line, or on the next that has one. */
  stopsFor(lines: readonly number[], func?: number): Place[] {
    const { text, locate, isPart } = this.listings.of(func);
    if (lines.length === 0 || (isPart && func === undefined)) return [];
    const lineOf = lineIndex(text);
    const firstOn = new Map<number, Place>();
    let first = Infinity;
    this.module.funcs.forEach(({ body }, index) => {
      const whole = locate({ field: 'funcs', index });
      if (whole === undefined) return;
      first = Math.min(first, lineOf(whole.start).line);
      walk(body, {
        instr: (_, position) => {
          const place: Place = { field: 'funcs', index, position };
          const { line } = lineOf(locate(place)?.start ?? 0);
          if (!firstOn.has(line)) firstOn.set(line, place);
        },
      });
    });
    const ascending = [...firstOn].sort(([a], [b]) => a - b);
    // In a script, a line before the first function may belong to another module.
    return lines.flatMap((line) => (line < first ? [] : (ascending.find(([at]) => at >= line)?.[1] ?? [])));
  }
}
