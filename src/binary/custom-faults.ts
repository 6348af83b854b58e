/**
 * The faults of the custom sections that vdash knows. None makes a module malformed or invalid, so they are
 * looked for only on request.
 *
 * @module
 */
import { branchHint } from '../syntax/branch-hints.js';
import { MalformedError } from '../syntax/errors.js';
import type { Custom, Module } from '../syntax/modules.js';
import { readCodeMetadata, readHints, withEncodedOffsets } from './code-metadata.js';
import type { HintFault } from './code-metadata.js';
import { readNameSection } from './names.js';
import { Reader } from './reader.js';
import type { Bytes } from './reader.js';
import { readCustomName, readSections } from './sections.js';

function faultsOf(custom: Custom): readonly MalformedError[] {
  if (custom.name === 'name') return readNameSection(custom.bytes).faults;
  const read = custom.name === branchHint ? readCodeMetadata(custom) : undefined;
  return read instanceof MalformedError ? [read] : [];
}

/** What is malformed in the name section and the branch hints of a well-formed binary. */
export function malformedCustoms(bytes: Bytes): MalformedError[] {
  const r = new Reader(bytes);
  const found: MalformedError[] = [];
  readSections(r, (kind, end, after) => {
    const name = kind === 'custom' ? readCustomName(r, end) : '';
    const offset = r.skip(end - r.position);
    for (const { message, span } of faultsOf({ name, bytes: r.bytes.subarray(offset, end), after })) {
      const place = { start: offset + span.start, end: offset + span.end };
      found.push(new MalformedError(`${message}, in the ${name} section`, place, { custom: true }));
    }
  });
  return found;
}

/** The first branch hint that is on no branch. `bytes` are what the module was decoded from, if it was. */
export function invalidHint(given: Module, bytes?: Uint8Array): HintFault | undefined {
  if (!given.customs.some(({ name }) => name === branchHint)) return undefined;
  const { module, unmoved } = bytes ? withEncodedOffsets(given, bytes) : { module: given, unmoved: [] };
  for (const custom of module.customs.filter(({ name }) => name === branchHint)) {
    const read = readHints(module, custom);
    if (read instanceof MalformedError) continue;
    if (unmoved.includes(custom))
      return { message: `@${branchHint} annotation: invalid target: a hint is at no instruction` };
    if (read.invalid !== undefined) return read.invalid;
  }
  return undefined;
}
