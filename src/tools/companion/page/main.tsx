/**
 * The page's entry point.
 *
 * @module
 */
import { render } from 'preact';
import { App } from './app.js';

const root = document.getElementById('app');
if (location.protocol === 'file:')
  root?.append(
    'A browser starts no worker for a page opened as a file. Serve this folder, or run `vdash companion`.',
  );
else if (root) render(<App />, root);
