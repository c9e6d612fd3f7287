import type { FastifyReply } from 'fastify';
import { html, type Html } from './html.template.js';

export interface Page {
  title: string;
  content: Html;
}

const PAGE_HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy':
    "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
  'x-frame-options': 'DENY',
  'referrer-policy': 'no-referrer',
};

// prettier-ignore
const STYLE = html`<style>
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
  body { margin: 0; min-height: 100vh; display: grid; place-items: center; background: #8881; }
  main { box-sizing: border-box; width: min(28rem, 100vw); padding: 2rem; background: Canvas;
    border: 1px solid #8884; border-radius: 12px; overflow-wrap: anywhere; }
  h1 { margin: 0; font-size: 1.3rem; }
  small, footer { display: block; font-size: 0.85rem; opacity: 0.7; }
  footer { margin-top: 1.5rem; }
  li { margin: 0.4rem 0; }
  fieldset { margin: 1rem 0; border: 1px solid #8884; border-radius: 8px; }
  label { display: block; padding: 0.2rem 0; }
  button { width: 100%; margin-top: 0.5rem; padding: 0.6rem 1rem; font: inherit; color: inherit;
    background: none; border: 1px solid #8886; border-radius: 8px; cursor: pointer; }
  button:hover { border-color: #4f46e5; }
  button[name='user_id'] { text-align: left; }
  button[value='allow'] { background: #4f46e5; color: white; }
</style>`;

export function sendPage(reply: FastifyReply, { title, content }: Page): FastifyReply {
  const { markup } = html`<!doctype html>
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        ${STYLE}
      </head>
      <body>
        <main>
          <h1>${title}</h1>
          ${content}
          <footer>The local Clerk, for development and tests only</footer>
        </main>
      </body>
    </html>`;
  return reply.headers(PAGE_HEADERS).send(markup);
}
