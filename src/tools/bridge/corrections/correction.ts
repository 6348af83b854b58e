/**
 * The form of a correction to the standard's text.
 *
 * @module
 */

/** It is applied only while the definition has the fingerprint, so a text that has been mended or changed is left alone. */
export interface Correction {
  /** Its heading in spec/errata.md. */
  readonly erratum: string;
  readonly kind: 'rule' | 'def' | 'syntax' | 'grammar';
  /** As in the ledger. Of a def, only the clauses are edited. */
  readonly name: string;
  readonly fingerprint: string;
  /** A proposal's definition, without which this one is right as it is. */
  readonly beside?: string;
  /** Each first text is replaced by the second, wherever it stands in the definition. */
  readonly replace?: readonly (readonly [string | RegExp, string])[];
  /** Further premises, productions, clauses or whole definitions. */
  readonly append?: string;
}
