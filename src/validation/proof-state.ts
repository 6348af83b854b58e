/**
 * Where a validation has got to, for errors and observers. No rule's answer depends on it.
 *
 * @module
 */
import type { NameMap } from '../syntax/modules.js';
import type { Place } from '../syntax/positions.js';
import type { Goal, JudgmentObserver, Phrase } from './observer.js';

/** A goal that is still being worked on. */
export type OpenGoal = { -readonly [Field in keyof Goal]: Goal[Field] };

/** Shared by all the contexts that are made from one empty context. */
export class ProofState {
  readonly observer: JudgmentObserver | undefined;
  /** Whether the observer listens to goals. One who judges on the side may clear it meanwhile. */
  heard: boolean;
  /** The type names of the module at hand. */
  names: NameMap | undefined = undefined;
  /** Whether its instructions are known to be of forms that the language has. */
  wellFormed = false;
  /** The innermost rule whose premises are being checked. */
  rule = 'Module_ok';
  /** The rule that was last finished with. */
  concluded = this.rule;
  definition: Place | undefined = undefined;
  /** The position in the definition's expression, or -1 outside it. */
  position = -1;
  /** The goals entered and not yet left, if they are heard. */
  readonly goals: OpenGoal[] = [];

  constructor(observer: JudgmentObserver | undefined) {
    this.observer = observer;
    this.heard = observer?.enter !== undefined || observer?.leave !== undefined;
  }

  get place(): Place | undefined {
    const { definition, position } = this;
    return definition === undefined || position < 0 ? definition : { ...definition, position };
  }

  enter(judgment: string, show: Phrase, rule?: string): OpenGoal {
    const goal: OpenGoal = { judgment, place: this.place, show, rule, failure: undefined };
    this.goals.push(goal);
    this.observer?.enter?.(goal);
    return goal;
  }

  leave(holds: boolean): void {
    const goal = this.goals.pop();
    if (goal !== undefined) this.observer?.leave?.(goal, holds);
  }

  /** Fails the open goals until `depth` are left. */
  abandon(depth: number): void {
    while (this.goals.length > depth) this.leave(false);
  }

  /** Says something of the innermost open goal. */
  note<Field extends 'rule' | 'failure'>(field: Field, value: Goal[Field]): void {
    const goal = this.goals.at(-1);
    if (goal !== undefined) goal[field] = value;
  }
}
