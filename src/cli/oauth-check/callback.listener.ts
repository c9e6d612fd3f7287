import { once } from 'node:events';
import { createServer } from 'node:http';
import { LOOPBACK } from '../loopback.js';
import { CheckFailure } from './check.failure.js';
import type { CheckOptions } from './check.options.js';

/** Listens at the redirect URI, and returns the address that the browser comes back to. */
export async function awaitCallback(
  { redirectUri, timeoutSeconds }: CheckOptions,
  state: string,
  onListening: () => void,
): Promise<URL> {
  const server = createServer();
  const host = redirectUri.hostname === '[::1]' ? '::1' : LOOPBACK;
  await once(server.listen(Number(redirectUri.port || 80), host), 'listening');

  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<URL>((resolve, reject) => {
      const late = new CheckFailure('no_callback', `No answer came within ${timeoutSeconds} s.`);
      timer = setTimeout(reject, timeoutSeconds * 1000, late);

      server.on('request', ({ url = '' }, response) => {
        const callback = new URL(redirectUri);
        callback.search = url.slice(redirectUri.pathname.length);
        response.setHeader('content-type', 'text/plain; charset=utf-8');
        // An old tab or another site must not be able to end the check.
        if (
          !url.startsWith(`${redirectUri.pathname}?`) ||
          callback.searchParams.get('state') !== state
        ) {
          response.writeHead(400).end('This is not the sign-in that the check is waiting for.');
          return;
        }
        response.once('close', () => resolve(callback));
        response.end('You can close this tab. The check goes on in the terminal.');
      });
      onListening();
    });
  } finally {
    clearTimeout(timer);
    server.close().closeAllConnections();
  }
}
