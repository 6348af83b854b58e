/**
 * SpecTec as it is written. A phrase has no structure beyond its brackets and the fixed operators: what a row
 * such as `C |- BR l : t_1* t* -> t_2*` means depends on the type that is expected of it. Types are phrases too.
 *
 * @module
 */
import type { Arithmetic, Comparison, Connective, NumberType, Written } from '../core.js';
import type { Location } from '../errors.js';
import type { Term } from '../terms.js';

export interface Repetition {
  readonly kind: '?' | '*' | '+';
  readonly count?: Phrase;
  readonly index?: string;
}

export type Selector =
  | { readonly kind: 'field'; readonly name: string }
  | { readonly kind: 'index'; readonly index: Phrase }
  | { readonly kind: 'slice'; readonly start: Phrase; readonly length: Phrase };

export type Phrase = { readonly at: Location } & (
  | { readonly kind: 'variable'; readonly name: string; readonly args?: readonly Phrase[] }
  /** The item after a subscripted atom is its subscript. */
  | { readonly kind: 'atom'; readonly atom: string; readonly subscripted: boolean }
  | { readonly kind: 'literal'; readonly value: Term }
  | { readonly kind: 'eps' }
  /** Items side by side, infix atoms and custom brackets among them. */
  | { readonly kind: 'row'; readonly items: readonly Phrase[] }
  | { readonly kind: 'parens'; readonly inner: Phrase }
  | { readonly kind: 'tuple'; readonly items: readonly Phrase[] }
  | { readonly kind: 'list'; readonly items: readonly Phrase[] }
  | { readonly kind: 'record'; readonly fields: readonly (readonly [string, Phrase])[] }
  | { readonly kind: 'unary'; readonly op: '~' | '+' | '-'; readonly operand: Phrase }
  | {
      readonly kind: 'binary';
      readonly op: Arithmetic | Comparison | Connective | '<-' | '++';
      readonly left: Phrase;
      readonly right: Phrase;
    }
  | { readonly kind: 'iterate'; readonly body: Phrase; readonly repetition: Repetition }
  | { readonly kind: 'length'; readonly operand: Phrase }
  | { readonly kind: 'size'; readonly grammar: string }
  | { readonly kind: 'select'; readonly operand: Phrase; readonly selector: Selector }
  | {
      readonly kind: 'update';
      readonly operand: Phrase;
      readonly path: readonly Selector[];
      readonly value: Phrase;
      readonly extend: boolean;
    }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Phrase[] }
  | { readonly kind: 'convert'; readonly type: NumberType; readonly operand: Phrase }
  /** An argument or a parameter that says what it is: `syntax X`, `def $f(nat) : nat`, `grammar G : t`. */
  | {
      readonly kind: 'marked';
      readonly mark: 'syntax' | 'def' | 'grammar';
      readonly what: Phrase;
      readonly type?: Phrase;
    }
);

export type PhraseOf<Kind extends Phrase['kind']> = Extract<Phrase, { readonly kind: Kind }>;

export type PremisePhrase = Written &
  (
    | { readonly kind: 'if'; readonly condition: Phrase }
    | { readonly kind: 'judgment'; readonly relation: string; readonly phrase: Phrase }
    | { readonly kind: 'otherwise' }
    | { readonly kind: 'var'; readonly name: string; readonly type: Phrase }
    | { readonly kind: 'iterate'; readonly body: PremisePhrase; readonly repetition: Repetition }
  );

export type SymbolPhrase = { readonly at: Location } & (
  | { readonly kind: 'token'; readonly token: Phrase }
  | { readonly kind: 'range'; readonly low: Phrase; readonly high: Phrase }
  | { readonly kind: 'grammar'; readonly name: string; readonly args: readonly Phrase[] }
  | { readonly kind: 'sequence' | 'choice'; readonly symbols: readonly SymbolPhrase[] }
  | { readonly kind: 'iterate'; readonly body: SymbolPhrase; readonly repetition: Repetition }
  | { readonly kind: 'bind'; readonly pattern: Phrase; readonly symbol: SymbolPhrase }
);

/** One alternative of a syntax. With `upTo` it is a range. */
export interface Alternative extends Written {
  readonly phrase: Phrase;
  readonly upTo?: Phrase;
  readonly premises: readonly PremisePhrase[];
}

export interface ProductionPhrase extends Written {
  readonly symbol: SymbolPhrase;
  /** If the symbol is a range, the result for its first token. */
  readonly result?: Phrase;
  readonly expansion?: SymbolPhrase;
  readonly premises: readonly PremisePhrase[];
}

interface Named extends Written {
  readonly name: string;
  /** With the fragment or the rule's own name, if there is one. */
  readonly fullName: string;
  readonly args: readonly Phrase[];
  readonly hints: readonly string[];
}

export type Definition = Named &
  (
    | { readonly kind: 'var' | 'signature' | 'relation'; readonly type: Phrase }
    /** Without alternatives it only declares the name. `listed` is set if bars or dots show it to be a variant. */
    | { readonly kind: 'syntax'; readonly alternatives?: readonly Alternative[]; readonly listed: boolean }
    | {
        readonly kind: 'clause' | 'rule';
        readonly phrase: Phrase;
        readonly premises: readonly PremisePhrase[];
      }
    | { readonly kind: 'grammar'; readonly type?: Phrase; readonly productions: readonly ProductionPhrase[] }
    | { readonly kind: 'hints' }
  );

export type DefinitionOf<Kind extends Definition['kind']> = Definition & { readonly kind: Kind };

/** A name and then what is left as its suffixes go, one by one: `t'_2`, `t'`, `t`. */
export function* stemsOf(name: string): Generator<string> {
  for (let stem = name, last = ''; stem !== last && stem !== ''; stem = stem.replace(/'+$|_[^_]*$/, ''))
    yield (last = stem);
}

export const itemsOf = (phrase: Phrase): readonly Phrase[] =>
  phrase.kind === 'row' ? phrase.items : [phrase];

/** The phrase that these items make. */
export const rowOf = (items: readonly Phrase[], at: Location): Phrase =>
  items.length === 1 && items[0] ? items[0] : { kind: 'row', items, at: items[0]?.at ?? at };
