/**
 * What the proposals give the compiler.
 *
 * @module
 */
import type { ProposalName } from '../syntax/proposal-names.js';
import type { Translation } from '../tools/compiler/emit/translators.js';
import { translation as legacyExceptions } from './legacy-exceptions/translation.js';
import { translation as threads } from './threads/translation.js';
import { translation as wideArithmetic } from './wide-arithmetic/translation.js';

const translations: Partial<Record<ProposalName, Translation>> = {
  'legacy-exceptions': legacyExceptions,
  'wide-arithmetic': wideArithmetic,
  threads,
};

export const translationsOf = (enabled: readonly ProposalName[] = []): Translation[] =>
  enabled.flatMap((name) => translations[name] ?? []);
