/**
 * The record of where each part of a module stands in a text.
 *
 * @module
 */
import type { ModuleField, Place, Span } from '../syntax/positions.js';

const keyOf = (field: ModuleField, index: number, item?: number): string => `${field} ${index} ${item}`;

export class SpanRecord {
  readonly #definitions = new Map<string, Span>();
  readonly #positions = new Map<string, Span[]>();

  define(field: ModuleField, index: number, span: Span): void {
    this.#definitions.set(keyOf(field, index), span);
  }

  /** The list to fill with the span of each position in an expression. */
  positions(field: ModuleField, index: number, item?: number): Span[] {
    const spans: Span[] = [];
    this.#positions.set(keyOf(field, index, item), spans);
    return spans;
  }

  /** The span of each position in a definition's own expression. */
  positionsIn(field: ModuleField, index: number): readonly Span[] {
    return this.#positions.get(keyOf(field, index)) ?? [];
  }

  /** An expression that an abbreviation leaves unwritten is found at its definition. */
  locate({ field, index, item, position }: Place): Span | undefined {
    const spans = this.#positions.get(keyOf(field, index, item));
    const exact = position === undefined && item === undefined ? undefined : spans?.[position ?? 0];
    const span = exact ?? this.#definitions.get(keyOf(field, index));
    return span && { start: span.start, end: span.end };
  }
}
