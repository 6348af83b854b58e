/**
 * Other judgments in place of the appendix's, for trying a change to it. They are no entries of the rule book, since
 * the incremental check rests on the appendix as it is: only the full check asks them.
 *
 * @module
 */
import type { Machine } from '../execution/machine/machine.js';
import type { AnyInst, ModuleInst } from '../execution/runtime.js';
import type { Context } from '../validation/context.js';

type Kind = AnyInst['kind'];

/** Each answers whether its judgment holds. */
export type Replacements = {
  readonly [K in `${Capitalize<Kind>}inst_ok`]?: (inst: AnyInst) => boolean;
} & {
  readonly [K in `Extend_${Kind}inst`]?: (old: AnyInst, now: AnyInst) => boolean;
} & {
  /** Asked of each structure, array and exception, and itself. */
  readonly NotImmutReachable?: (inst: AnyInst) => boolean;
  readonly Moduleinst_ok?: (module: ModuleInst) => boolean;
  /** All of it but `Store_ok`. */
  readonly Config_ok?: (m: Machine) => boolean;
};

export const typingOf = (kind: Kind): `${Capitalize<Kind>}inst_ok` =>
  // `toUpperCase` forgets what it was given.
  `${(kind[0]!.toUpperCase() + kind.slice(1)) as Capitalize<Kind>}inst_ok`;

export const extensionOf = (kind: Kind): `Extend_${Kind}inst` => `Extend_${kind}inst`;

/** Takes a replacement's answer about `subject`. */
export function obey(C: Context, judgment: keyof Replacements, subject: string, holds: boolean): void {
  if (!holds) C.by(judgment, () => C.fail(`the judgment does not hold of ${subject}`));
}
