/**
 * The page's modules, parsed and validated once for each change, and the way from their places to their texts.
 *
 * @module
 */
import { adopt } from '../../../embedding/sealing.js';
import { typeOfModule, waiveValidation } from '../../../embedding/validity.js';
import type { RuleBook } from '../../../execution/book.js';
import { VdashError } from '../../../syntax/errors.js';
import type { Module } from '../../../syntax/modules.js';
import { walk } from '../../../syntax/positions.js';
import type { Place, SourceMap, Span } from '../../../syntax/positions.js';
import { lineIndex } from '../../../text/lines.js';
import { parseWithSource } from '../../../text/parse.js';
import { InvalidError } from '../../../validation/errors.js';
import type { JudgmentObserver } from '../../../validation/observer.js';
import { validate } from '../../../validation/validate.js';
import { DerivationRecorder } from '../derivation.js';
import type { Problem, Project, RowView, Spot, StackTypeView } from '../protocol.js';
import { StackTypeRecorder } from '../stack-types.js';
import type { TypedInstr } from '../stack-types.js';

/** More rows than this would be slow to draw. The way to a failure is shown all the same. */
const MOST_ROWS = 5000;

type Refusal = VdashError & {
  readonly span?: Span;
  readonly place?: Place;
  readonly rule?: string;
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

export function problemOf({ kind, message, rule, notes = [] }: Refusal, at?: Spot): Problem {
  return { kind, message: [message, ...notes].join('\n'), rule, at };
}

/** A module of the project that is well-formed. */
export class Unit {
  readonly name: string;
  readonly module: Module;
  /** Why it is not valid, if it is not. */
  readonly problem: Problem | undefined;
  readonly #index: number;
  readonly #text: string;
  readonly #locate: SourceMap;
  readonly #rules: RuleBook;
  #typed: { instrs: TypedInstr[]; rules: Map<string, string | undefined> } | undefined;

  constructor(name: string, text: string, index: number, rules: RuleBook) {
    const { module, locate } = parseWithSource(text);
    this.name = name;
    this.module = adopt(module);
    this.#index = index;
    this.#text = text;
    this.#locate = locate;
    this.#rules = rules;
    const type = attempt(() => typeOfModule(module, rules));
    this.problem = type instanceof VdashError ? this.problemOf(type) : undefined;
  }

  spotOf(place: Place | undefined): Spot | undefined {
    const span = place && this.#locate(place);
    return span && { ...span, module: this.#index };
  }

  problemOf(error: Refusal): Problem {
    return problemOf(error, this.spotOf(error.place));
  }

  /** Validates again for an observer, and answers with the place of the failure. */
  #hear(observer: JudgmentObserver): Place | undefined {
    const type = attempt(() => validate(this.module, this.#rules, observer));
    return type instanceof InvalidError ? type.place : undefined;
  }

  derive(): RowView[] {
    const recorder = new DerivationRecorder(this.module, { mostRows: MOST_ROWS });
    this.#hear(recorder);
    return recorder.rows.map(({ place, ...row }) => ({ ...row, at: this.spotOf(place ?? undefined) }));
  }

  #type(): { instrs: TypedInstr[]; rules: Map<string, string | undefined> } {
    const recorder = new StackTypeRecorder(this.module.names.types);
    const rules = new Map<string, string | undefined>();
    const failedAt = this.#hear({
      stack: (place, read) => recorder.stack(place, read),
      leave: ({ judgment, place, rule }) =>
        judgment.startsWith('Instr_ok/') && rules.set(JSON.stringify(place), rule),
    });
    return {
      instrs: recorder.inText(this.#text, this.#locate, failedAt).sort((a, b) => a.start - b.start),
      rules,
    };
  }

  /** Of the instructions on the cursor's line, the last that begins before it, or else the first. */
  typeAt(offset: number): StackTypeView | undefined {
    const text = this.#text;
    const { instrs, rules } = (this.#typed ??= this.#type());
    const from = text.slice(0, offset).lastIndexOf('\n') + 1;
    const to = `${text}\n`.indexOf('\n', offset);
    const onLine = instrs.filter(({ start }) => start >= from && start < to);
    const reach = text[offset] === '(' ? offset + 1 : text[offset] === ')' ? offset - 1 : offset;
    const found = onLine.findLast(({ start }) => start <= reach) ?? onLine[0];
    if (found === undefined) return undefined;
    const { mnemonic, place, before, after } = found;
    return { instr: mnemonic, rule: rules.get(JSON.stringify(place)), before, after: after ?? undefined };
  }

  /** Where a run stops for a breakpoint: at the instruction that runs first on that line, or on the next that has one. */
  stopsFor(lines: readonly number[]): Place[] {
    if (lines.length === 0) return [];
    const lineOf = lineIndex(this.#text);
    const firstOn = new Map<number, Place>();
    this.module.funcs.forEach(({ body }, index) =>
      walk(body, {
        instr: (_, position) => {
          const place: Place = { field: 'funcs', index, position };
          const { line } = lineOf(this.#locate(place)?.start ?? 0);
          if (!firstOn.has(line)) firstOn.set(line, place);
        },
      }),
    );
    const ascending = [...firstOn].sort(([a], [b]) => a - b);
    return lines.flatMap((line) => ascending.find(([at]) => at >= line)?.[1] ?? []);
  }
}

/** Each module of a project, or why it is malformed. */
export function readProject({ modules, unchecked }: Project, rules: RuleBook): (Unit | Problem)[] {
  return modules.map(({ name, text }, index) => {
    const unit = attempt(() => new Unit(name, text, index, rules));
    if (!(unit instanceof Unit)) return problemOf(unit, unit.span && { ...unit.span, module: index });
    if (unchecked) waiveValidation(unit.module);
    return unit;
  });
}
