/**
 * What the proposals give the generator.
 *
 * @module
 */
import type { ProposalName } from '../syntax/proposal-names.js';
import type { AddedMakers } from '../tools/generator/build/instructions/maker.js';
import { makers as compactImports } from './compact-imports/makers.js';
import { makers as customPageSizes } from './custom-page-sizes/makers.js';
import { makers as legacyExceptions } from './legacy-exceptions/makers.js';
import { makers as threads } from './threads/makers.js';
import { makers as wideArithmetic } from './wide-arithmetic/makers.js';

const makers: Partial<Record<ProposalName, AddedMakers>> = {
  'legacy-exceptions': legacyExceptions,
  'wide-arithmetic': wideArithmetic,
  'custom-page-sizes': customPageSizes,
  'compact-imports': compactImports,
  threads,
};

export const makersOf = (enabled: readonly ProposalName[] = []): AddedMakers[] =>
  enabled.flatMap((name) => makers[name] ?? []);
