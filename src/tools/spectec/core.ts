/**
 * The core language, into which SpecTec is elaborated. Notation has become constructors, juxtaposition has
 * become lists, and each use of a subtype and each iteration is explicit.
 *
 * @module
 */
import type { Location } from './errors.js';
import type { Term } from './terms.js';

export type NumberType = 'nat' | 'int' | 'rat' | 'real';

export type Type =
  | { readonly kind: NumberType | 'bool' | 'text' }
  | { readonly kind: 'tuple'; readonly parts: readonly Type[] }
  | { readonly kind: 'list' | 'option'; readonly element: Type }
  /** A syntax, or a type parameter. */
  | { readonly kind: 'named'; readonly name: string; readonly args: readonly Arg[] };

export type Arg =
  | Exp
  | { readonly kind: 'type'; readonly type: Type }
  /** A def or a def parameter, by its name with the `$`. */
  | { readonly kind: 'def'; readonly name: string }
  | { readonly kind: 'grammar'; readonly symbol: Sym };

/**
 * Within an iteration, a variable that takes part has another name, which stands for one element:
 * `over` pairs the list's name outside with the element's name inside.
 */
export interface Iteration {
  readonly kind: '?' | '*' | '+';
  readonly count?: Exp;
  /** The name of the position, in `^(i<n)`. */
  readonly index?: string;
  readonly over: readonly (readonly [list: string, element: string])[];
}

export type Arithmetic = '+' | '-' | '*' | '/' | '\\' | '^';
export type Comparison = '=' | '=/=' | '<' | '>' | '<=' | '>=';
export type Connective = '/\\' | '\\/' | '==>' | '<=>';

export type Access =
  | { readonly kind: 'field'; readonly name: string }
  | { readonly kind: 'index'; readonly index: Exp }
  | { readonly kind: 'slice'; readonly start: Exp; readonly length: Exp };

/** One element of a list, or, if `spliced`, a list whose elements stand there. */
export interface Part {
  readonly exp: Exp;
  readonly spliced: boolean;
}

export type Exp =
  | { readonly kind: 'var'; readonly name: string }
  | { readonly kind: 'literal'; readonly value: Term }
  /** As a pattern, a sign matches only numbers that have it. */
  | { readonly kind: 'unary'; readonly op: '~' | '+' | '-'; readonly operand: Exp }
  /** `<-` is membership in a list, and `++` joins lists or records. */
  | {
      readonly kind: 'binary';
      readonly op: Arithmetic | Comparison | Connective | '<-' | '++';
      readonly left: Exp;
      readonly right: Exp;
    }
  | { readonly kind: 'case'; readonly tag: string; readonly args: readonly Exp[] }
  | { readonly kind: 'record'; readonly fields: readonly (readonly [string, Exp])[] }
  | { readonly kind: 'list'; readonly parts: readonly Part[] }
  | { readonly kind: 'iterate'; readonly body: Exp; readonly iteration: Iteration }
  | { readonly kind: 'length'; readonly operand: Exp }
  | { readonly kind: 'access'; readonly operand: Exp; readonly access: Access }
  | {
      readonly kind: 'update';
      readonly operand: Exp;
      readonly path: readonly Access[];
      readonly value: Exp;
      /** Whether the value is appended to what is there. */
      readonly extend: boolean;
    }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Arg[] }
  /** A variant seen as a larger one. As a pattern, it matches only the cases of the smaller. */
  | { readonly kind: 'inject'; readonly operand: Exp; readonly tags: ReadonlySet<string> }
  /** A number seen at another type. Outside `within` it is undefined, or if it `widens`, it matches nothing. */
  | {
      readonly kind: 'convert';
      readonly operand: Exp;
      readonly within: 'nat' | 'int';
      readonly widens: boolean;
    };

/** Where a premise stands, and how it is written. */
export interface Written {
  readonly at: Location;
  readonly text: string;
}

export type Premise = Written &
  (
    | { readonly kind: 'if'; readonly condition: Exp }
    | { readonly kind: 'judgment'; readonly relation: string; readonly args: readonly Exp[] }
    | { readonly kind: 'otherwise' }
    | { readonly kind: 'iterate'; readonly body: Premise; readonly iteration: Iteration }
  );

