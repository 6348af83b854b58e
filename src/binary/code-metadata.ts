/**
 * Code metadata: custom sections that attach a payload to instructions, each found by its offset in its
 * function. Branch hints are the one format that the standard defines.
 *
 * The abstract syntax does not remember how its code was encoded, so within a module the offsets are those of
 * the encoding that `encode` gives.
 *
 * @module
 */
import { partsOf } from '../syntax/blocks.js';
import { branchHint, isHintValue } from '../syntax/branch-hints.js';
import type { Hints } from '../syntax/branch-hints.js';
import { MalformedError, orMalformed } from '../syntax/errors.js';
import { addedRowOf } from '../syntax/instruction-table.js';
import type { Row } from '../syntax/instruction-table.js';
import { importsOf } from '../syntax/modules.js';
import type { Custom, Func, Module } from '../syntax/modules.js';
import { walk } from '../syntax/positions.js';
import type { Place } from '../syntax/positions.js';
import { positionOffsets } from './instructions.js';
import { readRun, writeCode } from './modules.js';
import { Reader } from './reader.js';
import type { Bytes } from './reader.js';
import { listSections } from './sections.js';
import { Writer } from './writer.js';

const isCodeMetadata = ({ name }: Custom): boolean => name.startsWith('metadata.code.');

/** Payloads by function index, and then by offset. Both ascend. */
type Items = Map<number, Map<number, Uint8Array>>;

/** A fault is placed within the section's content. */
export function readCodeMetadata({ name, bytes }: Custom): Items | MalformedError {
  const r = new Reader(bytes);
  const payload = (): Uint8Array => {
    const start = r.position;
    const data = r.takePooled(r.length());
    if (name === branchHint && !isHintValue(data))
      r.fail('invalid hint value: expected the one byte 0x00 or 0x01', start);
    return data;
  };
  const offsets = () => new Map(r.associations('invalid order: expected an offset', payload));
  return orMalformed(() => {
    const items = new Map(r.associations('invalid order: expected a function index', offsets));
    if (!r.atEnd) r.fail('section size mismatch: there are bytes after the last function', r.position);
    return items;
  });
}

function writeCodeMetadata(items: Items): Uint8Array {
  const w = new Writer();
  w.associations(items, (_, offsets) => w.associations(offsets, (_, payload) => w.byteList(payload)));
  return w.finish();
}

/** The offset of each position, from the locals on, in the entry of a code section that `r` is at, which is `func`. */
function offsetsAt(r: Reader, func: Func): number[] {
  const rows = new Set<Row | undefined>();
  walk(func.body, {
    instr: (instr) => rows.add(addedRowOf(instr)),
    end(block) {
      const { arms = [], closer = [] } = block ? partsOf(block) : {};
      for (const part of [...arms, closer].flat()) rows.add(addedRowOf(part));
    },
  });
  const size = r.length();
  const base = r.position;
  r.list(readRun);
  return positionOffsets(
    r.bytes,
    { start: r.position, end: base + size },
    { rows: [...rows].flatMap((row) => row ?? []) },
  )
    .slice(0, -1)
    .map((offset) => offset - base);
}

function encodedOffsets(func: Func): number[] {
  const w = new Writer();
  writeCode(w, func);
  return offsetsAt(new Reader(w.finish()), func);
}

/** An `else` that is left out shares its offset with the `end`, which is the one that is found. */
const positionsOf = (offsets: readonly number[]): Map<number, number> =>
  new Map(offsets.map((offset, position) => [offset, position]));

/** The content of the section that holds these hints. */
export function writeHints(module: Module, hints: Hints): Uint8Array {
  const imported = importsOf(module, 'func').length;
  const items: Items = new Map();
  for (const [index, likely] of hints) {
    const offsets = encodedOffsets(module.funcs[index]!);
    const payloads = Array.from(likely, ([at, is]) => [offsets[at]!, Uint8Array.of(Number(is))] as const);
    items.set(imported + index, new Map(payloads));
  }
  return writeCodeMetadata(items);
}

/** A hint that is well-formed, but not on a branch. */
export interface HintFault {
  readonly message: string;
  readonly place?: Place;
}

/** The hints of a section that are on an instruction, whether that is all of them, and the first that is on no branch. */
export function readHints(
  module: Module,
  custom: Custom,
): { hints: Hints; complete: boolean; invalid: HintFault | undefined } | MalformedError {
  const items = readCodeMetadata(custom);
  if (items instanceof MalformedError) return items;
  const imported = importsOf(module, 'func').length;
  const hints = new Map<number, Map<number, boolean>>();
  let complete = true;
  let invalid: HintFault | undefined;
  for (const [x, payloads] of items) {
    const index = x - imported;
    const func = module.funcs[index];
    const offsets = func === undefined ? [] : encodedOffsets(func);
    const likely = new Map<number, boolean>();
    const unmet = new Set(payloads.keys());
    walk(func?.body ?? [], {
      instr({ op }, position) {
        if (!unmet.delete(offsets[position]!)) return;
        likely.set(position, payloads.get(offsets[position]!)![0] === 1);
        if (op !== 'if' && op !== 'br_if')
          invalid ??= {
            message: `@${branchHint} annotation: invalid target: expected an if or a br_if`,
            place: { field: 'funcs', index, position },
          };
      },
    });
    if (likely.size > 0) hints.set(index, likely);
    if (unmet.size === 0) continue;
    complete = false;
    invalid ??= {
      message: `@${branchHint} annotation: invalid target: a hint for function ${x} is at no instruction`,
    };
  }
  return { hints, complete, invalid };
}

/**
 * Moves the offsets of a decoded module's code metadata from where its instructions stand in `bytes` to where
 * `encode` puts them. A section that is malformed, or has an offset at no instruction, stays as it is and
 * is listed in `unmoved`.
 */
export function withEncodedOffsets(module: Module, bytes: Bytes): { module: Module; unmoved: Custom[] } {
  const unmoved: Custom[] = [];
  if (!module.customs.some(isCodeMetadata)) return { module, unmoved };
  const imported = importsOf(module, 'func').length;
  const code = listSections(bytes).find(({ id, name }) => id !== 0 && name === 'code');
  const r = new Reader(bytes, code?.offset);
  const entry = (): number => {
    const start = r.position;
    r.skip(r.length());
    return start;
  };
  const entries = code === undefined ? [] : r.list(entry);

  const moved = (custom: Custom): Uint8Array | undefined => {
    const items = readCodeMetadata(custom);
    if (items instanceof MalformedError) return undefined;
    let changed = false;
    for (const [x, payloads] of items) {
      const [func, start] = [module.funcs[x - imported], entries[x - imported]];
      if (func === undefined || start === undefined) return undefined;
      const [positions, offsets] = [
        positionsOf(offsetsAt(new Reader(bytes, start), func)),
        encodedOffsets(func),
      ];
      const next = new Map<number, Uint8Array>();
      for (const [offset, payload] of payloads) {
        // No instruction is at offset 0, which some formats use for the function as a whole.
        const to = offset === 0 ? 0 : offsets[positions.get(offset) ?? -1];
        if (to === undefined) return undefined;
        changed ||= to !== offset;
        next.set(to, payload);
      }
      items.set(x, next);
    }
    return changed ? writeCodeMetadata(items) : custom.bytes;
  };
  const customs = module.customs.map((custom) => {
    const content = isCodeMetadata(custom) ? moved(custom) : custom.bytes;
    if (content === undefined) unmoved.push(custom);
    return content === undefined ? custom : { ...custom, bytes: content };
  });
  return { module: { ...module, customs }, unmoved };
}
