/**
 * The ranges of a binary, each with the grammar that reads it. The decoder records nothing. So a range is measured by the
 * decoder's own reader for its grammar, and split into its parts when someone opens it.
 *
 * @module
 */
import { ExprReader } from '../../../binary/instructions.js';
import { Reader, hex } from '../../../binary/reader.js';
import type { RuleBook } from '../../../execution/book.js';
import { VdashError } from '../../../syntax/errors.js';
import type { Names } from '../../../syntax/modules.js';
import type { Place, Span } from '../../../syntax/positions.js';
import type { TreeNode } from '../backend/tree.js';

/** The bytes, and what the decoder has made of them as a whole. */
export interface Binary {
  readonly bytes: Uint8Array;
  readonly rules: RuleBook;
  readonly names: Names | undefined;
  readonly importedFuncs: number;
  readonly fault: { readonly message: string; readonly span: Span } | undefined;
}

export interface Grammar<T = unknown> {
  readonly name: string;
  /** Reads the range as the decoder does. */
  read(scan: Scan): T;
  /** What the range means. */
  show?(value: T, binary: Binary): string;
  /** Reads the same range again, a part at a time. `value` is absent if it could not be read. */
  parts?(scan: Scan, value: T | undefined): unknown;
  /** Whether a range has parts worth a row each. By default it has, if it is longer than a byte. */
  splits?(value: T | undefined): boolean;
}

interface Role {
  /** What the part is to the range around it, such as `the maximum`. */
  readonly remark?: string | undefined;
  readonly place?: Place | undefined;
}

const MOST_HEX = 8;

/** Ends the splitting of a range at a part that cannot be read. */
const stop = new Error('reading stops here');

class Range<T> implements TreeNode {
  readonly id: string;
  readonly rule: string;
  readonly holds: boolean;
  readonly folds: boolean;
  readonly place: Place | undefined;
  readonly range: Span;
  readonly #grammar: Grammar<T>;
  readonly #binary: Binary;
  readonly #depth: number;
  readonly #remark: string | undefined;
  readonly #read: { readonly value: T } | undefined;
  #parts: readonly TreeNode[] | undefined;

  constructor(
    grammar: Grammar<T>,
    binary: Binary,
    depth: number,
    range: Span,
    read: { value: T } | undefined,
    role: Role,
  ) {
    const { span } = binary.fault ?? {};
    [this.#grammar, this.#binary, this.#depth, this.#remark, this.#read] = [
      grammar,
      binary,
      depth,
      role.remark,
      read,
    ];
    this.id = `${range.start}.${depth}`;
    this.rule = grammar.name;
    this.place = role.place;
    this.range = range;
    this.holds =
      read !== undefined &&
      !(span && range.start <= span.start && span.start < span.end && span.end <= range.end);
    this.folds =
      grammar.parts !== undefined && (grammar.splits?.(read?.value) ?? range.end - range.start > 1);
  }

  children(): readonly TreeNode[] {
    if (this.#parts !== undefined) return this.#parts;
    const scan = new Scan(this.#binary, this.range, this.#depth + 1, this.place);
    scan.attempt(() => this.#grammar.parts?.(scan, this.#read?.value));
    return (this.#parts = scan.found);
  }

  describe(): ReturnType<TreeNode['describe']> {
    const { start, end } = this.range;
    const { bytes, fault } = this.#binary;
    const isCause = !this.holds && (!this.folds || this.children().every(({ holds }) => holds));
    const first = Array.from(bytes.subarray(start, Math.min(end, start + MOST_HEX)), hex).join(' ');
    return {
      text: (this.#read && this.#grammar.show?.(this.#read.value, this.#binary)) ?? '',
      remark: this.#remark,
      hex: end - start > MOST_HEX ? `${first} …` : first,
      failure: isCause ? fault?.message : undefined,
    };
  }
}

/** Goes through one range. */
export class Scan {
  readonly binary: Binary;
  readonly r: Reader;
  readonly range: Span;
  /** The place of the range in the module. Its parts have the same unless they are given another. */
  readonly place: Place | undefined;
  readonly found: TreeNode[] = [];
  readonly #depth: number;
  #code: ExprReader | undefined;

  constructor(binary: Binary, range: Span, depth = 0, place?: Place) {
    this.binary = binary;
    this.r = new Reader(binary.bytes, range.start).knowing(binary.rules);
    this.range = range;
    this.place = place;
    this.#depth = depth;
  }

  get code(): ExprReader {
    return (this.#code ??= new ExprReader(this.r));
  }

  get hasMore(): boolean {
    return this.r.position < this.range.end;
  }

  /** Answers whether `reading` came to its end. */
  attempt(reading: () => unknown): boolean {
    try {
      reading();
      return true;
    } catch (error) {
      if (error === stop || error instanceof VdashError) return false;
      throw error;
    }
  }

  /** Reads the next part. One that cannot be read reaches to the end of the fault, and is the last. */
  part<T>(grammar: Grammar<T>, remark?: string, place = this.place): T {
    const start = this.r.position;
    let read: { value: T } | undefined;
    this.attempt(() => (read = { value: grammar.read(this) }));
    const end = read ? this.r.position : Math.max(start, this.binary.fault?.span.end ?? this.r.position);
    this.found.push(new Range(grammar, this.binary, this.#depth, { start, end }, read, { remark, place }));
    if (read === undefined) throw stop;
    return read.value;
  }

  /** Reads what `parts` would, without keeping them. */
  through(parts: (scan: Scan) => unknown): void {
    const inner = new Scan(this.binary, { start: this.r.position, end: this.binary.bytes.length });
    parts(inner);
    this.r.position = inner.r.position;
  }
}
