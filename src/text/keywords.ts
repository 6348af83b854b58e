/**
 * The words of the text format, and what to say of a word that is not among them.
 *
 * @module
 */
import { instructionTable } from '../syntax/instruction-table.js';
import type { Row } from '../syntax/instruction-table.js';
import { nearNames } from '../syntax/near-names.js';
import { howToEnable, showProposal } from '../syntax/proposal-names.js';
import type { KnownProposal } from '../syntax/proposal-names.js';
import type { AbsHeapType, ExternKind } from '../syntax/types.js';
import { isNatural, isNumber } from './literals.js';

/** The row of each mnemonic. Where there are two they differ only in the opcode, or in `select`'s types. */
export const rowsByMnemonic: ReadonlyMap<string, Row> = new Map(
  instructionTable.map((row) => [row.mnemonic, row]),
);

/** The abbreviations of nullable reference types, with the heap type of each. */
export const refTypeKeywords: ReadonlyMap<string, AbsHeapType> = new Map<string, AbsHeapType>([
  ...(['any', 'eq', 'i31', 'struct', 'array', 'func', 'exn', 'extern'] as const).map(
    (heap) => [`${heap}ref`, heap] as const,
  ),
  ['nullref', 'none'],
  ['nullfuncref', 'nofunc'],
  ['nullexnref', 'noexn'],
  ['nullexternref', 'noextern'],
]);

/** @grammar Tabsheaptype */
export const absHeapTypes: readonly AbsHeapType[] = [...refTypeKeywords.values()];

export const externKeywords = {
  tag: 'tag',
  global: 'global',
  mem: 'memory',
  table: 'table',
  func: 'func',
} as const satisfies Record<ExternKind, string>;

const otherKeywords = new Set([
  ...refTypeKeywords.keys(),
  ...absHeapTypes,
  ...`module type rec sub final field mut param result local ref null import export tag global memory table
    data elem start offset item declare then else end catch catch_ref catch_all catch_all_ref
    i8 i16 i32 i64 f32 f64 v128 i8x16 i16x8 i32x4 i64x2 f32x4 f64x2 nan:canonical nan:arithmetic`.split(
    /\s+/,
  ),
]);

const scriptCommand = /^(?:assert_\w+|invoke|register|binary|quote|definition|instance)$/;

/** Whether an atom means something somewhere. Any other is an unknown operator wherever it stands. */
export function isKnownAtom(text: string): boolean {
  if (otherKeywords.has(text) || rowsByMnemonic.has(text) || scriptCommand.test(text)) return true;
  return isNumber(text) || isNatural(text.replace(/^(?:offset|align)=/, ''));
}

// prettier-ignore
const renamed: ReadonlyMap<string, string> = new Map([
  ['get_local', 'local.get'], ['set_local', 'local.set'], ['tee_local', 'local.tee'],
  ['get_global', 'global.get'], ['set_global', 'global.set'],
  ['current_memory', 'memory.size'], ['grow_memory', 'memory.grow'], ['anyfunc', 'funcref'],
  ['i31.new', 'ref.i31'], ['extern.internalize', 'any.convert_extern'], ['extern.externalize', 'extern.convert_any'],
  ['v8x16.shuffle', 'i8x16.shuffle'], ['v8x16.swizzle', 'i8x16.swizzle'], ['i8x16.any_true', 'v128.any_true'],
  ['i16x8.any_true', 'v128.any_true'], ['i32x4.any_true', 'v128.any_true'],
]);

/** Today's spelling of a word from before the standard, such as `i32.trunc_s:sat/f32`. */
function currentSpelling(text: string): string | undefined {
  const [, to, operator, sign = '', saturating, from] =
    /^(\w+)\.([a-z]+)(_[su])?(:sat)?\/(\w+)$/.exec(text) ?? [];
  const guesses = [
    `${to}.${operator}${saturating === undefined ? '' : '_sat'}_${from}${sign}`,
    text.replace('_saturate_', '_sat_').replace('.widen_', '.extend_'),
  ];
  return renamed.get(text) ?? guesses.find((guess) => guess !== text && rowsByMnemonic.has(guess));
}

const proposals: readonly (readonly [RegExp, KnownProposal])[] = [
  [/^shared$|(?:^|\.)atomic\.|^(?:thread|wait)$/, 'threads'],
  [/^(?:try|do|rethrow|delegate|catch|catch_all)$/, 'legacy-exceptions'],
  [/^i64\.(?:add128|sub128|mul_wide_[su])$/, 'wide-arithmetic'],
  [/^pagesize$/, 'custom-page-sizes'],
  [/^(?:(?:no|null)?cont(?:ref)?|cont\.\w+|suspend|resume\w*|switch)$/, 'stack-switching'],
  [/^(?:component|core|canon)$/, 'component-model'],
  [/^(?:f16x8(?:\.\w+)?|f32\.(?:load|store)_f16)$/, 'half-precision'],
  [/^string(?:ref|view_\w+|\.\w+)$/, 'stringref'],
  [/^(?:descriptor|describes|exact|ref\.get_desc)$/, 'custom-descriptors'],
  [/^memory\.discard$/, 'memory-control'],
];

/** The proposal that has a word, where 3.0 does not have it in that place. */
export const proposalOfWord = (text: string): KnownProposal | undefined =>
  text.length > 64 ? undefined : proposals.find(([words]) => words.test(text))?.[1];

export const belongsTo = (proposal: KnownProposal): string =>
  `it belongs to ${showProposal(proposal)}, which is not part of WebAssembly 3.0${howToEnable(proposal)}`;

/** Asks whether the likeliest of the candidates was meant, if any is near. */
export function suggestion(
  text: string,
  candidates: Iterable<string>,
  show = (name: string) => name,
): string | undefined {
  const [nearest] = nearNames(text, candidates);
  return nearest === undefined ? undefined : `did you mean ${show(nearest)}?`;
}

/** The text format's spelling of `NaN`, `-Infinity` and their like. Any other word stays as it is. */
export const floatSpelling = (text: string): string =>
  /^[+-]?(?:nan|inf(?:inity)?)$/i.test(text) ? text.toLowerCase().replace('inity', '') : text;

/** What the writer of a word that is out of place probably meant. */
export function adviceOn(text: string): string | undefined {
  if (text.length > 64) return undefined;
  if (floatSpelling(text) !== text) return `write ${floatSpelling(text)}`;
  const today = currentSpelling(text);
  if (today !== undefined) return `that is an old name, write ${today}`;
  if (isKnownAtom(text) || !/^[a-z]/i.test(text)) return undefined;
  return suggestion(text, [...rowsByMnemonic.keys(), ...otherKeywords]);
}

/** Whether a word shows that the text is a script. */
export const isScriptWord = (text: string): boolean => scriptCommand.test(text);

/** Whether a field of a module can begin with a word. */
export const isFieldWord = (text: string): boolean =>
  /^(?:type|rec|import|export|func|table|memory|global|tag|elem|data|start)$/.test(text);
