/**
 * Near misses: programs that would be valid but for one small change. The change is a *slip*, made while
 * the program is built, or an *edit* to the finished program. They are small, since most are refused.
 *
 * @module
 */
import type { Op } from '../../syntax/instructions.js';
import { warnOfUnknown } from '../../syntax/options.js';
import { catalogueFor } from './build/catalogue.js';
import { Plan } from './build/plan.js';
import { buildProgram } from './build/program.js';
import { slipSites } from './build/slips.js';
import type { Site, Slip } from './build/slips.js';
import { edits, redirectImport } from './edits.js';
import type { Edit } from './edits.js';
import { defaultOptions } from './generate.js';
import { checkGeneratorOptions } from './options.js';
import type { GeneratorOptions, NearMissKind } from './options.js';
import type { Program } from './program.js';
import { Random, Urn } from './random.js';
import { withModule } from './rewrite.js';

export interface NearMiss {
  readonly program: Program;
  readonly kind: NearMissKind;
  /** What was changed, in a few words, such as `table imported at another type`. */
  readonly change: string;
}

/** One way to miss. `attempt` gives nothing where the program that it builds has no place for it. */
interface Way {
  readonly change: string;
  readonly kind: NearMissKind;
  readonly ops: Urn<Op>;
  attempt(random: Random, focus: Op | undefined): Program | undefined;
}

/** Nearly all of the code of a program this small is there for the change. */
const small = 0.06;

function waysFor(options: GeneratorOptions): [Way, weight: number][] {
  const catalogue = catalogueFor(options, true);
  const sizeOf = (random: Random): number => (random.chance(0.9) ? small : 0.3) * (options.size ?? 1);

  function way(change: string, { kind, weight, needs, ops }: Site, attempt: Way['attempt']): [Way, number] {
    const candidates = ops === 'any' ? [...catalogue.rows.keys()] : (ops ?? []);
    const factors = candidates.map((op) => [op, catalogue.weight(op)] as const);
    // A way that passes through instructions which the caller favours is favoured as they are.
    const favour = ops ? factors.reduce((sum, [, factor]) => sum + factor, 0) / candidates.length : 1;
    const possible = needs === undefined || catalogue.features.has(needs);
    const { nearMisses, changes } = options.weights ?? {};
    const share = possible ? weight * favour * (nearMisses?.[kind] ?? 1) * (changes?.[change] ?? 1) : 0;
    return [{ change, kind, ops: new Urn(factors), attempt }, share];
  }

  const slipping = (slip: Slip): [Way, number] =>
    way(slip, slipSites[slip], (random, focus) => {
      const plan = new Plan(random, options, { slip, focus, size: sizeOf(random) });
      const program = buildProgram(plan);
      return plan.slip === undefined ? program : undefined;
    });

  const editing = ([change, edit]: [string, Edit]): [Way, number] =>
    way(change, edit, (random, focus) => {
      const plan = new Plan(random, options, { focus: focus ?? 'nop', size: sizeOf(random) });
      const program = buildProgram(plan);
      const module = edit.apply(program.modules.at(-1)!.module, plan);
      return module && withModule(program, program.modules.length - 1, module);
    });

  const redirecting = way(
    'import of another export',
    { kind: 'import', weight: 3, needs: 'linking' },
    (random) => {
      const plan = new Plan(random, options, { size: sizeOf(random) });
      const program = buildProgram(plan);
      const exportsOf = (from: string): string[] =>
        program.modules.find(({ name }) => name === from)?.module.exports.map(({ name }) => name) ?? [];
      const module = redirectImport(program.modules.at(-1)!.module, plan, exportsOf);
      return module && withModule(program, program.modules.length - 1, module);
    },
  );

  const slips = Object.keys(slipSites) as Slip[]; // Object.keys forgets the keys' type.
  return [...slips.map(slipping), ...Object.entries(edits).map(editing), redirecting];
}

function pursue(way: Way, random: Random): Program | undefined {
  let program: Program | undefined;
  for (let tries = 0; !program && tries < 8; tries++) program = way.attempt(random, way.ops.draw(random));
  return program;
}

/** Up to `count` near misses of each change, with the share of all near misses that it usually has. */
export function* nearMissesByChange(
  seed: number,
  count: number,
): Generator<{ readonly change: string; readonly share: number; readonly programs: Program[] }> {
  const [all, random] = [waysFor(defaultOptions), new Random(seed, 1)];
  const total = all.reduce((sum, [, weight]) => sum + weight, 0);
  for (const [way, weight] of all) {
    const programs = random.list(count, count, () => pursue(way, random) ?? []).flat();
    yield { change: way.change, share: weight / total, programs };
  }
}

const ways = new WeakMap<GeneratorOptions, Urn<Way>>();

/**
 * The near miss of this seed. Its change may use a feature that is switched off, and need not make the
 * program invalid.
 *
 * @throws RangeError if the features and weights leave no change to make.
 */
export function generateNearMiss(seed: number, options: GeneratorOptions = defaultOptions): NearMiss {
  checkGeneratorOptions('generateNearMiss', options);
  if (!ways.has(options)) {
    const all = waysFor(options);
    warnOfUnknown(
      'generateNearMiss',
      'change',
      Object.keys(options.weights?.changes ?? {}),
      all.map(([way]) => way.change),
    );
    ways.set(options, new Urn(all));
  }
  const random = new Random(seed, 1);
  for (let draws = 0; draws < 100; draws++) {
    const way = ways.get(options)!.draw(random);
    const program = way && pursue(way, random);
    if (program) return { program, kind: way.kind, change: way.change };
  }
  throw new RangeError('the features and weights leave no near miss to make');
}
