/**
 * What the audit must know of a proposal to hold vdash to its SpecTec.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/book.js';
import type { ProposalName } from '../../../syntax/proposal-names.js';
import type { AddedForm } from '../../bridge/instructions.js';
import type { Counterparts } from '../defs/counterpart.js';
import type { Batch } from '../text/batch.js';

export interface ProposalText {
  readonly name: ProposalName;
  /** The definitions that it adds or changes, each with its fingerprint in the text that vdash implements. */
  readonly definitions: Readonly<Record<string, string>>;
  /** Its instructions as terms. Their rows give the cases of typing and of both formats. */
  readonly forms?: readonly AddedForm[];
  /** Sequences of instructions whose steps are compared. */
  readonly steps?: () => readonly string[];
  readonly counterparts?: (rules: RuleBook) => Counterparts;
  /** For grammars of the binary format, bytes in hexadecimal between commas. `..` stands for every byte in turn. */
  readonly bytes?: Readonly<Record<string, string>>;
  readonly sources?: readonly Batch[];
}

export const formsOf = (proposals: readonly ProposalText[] = []): AddedForm[] =>
  proposals.flatMap(({ forms = [] }) => forms);
