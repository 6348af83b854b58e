/** What a harness says to the oracle about a generated program, as it should be and with damage of every kind. */
import { encode } from '../../src/binary/encode.js';
import { print } from '../../src/text/print.js';
import { generateNearMiss, generateProgram, hostModule, hostName } from '../../src/tools/generator/index.js';
import type { Argument, Program } from '../../src/tools/generator/index.js';
import { spellNumeric } from '../../src/tools/oracle/spelling.js';
import { mutateBytes, mutateText, pick, randomFrom } from '../properties/inputs/mutation.js';
import type { Random } from '../properties/inputs/mutation.js';
import { isReply } from './schema.js';

const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64');

function spelled(argument: Argument) {
  if (argument.type === 'null') return { type: 'refnull' };
  return argument.type === 'extern'
    ? { type: 'externref', value: String(argument.id) }
    : spellNumeric(argument);
}

/** Instantiates each module, makes each call and reads each export. `source` gives a module's fields. */
function requestsOf(
  { hosts, modules, calls }: Program,
  source = (module): object => ({ wasm: base64(encode(module)) }),
): object[] {
  const all = hosts.length > 0 ? [{ name: hostName, module: hostModule(hosts) }, ...modules] : modules;
  const reads = { global: { op: 'global' }, table: { op: 'table' }, mem: { op: 'memory', as: 'sha256' } };
  return [
    { op: 'reset' },
    ...all.map(({ name, module }) => ({ op: 'instantiate', name, ...source(module) })),
    ...calls.map(({ module, name, args }) => ({
      op: 'invoke',
      instance: module,
      export: name,
      args: args.map(spelled),
    })),
    ...modules.flatMap(({ name: instance, module }) =>
      module.exports.flatMap(({ name, kind }) =>
        kind in reads ? { ...reads[kind], instance, export: name } : [],
      ),
    ),
  ];
}

// prettier-ignore
const oddValues = [
  null, true, 0, 1, 2, -1, 0.5, 65536, 2 ** 32, 2 ** 53, 1e308, [], {}, [[]], [null], '', '0', '-0', '-1', 'null', '4294967296',
  '18446744073709551616', '-9223372036854775809', 'nan:canonical', '__proto__', 'constructor', '\ud800', '\0', 'é\n', 'm0', 'host',
  'hello', 'validate', 'instantiate', 'invoke', 'global', 'table', 'memory', 'reset', 'bytes', 'granted',
  'i8', 'i32', 'i64', 'f32', 'f64', 'v128', 'anyref', 'externref', 'funcref', 'exnref', 'i31ref', 'either',
  { callDepth: 0 }, { memoryPages: 0 }, { tableSize: 1 }, { arrayLength: 1 }, [{ type: 'i31ref', value: '-1' }],
];
const keys =
  `op id version wasm wat name stubs fuel instance export index args offset length as caps growth type value
  lane_type __proto__ toString`.split(/\s+/);

/** The value with one of its parts replaced, removed or added. */
function altered(random: Random, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || random(12) === 0) return pick(random, oddValues);
  const entries: [string, unknown][] = Object.entries(value);
  const at = random(entries.length);
  const way = entries.length === 0 ? 0 : random(4);
  if (way === 0) entries.push([pick(random, keys), pick(random, oddValues)]);
  else if (way === 1) entries.splice(at, 1);
  else entries[at][1] = altered(random, entries[at][1]);
  return Array.isArray(value) ? entries.map(([, each]) => each) : Object.fromEntries(entries);
}

function garbled(random: Random, line: Buffer): Buffer {
  const at = random(line.length);
  const depth = 1 << random(18);
  const insert = pick(random, [
    '"',
    '\\',
    '\\u',
    '{',
    '}',
    '\0',
    '\r',
    '\ufeff',
    '['.repeat(depth) + ']'.repeat(depth),
    Uint8Array.of(128 + random(128)),
  ]);
  return Buffer.concat([
    line.subarray(0, at),
    Buffer.from(insert),
    line.subarray(random(4) === 0 ? line.length : at + random(2)),
  ]);
}

/** A harness that asks for hours of fuel or gigabytes of memory gets them, and that is no hang. */
function asksTooMuch(line: Buffer): boolean {
  try {
    const { fuel, caps } = JSON.parse(line.toString());
    return [fuel / 100, ...Object.values(caps ?? {})].some((n) => Number(n) > 10_000 && Number(n) < 2 ** 53);
  } catch {
    return false;
  }
}

/** Small enough that a damaged module which spins or allocates is soon given up. */
const reset = {
  op: 'reset',
  fuel: 100_000,
  caps: { memoryPages: 64, tableSize: 10_000, arrayLength: 10_000 },
};
const options = { size: 0.5, nondeterminism: 0.5 };

/** The lines of one conversation, none of them blank. The same seed gives the same ones. */
export function damagedConversation(seed: number): Buffer[] {
  const random = randomFrom(seed);
  const program = random(3) === 0 ? generateNearMiss(seed, options).program : generateProgram(seed, options);
  const donor = pick(random, program.modules).module;
  // Where a module is lost, all that follows is refused unread. So most conversations have little damage.
  const rarity = pick(random, [1, 4, 4, 16]);
  const source = (module) => {
    const [text, damaged, stubs] = [random(4) === 0, random(2 * rarity) === 0, random(2) === 0];
    if (text)
      return { stubs, wat: damaged ? mutateText(random, print(module), print(donor)) : print(module) };
    return {
      stubs,
      wasm: base64(damaged ? mutateBytes(random, encode(module), encode(donor)) : encode(module)),
    };
  };
  const requests = requestsOf(program, source).slice(1);
  const byIndex = () => ({ op: pick(random, ['invoke', 'global', 'table', 'memory']), index: random(4) });
  for (let n = random(1 + 8 / Math.sqrt(rarity)); n > 0; n--)
    requests.splice(
      random(requests.length + 1),
      random(2),
      random(2) === 0 ? byIndex() : pick(random, [reset, ...requests]),
    );
  const lines = requests.map((request) => {
    const way = random(8 * rarity);
    const line = Buffer.from(
      JSON.stringify(
        way < 2 ? altered(random, request) : way === 2 ? { ...request, fuel: random(300) } : request,
      ),
    );
    return way === 3 && random(2) === 0 ? garbled(random, line) : line;
  });
  return [
    Buffer.from(JSON.stringify(reset)),
    ...lines.filter((line) => line.toString().trim() !== '' && !asksTooMuch(line)),
  ];
}

/** The status of a reply. It throws if the reply breaks the schema or owns up to a bug. */
export function statusOf(line: string): string {
  const reply = JSON.parse(line);
  if (!isReply(reply)) throw new Error(`not a reply: ${line.slice(0, 500)}`);
  const { status, code, message } = reply as Record<string, string>;
  if (code === 'internal') throw new Error(message);
  return status;
}