/** A symbol of a grammar. */
export type Sym =
  | { readonly kind: 'text'; readonly text: string }
  /** A byte or a character between the two, inclusive. */
  | { readonly kind: 'range'; readonly low: Exp; readonly high: Exp }
  /** A grammar or a grammar parameter. `size` names the variable that stands for `||name||`. */
  | { readonly kind: 'grammar'; readonly name: string; readonly args: readonly Arg[]; readonly size?: string }
  | { readonly kind: 'sequence' | 'choice'; readonly symbols: readonly Sym[] }
  | { readonly kind: 'iterate'; readonly body: Sym; readonly iteration: Iteration }
  | { readonly kind: 'bind'; readonly pattern: Exp; readonly symbol: Sym };

export interface Variable {
  /** The type of one element, if it is iterated. */
  readonly type: Type;
  /** Its iterations, innermost first: `(x?)*` gives `?` and `*`. */
  readonly dimension: readonly Iteration['kind'][];
}

/** What a rule, a def's clause, a production and a case of a syntax have in common. */
export interface Clause extends Written {
  /** As the ledger has it: `Instr_ok/br`, `$min`, `Binstr/block`, `instr/vec`. */
  readonly name: string;
  /** A pattern for each parameter, or for each type in a relation's notation. */
  readonly head: readonly Arg[];
  readonly premises: readonly Premise[];
  readonly variables: ReadonlyMap<string, Variable>;
}

export type Param =
  /** Later types may depend on it by `name`. */
  | { readonly kind: 'value'; readonly name: string | undefined; readonly type: Type }
  | { readonly kind: 'type'; readonly name: string }
  | { readonly kind: 'def'; readonly name: string; readonly params: readonly Param[]; readonly type: Type }
  | { readonly kind: 'grammar'; readonly name: string; readonly type: Type };

/** A notation is a row of atoms and types. An atom with a subscript is followed by the subscript's type. */
export type Piece =
  | { readonly kind: 'atom'; readonly atom: string; readonly subscripted: boolean }
  | { readonly kind: 'hole'; readonly name: string | undefined; readonly type: Type };

export interface Constructor {
  readonly tag: string;
  readonly notation: readonly Piece[];
  /** The syntax, or the fragment of one, that lists it. */
  readonly listedIn: string;
  /** Its premises, if it has any. The head is the instance's patterns, and then a pattern for each hole. */
  readonly condition?: Clause;
}

export type SyntaxBody =
  /** The head of `condition` is the instance's patterns, and then one for the value. */
  | { readonly kind: 'alias'; readonly type: Type; readonly condition?: Clause }
  /** The cases of included variants are copied in. A single notation is a variant with one case. */
  | { readonly kind: 'variant'; readonly cases: readonly Constructor[] }
  | { readonly kind: 'record'; readonly fields: readonly (readonly [string, Type])[] }
  | { readonly kind: 'range'; readonly type: NumberType; readonly ranges: readonly (readonly [Exp, Exp])[] };

/** A syntax has one instance, unless it is a family: then the first whose head matches is meant. */
export interface Instance extends Clause {
  readonly body: SyntaxBody;
}

export interface Syntax {
  readonly name: string;
  readonly at: Location;
  readonly params: readonly Param[];
  readonly instances: readonly Instance[];
}

export interface DefClause extends Clause {
  readonly result: Exp;
}

export interface Def {
  readonly name: string;
  readonly at: Location;
  readonly params: readonly Param[];
  readonly type: Type;
  readonly clauses: readonly DefClause[];
  /** The text of each hint by its name, such as `builtin`, `partial` and `inverse`. */
  readonly hints: ReadonlyMap<string, string>;
}

export interface Rule extends Clause {
  readonly relation: string;
  readonly head: readonly Exp[];
}

export interface Relation {
  readonly name: string;
  readonly at: Location;
  readonly notation: readonly Piece[];
  readonly rules: readonly Rule[];
}

export interface Production extends Clause {
  readonly symbol: Sym;
  /** Absent if the symbol's own attribute is the result, and in an abbreviation. */
  readonly result?: Exp;
  /** What the symbol abbreviates. */
  readonly expansion?: Sym;
}

export interface Grammar {
  readonly name: string;
  readonly at: Location;
  readonly params: readonly Param[];
  readonly type: Type;
  /** Of all its fragments. */
  readonly productions: readonly Production[];
}

/** A whole specification, by names without fragments. */
export interface Spec {
  readonly syntaxes: ReadonlyMap<string, Syntax>;
  readonly defs: ReadonlyMap<string, Def>;
  readonly relations: ReadonlyMap<string, Relation>;
  readonly grammars: ReadonlyMap<string, Grammar>;
}
