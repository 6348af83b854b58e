/**
 * The worker's entry point. All parsing, validating and running happens here, so the page always answers.
 *
 * @module
 */
import { expose } from 'comlink';
import { amendments } from 'vdash:amendments';
import { Backend } from '../backend/backend.js';

expose(new Backend(amendments));
