/**
 * The edge cases of a review: programs that are listed and not drawn, since each is the only one of very many that
 * some change bears on.
 *
 * @module
 */
import { boundEdges } from '../generator/edges/bounds.js';
import { constantEdges } from '../generator/edges/constants.js';
import type { Edge } from '../generator/edges/edge.js';
import { instantiationEdges } from '../generator/edges/instantiations.js';
import { operationEdges } from '../generator/edges/operations.js';
import { Random } from '../generator/random.js';

/** They are shuffled, so that a search with time for only some has some of each family. */
export const edgeCases = (seed: number): Edge[] =>
  new Random(seed, 4).shuffled([
    ...constantEdges(),
    ...instantiationEdges(),
    ...boundEdges(),
    ...operationEdges(),
  ]);
