import { describe } from 'vitest';
import { moduleEncode, moduleParse, moduleValidate } from 'vdash';
import { createWebAssembly } from 'vdash/js-api';
import * as runtime from '../../src/tools/compiler/standalone/runtime/index.js';
import { writeStandalone } from '../../src/tools/compiler/standalone/write.js';

export const wasm = (text) => moduleEncode(moduleParse(text));

/** Declares the tests for each engine. `W` is the namespace, and `run` gives the exports of a text. */
export const onBothEngines = (body) =>
  describe.each(['reference', 'compiled'])('on the %s engine', (engine) => {
    const W = createWebAssembly({ engine });
    body(W, (text, imports?, options?) => new W.Instance(new W.Module(wasm(text), options), imports).exports);
  });

/** The exports of what `vdash compile` writes for a text. Here all such files share one runtime, and so their classes. */
export function runStandalone(text, imports?) {
  const { code } = writeStandalone(moduleValidate(moduleParse(text)), () => '');
  const body = code.replace('export default', 'return').replace(/^export /gm, '');
  return new Function('runtime', body)(runtime)(imports).exports;
}

/** The same, and for standalone files. Their `W` has only the classes that they export. */
export function onEveryBoundary(body) {
  onBothEngines(body);
  describe('in a standalone file', () => body(runtime, runStandalone));
}

/** What a function throws. */
export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}
