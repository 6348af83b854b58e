/**
 * Serves a folder's files on the loopback interface. They are read once, at the start, so no request ever
 * names a path on the disk.
 *
 * @module
 */
import { once } from 'node:events';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';

const LOOPBACK = '127.0.0.1';

const mediaTypes = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.json', 'application/json'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
]);

/** The files below a folder, by their paths from it with `/` between the parts. */
export function readFolder(folder: string): Map<string, Buffer> {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = paths.filter((path) => statSync(join(folder, path)).isFile());
  return new Map(files.map((path) => [path.replaceAll(sep, '/'), readFileSync(join(folder, path))]));
}

function answer(
  files: ReadonlyMap<string, Buffer>,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const send = (status: number, body: Buffer | string, type = 'text/plain; charset=utf-8') =>
    void response
      .writeHead(status, {
        'Content-Type': type,
        'Content-Length': Buffer.byteLength(body),
        'Cache-Control': 'no-cache',
        'X-Content-Type-Options': 'nosniff',
        Allow: 'GET, HEAD',
      })
      .end(body);
  if (request.method !== 'GET' && request.method !== 'HEAD') return send(405, 'method not allowed\n');
  const path = (request.url ?? '/').replace(/\?.*/s, '').replace(/\/$/, '/index.html').slice(1);
  const file = files.get(path);
  if (file === undefined) send(404, 'not found\n');
  else send(200, file, mediaTypes.get(extname(path)));
}

/** Resolves once the server listens. Port 0 stands for any that is free. */
export async function serve(
  files: ReadonlyMap<string, Buffer>,
  port: number,
): Promise<{ server: Server; url: string }> {
  const server = createServer((request, response) => answer(files, request, response));
  await once(server.listen(port, LOOPBACK), 'listening');
  const address = server.address();
  return { server, url: `http://${LOOPBACK}:${typeof address === 'object' ? address?.port : port}/` };
}
