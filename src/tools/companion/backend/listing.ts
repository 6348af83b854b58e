/**
 * The text in which a module is shown. A large binary is shown a function at a time, since the whole would take long to
 * print, to map and to scroll.
 *
 * @module
 */
import type { RuleBook } from '../../../execution/book.js';
import { importsOf } from '../../../syntax/modules.js';
import type { Module } from '../../../syntax/modules.js';
import { walk } from '../../../syntax/positions.js';
import type { Place, SourceMap, Span } from '../../../syntax/positions.js';
import { textSourceMap } from '../../../text/parse.js';
import { print } from '../../../text/print.js';
import { DefinitionPrinter } from '../../../text/printer/definitions.js';
import { layOut } from '../../../text/printer/layout.js';
import type { Listing } from '../protocol.js';

export interface MappedListing extends Listing {
  readonly locate: SourceMap;
}

export interface Listings {
  /** The text that holds the function with this index, or else the rest of the module. */
  of(func?: number): MappedListing;
  /** Which of them holds a place. */
  funcOf(place: Place): number | undefined;
}

/** The largest binary that is shown whole, and so can be edited as text. */
const MOST_WHOLE_BYTES = 50_000;
const MOST_DATAS = 1000;
const FUNCS_REMEMBERED = 32;

export function oneListing(text: string, locate: SourceMap): Listings {
  const listing = { text, locate, isPart: false };
  return { of: () => listing, funcOf: () => undefined };
}

function outline(module: Module, rules: RuleBook): MappedListing {
  const funcs = module.funcs.map((func) => ({ ...func, locals: [], body: [] }));
  const datas = module.datas.slice(0, MOST_DATAS).map((data) => ({ ...data, bytes: new Uint8Array() }));
  const heading = ';; An outline: without code, data and custom sections.\n';
  const more = module.datas.length - datas.length;
  const text =
    heading +
    print({ ...module, funcs, datas, customs: [] }) +
    (more > 0 ? `;; and ${more} more data segments\n` : '');
  return { text, locate: textSourceMap(text, rules), isPart: true };
}

/** The printer gives each position a line, from the last line backwards, but for the final `end` and an empty `else`. */
function flatSpans(text: string, { body }: Module['funcs'][number]): Span[] {
  const isWritten: boolean[] = [];
  walk(body, {
    instr: () => isWritten.push(true),
    else: (block) => isWritten.push(block.op !== 'if' || block.elseBody.length > 0),
    end: (block) => isWritten.push(block !== undefined),
  });
  const words = [...text.matchAll(/^ *([^\s)]+)/gm)];
  let span = { start: text.length - 2, end: text.length - 1 };
  return isWritten
    .toReversed()
    .map((written) => {
      const word = written ? words.pop() : undefined;
      const end = word && word.index + word[0].length;
      return (span = end === undefined ? span : { start: end - word![1]!.length, end });
    })
    .reverse();
}

function excerpt(module: Module, index: number, func: number): MappedListing {
  const funcs = module.funcs
    .slice(0, index + 1)
    .map((each, i) => (i === index ? each : { ...each, locals: [], body: [] }));
  const forms = new DefinitionPrinter({ ...module, funcs, elems: [], datas: [], customs: [] }, 'flat').fields(
    0,
  );
  const text = layOut([...forms].findLast(({ head }) => head.startsWith('func'))!);
  const spans = flatSpans(text, funcs[index]!);
  const locate: SourceMap = (place) => {
    if (place.field !== 'funcs' || place.index !== index) return undefined;
    return place.position === undefined ? { start: 0, end: text.indexOf('\n') } : spans[place.position];
  };
  return { text, locate, isPart: true, func };
}

export function listingsOf(module: Module, bytes: Uint8Array, rules: RuleBook): Listings {
  if (bytes.length <= MOST_WHOLE_BYTES) {
    const text = print(module);
    return oneListing(text, textSourceMap(text, rules));
  }
  const imported = importsOf(module, 'func').length;
  const excerpts = new Map<number, MappedListing>();
  let rest: MappedListing | undefined;
  return {
    of(func = -1) {
      if (module.funcs[func - imported] === undefined) return (rest ??= outline(module, rules));
      if (excerpts.size > FUNCS_REMEMBERED) excerpts.clear();
      return excerpts.get(func) ?? excerpts.set(func, excerpt(module, func - imported, func)).get(func)!;
    },
    funcOf: ({ field, index }) => (field === 'funcs' ? imported + index : undefined),
  };
}
