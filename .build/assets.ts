/** Files that the build generates beside the bundles. */

/** Gives files by their path under dist/. Bundled code finds one with `new URL(path, import.meta.url)`. */
export type Asset = () => Promise<Record<string, string | Uint8Array>>;

/** One line for each generator, such as `async () => (await import('./page.js')).pageFiles()`. */
export const assets: readonly Asset[] = [
  async () => (await import('./rule-index.js')).ruleIndexFiles(),
  async () => (await import('./premises.js')).premisesFiles(),
  async () => (await import('./page.js')).pageFiles(),
  async () => ({
    'oracle.schema.json': `${JSON.stringify((await import('../src/tools/oracle/protocol.js')).jsonSchema(), null, 2)}\n`,
  }),
  async () => (await import('./standalone-runtime.js')).standaloneRuntimeFiles(),
];
