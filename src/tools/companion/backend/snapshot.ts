/**
 * The machine between two steps, as the page shows it. Its size is bounded, however deep the stack is.
 *
 * @module
 */
import { P, match } from 'ts-pattern';
import type { Code } from '../../../execution/machine/code.js';
import { readConfiguration } from '../../../execution/machine/configuration.js';
import type { Machine } from '../../../execution/machine/machine.js';
import { box } from '../../../execution/machine/stack.js';
import type { Control, Frame } from '../../../execution/machine/stack.js';
import type { StackEntry } from '../../../execution/outcomes.js';
import type { Val } from '../../../execution/runtime.js';
import { showCatch, showConfiguration } from '../../../execution/show.js';
import { rowArity } from '../../../syntax/instruction-table.js';
import { showResultType, showValType } from '../../../syntax/show.js';
import { showException, showValue } from '../../script/show-values.js';
import { passes, showExpected, showResult } from '../../script/verdict.js';
import type { Result } from '../../script/verdict.js';
import type { Cell, Ending, Level, MemoryWindow, Snapshot, Spot } from '../protocol.js';
import { localName, localSetBy, showChanges, showCode, showFunc, showOperands, showSome } from '../steps.js';
import { operandReading, showLanes, showShaped } from '../vectors.js';
import { viewStore } from './store-view.js';
import type { Timeline } from './timeline.js';
import { problemOf } from './unit.js';

const MOST_LEVELS = 12;
const MOST_LOCALS = 40;

/** The configuration is copied to be shown, which is not worth the time while it is still running. */
const configurationOf = (m: Machine | undefined, arrived: boolean): string =>
  m && arrived ? showConfiguration(readConfiguration(m)) : '…';

function localsOf(frame: Frame, set: number | undefined): Cell[] {
  const types = frame.func?.activation?.localTypes ?? [];
  const cells = frame.locals.slice(0, MOST_LOCALS).map((slot, i) => ({
    name: localName(frame, i),
    type: showValType(types[i] ?? 'bot', frame.module.names?.types),
    value: slot === undefined ? 'ε' : showShaped(box(slot)),
    changed: i === set,
  }));
  const more = frame.locals.length - cells.length;
  return more > 0 ? [...cells, { name: '…', type: 'any', value: `${more} more`, changed: false }] : cells;
}

function titleOf({ kind, scope, frame: { func, module }, outer }: Control): string {
  const { names } = module;
  if (scope.added) return scope.added.show(names);
  if (kind === 'frame') return func ? showFunc(func) : '';
  if (kind === 'handler') return showSome(scope.catches, (clause) => showCatch(clause, names));
  const role = scope.continuation ? 'loop' : outer?.kind === 'frame' ? 'body' : 'block';
  return `${role} ${showResultType(scope.branch, names?.types)}`;
}

function nestingOf(m: Machine, latest: Code | undefined): Pick<Snapshot, 'nesting' | 'hiddenLevels'> {
  const nesting: Level[] = [];
  const { instr } = m.code;
  const [takes] = rowArity(instr);
  let { height } = m;
  let control: Control | undefined = m.control;
  for (; control !== undefined && nesting.length < MOST_LEVELS; control = control.outer) {
    const { kind, scope, frame, base } = control;
    nesting.unshift({
      kind,
      name: scope.added?.name ?? kind,
      arity: scope.branch.length,
      title: titleOf(control),
      locals:
        kind === 'frame' ? localsOf(frame, frame === m.frame && latest ? localSetBy(latest) : undefined) : [],
      operands: showOperands(m, base, height, (val, depth) =>
        showShaped(
          val,
          control === m.control && depth < takes ? operandReading(instr, takes - 1 - depth) : undefined,
        ),
      ),
    });
    height = base;
  }
  return { nesting, hiddenLevels: control?.depth ?? 0 };
}

function showReturned(val: Val): string {
  const lanes = val.type === 'v128' ? showLanes(val.value) : undefined;
  return lanes === undefined ? showValue(val) : `${lanes} : v128`;
}

function messageOf(end: Result): string {
  return match(end)
    .with({ kind: 'returned' }, ({ values }) => values.map(showReturned).join(', ') || 'no values')
    .with({ kind: 'instantiated' }, () => 'the module is ready to be called')
    .with({ kind: 'threw' }, ({ exn }) => showException(exn))
    .with({ kind: 'refused' }, ({ error }) => problemOf(error).message)
    .with({ message: P.string }, ({ message }) => message)
    .with({ kind: 'halted' }, { kind: 'suspended' }, () => 'by a host function')
    .otherwise(() => '');
}

const spotIn = (timeline: Timeline, at: Pick<StackEntry, 'module' | 'place'> | undefined): Spot | undefined =>
  at && timeline.unitOf(at.module)?.spotOf(at.place);

function endingOf(timeline: Timeline, end: Result): Ending {
  const { stage, preparing, reductions, trappedAt } = timeline;
  const { command } = stage;
  const message = command && end.kind === 'returned' ? showResult(end, command) : messageOf(end);
  return {
    kind: end.kind === 'refused' ? end.error.kind : end.kind,
    message: message + (preparing ? `, while ${stage.doing}` : ''),
    at: spotIn(timeline, 'stack' in end ? end.stack[0] : undefined),
    cause:
      end.kind === 'trapped' && reductions.trapped ? { ...reductions.trapped, step: trappedAt } : undefined,
    verdict: command && { passed: passes(command, end, false), expected: showExpected(command) },
  };
}

export function snapshotOf(timeline: Timeline, arrived: boolean, window: MemoryWindow | undefined): Snapshot {
  const { machine: m, end, history, preparing } = timeline;
  const latest = history.at(-1)?.code;
  const view = (code: Code, control?: Control) => ({
    instr: showCode(code, control),
    at: spotIn(timeline, code),
  });
  return {
    step: timeline.steps,
    arrived,
    preparing: preparing && !end ? timeline.stage.doing : undefined,
    ending: end && endingOf(timeline, end),
    next: m && (!end || end.kind === 'stuck') ? view(m.code, m.control) : undefined,
    history: history.map(({ step, rule, code, control }) => ({ step, rule, ...view(code, control) })),
    reduced: timeline.reductions.latest,
    changes: m && latest && !end ? showChanges(m, latest, timeline.changes) : [],
    ...(m ? nestingOf(m, latest) : { nesting: [], hiddenLevels: 0 }),
    store: viewStore(timeline, window),
    configuration: configurationOf(m, arrived),
    printed: timeline.printed,
  };
}
