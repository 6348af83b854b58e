/**
 * The codes that proposals outside WebAssembly 3.0 have taken. They are malformed here, and the error
 * says which proposal the module needs.
 *
 * @module
 */
import type { KnownProposal } from '../syntax/proposal-names.js';

const sharedEverything = 'shared-everything-threads';
const stackSwitching = 'stack-switching';
const customDescriptors = 'custom-descriptors';

const within = (n: number, first: number, last: number): boolean => first <= n && n <= last;

// #region opcodes
export function proposalOfOpcode(prefix: number | undefined, opcode: number): KnownProposal | undefined {
  if (prefix === 0xfb) return within(opcode, 0x20, 0x26) ? customDescriptors : undefined;
  if (prefix === 0xfc && opcode === 18) return 'memory-control';
  if (prefix === 0xfc) return within(opcode, 19, 22) ? 'wide-arithmetic' : undefined;
  if (prefix === 0xfd) return within(opcode, 0x120, 0x14f) ? 'half-precision' : undefined;
  if (prefix === 0xfe) return sharedEverything;
  if (opcode === 0xfe) return 'threads';
  if (within(opcode, 0xe0, 0xe6)) return stackSwitching;
  // try, catch, rethrow, delegate and catch_all
  return [0x06, 0x07, 0x09, 0x18, 0x19].includes(opcode) ? 'legacy-exceptions' : undefined;
}
// #endregion opcodes

export function proposalOfTypeCode(code: number): KnownProposal | undefined {
  if (code === 0x5d || code === 0x68 || code === 0x75) return stackSwitching;
  if (code === 0x4c || code === 0x4d || code === 0x62) return customDescriptors;
  return code === 0x65 ? sharedEverything : undefined;
}

/** `flags` has the bits that the book has no meaning for. */
export function proposalOfLimitsFlags(flags: number, of: 'memory' | 'table'): KnownProposal | undefined {
  if (of === 'table') return flags < 0x08 ? sharedEverything : undefined;
  if (flags < 0x08) return 'threads';
  return flags < 0x10 ? 'custom-page-sizes' : undefined;
}

/** A component has the magic number of a module, and 1 in the upper half of the version. */
export const proposalOfVersion = (version: number): KnownProposal | undefined =>
  version >>> 16 === 1 ? 'component-model' : undefined;

/** What stands in the place of an import's kind, after an empty name. */
export const proposalOfImportCode = (code: number): KnownProposal | undefined =>
  code === 0x7e || code === 0x7f ? 'compact-imports' : undefined;
