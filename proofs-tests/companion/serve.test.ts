import { readdirSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { serve } from '../../src/tools/companion/node/serve.js';
import { scratch, vdash } from '../support/cli.js';
import { startCompanion } from './server.js';

let companion;
beforeAll(async () => void (companion = await startCompanion()));
afterAll(() => companion.stop());

test('the server listens on loopback only', async () => {
  const { server } = await serve(new Map(), 0);
  expect(server.address()).toMatchObject({ address: '127.0.0.1' });
  server.close();
});

test('vdash companion prints its address, where the page and its script are', async () => {
  expect(companion.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(`${companion.url}?x=1`)).text()).toContain('<title>vdash companion</title>');
  expect((await fetch(`${companion.url}page.js`)).headers.get('content-type')).toMatch(/^text\/javascript/);
});

test.each(['/../vdash.js', '/%2e%2e/vdash.js', '/%', '/constructor'])('%s is not found', async (path) => {
  const { hostname, port } = new URL(companion.url);
  const status = await new Promise((resolve) =>
    get({ hostname, port, path }, (response) => resolve(response.resume().statusCode)),
  );
  expect(status).toBe(404);
});

test('nothing can be sent to it', async () => {
  expect((await fetch(companion.url, { method: 'POST', body: 'x' })).status).toBe(405);
});

test('a port that is taken is a usage error', () => {
  const { status, stderr } = vdash(['companion', '--port', new URL(companion.url).port]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/cannot listen on port \d+: it is in use/);
});

test('--out writes the page for a static host', () => {
  const out = join(scratch(), 'public', 'companion');
  expect(vdash(['companion', '--out', out]).status).toBe(0);
  expect(readdirSync(out)).toEqual(
    expect.arrayContaining(['index.html', 'page.js', 'worker.js', 'rule-index.js']),
  );
});
