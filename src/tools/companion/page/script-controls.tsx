/**
 * For a script: the choice of a command, and how all of them fare.
 *
 * @module
 */
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { CommandView, Project, Tally } from '../protocol.js';
import { backend } from './remote.js';
import type { Page } from './use-page-state.js';

export function CommandChooser({
  page,
  commands,
}: {
  readonly page: Page;
  readonly commands: readonly CommandView[];
}): VNode {
  const { command = 0 } = page.state;
  const options = useMemo(
    () => commands.map(({ title }, i) => <option value={i}>{title}</option>),
    [commands],
  );
  const choose = (i: number) => commands[i] && page.update({ command: i, step: 0, seek: undefined });
  const neighbour = (name: string, sign: string, i: number) => (
    <button aria-label={name} title={name} aria-disabled={!commands[i]} onClick={() => choose(i)}>
      {sign}
    </button>
  );
  return (
    <div class="controls commands">
      <label class="wide">
        Command
        <select value={command} onChange={({ currentTarget }) => choose(Number(currentTarget.value))}>
          {options}
        </select>
      </label>
      {neighbour('Previous command', '↑', command - 1)}
      {neighbour('Next command', '↓', command + 1)}
    </div>
  );
}

/** The worker goes on with a script only when it is asked again, and answers other questions in between. */
export function useTally(project: Project, isScript: boolean): Tally | undefined {
  const [tally, setTally] = useState<Tally>();
  useEffect(() => {
    let isCurrent = isScript;
    async function pursue(): Promise<void> {
      while (isCurrent) {
        const told = await backend().check(project);
        if (isCurrent) setTally(told);
        if (told?.isComplete !== false) return;
      }
    }
    void pursue();
    return () => void (isCurrent = false);
  }, [project, isScript]);
  return isScript ? tally : undefined;
}

export function TallyNote({
  tally: { passed, failed, unfinished, isComplete },
}: {
  readonly tally: Tally;
}): VNode {
  const counts = [
    `${passed} passed`,
    failed > 0 && `${failed} failed`,
    unfinished > 0 && `${unfinished} too long to finish`,
  ];
  const isGood = isComplete && failed + unfinished === 0;
  return (
    <span
      class={isGood ? 'valid' : 'valid partly'}
    >{`${isGood ? '✓ ' : ''}${counts.filter(Boolean).join(', ')}${isComplete ? '' : '…'}`}</span>
  );
}
