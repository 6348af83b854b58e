import { describe } from 'vitest';
import { moduleEncode, moduleParse } from 'vdash';
import { createWebAssembly } from 'vdash/js-api';

export const wasm = (text) => moduleEncode(moduleParse(text));

/** Declares the tests for each engine. `W` is the namespace, and `run` gives the exports of a text. */
export const onBothEngines = (body) =>
  describe.each(['reference', 'compiled'])('on the %s engine', (engine) => {
    const W = createWebAssembly({ engine });
    body(W, (text, imports?, options?) => new W.Instance(new W.Module(wasm(text), options), imports).exports);
  });

/** What a function throws. */
export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}
