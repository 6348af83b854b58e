/**
 * Near misses: programs that would be valid but for one small change. The change is a *mutation*, made while
 * the program is built, an *edit* to the finished program, or a change to one instruction in *dead code*. They are
 * small, since most are refused.
 *
 * @module
 */
import { makersOf } from '../../proposals/makers.js';
import type { Op } from '../../syntax/instructions.js';
import type { Module } from '../../syntax/modules.js';
import { warnOfUnknown } from '../../syntax/options.js';
import { ProgramConfig } from './build/config.js';
import { instructionSetFor } from './build/instruction-set.js';
import { mutations } from './build/mutations.js';
import type { MutationSpec, Mutation } from './build/mutations.js';
import { buildProgram } from './build/program.js';
import { deadCodeChanges, deadCodeModule } from './dead-code.js';
import { edits } from './edits.js';
import type { Edit } from './edits.js';
import { defaultOptions } from './generate.js';
import { checkGeneratorOptions } from './options.js';
import type { GeneratorOptions, NearMissKind } from './options.js';
import type { Program } from './program.js';
import { Random, WeightedChoice } from './random.js';
import { withModule } from './rewrite.js';

export interface NearMiss {
  readonly program: Program;
  readonly kind: NearMissKind;
  /** What was changed, in a few words, such as `table imported at another type`. */
  readonly change: string;
}

/** Makes one kind of near miss. `attempt` gives nothing where the program that it builds has no place for it. */
interface Mutator {
  readonly change: string;
  readonly kind: NearMissKind;
  readonly ops: WeightedChoice<Op>;
  attempt(random: Random, focus: Op | undefined): Program | undefined;
}

/** Nearly all of the code of a program this small is there for the change. */
const small = 0.06;

type Weighted = readonly (readonly [Mutator, weight: number])[];

const totalOf = (weighted: Weighted): number => weighted.reduce((sum, [, weight]) => sum + weight, 0);

/** Those that change code which runs, or a definition, and those that change dead code. */
function mutatorsFor(options: GeneratorOptions): { live: Weighted; dead: Weighted } {
  const instructionSet = instructionSetFor(options, true);
  /** What is changed in a load is changed in the added accesses too. */
  const accesses = [...instructionSet.rows].flatMap(([op, [row]]) =>
    op === 'load' || row?.access ? op : [],
  );
  const sizeOf = (random: Random): number => (random.chance(0.9) ? small : 0.3) * (options.size ?? 1);

  function mutator(
    change: string,
    { kind, weight, needs, ops }: MutationSpec,
    attempt: Mutator['attempt'],
  ): [Mutator, number] {
    const candidates =
      ops === 'any'
        ? [...instructionSet.rows.keys()]
        : (ops ?? []).flatMap((op) => (op === 'load' ? accesses : op));
    const factors = candidates.map((op) => [op, instructionSet.weight(op)] as const);
    // A mutator that passes through instructions which the caller favours is favoured as they are.
    const favour = ops ? factors.reduce((sum, [, factor]) => sum + factor, 0) / candidates.length : 1;
    const possible = needs === undefined || instructionSet.features.has(needs);
    const { nearMisses, changes } = options.weights ?? {};
    const share = possible ? weight * favour * (nearMisses?.[kind] ?? 1) * (changes?.[change] ?? 1) : 0;
    return [{ change, kind, ops: new WeightedChoice(factors), attempt }, share];
  }

  function withAddedOps(mutation: Mutation): MutationSpec {
    const spec: MutationSpec = mutations[mutation];
    // The type of instructions knows only the kinds of 3.0.
    const added = makersOf(instructionSet.book?.enabled).flatMap(
      ({ mutated }) => mutated?.[mutation] ?? [],
    ) as Op[];
    return typeof spec.ops === 'object' ? { ...spec, ops: [...spec.ops, ...added] } : spec;
  }

  const mutating = (mutation: Mutation): [Mutator, number] =>
    mutator(mutation, withAddedOps(mutation), (random, focus) => {
      const config = new ProgramConfig(random, options, { mutation, focus, size: sizeOf(random) });
      const program = buildProgram(config);
      return config.mutation === undefined ? program : undefined;
    });

  const editing = ([change, edit]: [string, Edit]): [Mutator, number] =>
    mutator(change, edit, (random, focus) => {
      // Any focus keeps a small program to one module, and an import needs two.
      const fallback = edit.kind === 'import' ? undefined : 'nop';
      const config = new ProgramConfig(random, options, { focus: focus ?? fallback, size: sizeOf(random) });
      const program = buildProgram(config);
      const module = edit.apply(program.modules.at(-1)!.module, config, program);
      return module && withModule(program, program.modules.length - 1, module);
    });

  const dead = Object.entries(deadCodeChanges).map(([change, spec]) =>
    mutator(change, spec, (random, focus) => {
      const config = new ProgramConfig(random, options, { focus, size: small, instructionSet });
      const module = deadCodeModule(config, spec);
      return module && { hosts: [], modules: [{ name: 'm0', module }], calls: [] };
    }),
  );

  const names = Object.keys(mutations) as Mutation[]; // Object.keys forgets the keys' type.
  return { live: [...names.map(mutating), ...Object.entries(edits).map(editing)], dead };
}

