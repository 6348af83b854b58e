/**
 * exportimport takes an import of the export's kind, whatever the export's index.
 *
 * The draft of WebAssembly/esm-integration at 8daa1653b. Where several fit, this takes the first.
 */
import type { Amendment } from 'vdash/rules';

export const format = 1;

const amendment: Amendment = () => ({
  exportImport: ({ imports }, { kind }) => imports.find(({ type }) => type.kind === kind),
});

export default amendment;
