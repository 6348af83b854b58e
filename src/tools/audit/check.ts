/**
 * What a check of the audit is given, and what it gives back.
 *
 * @module
 */
import { standardRules } from '../../execution/book.js';
import type { RuleBook } from '../../execution/book.js';
import type { Observer } from '../../execution/observer.js';
import type { Module } from '../../syntax/modules.js';
import type { Declaration } from '../spec/rule-index.js';
import type { Undecided } from '../spectec/errors.js';
import type { Interpreter } from '../spectec/interpreter.js';
import type { ProposalText } from './proposals/proposal.js';

/** A disagreement between vdash and the text, or something plainly wrong in the text by itself. */
export interface Finding {
  /** As in the ledger, the likeliest to be at fault first. */
  readonly names: readonly string[];
  readonly summary: string;
  /** The question, and each side's answer. */
  readonly witness: { readonly input: string; readonly vdash: string; readonly text: string };
}

export type Comment = Pick<Declaration, 'file' | 'line' | 'tags'>;

export interface Sides {
  /** vdash's rules, perhaps amended. */
  readonly rules: RuleBook;
  readonly text: Interpreter;
  /** The doc comments of vdash's source that speak of the standard. */
  readonly comments?: readonly Comment[];
  /** The proposals that both sides have. */
  readonly proposals?: readonly ProposalText[];
  /** Whether only what they add is compared. */
  readonly onlyProposals?: boolean;
}

/** What the decoder, the parser and the generator are told. An amendment's own rows and grammar are not audited. */
export const formatsOf = ({ rules, proposals = [] }: Omit<Sides, 'text'>): RuleBook =>
  proposals.length > 0 ? rules : standardRules;

export interface Tally {
  found(finding: Finding): void;
  /** The definition has been held against vdash. What the text goes through for a case counts by itself. */
  checked(name: string): void;
  undecided(error: Undecided): void;
  /** Why the definition cannot be checked. It is reported unless it is checked after all. */
  unchecked(name: string, why: string): void;
}

/** Any of these may throw {@link Undecided}, which is counted. Each must give the same findings when it is run again. */
export interface Cases {
  /** Cases that need no input, such as boundary values. They are shared out among the threads. */
  fixed?(): Iterable<() => void>;
  /** The same, for what the proposals add. */
  proposed?(): Iterable<() => void>;
  /** For each module of the suite, generated program or near miss, valid or not. */
  module?(module: Module, bytes: Uint8Array): void;
  /** For each binary module of the suite that vdash refuses to decode. */
  malformed?(bytes: Uint8Array): void;
  /** Hears every run of a script or a generated program. */
  readonly observer?: Observer;
}

export type Check = (sides: Sides, tally: Tally) => Cases;
