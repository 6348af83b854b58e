/**
 * The machine between two steps, as the page shows it. Its size is bounded, however deep the stack is.
 *
 * @module
 */
import { match } from 'ts-pattern';
import type { Code } from '../../../execution/machine/code.js';
import { readConfiguration } from '../../../execution/machine/configuration.js';
import type { Machine } from '../../../execution/machine/machine.js';
import { box } from '../../../execution/machine/stack.js';
import type { Control, Frame } from '../../../execution/machine/stack.js';
import type { StackEntry } from '../../../execution/outcomes.js';
import { showCatch, showConfiguration, showVal } from '../../../execution/show.js';
import { showResultType, showValType } from '../../../syntax/show.js';
import { showException, showValue } from '../../script/show-values.js';
import type { Cell, Ending, Level, MemoryWindow, Snapshot, Spot } from '../protocol.js';
import { localName, localSetBy, showChanges, showCode, showFunc, showOperands, showSome } from '../steps.js';
import { viewStore } from './store-view.js';
import type { End, Timeline } from './timeline.js';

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
    value: slot === undefined ? 'ε' : showVal(box(slot)),
    changed: i === set,
  }));
  const more = frame.locals.length - cells.length;
  return more > 0 ? [...cells, { name: '…', type: 'any', value: `${more} more`, changed: false }] : cells;
}

function titleOf({ kind, scope, frame: { func, module }, outer }: Control): string {
  const { names } = module;
  if (kind === 'frame') return func ? showFunc(func) : '';
  if (kind === 'handler') return showSome(scope.catches, (clause) => showCatch(clause, names));
  const role = scope.continuation ? 'loop' : outer?.kind === 'frame' ? 'body' : 'block';
  return `${role} ${showResultType(scope.branch, names?.types)}`;
}

function nestingOf(m: Machine, latest: Code | undefined): Pick<Snapshot, 'nesting' | 'hiddenLevels'> {
  const nesting: Level[] = [];
  let { height } = m;
  let control: Control | undefined = m.control;
  for (; control !== undefined && nesting.length < MOST_LEVELS; control = control.outer) {
    const { kind, scope, frame, base } = control;
    nesting.unshift({
      kind,
      arity: scope.branch.length,
      title: titleOf(control),
      locals:
        kind === 'frame' ? localsOf(frame, frame === m.frame && latest ? localSetBy(latest) : undefined) : [],
      operands: showOperands(m, base, height),
    });
    height = base;
  }
  return { nesting, hiddenLevels: control?.depth ?? 0 };
}

function messageOf(end: End): string {
  return match(end)
    .with({ kind: 'returned' }, ({ values }) => values.map((val) => showValue(val)).join(', ') || 'no values')
    .with({ kind: 'instantiated' }, () => 'the module is ready to be called')
    .with({ kind: 'threw' }, ({ exn }) => showException(exn))
    .with({ kind: 'trapped' }, { kind: 'exhausted' }, { kind: 'stuck' }, ({ message }) => message)
    .with({ kind: 'halted' }, { kind: 'suspended' }, () => 'by a host function')
    .exhaustive();
}

export function snapshotOf(timeline: Timeline, arrived: boolean, window: MemoryWindow | undefined): Snapshot {
  const { machine: m, end, history, preparing } = timeline;
  const spotOf = (at: Pick<StackEntry, 'module' | 'place'> | undefined): Spot | undefined =>
    at && timeline.unitOf(at.module)?.spotOf(at.place);
  const latest = history.at(-1)?.code;
  const ending: Ending | undefined = end && {
    kind: end.kind,
    message: messageOf(end) + (preparing ? `, while instantiating ${preparing.name}` : ''),
    at: spotOf('stack' in end ? end.stack[0] : undefined),
  };
  return {
    step: timeline.steps,
    arrived,
    preparing: end ? undefined : preparing?.name,
    ending,
    next: m && (!end || end.kind === 'stuck') ? { instr: showCode(m.code), at: spotOf(m.code) } : undefined,
    history: history.map(({ step, rule, code }) => ({ step, rule, instr: showCode(code), at: spotOf(code) })),
    changes: m && latest && !end ? showChanges(m, latest, timeline.changes) : [],
    ...(m ? nestingOf(m, latest) : { nesting: [], hiddenLevels: 0 }),
    store: viewStore(timeline, window),
    configuration: configurationOf(m, arrived),
    printed: timeline.printed,
  };
}
