/**
 * What a search can find in one program. It is plain data, so it crosses between threads.
 *
 * @module
 */
import { showViolation } from '../../soundness/violation.js';
import type { Violation } from '../../soundness/violation.js';
import { showObservation } from '../generator/observations.js';
import type { Observation, Seen } from '../generator/observations.js';

/** One of the theorems fails under the book in force. */
export interface Unsound {
  readonly kind: 'unsound';
  readonly violation: Omit<Violation, 'stack'>;
  /** What was seen of the modules and calls before the one at fault. */
  readonly before: readonly Observation[];
}

/** The book in force and the standard's part ways, at a place that a script can assert. */
export interface Difference {
  readonly kind: 'newly accepted' | 'newly refused' | 'another result';
  /** What both saw until then. */
  readonly before: readonly Observation[];
  readonly standard: Observation;
  readonly amended: Observation;
}

export type Finding = Unsound | Difference;

/** A script tells references apart only by their kind and a host's number, and exceptions not at all. */
function asserted(observation: Observation): string {
  const blurred = <T extends Seen>(seen: T): T =>
    'text' in seen ? { ...seen, text: `${seen.type} ${seen.host}` } : seen;
  if (observation.of === 'memory') return showObservation(observation);
  if (observation.of === 'global')
    return showObservation({ ...observation, value: blurred(observation.value) });
  if (observation.of === 'table')
    return showObservation({ ...observation, elements: observation.elements.map(blurred) });
  const { ending } = observation;
  if (ending.kind === 'threw') return ending.kind;
  if (ending.kind !== 'returned') return showObservation(observation);
  return showObservation({ ...observation, ending: { ...ending, values: ending.values.map(blurred) } });
}

/** How far a module came: 0 if it is invalid, 1 if it does not link, and otherwise 2. */
function stage(observation: Observation): number {
  const kind = observation.of === 'module' ? observation.ending.kind : undefined;
  return kind === 'invalid' ? 0 : kind === 'unlinkable' ? 1 : 2;
}

/** Where two runs of one program first differ. Nothing counts once the standard's has run out of fuel. */
export function differenceOf(
  standards: Iterable<Observation>,
  amendeds: readonly Observation[],
): Difference | undefined {
  const before: Observation[] = [];
  for (const standard of standards) {
    const amended = amendeds[before.length];
    if (amended === undefined || ('ending' in standard && standard.ending.kind === 'out-of-fuel')) break;
    if (asserted(standard) !== asserted(amended)) {
      const gain = stage(amended) - stage(standard);
      const kind = gain > 0 ? 'newly accepted' : gain < 0 ? 'newly refused' : 'another result';
      return { kind, before, standard, amended };
    }
    before.push(standard);
  }
  return undefined;
}

/** One line, such as `newly accepted: module m1: the standard has unlinkable, the amendment instantiated`. */
export function showFinding(finding: Finding): string {
  if (finding.kind === 'unsound') return showViolation({ ...finding.violation, stack: [] });
  const { kind, standard, amended } = finding;
  const subject = `${standard.of} ${standard.module}${standard.of === 'module' ? '' : `.${standard.name}`}`;
  const shown = (each: Observation): string => showObservation(each).replace(/^(.{60}).{2,}$/s, '$1…');
  return `${kind}: ${subject}: the standard has ${shown(standard)}, the amendment ${shown(amended)}`;
}
