import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SoundnessChecker } from '../../src/soundness/checker.js';
import { parseScript } from '../../src/tools/script/parse.js';
import { runScript } from '../../src/tools/script/run.js';

const entries = readFileSync(new URL('../../spec/errata.md', import.meta.url), 'utf8')
  .split(/^### /m)
  .slice(1)
  .map((entry) => [entry.split('\n')[0], /```wasm\n(.*?)```/s.exec(entry)?.[1]]);

test.each(entries)('the erratum "%s" has a valid module, which runs soundly', (_, module) => {
  const runs = module.includes('(export "f")') && !module.includes('(memory 65536)');
  const script = runs ? `${module} (invoke "f")` : module.replace('(module', '(module definition');
  const verdicts = runScript(parseScript(script), {
    settings: { observer: new SoundnessChecker({ full: 'steps' }) },
  });
  expect([...verdicts].at(-1).result.kind).toMatch(/^(valid|returned|trapped)$/);
});
