/**
 * exportimport counts the imports of the export's kind before an import, and does not ask that import's own
 * kind.
 *
 * The draft of WebAssembly/esm-integration at e639f62be. Where several fit, this takes the first.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  exportImport: ({ imports }, { kind, index }) =>
    imports.find((_, i) => imports.slice(0, i).filter(({ type }) => type.kind === kind).length === index),
});

export default amendment;
