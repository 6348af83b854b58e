import { serve } from '../../campaign/task.js';
import { makeTask } from './task.js';

export const { run, close } = serve(makeTask);
