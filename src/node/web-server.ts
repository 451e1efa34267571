import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RemeshError } from '../core/errors.js';
import { option } from '../core/terms.js';

const LOOPBACK = '127.0.0.1';
const CONTENT_TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** The page's files by their addresses. They are read at once, so that no request ever names a path on disk. */
function readPage(): Map<string, { type: string; content: Buffer }> {
  const folder = fileURLToPath(new URL('./web/', import.meta.url));
  try {
    return new Map(
      readdirSync(folder).map((name) => [
        `/${name}`,
        { type: CONTENT_TYPES[extname(name)] ?? 'application/octet-stream', content: readFileSync(join(folder, name)) },
      ]),
    );
  } catch {
    throw new RemeshError(
      'file-system',
      "The page's files cannot be read.",
      'Build or install the package again.',
      folder,
    );
  }
}

function listen(server: Server, port: number): Promise<NodeJS.ErrnoException | undefined> {
  return new Promise((resolve) => server.once('error', resolve).listen(port, LOOPBACK, () => resolve(undefined)));
}

/**
 * Serves the page to this computer alone, on the first of `ports` that is free; 0 is any. Returns its address.
 * @throws RemeshError `invalid-option` if none is, `file-system` if the page is missing.
 */
export async function servePage(ports: number[]): Promise<string> {
  const files = readPage();
  const server = createServer(({ method, url = '/' }, response) => {
    const [path] = url.split('?');
    const file = files.get(path === '/' ? '/index.html' : path);
    if (method !== 'GET' && method !== 'HEAD') return void response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    if (!file) return void response.writeHead(404).end('Not found\n');
    const headers = { 'Content-Type': file.type, 'Content-Length': file.content.length };
    response.writeHead(200, { ...headers, 'Cache-Control': 'no-cache', 'X-Content-Type-Options': 'nosniff' });
    response.end(file.content);
  });
  let reason = '';
  for (const port of ports) {
    const error = await listen(server, port);
    if (!error) return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
    reason = `Port ${port} ${error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`}.`;
  }
  throw new RemeshError('invalid-option', reason, `Choose another with ${option('port')}, or 0 for any that is free.`);
}
