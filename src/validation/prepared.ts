/**
 * A rule book made ready for use, once: rules are selected, matching gets its caches, and for an observer
 * each judgment announces itself. The rules know nothing of this, so an amendment gets it all too.
 *
 * @module
 */
import type { DefType, RecGroup } from '../syntax/defined-types.js';
import type { Row } from '../syntax/instruction-table.js';
import type { Instr, Op } from '../syntax/instructions.js';
import { memFieldsOf } from '../syntax/mem-fields.js';
import type { MemField } from '../syntax/mem-fields.js';
import type { MemType } from '../syntax/types.js';
import type { Context } from './context.js';
import type { Operands, Typing } from './instructions/typing.js';
import { remembered, rememberedIfPlain, rememberedValid } from './matching-cache.js';
import type { Judgments, ValidationRules } from './signatures.js';
import { unamended } from './signatures.js';
import { isJudgment, showGoal } from './subjects.js';

/** The rule for one kind of instruction, and the name of its entry. */
interface SelectedRule {
  readonly entry: string;
  readonly rule: (C: Context, instr: Instr, operands: Operands) => Typing;
}

type Entry = (C: Context, ...subject: unknown[]) => unknown;

/** Each wrapper below passes on what it is given, and so has the type of the entry that it wraps. */
const entriesOf = (rules: ValidationRules) => rules as unknown as Readonly<Record<string, Entry>>;
const bookOf = (entries: (readonly [string, Entry])[]) =>
  Object.fromEntries(entries) as unknown as ValidationRules;

/** An amended entry need not name a rule. If it does not, it goes by its own name. */
const named =
  (name: string, entry: Entry): Entry =>
  (C, ...subject) =>
    C.by(name, () => entry(C, ...subject));

/** A type that another book has read, or that a program has built, may have a field that this book lacks. */
const ofFields =
  (fields: readonly MemField[] = [], judgment: Entry): Entry =>
  (C, mt) => {
    const unknown = memFieldsOf(mt as MemType).find((field) => !fields.includes(field));
    if (unknown === undefined) return judgment(C, mt);
    return C.by('Memtype_ok', () =>
      C.fail(`unknown field: no proposal that has \`${unknown.name}\` is enabled`),
    );
  };

/** The judgments that a book has and the standard's lacks: those of added instructions, and a proposal's own. */
const addedEntries = (given: object, standard: object): string[] =>
  Object.keys(given).filter(
    (name) => !(name in standard) && /^Instr_ok\/|^(?!Ref|Val|Fieldval|Externaddr)\w+_ok$/.test(name),
  );

const announced =
  (name: keyof Judgments, judgment: Entry): Entry =>
  (C, ...subject) => {
    const { proof } = C;
    if (!proof.heard) return judgment(C, ...subject);
    const depth = proof.goals.length;
    const goal = proof.enter(name, showGoal(name, subject));
    try {
      const answer = judgment(C, ...subject);
      if (answer !== undefined) goal.show = showGoal(name, subject, answer);
      proof.leave(answer !== false);
      return answer;
    } finally {
      proof.abandon(depth);
    }
  };

/** The judgments of validity that apply to closed types too. */
const validityOfTypes = /^(?!(Sub|Rec|Block)type_ok$)\w+(type|use)_ok2?$/;

/** The name of the entry that types one kind of instruction. */
export const typingEntry = <K extends string>(op: K): `Instr_ok/${K}` => `${'Instr_ok'}/${op}`;

const noSuchInstruction: SelectedRule = {
  entry: 'Instr_ok',
  rule: (C, { op }) =>
    C.blaming('Instr_ok', () => C.fail(`unknown operator: there is no ${JSON.stringify(op)}`)),
};

export class PreparedBook {
  /** The book for when no one listens to goals. */
  readonly quiet: ValidationRules;
  /** Whether matching is all the standard's, and so known to be reflexive. */
  readonly standardMatching: boolean;
  /** Whether the validity of types is the standard's, under which every type that a rule guesses is valid. */
  readonly standardValidity: boolean;
  /** The rows that the book adds to the instruction table. */
  readonly rows: readonly Row[];
  /** The groups that `Deftype_ok` has accepted. */
  readonly validGroups = new WeakSet<RecGroup>();
  /** How many supertypes lie above a defined type, where any do. */
  readonly ancestors = new WeakMap<DefType, number>();
  private readonly entries: (readonly [string, Entry])[];
  private readonly selected = new Map<string, SelectedRule>();
  private announcing: ValidationRules | undefined;

  constructor(rules: ValidationRules, standardRules: ValidationRules) {
    this.rows = rules.rows ?? [];
    const [given, standard] = [entriesOf(rules), entriesOf(standardRules)];
    const names = [...Object.keys(standard), ...addedEntries(given, standard)];
    const base = entriesOf(Reflect.get(rules, unamended) ?? standardRules);
    const isAmended = (name: string): boolean => given[name] !== base[name];
    this.standardMatching = !names.some((name) => isAmended(name) && /_sub$|^Expand$/.test(name));
    this.standardValidity = !names.some((name) => isAmended(name) && validityOfTypes.test(name));
    this.entries = names.map((name) => {
      const entry =
        given[name] !== standard[name] && !name.startsWith('$') ? named(name, given[name]!) : given[name]!;
      return [name, name === 'Memtype_ok' ? ofFields(rules.memFields, entry) : entry];
    });
    const plain = bookOf(this.entries);
    this.quiet = {
      ...plain,
      Heaptype_sub: remembered(plain.Heaptype_sub),
      Reftype_sub: remembered(plain.Reftype_sub),
      Valtype_sub: remembered(plain.Valtype_sub),
      Deftype_sub: remembered(plain.Deftype_sub),
      ...(!names.some(isAmended) && {
        Blocktype_ok: rememberedIfPlain(plain.Blocktype_ok),
        Local_ok: rememberedIfPlain(plain.Local_ok),
      }),
      ...(this.standardValidity && {
        Heaptype_ok: rememberedValid(plain.Heaptype_ok),
        Valtype_ok: rememberedValid(plain.Valtype_ok),
      }),
    };
  }

  /** The book for when an observer listens to goals. */
  get heard(): ValidationRules {
    return (this.announcing ??= bookOf(
      this.entries.map(([name, entry]) => [name, isJudgment(name) ? announced(name, entry) : entry]),
    ));
  }

  instrRule(op: Op): SelectedRule {
    return this.selected.get(op) ?? this.select(op);
  }

  private select(op: Op): SelectedRule {
    const [entry, rule] = this.entries.find(([name]) => name === typingEntry(op)) ?? [];
    if (entry === undefined) return noSuchInstruction;
    // The entry for a kind of instruction is given only instructions of that kind.
    const selected = { entry, rule: rule as SelectedRule['rule'] };
    this.selected.set(op, selected);
    return selected;
  }
}

const prepared = new WeakMap<ValidationRules, PreparedBook>();

/** The same for the same book, so that its caches serve every context and store that has it. */
export function prepare(rules: ValidationRules, standard: ValidationRules): PreparedBook {
  let book = prepared.get(rules);
  if (book === undefined) prepared.set(rules, (book = new PreparedBook(rules, standard)));
  return book;
}
