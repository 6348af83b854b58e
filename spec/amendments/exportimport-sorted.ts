/**
 * exportimport indexes the import list as if it were sorted by kind.
 *
 * The draft of WebAssembly/esm-integration at aeeba9bc7. It knows no tags, so a tag is never found.
 */
import { importsOf } from 'vdash/rules';
import type { Amendment } from 'vdash/rules';

export const format = 1;

const order = ['func', 'table', 'mem', 'global'] as const;

const amendment: Amendment = () => ({
  exportImport(module, { kind, index }) {
    if (kind === 'tag' || index >= importsOf(module, kind).length) return undefined;
    const before = order.slice(0, order.indexOf(kind)).flatMap((each) => importsOf(module, each));
    return module.imports[before.length + index];
  },
});

export default amendment;
