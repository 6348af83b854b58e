/**
 * The premise of instantiation that each import is given an address of its type.
 *
 * @module
 */
import type { DefType } from '../../syntax/defined-types.js';
import type { Module } from '../../syntax/modules.js';
import { byIndex, substExternType } from '../../syntax/substitution.js';
import type { ExternType } from '../../syntax/types.js';
import { whyNot } from '../../validation/derivation.js';
import { UnlinkableError } from '../errors.js';
import type { LinkProblem } from '../errors.js';
import type { ExternAddr } from '../runtime.js';
import type { Store } from '../store.js';
import { leastExternType } from '../values.js';

/** The closed types of a module's imports. In an invalid module, an index that names no type stays. */
export const importTypes = ({ imports }: Module, types: readonly DefType[]): ExternType[] =>
  imports.map(({ type }) => substExternType(type, byIndex(types)));

/** Why `extern` does not satisfy an import, or nothing if it does. */
export function matchImport(
  s: Store,
  wanted: Omit<LinkProblem, 'found' | 'reason'>,
  extern: ExternAddr,
): LinkProblem | undefined {
  if (s.rules.Externaddr_ok(s, extern, wanted.expected)) return undefined;
  const found = leastExternType(extern);
  const mismatch = whyNot(s.context, (C) => C.rules.Externtype_sub(C, found, wanted.expected));
  return {
    ...wanted,
    found,
    reason: mismatch?.text ?? 'Externaddr_ok: the address does not have the type of the import',
  };
}

/** Refuses addresses that do not fit a module's imports, with all that is wrong with them. */
export function requireImports(
  s: Store,
  m: Module,
  types: readonly DefType[],
  externaddrs: readonly ExternAddr[],
): void {
  const xts = importTypes(m, types);
  if (externaddrs.length > xts.length)
    throw new UnlinkableError(
      [],
      `wrong number of imports: the module has ${xts.length}, but was given ${externaddrs.length}`,
    );
  const problems = m.imports.flatMap(({ module, name }, index) => {
    const [wanted, extern] = [{ index, module, name, expected: xts[index]! }, externaddrs[index]];
    return extern === undefined
      ? { ...wanted, reason: 'nothing was given for it' }
      : (matchImport(s, wanted, extern) ?? []);
  });
  if (problems.length > 0) throw new UnlinkableError(problems);
}