function attemptRepeatedly(mutator: Mutator, random: Random): Program | undefined {
  let program: Program | undefined;
  for (let tries = 0; !program && tries < 8; tries++)
    program = mutator.attempt(random, mutator.ops.draw(random));
  return program;
}

/** Up to `count` near misses of each change that a run can show, with the share of those that it usually has. */
export function* nearMissesByChange(
  seed: number,
  count: number,
): Generator<{ readonly change: string; readonly share: number; readonly programs: Program[] }> {
  const [all, random] = [mutatorsFor(defaultOptions).live, new Random(seed, 1)];
  const total = totalOf(all);
  for (const [mutator, weight] of all) {
    const programs = random.list(count, count, () => attemptRepeatedly(mutator, random) ?? []).flat();
    yield { change: mutator.change, share: weight / total, programs };
  }
}

interface Mutators {
  readonly live: WeightedChoice<Mutator>;
  readonly dead: WeightedChoice<Mutator>;
  readonly deadShare: number;
}

const mutators = new WeakMap<GeneratorOptions, Mutators>();

function choicesFor(options: GeneratorOptions): Mutators {
  checkGeneratorOptions('generateNearMiss', options);
  if (!mutators.has(options)) {
    const { live, dead } = mutatorsFor(options);
    const all = [...live, ...dead];
    warnOfUnknown(
      'generateNearMiss',
      'change',
      Object.keys(options.weights?.changes ?? {}),
      all.map(([mutator]) => mutator.change),
    );
    const deadShare = totalOf(dead) / totalOf(all);
    mutators.set(options, { live: new WeightedChoice(live), dead: new WeightedChoice(dead), deadShare });
  }
  return mutators.get(options)!;
}

function drawNearMiss(choice: WeightedChoice<Mutator>, random: Random): NearMiss | undefined {
  for (let draws = 0; draws < 100; draws++) {
    const mutator = choice.draw(random);
    const program = mutator && attemptRepeatedly(mutator, random);
    if (program) return { program, kind: mutator.kind, change: mutator.change };
  }
  return undefined;
}

/**
 * The near miss of this seed. Its change may use a feature that is switched off, and need not make the
 * program invalid.
 *
 * @throws RangeError if the features and weights leave no change to make.
 */
export function generateNearMiss(seed: number, options: GeneratorOptions = defaultOptions): NearMiss {
  const { live, dead, deadShare } = choicesFor(options);
  const random = new Random(seed, 1);
  const [usual, other] = new Random(seed, 4).chance(deadShare) ? [dead, live] : [live, dead];
  const nearMiss = drawNearMiss(usual, random) ?? drawNearMiss(other, random);
  if (nearMiss === undefined) throw new RangeError('the features and weights leave no near miss to make');
  return nearMiss;
}

/** Up to `count` unrelated modules, each a near miss in dead code. An invalid module can test only one premise. */
export function generateDeadCode(seed: number, options: GeneratorOptions, count: number): Module[] {
  const [{ dead }, random] = [choicesFor(options), new Random(seed, 1)];
  return random.list(count, count, () => drawNearMiss(dead, random)?.program.modules[0]?.module ?? []).flat();
}
