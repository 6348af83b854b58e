import { serve } from '../../campaign/task.js';
import { makeTask } from './script-task.js';

export const { run, close } = serve(makeTask);
