/**
 * The page's entry point.
 *
 * @module
 */
import { render } from 'preact';
import { App } from './app.js';
import { startBackend } from './remote.js';

const root = document.getElementById('app')!;
startBackend().then(
  () => render(<App />, root),
  (error: Error) => root.append(`The companion cannot start: ${error.message}.`),
);
