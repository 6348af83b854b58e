// node onnx.mjs ENGINE [FOLDER]: runs relu(x · W + b) with onnxruntime-web on one thread, and checks the result. The
// package's own glue finds `WebAssembly` in the global scope: the host's for `host`, and otherwise made by the
// `vdash/js-api` at that URL. The package is large, so install it yourself, here or in FOLDER.
import { deepStrictEqual } from 'node:assert';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const [engine, folder = fileURLToPath(new URL('.', import.meta.url))] = process.argv.slice(2);
if (engine !== 'host')
  globalThis.WebAssembly = (await import(engine)).createWebAssembly({ enable: 'threads' });

// An ONNX model is a protocol buffer: each field is its number and then an integer, or a length and so many bytes.
const varint = (n) => (n < 128 ? [n] : [(n & 127) | 128, ...varint(n >>> 7)]);
const int = (field, n) => [field << 3, ...varint(n)];
const nested = (field, ...parts) => [(field << 3) | 2, ...varint(parts.flat().length), ...parts.flat()];
const text = (field, string) =>
  nested(
    field,
    Array.from(string, (c) => c.charCodeAt(0)),
  );

const float = 1;
const node = (op, inputs, output) =>
  nested(1, ...inputs.map((name) => text(1, name)), text(2, output), text(4, op));
const weights = (name, dims, values) =>
  nested(
    5,
    ...dims.map((n) => int(1, n)),
    int(2, float),
    text(8, name),
    nested(9, [...new Uint8Array(Float32Array.from(values).buffer)]),
  );
const declared = (field, name, dims) =>
  nested(
    field,
    text(1, name),
    nested(2, nested(1, int(1, float), nested(2, ...dims.map((n) => nested(1, int(1, n)))))),
  );

const graph = nested(
  7,
  node('MatMul', ['x', 'W'], 'product'),
  node('Add', ['product', 'b'], 'sum'),
  node('Relu', ['sum'], 'y'),
  text(2, 'layer'),
  weights('W', [3, 2], [1, -1, 2, 0.5, -3, 4]),
  weights('b', [2], [0.5, -1]),
  declared(11, 'x', [2, 3]),
  declared(12, 'y', [2, 2]),
);
const [irVersion, operatorSet] = [int(1, 8), nested(8, int(2, 13))];

const ort = createRequire(resolve(folder, 'package.json'))('onnxruntime-web');
ort.env.wasm.numThreads = 1;
const session = await ort.InferenceSession.create(Uint8Array.from([...irVersion, ...graph, ...operatorSet]));
const { y } = await session.run({ x: new ort.Tensor('float32', [1, 2, 3, 4, 5, -6], [2, 3]) });
deepStrictEqual([...y.data], [0, 11, 32.5, 0]);
console.log([...y.data].join(' '));
