/**
 * What the page's worker does. Every question brings the project with it, so no answer depends on the order
 * of the questions; what is kept between them only saves time.
 *
 * @module
 */
import type { Linker } from '../../../embedding/linker.js';
import type { RuleBook } from '../../../execution/book.js';
import { VdashError } from '../../../syntax/errors.js';
import type { Expr } from '../../../syntax/instructions.js';
import { importsOf } from '../../../syntax/modules.js';
import type { Module } from '../../../syntax/modules.js';
import type { Place } from '../../../syntax/positions.js';
import { showIndex, showValType } from '../../../syntax/show.js';
import { lineIndex } from '../../../text/lines.js';
import { exportedFuncType } from '../../script/arguments.js';
import { isAssertion } from '../../script/syntax.js';
import { patternCovers } from '../../spec/prose.js';
import type { PageState } from '../link.js';
import type * as protocol from '../protocol.js';
import type { Focus, Problem, Project, TreeKind } from '../protocol.js';
import { headOf, subjectOf } from '../scripts.js';
import { bookOf } from './books.js';
import type { Offered } from './books.js';
import { byteTree } from './byte-tree.js';
import { contextAt, derivationTree } from './derivation-tree.js';
import { ScriptCheck, commandWithStep } from './script-check.js';
import { snapshotOf } from './snapshot.js';
import { stagesOfModules, stagesOfScript } from './stages.js';
import { Timeline } from './timeline.js';
import type { Stops } from './timeline.js';
import { browse, pathToRule } from './tree.js';
import type { Tree } from './tree.js';
import { Unit, attempt, problemOf } from './unit.js';
import { Workspace } from './workspace.js';

/** The worker answers after this many milliseconds of running, and looks at the clock after so many steps. */
const SLICE = 80;
const STEPS_AT_ONCE = 5000;

/** The milliseconds for work that is not sliced: searching a script, and instantiating what a derivation's imports come from. */
const PATIENCE = 5000;

const MOST_EXPORTS = 500;
const DUMPED = 96;

function callables(module: Module): protocol.Callable[] {
  return module.exports.slice(0, MOST_EXPORTS).flatMap(({ name, kind, index }) => {
    const type = kind === 'func' ? attempt(() => exportedFuncType(module, name)) : undefined;
    if (type === undefined || type instanceof VdashError) return [];
    const names = module.names.locals.get(index);
    const params = type.params.map((t, i) => ({
      name: names?.has(i) ? showIndex(i, names) : undefined,
      type: showValType(t, module.names.types),
    }));
    return [{ name, params }];
  });
}

function stopsOf({ stages }: Timeline, { breakpoints = [], rule: name }: protocol.Goal): Stops {
  const positions = new Map<Expr, Set<number>>();
  // A scheduler reads the modules for itself, so there only a rule can stop the run.
  for (const unit of new Set(stages.flatMap((stage) => stage.unit ?? []))) {
    const { breakpoints: lines = [], breakpointsIn } = breakpoints[unit.origin.draft] ?? {};
    for (const { index, position = 0 } of unit.stopsFor(lines, breakpointsIn)) {
      const body = unit.module.funcs[index]?.body ?? [];
      positions.set(body, (positions.get(body) ?? new Set<number>()).add(position));
    }
  }
  return { positions, after: (rule) => name !== undefined && patternCovers(name, rule) };
}

/** Remembers the answer to the latest question. Its parts are compared one by one, since a text may be megabytes. */
class Latest<T> {
  #held: { readonly question: readonly unknown[]; readonly value: T } | undefined;

