import client from 'embedded:report-client';
import style from 'embedded:report-style';
import { PROGRAM, VERSION } from '../base/version.js';
import type { PageData } from './data.js';
import { html, Html } from './html.js';

/** A whole page, which loads nothing. Its script draws each of `data.figures` in the element of that id. */
export function page(
  command: 'report' | 'sweep' | 'stress',
  title: string,
  scenario: string,
  body: Html,
  data: PageData,
): string {
  // Inside a script, only "<" could end the element early.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  const scripts = `<script id="data" type="application/json">${json}</script><script>${client()}</script>`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"
        />
        <meta name="generator" content="${PROGRAM} ${command}" />
        <title>${title}</title>
        ${new Html(`<style>${style()}</style>`)}
      </head>
      <body>
        <main>
          <h1>${title}</h1>
          ${body}
          <footer>
            Made from the scenario "${scenario}" by ${PROGRAM} ${VERSION}, which is not affiliated with Marxan's
            authors. Charts by Observable Plot and D3 (ISC licence).
          </footer>
        </main>
        ${new Html(scripts)}
      </body>
    </html>`.text;
}
