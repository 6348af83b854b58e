/**
 * What the page listens for as a whole: the keys that drive a run, and files that are dropped on it.
 *
 * @module
 */
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Runner } from './use-run.js';

/** Listens before the editor does, and always with the latest render's listener. */
function useEvent<K extends keyof WindowEventMap>(
  type: K,
  listener: (event: WindowEventMap[K]) => void,
): void {
  useLayoutEffect(() => {
    addEventListener(type, listener, true);
    return () => removeEventListener(type, listener, true);
  });
}

function actionOf({ code, key, altKey, ctrlKey, metaKey }: KeyboardEvent, runner: Runner) {
  if (key === 'Enter' && (ctrlKey || metaKey)) return runner.toggle;
  if (!altKey || ctrlKey) return undefined;
  return code === 'Period' ? runner.forward : code === 'Comma' ? runner.back : undefined;
}

export function useShortcuts(runner: Runner, showRun: () => void): void {
  useEvent('keydown', (event) => {
    const action = actionOf(event, runner);
    if (action === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    showRun();
    action();
  });
}

/** Answers whether a file is being held over the page. */
export function useFileDrop(onFile: (file: File) => void): boolean {
  const [dragging, setDragging] = useState(false);
  useEvent('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setDragging(true);
  });
  useEvent('dragleave', () => setDragging(false));
  useEvent('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    setDragging(false);
    if (file === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    onFile(file);
  });
  return dragging;
}
