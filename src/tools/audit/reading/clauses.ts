/**
 * Finds a def that has no clause for a value of its type. Many defs are partial by design, so a gap counts only if
 *
 * - the def has no `hint(partial)`;
 * - one argument is to blame, with those that its type depends on, and not two that fail to agree;
 * - the value can be written in a program, or the def has clauses for others that cannot;
 * - and some use can pass the value, or the def has no use. A use cannot if its types rule the value out, or a
 *   condition of its own does, or one in the typing rule of the instruction that it reduces. What a use takes from a
 *   context, a store or another def is given the benefit of the doubt.
 *
 * @module
 */
import { isNormative } from '../../spec/spectec.js';
import type { Clause, Constructor, Def, Exp, Premise, Rule, Type } from '../../spectec/core.js';
import { Undecided } from '../../spectec/errors.js';
import { writtenName } from '../../spectec/read/dimensions.js';
import { Case, showTerm } from '../../spectec/terms.js';
import type { Term } from '../../spectec/terms.js';
import { nodesOf } from '../../spectec/thresholds.js';
import { bare, isExp, showType, within } from '../../spectec/traverse.js';
import { holesOf, slotsOf } from '../../spectec/values.js';
import type { Finding } from '../check.js';
import { Telling, allFit, few, fits, namesIn } from './patterns.js';
import { clausesOf, finding, productionsOf, quote } from './reader.js';
import type { Reader } from './reader.js';

interface Use {
  readonly clause: Clause;
  /** Absent if the def is passed on, and so may be given anything. */
  readonly args?: readonly Exp[];
}

const casesIn = (node: object): (Exp & { kind: 'case' })[] =>
  [...nodesOf(node)].filter((each) => each.kind === 'case');
const variablesIn = (node: object): string[] =>
  [...nodesOf(node)].flatMap((each) => (each.kind === 'var' ? [each.name] : []));

export class Gaps {
  readonly #reader: Reader;
  readonly #telling: Telling;
  readonly #constructors: readonly Constructor[];
  readonly #uses = new Map<string, Use[]>();
  /** The constructors that some grammar yields. */
  readonly #written: ReadonlySet<string>;

  constructor(reader: Reader) {
    this.#reader = reader;
    const { spec } = reader.text;
    this.#telling = new Telling(reader.values);
    this.#constructors = [...spec.syntaxes.values()]
      .flatMap(({ instances }) => instances)
      .flatMap(({ body }) => (body.kind === 'variant' ? body.cases : []));
    for (const clause of clausesOf(spec))
      for (const node of nodesOf(clause)) {
        if (node.kind !== 'call' && node.kind !== 'def') continue;
        const use = { clause, args: node.kind === 'call' ? node.args.filter(isExp) : undefined };
        if (!this.#uses.get(node.name)?.push(use)) this.#uses.set(node.name, [use]);
      }
    this.#written = new Set(casesIn(productionsOf(spec)).map(({ tag }) => tag));
  }

  /** The premises whose variables are all of small types, but for `given`. They can be decided by trying. */
  #conditions({ premises, variables }: Clause, given?: string): Premise[] {
    const isSmall = (name: string): boolean => {
      const variable = variables.get(name);
      return variable?.dimension.length === 0 && Boolean(this.#reader.values.all(variable.type, few)?.length);
    };
    return premises.filter((premise) => {
      const names = variablesIn(premise);
      if (premise.kind === 'iterate' || names.length === 0) return false;
      return (given === undefined || names.includes(given)) && names.every((n) => n === given || isSmall(n));
    });
  }

  #refuses(clause: Clause, args: readonly Term[]): boolean {
    try {
      return clause.premises.length > 0 && this.#reader.text.matches(clause, args) === undefined;
    } catch (error) {
      if (error instanceof Undecided) return false;
      throw error;
    }
  }

