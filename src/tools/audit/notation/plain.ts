/**
 * Writes a rule of the text in vdash's notation. Each variable is marked with `%`.
 *
 * @module
 */
import type { Access, Exp, Iteration, Piece, Premise, Rule, Spec, Type } from '../../spectec/core.js';
import { writtenName } from '../../spectec/read/dimensions.js';
import { showTerm } from '../../spectec/terms.js';
import { bare, isExp } from '../../spectec/traverse.js';
import { constructors, defs, effects, signs } from './spelling.js';

export interface PlainPremise {
  /** An equation can be written either way round. */
  readonly forms: readonly string[];
  /** Of a judgment. */
  readonly relation?: string;
}

export interface PlainRule {
  readonly conclusion: string;
  readonly premises: readonly PlainPremise[];
}

/** `t'_1` is `t1'`. */
export const plainName = (name: string): string => writtenName(name).replace(/('*)_(.*)/, '$2$1');

const strengths = [['<=>', '==>'], ['\\/'], ['/\\'], ['=', '=/=', '<', '>', '<=', '>=', '<-'], ['++'], ['+', '-'], ['*', '/', '\\'], ['^']]; // prettier-ignore
const strength = (op: string): number => strengths.findIndex((ops) => ops.includes(op));

const isEmpty = (exp: Exp): boolean => exp.kind === 'list' && exp.parts.length === 0;
const fill = (spelling: string, operands: readonly string[]): string =>
  spelling.replace(/\$(\d)/g, (_, i: string) => operands[Number(i)] ?? '');

const atomOf = (atom: string): string =>
  signs.get(atom) ?? (/^_\w/.test(atom) ? '' : atom.replace(/_(ADDR|NUM)$/, '').toLowerCase());

/** The name of the syntax that a type comes down to, past its aliases. */
export function groundOf(spec: Spec, type: Type): string {
  if ('element' in type) return groundOf(spec, type.element) + type.kind;
  if (type.kind !== 'named') return type.kind;
  const body = type.args.length === 0 ? spec.syntaxes.get(type.name)?.instances[0]?.body : undefined;
  return body?.kind === 'alias' ? groundOf(spec, body.type) : type.name;
}

export class PlainWriter {
  readonly #spec: Spec;
  /** By tag and number of operands. */
  readonly #notations = new Map<string, (readonly Piece[])[]>();
  /** The relations that look just like an earlier one, so that a premise has to say which it means. */
  readonly #lookAlikes = new Set<string>();
  /** The variable for the state, where that goes without saying. */
  #state: string | undefined;

  constructor(spec: Spec) {
    this.#spec = spec;
    for (const { body } of [...spec.syntaxes.values()].flatMap(({ instances }) => instances))
      for (const { tag, notation } of body.kind === 'variant' ? body.cases : []) {
        const key = `${tag}/${notation.filter(({ kind }) => kind === 'hole').length}`;
        this.#notations.set(key, [...(this.#notations.get(key) ?? []), notation]);
      }
    const looks = new Set<string>();
    for (const { name, notation } of spec.relations.values()) {
      const look = notation.map((p) => (p.kind === 'atom' ? p.atom : groundOf(spec, p.type))).join(' ');
      if (looks.has(look)) this.#lookAlikes.add(name);
      looks.add(look);
    }
  }

  #row(notation: readonly Piece[], operands: readonly string[]): string {
    const rest = [...operands];
    const words = notation.map((piece, i) => {
      if (piece.kind === 'atom') return atomOf(piece.atom);
      const [before, operand = ''] = [notation[i - 1], rest.shift()];
      return before?.kind === 'atom' && before.subscripted && operand === 'ε' ? '' : operand;
    });
    return words.filter(Boolean).join(' ').replaceAll(' ;', ';');
  }

  #case({ tag, args }: Exp & { kind: 'case' }): string {
    const notations = this.#notations.get(`${tag}/${args.length}`) ?? [];
    const isOptional = (i: number): boolean =>
      tag !== '[' && notations.some((n) => n.filter((p) => p.kind === 'hole')[i]?.type.kind === 'option');
    const operands = args.map((arg, i) =>
      arg.kind === 'list' && isOptional(i)
        ? arg.parts.map(({ exp }) => this.#exp(exp)).join(' ')
        : this.#exp(arg),
    );
    const spelling = args.length > 0 ? constructors.get(tag) : undefined;
    if (spelling !== undefined) return fill(spelling, operands);
    return notations[0] ? this.#row(notations[0], operands) : [atomOf(tag), ...operands].join(' ').trim();
  }

  #call({ name, args }: Exp & { kind: 'call' }): string {
    const operands = args.filter(isExp).map((arg) => this.#exp(arg));
    const implicit = this.#state !== undefined && operands[0] === this.#state;
    const spelling =
      (implicit ? effects.get(name) : undefined) ??
      defs.get(name) ??
      name.replace(/^\$|_+$/g, '') +
        (operands.length > 0 ? `(${operands.map((_, i) => `$${i}`).join(', ')})` : '');
    return fill(implicit ? spelling.replace(/\(\$0\)|\$0, /, '') : spelling, operands);
  }

  #access(access: Access): string {
    if (access.kind === 'field') return `.${access.name.toLowerCase()}`;
    return access.kind === 'index'
      ? `[${this.#exp(access.index)}]`
      : `[${this.#exp(access.start)} : ${this.#exp(access.length)}]`;
  }

  #repeated(body: string, { kind, count, index }: Iteration): string {
    const inner = /^[%\w']+$/.test(body) ? body : `(${body})`;
    if (count === undefined) return inner + kind;
    const times = this.#exp(count);
    if (index !== undefined) return `${inner}^(%${plainName(index)} < ${times})`;
    return times.includes(' ') ? `${inner}^(${times})` : `${inner}^${times}`;
  }

  #binary({ op, left, right }: Exp & { kind: 'binary' }): string {
    const side = (exp: Exp, onTheRight: boolean): string => {
      const inner = bare(exp);
      if (inner.kind !== 'binary') return this.#exp(inner);
      const regroups = onTheRight && !(inner.op === op && ['+', '*', '/\\', '\\/', '++'].includes(op));
      return strength(inner.op) < strength(op) + (regroups ? 1 : 0)
        ? `(${this.#exp(inner)})`
        : this.#exp(inner);
    };
    return `${side(left, false)} ${signs.get(op) ?? op} ${side(right, true)}`;
  }

  #exp(exp: Exp): string {
    switch (exp.kind) {
      case 'var':
        return `%${plainName(exp.name)}`;
      case 'literal':
        return showTerm(exp.value).toLowerCase();
      case 'inject':
      case 'convert':
        return this.#exp(exp.operand);
      case 'unary':
        return `${signs.get(exp.op) ?? exp.op}(${this.#exp(exp.operand)})`.replace(/\(([%\w]+)\)$/, '$1');
      case 'binary':
        return this.#binary(exp);
      case 'case':
        return this.#case(exp);
      case 'call':
        return this.#call(exp);
      case 'record': {
        const given = exp.fields.filter(([, field]) => !isEmpty(field));
        return `{${given.map(([name, field]) => `${name.toLowerCase()} ${this.#exp(field)}`).join(', ')}}`;
      }
      case 'list': {
        const parts = exp.parts.map((part) => [bare(part.exp), this.#exp(part.exp)] as const);
        return (
          parts.map(([e, text]) => (e.kind === 'case' && e.args.length > 0 ? `(${text})` : text)).join(' ') ||
          'ε'
        );
      }
      case 'iterate':
        return this.#repeated(this.#exp(exp.body), exp.iteration);
      case 'length':
        return `|${this.#exp(exp.operand)}|`;
      case 'access':
        return this.#exp(exp.operand) + this.#access(exp.access);
      case 'update': {
        const path = exp.path.map((step) => this.#access(step)).join('');
        return `${this.#exp(exp.operand)}[${path} ${exp.extend ? '++' : ':='} ${this.#exp(exp.value)}]`;
      }
    }
  }

  #judgment(relation: string, args: readonly Exp[]): string {
    const operands = args.map((arg) => this.#exp(arg));
    return this.#row(this.#spec.relations.get(relation)?.notation ?? [], operands);
  }

  #conditions(exp: Exp): PlainPremise[] {
    if (exp.kind !== 'binary') return [{ forms: [this.#exp(exp)] }];
    if (exp.op === '/\\') return [...this.#conditions(exp.left), ...this.#conditions(exp.right)];
    const turned = exp.op === '=' || exp.op === '=/=' ? [{ ...exp, left: exp.right, right: exp.left }] : [];
    return [{ forms: [exp, ...turned].map((each) => this.#exp(each)) }];
  }

  #premises(premise: Premise): PlainPremise[] {
    switch (premise.kind) {
      case 'otherwise':
        return [{ forms: ['otherwise'] }];
      case 'if':
        return this.#conditions(premise.condition);
      case 'judgment': {
        const { relation, args } = premise;
        const by = this.#lookAlikes.has(relation) ? ` by ${relation}` : '';
        return [{ forms: [this.#judgment(relation, args) + by], relation }];
      }
      case 'iterate':
        return this.#premises(premise.body).map(({ forms }) => ({
          forms: forms.map((form) => this.#repeated(form, premise.iteration)),
        }));
    }
  }

  /** With `implicitState`, a step `z; a ~> z'; b` is written `a ~> b`, and what makes `z'` follows the premises. */
  rule(rule: Rule, implicitState: boolean): PlainRule {
    const split = (exp: Exp | undefined): readonly Exp[] =>
      exp?.kind === 'case' && exp.tag === ';' ? exp.args : [];
    const [[before, from], [after, to = rule.head[1]]] = [split(rule.head[0]), split(rule.head[1])];
    const implicit = implicitState && rule.head.length === 2 && before?.kind === 'var' && from && to;
    this.#state = implicit ? this.#exp(before) : undefined;
    const effect = implicit && after ? this.#exp(after) : this.#state;
    return {
      conclusion: this.#judgment(rule.relation, implicit ? [from, to] : rule.head),
      premises: [
        ...rule.premises.flatMap((premise) => this.#premises(premise)),
        ...(effect === undefined || effect === this.#state ? [] : [{ forms: [effect] }]),
      ],
    };
  }
}
