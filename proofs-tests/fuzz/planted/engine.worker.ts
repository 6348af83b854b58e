/**
 * An engine in JavaScript with the fault that `FAULT` names: vdash's own interpreter behind a wrong front end. Imported,
 * it is a `WebAssembly` object. Run with `oracle`, it speaks the protocol. Run with `wast`, it runs the script whose
 * path comes through one named pipe and answers through another, so that a script costs no start of Node.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { createWebAssembly } from '../../../src/tools/js-api.js';
import { Oracle } from '../../../src/tools/oracle/oracle.js';
import { parseScript } from '../../../src/tools/script/parse.js';
import { readModule } from '../../../src/tools/script/modules.js';
import { runScript } from '../../../src/tools/script/run.js';
import { showExpected, showResult } from '../../../src/tools/script/verdict.js';
import { encode } from '../../../src/binary/encode.js';
import { miscompiled } from './faults.js';

const wrong = (bytes) => miscompiled(bytes, process.env.FAULT);

const right = createWebAssembly({ engine: 'reference' });
export const WebAssembly = Object.defineProperties({}, Object.getOwnPropertyDescriptors(right));
WebAssembly.Module = function (bytes) {
  return new right.Module(wrong(bytes));
};

function withWrongModule(command) {
  if ('subject' in command) return { ...command, subject: withWrongModule(command.subject) };
  if (command.kind !== 'module') return command;
  return { ...command, source: { form: 'binary', bytes: wrong(encode(readModule(command))) } };
}

function firstFailure(path) {
  const script = parseScript(readFileSync(path, 'utf8')).map(withWrongModule);
  for (const { passed, command, result } of runScript(script, { anyMessage: true, fuel: 5_000_000 }))
    if (!passed) return `expected ${showExpected(command)}, got ${showResult(result)}`.replaceAll('\n', ' ');
  return '';
}

if (process.argv[2] === 'wast')
  for (;;) writeFileSync('answers', `${firstFailure(readFileSync('requests', 'utf8').trim())}\n`);

if (process.argv[2] === 'oracle') {
  const oracle = new Oracle({ profile: 'deterministic' });
  for await (const line of createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    if (request.wasm)
      request.wasm = Buffer.from(wrong(Buffer.from(request.wasm, 'base64'))).toString('base64');
    console.log(
      JSON.stringify(
        oracle.request(request.op === 'reset' ? { ...request, profile: 'deterministic' } : request),
      ),
    );
  }
}
