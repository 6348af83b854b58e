/**
 * Seeded properties. A failure prints its seed. `VDASH_SEED=N` tries another seed, and `VDASH_RUNS=K` makes K
 * times as many runs.
 */
import fc from 'fast-check';

function fromEnvironment(name: string, otherwise: number): number {
  const value = Number(process.env[name] ?? otherwise);
  if (!Number.isFinite(value)) throw new Error(`${name} must be a number`);
  return value;
}

export const seed = fromEnvironment('VDASH_SEED', 3);

/** `fc.assert` on the fixed seed. Await it if the property is asynchronous. */
export function check<T>(
  property: fc.IRawProperty<T>,
  parameters: fc.Parameters<T> = {},
): void | Promise<void> {
  const numRuns = Math.ceil((parameters.numRuns ?? 100) * fromEnvironment('VDASH_RUNS', 1));
  return fc.assert(property, { seed, ...parameters, numRuns });
}
