// What a user might do with each package. A job gives text or bytes, on which all engines must agree.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const read = (path) => readFileSync(new URL(`node_modules/${path}`, import.meta.url));

/** 130 kB of JavaScript that people wrote. */
const script = () => read('esbuild-wasm/lib/browser.js').toString();

const report =
  'SELECT city, count(*), sum(amount), max(name) FROM orders WHERE amount > 100 GROUP BY city ORDER BY city';

async function sqlite() {
  const { Database } = await require('sql.js')();
  const db = new Database();
  db.run('CREATE TABLE orders (id INTEGER PRIMARY KEY, name TEXT, city TEXT, amount INTEGER); BEGIN');
  const insert = db.prepare('INSERT INTO orders VALUES (?, ?, ?, ?)');
  for (let n = 0; n < 20_000; n++)
    insert.run([n, `customer ${(n * 7919) % 5003}`, `city ${n % 37}`, n % 997]);
  db.run('COMMIT; CREATE INDEX names ON orders (name)');
  const pairs = 'SELECT count(*) FROM orders a JOIN orders b ON a.name = b.name AND a.amount < b.amount';
  return JSON.stringify(db.exec(`${report}; ${pairs}`));
}

async function esbuild() {
  globalThis.self = globalThis;
  const { initialize, transform } = require('esbuild-wasm/lib/browser.js');
  await initialize({ wasmModule: new WebAssembly.Module(read('esbuild-wasm/esbuild.wasm')), worker: false });
  return (await transform(script(), { minify: true, target: 'es2017' })).code;
}

const swc = () =>
  require('@swc/wasm').transformSync(script(), { jsc: { target: 'es5' }, minify: true, isModule: false })
    .code;

async function postgres() {
  const { PGlite } = await import('@electric-sql/pglite');
  const db = await PGlite.create();
  await db.exec(`CREATE TABLE orders (id serial PRIMARY KEY, name text, city text, amount integer);
    INSERT INTO orders (name, city, amount)
      SELECT 'customer ' || n * 7919 % 5003, 'city ' || n % 37, n % 997 FROM generate_series(1, 5000) n`);
  return JSON.stringify((await db.query(report)).rows);
}

async function python() {
  const { loadPyodide } = await import('pyodide');
  const pyodide = await loadPyodide();
  pyodide.globals.set('source', script());
  return pyodide.runPython(`
import collections, json, re
words = collections.Counter(re.findall(r'[A-Za-z_]\\w+', source))
primes = [n for n in range(2, 20000) if all(n % d for d in range(2, int(n ** 0.5) + 1))]
json.dumps([words.most_common(100), sum(primes)])`);
}

async function hashes() {
  const { argon2id, blake2b, sha256, sha3, sha512, xxhash64 } = require('hash-wasm');
  const file = read('esbuild-wasm/esbuild.wasm');
  const digests = [];
  for (const hash of [sha256, sha512, sha3, blake2b, xxhash64]) digests.push(await hash(file));
  const cost = { memorySize: 19_456, iterations: 2, parallelism: 1, hashLength: 32 };
  return [...digests, await argon2id({ password: 'correct horse', salt: 'battery staple', ...cost })].join();
}

async function webp() {
  const { default: encode, init } = await import('@jsquash/webp/encode.js');
  await init(new WebAssembly.Module(read('@jsquash/webp/codec/enc/webp_enc_simd.wasm')));
  const [width, height] = [1024, 768];
  const data = new Uint8ClampedArray(4 * width * height).map((_, k) => {
    const [x, y, channel] = [(k >> 2) % width, (k >> 2) / width, k & 3];
    return channel === 3 ? 255 : 128 + 90 * Math.sin((x * y) / (3000 + 900 * channel)) + ((x ^ y) & 15);
  });
  return new Uint8Array(await encode({ data, width, height }));
}

/** `options` are those of `createWebAssembly`. */
export const jobs = {
  'sql.js': { run: sqlite },
  'esbuild-wasm': { run: esbuild },
  '@swc/wasm': { run: swc },
  '@electric-sql/pglite': { run: postgres },
  pyodide: { run: python, options: { enable: ['legacy-exceptions'] } },
  'hash-wasm': { run: hashes },
  '@jsquash/webp': { run: webp },
};
