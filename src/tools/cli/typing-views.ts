/**
 * What `vdash validate` can show besides its verdict: the derivation, or the source with its stack types.
 *
 * @module
 */
import { LimitError } from '../../syntax/errors.js';
import type { Place } from '../../syntax/positions.js';
import { lineIndex } from '../../text/lines.js';
import { printWithSource } from '../../text/print.js';
import type { JudgmentObserver } from '../../validation/observer.js';
import { DerivationRecorder, derivationLines } from '../companion/derivation.js';
import { StackTypeRecorder, annotatedLines } from '../companion/stack-types.js';
import { printable, stdout } from '../io/output.js';
import { locate } from './diagnostics.js';
import { findFuncs } from './func-option.js';
import type { ModuleFile } from './modules.js';

/** A derivation can be shown only when it is complete, so it is held in memory, and so are the stack types. */
const MOST_ROWS = 100_000;
const MOST_TYPED = 1_000_000;

export interface TypingView {
  readonly observer: JudgmentObserver;
  /** To be called once validation has ended, with the place of its error if there is one. */
  print(failedAt: Place | undefined): void;
  /** The same as fields for `--json`. */
  describe(failedAt: Place | undefined): object;
}

/** Whether a place is in one of the named functions; with none named, anywhere will do. */
function selection({ module }: ModuleFile, names: readonly string[] | undefined): (place: Place) => boolean {
  const funcs = names && findFuncs(module, names);
  return ({ field, index }) => funcs === undefined || (field === 'funcs' && funcs.has(index));
}

export function derivationView(file: ModuleFile, funcs: readonly string[] | undefined): TypingView {
  const wanted = selection(file, funcs);
  const recorder = new DerivationRecorder(file.module, { mostRows: MOST_ROWS, wanted });
  return {
    observer: recorder,
    print() {
      const rows = recorder.rows.map((row) => ({
        ...row,
        conclusion: printable(row.conclusion),
        remark: row.remark && printable(row.remark),
        failure: row.failure && printable(row.failure),
      }));
      for (const line of derivationLines(rows, stdout.colours)) stdout.line(line);
    },
    describe: () => ({
      derivation: recorder.rows.map(({ place, remark: _, ...row }) => ({
        ...row,
        ...locate({ place: place ?? undefined }, file),
      })),
    }),
  };
}

/** A binary is shown as text, without the bodies that nobody asked for. */
function textOf({ text, module, sourceMap }: ModuleFile, wanted: (place: Place) => boolean) {
  if (text !== undefined) return { text, locate: sourceMap };
  const funcs = module.funcs.map((func, index) =>
    wanted({ field: 'funcs', index }) ? func : { ...func, body: [] },
  );
  return printWithSource({ ...module, funcs });
}

export function typesView(file: ModuleFile, funcs: readonly string[] | undefined): TypingView {
  const wanted = selection(file, funcs);
  const recorder = new StackTypeRecorder(file.module.names.types);
  let count = 0;

  function annotate(failedAt: Place | undefined) {
    const source = textOf(file, wanted);
    const failure = failedAt && wanted(failedAt) ? failedAt : undefined;
    return { ...source, typed: recorder.inText(source.text, source.locate, failure) };
  }

  return {
    observer: {
      stack(place, read) {
        if (!wanted(place)) return;
        if (++count > MOST_TYPED)
          throw new LimitError(
            `--types shows at most ${MOST_TYPED} instructions; choose functions with --func`,
          );
        recorder.stack(place, read);
      },
    },
    print(failedAt) {
      const { text, locate: spanOf, typed } = annotate(failedAt);
      const lineOf = lineIndex(text);
      const lines = annotatedLines(text, typed);
      const spans =
        funcs &&
        [...findFuncs(file.module, funcs)].flatMap((index) => spanOf({ field: 'funcs', index }) ?? []);
      const shown = spans?.flatMap(({ start, end }) => lines.slice(lineOf(start).line - 1, lineOf(end).line));
      for (const { source, comment } of shown ?? lines)
        stdout.line(printable(source) + (comment && stdout.colours.cyan(printable(comment))));
    },
    describe: (failedAt) => ({
      types: annotate(failedAt).typed.map(({ mnemonic, before, after, place }) => ({
        instruction: mnemonic,
        before,
        after,
        ...locate({ place }, file),
      })),
    }),
  };
}