  get(question: readonly unknown[], compute: () => T, isUsable: (value: T) => boolean = () => true): T {
    const held = this.#held;
    const isSame =
      held?.question.length === question.length && held.question.every((part, i) => part === question[i]);
    return isSame && isUsable(held.value) ? held.value : (this.#held = { question, value: compute() }).value;
  }
}

function timelineOf(
  workspace: Workspace,
  { call, command = 0 }: protocol.Target,
  drafts = workspace.drafts,
): Timeline | Problem {
  if (workspace.script) return new Timeline(workspace, stagesOfScript(workspace, command));
  const refused = drafts.find(
    (read) => !(read instanceof Unit) || (read.error && !workspace.project.unchecked),
  );
  if (refused?.problem) return refused.problem;
  const stages = attempt(() =>
    stagesOfModules(
      drafts.filter((read) => read instanceof Unit),
      call,
    ),
  );
  return stages instanceof VdashError ? problemOf(stages) : new Timeline(workspace, stages);
}

/** The linker as it is when the module in focus is about to be instantiated, if the run comes so far. */
function linkerFor(workspace: Workspace, { shown, command }: Focus, unit: Unit): Linker | undefined {
  if (unit.module.imports.length === 0) return undefined;
  const timeline = timelineOf(
    workspace,
    { call: { name: null, args: [] }, command },
    workspace.drafts.slice(0, shown + 1),
  );
  if (!(timeline instanceof Timeline) || timeline.stages.at(-1)?.unit !== unit) return undefined;
  const deadline = performance.now() + PATIENCE;
  while (timeline.preparing && !timeline.end && performance.now() < deadline)
    timeline.advance(0, STEPS_AT_ONCE);
  return timeline.preparing ? undefined : timeline.world.linker;
}

function treeOf(workspace: Workspace, focus: Focus, kind: TreeKind): Tree | Problem {
  const read = workspace.at(focus);
  if (read === undefined) return { kind: 'usage', message: 'this command is about no module' };
  if (kind === 'bytes') return byteTree(read, workspace.rules);
  if (!(read instanceof Unit)) return read.problem;
  const outlined = workspace.script?.[focus.command ?? 0];
  const subject = outlined && subjectOf(outlined.command);
  return derivationTree(read, {
    linker: linkerFor(workspace, focus, read),
    call: subject?.kind === 'invoke' ? subject : undefined,
  });
}

/** The first command that has a failing node of this name, or else any. */
function commandWithNode(workspace: Workspace, kind: TreeKind, name: string): number | undefined {
  const deadline = performance.now() + PATIENCE;
  let found: number | undefined;
  for (let command = 0; workspace.script?.[command] && performance.now() < deadline; command++) {
    const tree = treeOf(workspace, { shown: 0, command }, kind);
    const node = 'roots' in tree ? pathToRule(tree, name)?.at(-1) : undefined;
    if (node?.holds === false) return command;
    if (node) found ??= command;
  }
  return found;
}

export class Backend {
  #offered: Offered;
  readonly #book = new Latest<Promise<RuleBook>>();
  readonly #workspace = new Latest<Workspace>();
  readonly #timeline = new Latest<Timeline | Problem>();
  readonly #check = new Latest<ScriptCheck>();
  readonly #trees = { derivation: new Latest<Tree | Problem>(), bytes: new Latest<Tree | Problem>() };

  /** `amendments` are those that a project may name. */
  constructor(amendments: Offered['amendments']) {
    this.#offered = { amendments };
  }

  /** Lets projects name what a checkout changes. */
  offer(checkout: Offered['checkout']): void {
    this.#offered = { ...this.#offered, checkout };
  }

  async #read(project: Project): Promise<Workspace | Problem> {
    const { modules, amendment, enable = [], unchecked, stubs } = project;
    try {
      const rules = await this.#book.get([amendment, ...enable], () => bookOf(project, this.#offered));
      const texts = modules.flatMap(({ name, text, binary }) => [name, text, binary]);
      return this.#workspace.get([rules, unchecked, stubs, ...texts], () => new Workspace(project, rules));
    } catch (error) {
      if (error instanceof VdashError) return problemOf(error);
      throw error;
    }
  }

