// node in-javascript.mjs ENGINE FILE: calls the `main` of a module through a `WebAssembly` object, which
// is the host's for `host` and otherwise that of the named package. Prints the result, and then the elapsed
// and the processor seconds from the module's bytes to that result.
import { readFileSync } from 'node:fs';

const [engine, file] = process.argv.slice(2);
const { Module, Instance } = engine === 'host' ? WebAssembly : (await import(engine)).WebAssembly;
// polywasm misreads a Node Buffer that does not begin at the start of its ArrayBuffer.
const bytes = new Uint8Array(readFileSync(file));

const [start, before] = [performance.now(), process.cpuUsage()];
const result = new Instance(new Module(bytes), {}).exports.main();
const { user, system } = process.cpuUsage(before);
console.log(
  `${result} ${((performance.now() - start) / 1e3).toFixed(6)} ${((user + system) / 1e6).toFixed(6)}`,
);
