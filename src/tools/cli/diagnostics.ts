/**
 * The one place that turns an error into a diagnostic: what is wrong, where, and by which rule.
 *
 * @module
 */
import { VdashError } from '../../syntax/errors.js';
import { importsOf } from '../../syntax/modules.js';
import type { Module } from '../../syntax/modules.js';
import type { Place, SourceMap, Span } from '../../syntax/positions.js';
import { lineIndex } from '../../text/lines.js';
import { printable, stderr } from '../io/output.js';
import type { Colours } from '../io/output.js';
import { excerpt } from './excerpt.js';

/** A file, with as much as is known of it. */
export interface Source {
  readonly name: string;
  readonly text?: string;
  readonly bytes?: Uint8Array;
  readonly module?: Module;
  readonly sourceMap?: SourceMap;
}

export interface TextSource extends Source {
  readonly text: string;
}

export interface BinarySource extends Source {
  readonly text?: never;
  readonly bytes: Uint8Array;
}

/** What a diagnostic is made from. Every {@link VdashError} is one. */
export interface Fault {
  readonly kind: string;
  readonly message: string;
  readonly span?: Span | undefined;
  readonly place?: Place | undefined;
  /** A function index, imports counted. */
  readonly func?: number | undefined;
  /** Its name, where there is no module to ask. */
  readonly funcName?: string | undefined;
  readonly rule?: string | undefined;
  readonly proposal?: string | undefined;
  readonly notes?: readonly string[] | undefined;
}

/** A place in a file as `--json` gives it: a line and column, from 1, in a text, and an offset in a binary. */
export interface Location {
  readonly file: string | null;
  readonly line: number | null;
  readonly column: number | null;
  readonly offset: number | null;
  readonly function: { readonly index: number; readonly name: string | null } | null;
}

/** A fault as `--json` gives it. */
export interface Diagnostic extends Location {
  readonly kind: string;
  readonly message: string;
  readonly rule: string | null;
  readonly notes: readonly string[];
  /** Where a proposal would give a refused module a meaning: its name. */
  readonly proposal?: string;
}

type Where = Pick<Fault, 'span' | 'place' | 'func' | 'funcName'>;

const sources = new WeakMap<Fault, Source>();

/** Runs `action`. An error that it throws is reported as being in `source`, unless it has a source already. */
export function about<T>(source: Source, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof VdashError && !sources.has(error)) sources.set(error, source);
    throw error;
  }
}

const spanOf = ({ span, place }: Where, source: Source | undefined): Span | undefined =>
  span ?? (place && source?.sourceMap?.(place));

function functionOf({ func, funcName, place }: Where, module: Module | undefined): Location['function'] {
  const index =
    func ?? (module && place?.field === 'funcs' ? importsOf(module, 'func').length + place.index : undefined);
  return index === undefined ? null : { index, name: module?.names.funcs.get(index) ?? funcName ?? null };
}

/** The lines of the last text asked about, as a script may have thousands of faults. */
let indexed = { text: '', at: lineIndex('') };

export function locate(where: Where, source: Source | undefined): Location {
  const start = spanOf(where, source)?.start;
  const text = start === undefined ? undefined : source?.text;
  if (text !== undefined && text !== indexed.text) indexed = { text, at: lineIndex(text) };
  const inText = text === undefined ? undefined : indexed.at(start!);
  return {
    file: source?.name ?? null,
    line: inText?.line ?? null,
    column: inText?.column ?? null,
    offset: source?.bytes === undefined ? null : (start ?? null),
    function: functionOf(where, source?.module),
  };
}

/** `add.wat:4:6`, or `add.wasm:0x2a`. */
export function formatLocation({ file, line, column, offset }: Omit<Location, 'function'>): string {
  const name = printable(file ?? '');
  if (line !== null) return `${name}:${line}:${column}`;
  return offset === null ? name : `${name}:0x${offset.toString(16)}`;
}

/** Cuts the middle out of a text that would flood the terminal. */
export const clip = (text: string, length: number): string =>
  text.length <= length ? text : `${text.slice(0, length * 0.75)} … ${text.slice(-length / 4)}`;

/** `function $add`, or `function 3` if it has no name. */
export const formatFunction = ({ index, name }: NonNullable<Location['function']>): string =>
  `function ${name === null ? index : `$${printable(clip(name, 200))}`}`;

/** The fault as data. */
export function diagnose(fault: Fault, source = sources.get(fault)): Diagnostic {
  const { kind, message, rule, notes, proposal } = fault;
  return {
    kind,
    message,
    ...locate(fault, source),
    rule: rule ?? null,
    notes: notes ?? [],
    ...(proposal && { proposal }),
  };
}

/** The fault as lines for a person, without a final newline. */
function formatFault(fault: Fault, source: Source | undefined, colours: Colours): string {
  const { blue, bold } = colours;
  const [label, tint] = fault.kind === 'warning' ? ['warning', colours.yellow] : ['error', colours.red];
  const diagnostic = diagnose(fault, source);
  const span = spanOf(fault, source);
  const gutter = ' '.repeat(String(diagnostic.line ?? 0).length);
  const inFunction = diagnostic.function === null ? '' : ` in ${formatFunction(diagnostic.function)}`;
  const [headline = '', ...more] = fault.message.split('\n').map((line) => printable(clip(line, 2000)));
  const lines = [`${bold(tint(label))}: ${bold(headline)}`, ...more];
  const arrow = `${gutter}${blue('-->')} ${formatLocation(diagnostic)}`;
  if (source?.text !== undefined && span !== undefined) {
    const { text, indent, width } = excerpt(source.text, span);
    lines.push(
      arrow,
      blue(`${gutter} |`),
      `${blue(`${diagnostic.line} |`)} ${text}`,
      `${blue(`${gutter} |`)} ${' '.repeat(indent)}${tint('^'.repeat(width) + inFunction)}`,
    );
  } else if (source !== undefined && fault.kind !== 'usage') lines.push(arrow + inFunction);
  const { rule, notes } = diagnostic;
  for (const note of rule === null ? notes : [...notes, `rule ${rule}; see \`vdash explain ${rule}\``])
    lines.push(`${gutter} ${blue('=')} ${printable(clip(note, 2000))}`);
  return lines.join('\n');
}

/** Writes the fault to standard error. */
export function report(fault: Fault, source = sources.get(fault)): void {
  stderr.line(formatFault(fault, source, stderr.colours));
}