  async #unit(project: Project, focus: Focus): Promise<Unit | undefined> {
    const workspace = await this.#read(project);
    const read = workspace instanceof Workspace ? workspace.at(focus) : undefined;
    return read instanceof Unit ? read : undefined;
  }

  async #tree(project: Project, focus: Focus, kind: TreeKind): Promise<Tree | Problem> {
    const workspace = await this.#read(project);
    if (!(workspace instanceof Workspace)) return workspace;
    return this.#trees[kind].get([workspace, focus.shown, focus.command], () =>
      treeOf(workspace, focus, kind),
    );
  }

  async analyse(project: Project): Promise<protocol.Analysis> {
    const workspace = await this.#read(project);
    if (!(workspace instanceof Workspace)) return { problems: [workspace], exports: undefined };
    const { drafts, script } = workspace;
    const main = drafts.at(-1);
    const { text = '' } = project.modules[0] ?? {};
    const lineOf = script && lineIndex(text);
    const commands = script?.map(({ command }) => {
      const { start = 0, end = 0 } = command.span ?? {};
      return {
        start,
        end,
        title: `${lineOf?.(start).line}: ${headOf(command, text, 72)}`,
        isModule: command.kind === 'module',
      };
    });
    return {
      problems: drafts.flatMap(({ problem }) => problem ?? []),
      exports: main instanceof Unit ? callables(main.module) : undefined,
      commands,
    };
  }

  /** Runs a script for one slice of time. */
  async check(project: Project): Promise<protocol.Tally | undefined> {
    const workspace = await this.#read(project);
    if (!(workspace instanceof Workspace) || !workspace.script) return undefined;
    return this.#check.get([workspace], () => new ScriptCheck(workspace)).advance(performance.now() + SLICE);
  }

  /** The command at which a script opens, as {@link PageState.command} describes it. */
  async firstCommand(project: Project, { panel, seek }: Pick<PageState, 'panel' | 'seek'>): Promise<number> {
    const workspace = await this.#read(project);
    if (!(workspace instanceof Workspace) || !workspace.script) return 0;
    const { script } = workspace;
    let found: number | undefined;
    if (seek !== undefined && panel !== 'rules')
      found = panel === 'run' ? commandWithStep(workspace, seek) : commandWithNode(workspace, panel, seek);
    return (
      found ??
      Math.max(
        0,
        script.findIndex(({ command }) => isAssertion(command) || command.kind === 'invoke'),
      )
    );
  }

  /** The text of a binary; nothing if it is malformed. */
  async listing(project: Project, shown: number, func?: number): Promise<protocol.Listing | undefined> {
    const listing = (await this.#unit(project, { shown }))?.listings.of(func);
    return listing && { text: listing.text, isPart: listing.isPart, func: listing.func };
  }

  /** The place of a function that is named by its index, its name or that of its export. */
  async findFunc(project: Project, shown: number, name: string): Promise<Place | undefined> {
    const { module } = (await this.#unit(project, { shown })) ?? {};
    if (module === undefined) return undefined;
    const named = [...module.names.funcs].find(([, each]) => each === name.replace(/^\$/, ''))?.[0];
    const exported = module.exports.find((each) => each.kind === 'func' && each.name === name)?.index;
    const index =
      (/^\d+$/.test(name) ? Number(name) : (named ?? exported ?? -1)) - importsOf(module, 'func').length;
    return module.funcs[index] && { field: 'funcs', index };
  }

  async spotOf(project: Project, focus: Focus, place: Place): Promise<protocol.Spot | undefined> {
    return (await this.#unit(project, focus))?.spotOf(place);
  }

  async typeAt(
    project: Project,
    shown: number,
    offset: number,
    func?: number,
  ): Promise<protocol.StackTypeView | undefined> {
    const workspace = await this.#read(project);
    const read = workspace instanceof Workspace ? workspace.around(shown, offset) : undefined;
    return read instanceof Unit ? read.typeAt(offset, func) : undefined;
  }

  async browse(
    project: Project,
    focus: Focus,
    kind: TreeKind,
    open: readonly string[],
    move: protocol.TreeMove,
  ): Promise<protocol.TreeView | Problem> {
    const tree = await this.#tree(project, focus, kind);
    return 'roots' in tree ? browse(tree, open, move) : tree;
  }

  async context(project: Project, focus: Focus, id: string): Promise<protocol.Component[] | undefined> {
    const tree = await this.#tree(project, focus, 'derivation');
    return 'roots' in tree ? contextAt(tree, id) : undefined;
  }

  /** The bytes around an offset. */
  async dump(project: Project, focus: Focus, around: number): Promise<protocol.Dump | undefined> {
    const tree = await this.#tree(project, focus, 'bytes');
    if (!('bytes' in tree && tree.bytes instanceof Uint8Array)) return undefined;
    const { bytes } = tree;
    const offset =
      16 * Math.max(0, Math.min(Math.floor(around / 16) - 1, Math.ceil((bytes.length - DUMPED) / 16)));
    return { offset, bytes: bytes.slice(offset, offset + DUMPED), length: bytes.length };
  }

  /** Takes the run toward the goal for one slice of time. */
  async goTo(
    project: Project,
    target: protocol.Target,
    goal: protocol.Goal,
    window?: protocol.MemoryWindow,
  ): Promise<protocol.Snapshot | Problem> {
    const workspace = await this.#read(project);
    if (!(workspace instanceof Workspace)) return workspace;
    const { step, breakpoints } = goal;
    const isUsable = (old: Timeline | Problem) =>
      !(old instanceof Timeline) ||
      (goal.rule === undefined ? breakpoints !== undefined || old.steps <= step : !old.isStopped);
    const timeline = this.#timeline.get(
      [workspace, JSON.stringify(target), goal.rule],
      () => timelineOf(workspace, target),
      isUsable,
    );
    if (!(timeline instanceof Timeline)) return timeline;

    const stops = breakpoints && stopsOf(timeline, goal);
    const deadline = performance.now() + SLICE;
    let arrived: boolean;
    do {
      const isRunning = stops !== undefined && timeline.steps >= step;
      const isThere = timeline.advance(
        isRunning ? Infinity : step,
        STEPS_AT_ONCE,
        isRunning ? stops : undefined,
      );
      arrived = isThere && (isRunning || stops === undefined || timeline.end !== undefined);
    } while (!arrived && performance.now() < deadline);
    const { end } = timeline;
    if (end?.kind !== 'refused' || workspace.script) return snapshotOf(timeline, arrived, window);
    return timeline.unitOf()?.problemOf(end.error) ?? problemOf(end.error);
  }
}
