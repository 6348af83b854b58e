/**
 * What is amiss in a module's custom sections and annotations, which never makes it malformed or invalid.
 *
 * @module
 */
import { invalidHint, malformedCustoms } from '../../binary/custom-faults.js';
import { branchHint } from '../../syntax/branch-hints.js';
import { annotationsIn } from '../../text/lexer.js';
import type { Token } from '../../text/lexer.js';
import { printId } from '../../text/strings.js';
import type { Fault } from './diagnostics.js';
import type { ModuleFile } from './modules.js';

export const warning = (message: string, where: Omit<Fault, 'kind' | 'message'> = {}): Fault => ({
  kind: 'warning',
  message,
  ...where,
});

/** The faults of the name section and of the branch hints. */
export function customWarnings({ module, bytes }: ModuleFile): Fault[] {
  const notes = ['that part is ignored'];
  const malformed = bytes === undefined ? [] : malformedCustoms(bytes);
  const hint = invalidHint(module, bytes);
  return [
    ...malformed.map(({ message, span }) => warning(message, { span, notes })),
    ...(hint === undefined ? [] : [warning(hint.message, { place: hint.place })]),
  ];
}

const kept = new Set(['name', 'custom', branchHint]);

/** One warning for each id of annotation that the parser passes over. */
export function droppedAnnotations(text: string): Fault[] {
  const byId = new Map<string, { first: Token; count: number }>();
  for (const token of annotationsIn(text)) {
    const { first = token, count = 0 } = byId.get(token.text) ?? {};
    if (!kept.has(token.text)) byId.set(token.text, { first, count: count + 1 });
  }
  return Array.from(byId, ([id, { first, count }]) =>
    warning(
      `the annotation @${printId(id).slice(1)} is dropped${count > 1 ? `, here and in ${count - 1} more` : ''}`,
      { span: first, notes: [`vdash keeps only @name, @custom and @${branchHint}`] },
    ),
  );
}
