// node duckdb.mjs ENGINE [FOLDER]: has the `eh` build of @duckdb/duckdb-wasm answer a query, and refuse one, which it
// does by a C++ exception. ENGINE and FOLDER are as for onnx.mjs.
import { deepStrictEqual, throws } from 'node:assert';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const [engine, folder = fileURLToPath(new URL('.', import.meta.url))] = process.argv.slice(2);
if (engine !== 'host')
  globalThis.WebAssembly = (await import(engine)).createWebAssembly({ enable: 'legacy-exceptions' });

const load = createRequire(resolve(folder, 'package.json'));
const { NODE_RUNTIME, VoidLogger, createDuckDB } = load('@duckdb/duckdb-wasm/dist/duckdb-node-blocking.cjs');
const eh = { mainModule: load.resolve('@duckdb/duckdb-wasm/dist/duckdb-eh.wasm') };
const db = await createDuckDB({ eh }, new VoidLogger(), NODE_RUNTIME);
await db.instantiate();
const connection = db.connect();
throws(() => connection.query('SELECT nothing'), /Binder Error|Parser Error/);
const [{ total }] = connection.query('SELECT sum(i)::INTEGER AS total FROM range(100) t(i)').toArray();
deepStrictEqual(total, 4950);
console.log(total);
