import { serve } from '../../campaign/task.js';
import { makeTask } from './task.js';
import type { Setup } from './task.js';

export const { run, close } = serve((setup: Setup) => makeTask(setup));
