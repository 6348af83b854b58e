// node run.mjs ENGINE JOB: does a job with a published package, whose own glue finds `WebAssembly` in the global
// scope. That is the host's for `host`, and otherwise made by the `vdash/js-api` at that URL. Prints a digest of the result.
import { createHash } from 'node:crypto';
import { jobs } from './jobs.mjs';

const [engine, name] = process.argv.slice(2);
const { run, options } = jobs[name];
if (engine !== 'host') globalThis.WebAssembly = (await import(engine)).createWebAssembly(options);
const result = await run();
console.log(createHash('sha256').update(result).digest('hex'));
// Go's runtime keeps a timer running.
process.exit(0);
