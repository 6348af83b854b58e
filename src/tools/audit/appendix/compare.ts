/**
 * Puts one question to both sides, and says which rule is to blame if they differ.
 *
 * @module
 */
import type { Replacements } from '../../../soundness/replacements.js';
import { InvalidError } from '../../../validation/errors.js';
import { appendixOf } from '../../bridge/appendix.js';
import { Rejected } from '../../bridge/derivations.js';
import { Undecided } from '../../spectec/errors.js';
import type { Interpreter } from '../../spectec/interpreter.js';
import type { Sides, Tally } from '../check.js';

export interface Question {
  /** The rule that the question is meant to try. */
  readonly rule: string;
  /** Others that may be at fault. */
  readonly others?: readonly string[];
  /** Whether no other rule of the appendix can be the one that refuses. */
  readonly alone?: boolean;
  readonly input: () => string;
  /** Refuses by answering false, or as validation does. */
  readonly vdash: () => unknown;
  readonly text: (text: Interpreter) => unknown;
}

export interface Judge extends Sides {
  /** The text's judgments about vdash's instances and machines. */
  readonly theirs: Required<Replacements>;
  /** Whether the two sides are known to agree. */
  agree(question: Question): boolean;
}

/** A case that needs no input. */
export type Directed = (judge: Judge) => void;

const ofAppendix = /inst_ok|^Extend_|^(Context|Store|Frame|State|Config|Localval)_ok|^(Instrs?|Expr)_ok2/;

interface Answer {
  readonly holds: boolean;
  readonly shown: string;
  readonly refusedBy?: string | undefined;
}

const plainly = (holds: boolean): Answer => ({ holds, shown: holds ? 'holds' : 'does not hold' });

function askVdash({ vdash }: Question): Answer {
  try {
    return plainly(vdash() !== false);
  } catch (error) {
    if (!(error instanceof InvalidError)) throw error;
    return {
      holds: false,
      shown: `does not hold, by ${error.rule}: ${error.message}`,
      refusedBy: error.rule,
    };
  }
}

/** The derivation that the tactic proposes is vdash's own, so a step of it that the text rejects is a difference. */
function askText(text: Interpreter, question: Question): Answer {
  try {
    return plainly(Boolean(question.text(text)));
  } catch (error) {
    if (!(error instanceof Rejected)) throw error;
    return { holds: false, shown: error.message, refusedBy: error.definition };
  }
}

/** The rules that fail after the last that holds, innermost first. Those that fail earlier were only tried. */
function failures(text: Interpreter, question: Question): string[] {
  let failed: string[] = [];
  text.watch({ derived: () => (failed = []), failed: ({ name }) => failed.push(name) }, () =>
    askText(text, question),
  );
  return failed.filter((name) => ofAppendix.test(name));
}

export function judgeWith(sides: Sides, tally: Tally): Judge {
  function agree(question: Question): boolean {
    const { rule, others = [], alone = false } = question;
    const [ours, theirs] = [askVdash(question), askText(sides.text, question)];
    const found = (summary: string, ...names: (string | undefined)[]): false => {
      const witness = { input: question.input(), vdash: ours.shown, text: theirs.shown };
      const distinct = new Set([...names, rule, ...others].filter((name) => name !== undefined));
      tally.found({ names: [...distinct], summary, witness });
      return false;
    };
    tally.checked(rule);
    if (ours.holds && !theirs.holds) {
      const failed = failures(sides.text, question);
      const first = theirs.refusedBy ?? (failed.includes(rule) ? rule : undefined);
      return found('vdash derives a judgment that the text does not', first, ...failed);
    }
    const { refusedBy } = ours;
    if (theirs.holds && !ours.holds)
      return found('the text derives a judgment that vdash refuses', rule, refusedBy);
    if (alone && refusedBy !== undefined && refusedBy !== rule && ofAppendix.test(refusedBy))
      return found(`vdash cites ${refusedBy} for a premise of ${rule}`, rule, refusedBy);
    return true;
  }

  return {
    ...sides,
    theirs: appendixOf(sides.text),
    agree(question) {
      try {
        return agree(question);
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
        tally.undecided(error);
        return false;
      }
    },
  };
}
