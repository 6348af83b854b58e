/**
 * Growth past a cap fails under any book, so a run does not show whether the rules would have allowed it. The
 * choice that they leave to the engine does.
 *
 * @module
 */
import type { RuleBook } from '../../execution/book.js';
import type { Choice } from '../../execution/observer.js';
import { baselineOf } from '../amendments/baseline.js';
import type { Program } from '../generator/program.js';
import { runProgram } from '../generator/run.js';
import type { RunSettings } from '../generator/run.js';

/** The growth that a book allows and that a cap refuses. */
function capped(program: Program, settings: RunSettings): string[] {
  const refused: string[] = [];
  const choice = (made: Choice): void => {
    if (made.kind !== 'growth' || made.granted) return;
    const { inst, delta } = made;
    const [what, unit] = inst.kind === 'mem' ? ['memory', 'pages'] : ['table', 'elements'];
    refused.push(`a ${what} may grow to ${inst.type.limits.min + BigInt(delta)} ${unit}`);
  };
  runProgram(program, { ...settings, observer: { choice } });
  return refused;
}

const grows = ({ modules }: Program): boolean =>
  modules.some(({ module }) => module.funcs.some(({ body }) => body.some(({ op }) => op.endsWith('.grow'))));

/** Says which growth only one of the books allows, in an edge case whose runs agree. */
export function growthApart(
  program: Program,
  rules: RuleBook,
  caps: RunSettings['caps'],
): string | undefined {
  if (!grows(program)) return undefined;
  const standard = capped(program, { rules: baselineOf(rules), caps });
  const amended = capped(program, { rules, caps });
  if (standard.length === amended.length) return undefined;
  const [allowed, answers] =
    standard.length > amended.length
      ? [standard, 'the standard has yes, the amendment no']
      : [amended, 'the standard has no, the amendment yes'];
  return `whether ${allowed.at(-1)}, which is past the search's cap: ${answers}`;
}
