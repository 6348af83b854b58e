/**
 * The interfaces that need no module. A file from `vdash compile` has these too.
 *
 * @module
 */
import type { Agent } from './agent.js';
import { exceptionInterface, tagInterface } from './exceptions.js';
import { globalInterface } from './globals.js';
import type { Namespace } from './interfaces.js';
import { memoryInterface } from './memories.js';
import { tableInterface } from './tables.js';

export type ExternalInterfaces = Pick<Namespace, 'Memory' | 'Table' | 'Global' | 'Tag' | 'Exception'>;

export const externalInterfaces = (agent: Agent): ExternalInterfaces => ({
  Memory: memoryInterface(agent),
  Table: tableInterface(agent),
  Global: globalInterface(agent),
  Tag: tagInterface(agent),
  Exception: exceptionInterface(agent),
});
