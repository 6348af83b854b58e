/**
 * What the page's worker does. Every question brings the project with it, so no answer depends on the order
 * of the questions; what is kept between them only saves time.
 *
 * @module
 */
import { decode } from '../../../binary/decode.js';
import { amend, standardRules } from '../../../execution/book.js';
import type { Amendment, RuleBook } from '../../../execution/book.js';
import { UsageError } from '../../../execution/errors.js';
import { VdashError } from '../../../syntax/errors.js';
import type { Expr } from '../../../syntax/instructions.js';
import type { Module } from '../../../syntax/modules.js';
import { showIndex, showName, showValType } from '../../../syntax/show.js';
import { print } from '../../../text/print.js';
import { exportedFuncType, readArguments } from '../../script/arguments.js';
import { patternCovers } from '../../spec/prose.js';
import type { Call } from '../link.js';
import type {
  Analysis,
  Callable,
  Goal,
  MemoryWindow,
  Problem,
  Project,
  RowView,
  Snapshot,
  StackTypeView,
} from '../protocol.js';
import { snapshotOf } from './snapshot.js';
import { Timeline } from './timeline.js';
import type { Stops } from './timeline.js';
import { Unit, attempt, problemOf, readProject } from './workspace.js';

/** The worker answers after this many milliseconds of running, and looks at the clock after so many steps. */
const SLICE = 80;
const STEPS_AT_ONCE = 5000;

/** The text of a larger file is too long to validate at every key. */
const MOST_FILE_BYTES = 2 ** 20;

const MOST_EXPORTS = 500;

function callables(module: Module): Callable[] {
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

function stopsOf(
  units: readonly Unit[],
  breakpoints: NonNullable<Goal['breakpoints']>,
  name?: string,
): Stops {
  const stops = new Map<Expr, Set<number>>();
  units.forEach((unit, i) => {
    for (const { index, position = 0 } of unit.stopsFor(breakpoints[i] ?? [])) {
      const body = unit.module.funcs[index]?.body ?? [];
      stops.set(body, (stops.get(body) ?? new Set<number>()).add(position));
    }
  });
  return { positions: stops, after: (rule) => name !== undefined && patternCovers(name, rule) };
}

/** Remembers the answer to the latest question. */
class Latest<T> {
  #held: { readonly key: string; readonly value: T } | undefined;

  get(question: unknown, compute: () => T, isUsable: (value: T) => boolean = () => true): T {
    const key = JSON.stringify(question);
    if (this.#held?.key !== key || !isUsable(this.#held.value)) this.#held = { key, value: compute() };
    return this.#held.value;
  }
}

export class Backend {
  readonly #amendments: ReadonlyMap<string, Amendment>;
  readonly #book = new Latest<RuleBook | undefined>();
  readonly #units = new Latest<(Unit | Problem)[]>();
  readonly #timeline = new Latest<Timeline>();

  /** `amendments` are those that a project may name. */
  constructor(amendments: ReadonlyMap<string, Amendment>) {
    this.#amendments = amendments;
  }

  #rules({ amendment: name }: Project): RuleBook | undefined {
    const amendment = this.#amendments.get(name ?? '');
    return name === null ? standardRules : this.#book.get(name, () => amendment && amend(amendment));
  }

  #read(project: Project): (Unit | Problem)[] {
    const rules = this.#rules(project);
    if (rules) return this.#units.get(project, () => readProject(project, rules));
    const error = new UsageError(`this companion has no amendment ${showName(project.amendment ?? '')}`);
    return project.modules.map(() => problemOf(error));
  }

  analyse(project: Project): Analysis {
    const units = this.#read(project);
    const main = units.at(-1);
    return {
      problems: units.flatMap((unit) => (unit instanceof Unit ? (unit.problem ?? []) : unit)),
      exports: main instanceof Unit ? callables(main.module) : undefined,
    };
  }

  typeAt(project: Project, module: number, offset: number): StackTypeView | undefined {
    const unit = this.#read(project)[module];
    return unit instanceof Unit ? unit.typeAt(offset) : undefined;
  }

  derive(project: Project, module: number): RowView[] | Problem | undefined {
    const unit = this.#read(project)[module];
    return unit instanceof Unit ? unit.derive() : unit;
  }

  #start(project: Project, units: readonly Unit[], { name, args }: Call): Timeline {
    const rules = this.#rules(project) ?? standardRules;
    const module = units.at(-1)?.module;
    if (name === null || module === undefined) return new Timeline(units, rules);
    const { params } = exportedFuncType(module, name);
    const texts = args.map((arg) => arg.trim());
    return new Timeline(units, rules, { name, args: readArguments(name, params, texts, module.names.types) });
  }

  /** Takes the run toward the goal for one slice of time. */
  goTo(
    project: Project,
    call: Call,
    { step, breakpoints, rule }: Goal,
    window?: MemoryWindow,
  ): Snapshot | Problem {
    const units: Unit[] = [];
    for (const unit of this.#read(project)) {
      if (!(unit instanceof Unit)) return unit;
      if (unit.problem && !project.unchecked) return unit.problem;
      units.push(unit);
    }
    const isUsable = (old: Timeline) =>
      old.units[0] === units[0] && (breakpoints !== undefined || old.steps <= step);
    const timeline = attempt(() =>
      this.#timeline.get([project, call], () => this.#start(project, units, call), isUsable),
    );
    if (timeline instanceof VdashError) return problemOf(timeline);

    const stops = breakpoints && stopsOf(units, breakpoints, rule);
    const deadline = performance.now() + SLICE;
    const arrived = attempt(() => {
      do {
        const isRunning = stops !== undefined && timeline.steps >= step;
        const isThere = timeline.advance(
          isRunning ? Infinity : step,
          STEPS_AT_ONCE,
          isRunning ? stops : undefined,
        );
        if (isThere && (isRunning || stops === undefined || timeline.end)) return true;
      } while (performance.now() < deadline);
      return false;
    });
    if (typeof arrived === 'boolean') return snapshotOf(timeline, arrived, window);
    return timeline.unitOf()?.problemOf(arrived) ?? problemOf(arrived);
  }

  /** The text of a file in either format, told by its content, and the functions that it exports. */
  async open(file: Blob): Promise<{ text: string; exports: Analysis['exports'] } | Problem> {
    if (file.size > MOST_FILE_BYTES)
      return {
        kind: 'limit',
        message: `the page takes files of up to ${MOST_FILE_BYTES} bytes; the command takes larger ones`,
      };
    const bytes = new Uint8Array(await file.arrayBuffer());
    const text = bytes.includes(0) ? attempt(() => print(decode(bytes))) : await file.text();
    if (typeof text !== 'string') return problemOf(text);
    return {
      text,
      exports: this.analyse({ modules: [{ name: '', text }], amendment: null, unchecked: false }).exports,
    };
  }
}