  /** The typing rules of the instructions that a rule of reduction is about. */
  #typingOf(clause: Clause): Rule[] {
    const { text, roles } = this.#reader;
    if (!('relation' in clause) || !roles.reduction.includes(String(clause.relation))) return [];
    const tags = casesIn(clause.head.slice(0, 1)).map(({ tag }) => tag);
    const rules = text.spec.relations.get(roles.typing)?.rules ?? [];
    return rules.filter(({ head: [, instr] }) => instr?.kind === 'case' && tags.includes(instr.tag));
  }

  /** The types of the places at which the variable stands in the clause's head. */
  #placesOf(clause: Clause, name: string): Type[][] {
    return casesIn(clause.head).flatMap(({ tag, args }) => {
      const i = args.map(bare).findIndex((arg) => arg.kind === 'var' && arg.name === name);
      const alike = this.#constructors.filter((each) => each.tag === tag).map(holesOf);
      const types = alike.flatMap((holes) => (holes.length === args.length ? (holes[i]?.type ?? []) : []));
      return types.length > 0 ? [types] : [];
    });
  }

  #canPass(def: Def, clause: Clause, arg: Exp | undefined, t: Term): boolean {
    const exp = arg && bare(arg);
    if (exp === undefined) return true;
    const isField = (each: Exp): boolean => each.kind === 'access' && each.access.kind === 'field';
    if (exp.kind === 'call' || within(exp).some(isField) || !fits(arg, t)) return false;
    const name = exp.kind === 'var' ? writtenName(exp.name) : '';
    const type = clause.variables.get(name)?.type;
    if (type === undefined) return true;
    const allows = (each: Type): boolean => namesIn(each).length > 0 || this.#reader.values.has(each, t);
    if (![[type], ...this.#placesOf(clause, name)].every((types) => types.some(allows))) return false;
    const guards = (where: Clause, variable: string): boolean => {
      const calls = (p: Premise): boolean =>
        [...nodesOf(p)].some((n) => n.kind === 'call' && n.name === def.name);
      const premises = this.#conditions(where, variable).filter((premise) => !calls(premise));
      return this.#refuses({ ...where, head: [{ kind: 'var', name: variable }], premises }, [t]);
    };
    const typingGuards = (rule: Rule): boolean =>
      [...rule.variables].some(
        ([other, each]) => showType(each.type) === showType(type) && guards(rule, other),
      );
    return !guards(clause, name) && !this.#typingOf(clause).some(typingGuards);
  }

  /** The rows of arguments that no clause takes, each with the places of those that are to blame. */
  *#gapsOf(def: Def): Generator<{ row: Term[]; blamed: number[] }> {
    const slots = slotsOf(def.params);
    const clauses = def.clauses.map((c) => ({
      ...c,
      head: c.head.filter(isExp),
      premises: this.#conditions(c),
    }));
    const heads = clauses.map(({ head }) => head);
    const whole = clauses.some(({ premises }) => premises.length > 0);
    const rows = this.#telling.rows(slots, heads, whole);
    const taken = (row: Term[]): boolean =>
      clauses.some((c) => allFit(c.head, row) && !this.#refuses(c, row));
    const groups = slots.map(({ type }, i) =>
      slots.flatMap(({ name = '' }, j) => (j === i || namesIn(type).includes(name) ? [j] : [])),
    );
    const isWritten = (t: Term | undefined): boolean => !(t instanceof Case) || this.#written.has(t.tag);
    const covered = new Set(rows.filter(taken));
    const isGeneric = def.params.some(({ kind }) => kind === 'type');
    for (const row of rows.filter(
      (r) => !covered.has(r) && (isGeneric || this.#reader.values.fill(slots, r)),
    )) {
      const blamed = heads.some((head) => allFit(head, row))
        ? slots.map((_, i) => i)
        : groups.find((group) => !heads.some((head) => group.every((i) => fits(head[i], row[i]))));
      const isExcused = (i: number): boolean =>
        !isWritten(row[i]) && [...covered].every((r) => isWritten(r[i]));
      if (blamed !== undefined && !blamed.some(isExcused)) yield { row, blamed };
    }
  }

  findIn(def: Def): Finding[] {
    const { defs } = this.#reader.text.spec;
    if (def.clauses.length === 0 || def.hints.has('partial') || !isNormative(def.at.file)) return [];
    const uses = this.#uses.get(def.name) ?? [];
    const isUnused = uses.every(({ clause }) => clause.name === def.name);
    const open = uses.filter(({ clause }) => !defs.get(clause.name)?.hints.has('partial'));
    const gaps = [...this.#gapsOf(def)].flatMap(({ row, blamed }) => {
      const use = open.find(({ clause, args }) =>
        blamed.every((i) => this.#canPass(def, clause, args?.[i], row[i]!)),
      );
      const call = `${def.name}(${row.map((t) => showTerm(t, 60)).join(', ')})`;
      return use !== undefined || isUnused
        ? [{ call, user: use?.clause, value: row[blamed.at(-1) ?? 0] }]
        : [];
    });
    const [first] = gaps;
    if (first === undefined) return [];
    const lists = ({ tag }: Constructor): boolean =>
      gaps.some(({ value }) => value instanceof Case && value.tag === tag);
    const syntaxes = this.#constructors.filter(lists).map(({ listedIn }) => listedIn);
    const names = [def.name, ...gaps.flatMap(({ user }) => user?.name ?? []), ...syntaxes];
    const more = gaps.slice(1, 6).map(({ call }) => `; nor to ${call}`);
    const use = first.user ? `. It may be asked at ${quote(first.user)}` : '';
    return [
      finding(
        names,
        `${def.name} has no clause for a value of its type`,
        first.call,
        `no clause applies${more.join('')}${use}`,
      ),
    ];
  }
}
