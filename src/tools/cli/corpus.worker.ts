import { serve } from '../campaign/task.js';
import { makeCorpusTask } from './corpus.js';

export const { run, close } = serve(makeCorpusTask);
