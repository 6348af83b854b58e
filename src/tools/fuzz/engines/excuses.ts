/**
 * When a target may reject a valid module: the module uses a feature that is left out, as a shrunk one can come to,
 * or has a size past the limits that the standard lets an implementation set.
 *
 * @module
 */
import type { Feature } from '../../generator/options.js';
import { featuresIn } from '../corpus/features.js';
import { withinJavaScriptLimits } from '../javascript.js';
import type { Mismatch, Trial } from '../trial.js';
import type { Remark, Target } from './target.js';

function excuseFor(
  { steps }: Trial,
  { kind, step }: Mismatch,
  features: readonly Feature[],
): string | undefined {
  const at = steps[step];
  if (at?.kind !== 'module' || at.expected.kind === 'invalid' || kind !== 'validity') return undefined;
  if (!withinJavaScriptLimits(at.module))
    return 'a memory or table has a larger limit than engines need accept';
  const missing = [...featuresIn(at.module)].filter((each) => !features.includes(each));
  return missing.length > 0 ? `a module uses what is left out: ${missing.join(', ')}` : undefined;
}

/** Has the target give a remark in place of each such mismatch. A tool's mismatch is about its output, and has no excuse. */
export function excusing(target: Target, features: readonly Feature[]): Target {
  if (target.transforms) return target;
  const remarks: Remark[] = target.remarks ?? [];
  const unexcused = target.check.bind(target);
  const check: Target['check'] = async (trial, options) => {
    const mismatch = await unexcused(trial, options);
    const excuse = mismatch && excuseFor(trial, mismatch, features);
    if (excuse === undefined) return mismatch;
    if (options?.onIncident) remarks.push({ kind: 'refused', actual: excuse });
    return undefined;
  };
  return Object.assign(target, { check, remarks });
}
