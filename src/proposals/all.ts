/**
 * Offers every proposal to the option `enable`, for an entry point whose functions cannot wait for one to load.
 *
 * @module
 */
import { offerProposals } from '../embedding/enabling.js';
import { proposal as compactImports } from './compact-imports/index.js';
import { proposal as customPageSizes } from './custom-page-sizes/index.js';
import { proposal as legacyExceptions } from './legacy-exceptions/index.js';
import { proposal as threads } from './threads/index.js';
import { proposal as wideArithmetic } from './wide-arithmetic/index.js';

offerProposals([legacyExceptions, wideArithmetic, customPageSizes, threads, compactImports]);
