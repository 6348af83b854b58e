/**
 * The page's state, kept in step with the address bar.
 *
 * @module
 */
import { useCallback, useEffect, useState } from 'preact/hooks';
import { exampleTexts } from 'vdash:texts';
import { examples, stateOf } from '../examples.js';
import { LinkError, readLink, writeLink } from '../link.js';
import type { PageState } from '../link.js';
import { settings } from './remote.js';

export interface Page {
  readonly state: PageState;
  /** Changes whenever the texts are replaced by anything but the editor. */
  readonly edition: number;
  update(change: Partial<PageState> | ((state: PageState) => Partial<PageState>)): void;
  /** Replaces the whole state. The browser's Back button brings the old one again. */
  open(state: PageState): void;
}

const LINK_DELAY = 250;

/** The editor counts a line break as one character, and so must every position that is shown in it. */
const withPlainBreaks = (state: PageState): PageState => ({
  ...state,
  modules: state.modules.map((draft) => ({ ...draft, text: draft.text.replace(/\r\n?/g, '\n') })),
});

/** Puts the state into the address bar, and answers whether it fitted. */
export async function showInAddress(state: PageState, isCurrent = () => true): Promise<boolean> {
  const fragment = await writeLink(state);
  if (isCurrent()) history.replaceState(null, '', fragment ?? location.pathname + location.search);
  return fragment !== undefined;
}

async function stateInAddress(notify: (text: string) => void): Promise<PageState> {
  try {
    if (location.hash.length > 1) return await readLink(location.hash);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    notify(`Showing an example instead: ${error.message}.`);
  }
  return stateOf(examples[0], exampleTexts);
}

/** Nothing, until the address has been read. */
export function usePageState(notify: (text: string) => void): Page | undefined {
  const [held, setHeld] = useState<Pick<Page, 'state' | 'edition'>>();
  const replace = (state: PageState) =>
    setHeld((old) => ({ state: withPlainBreaks(state), edition: (old?.edition ?? 0) + 1 }));

  useEffect(() => {
    const follow = () =>
      void stateInAddress(notify).then((state) => replace({ enable: settings().enable, ...state }));
    follow();
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);

  useEffect(() => {
    let current = true;
    const timer = setTimeout(() => {
      const before = location.hash;
      if (held) void showInAddress(held.state, () => current && location.hash === before);
    }, LINK_DELAY);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [held]);

  const update = useCallback<Page['update']>(
    (change) =>
      setHeld(
        (old) =>
          old && {
            ...old,
            state: { ...old.state, ...(typeof change === 'function' ? change(old.state) : change) },
          },
      ),
    [],
  );

  async function open(state: PageState): Promise<void> {
    if (held) await showInAddress(held.state);
    history.pushState(null, '', location.pathname + location.search);
    replace(state);
  }

  return held && { ...held, update, open: (state) => void open(state) };
}
