/**
 * Keeps the worker's machine at the step that the page's state names. The worker answers after a short
 * slice of work whether or not it has arrived, and goes on only when asked again, so stopping is not asking.
 *
 * @module
 */
import { useEffect, useRef, useState } from 'preact/hooks';
import type { MemoryWindow, Problem, Project, Snapshot } from '../protocol.js';
import { backend } from './remote.js';
import type { Page } from './use-page-state.js';

export interface Runner {
  readonly snapshot: Snapshot | undefined;
  /** Why there is nothing to run. */
  readonly problem: Problem | undefined;
  readonly busy: boolean;
  goTo(step: number): void;
  back(): void;
  forward(): void;
  /** Runs to a breakpoint or the end; or stops, if it is running. */
  toggle(): void;
  look(window: MemoryWindow): void;
}

/** Nothing runs until `isReady`: until it is known what the call or the command is. */
export function useRun(page: Page, project: Project, isReady: boolean): Runner {
  const { call, command, step, panel } = page.state;
  const rule = panel === 'run' ? page.state.seek : undefined;
  const [answer, setAnswer] = useState<Snapshot | Problem>();
  const [busy, setBusy] = useState(false);
  const [runs, setRuns] = useState(0);
  const [window, look] = useState<MemoryWindow>();
  const wish = useRef<'run' | 'stop'>(undefined);
  const latest = useRef(page.state);
  latest.current = page.state;

  useEffect(() => {
    look(undefined);
    setAnswer(undefined);
  }, [page.edition]);

  useEffect(() => {
    let current = true;
    const running = wish.current === 'run';
    // A wish to run stands until it has an answer, since a change that was made just before may start this anew.
    if (!running) wish.current = undefined;
    async function pursue(): Promise<void> {
      for (;;) {
        const breakpoints = running
          ? latest.current.modules.map(({ breakpoints, breakpointsIn }) => ({ breakpoints, breakpointsIn }))
          : undefined;
        const told = await backend().goTo(
          project,
          { call, command },
          rule === undefined ? { step, breakpoints } : { step: 0, breakpoints: [], rule },
          window,
        );
        if (!current) return;
        if (running && wish.current === 'run') wish.current = undefined;
        const goesOn = 'step' in told && !told.arrived && wish.current !== 'stop';
        setAnswer(told);
        setBusy(goesOn);
        if (goesOn) continue;
        if ('step' in told && rule !== undefined) page.update({ step: told.step, seek: undefined });
        else if ('step' in told && told.preparing === undefined && told.step !== step)
          page.update((now) => (now.step === step ? { step: told.step } : {}));
        return;
      }
    }
    if (isReady) void pursue();
    return () => void (current = false);
  }, [project, isReady, call, command, step, window, runs, rule]);

  const snapshot = answer && 'step' in answer ? answer : undefined;
  const move = (by: number) => page.update((now) => ({ step: Math.max(0, now.step + by) }));
  return {
    snapshot,
    problem: answer && !('step' in answer) ? answer : undefined,
    busy,
    goTo: (to) => page.update({ step: to }),
    back: () => void (busy || move(-1)),
    forward: () => void (busy || snapshot?.ending || move(1)),
    toggle() {
      wish.current = busy ? 'stop' : 'run';
      if (!busy) setRuns(runs + 1);
    },
    look,
  };
}
