import type { Figure } from './data.js';
import { html, type Html } from './html.js';

/** The maps and charts of one page. */
export class Gallery {
  /** By the id of the element that each goes in. */
  readonly figures: Record<string, Figure> = {};

  /** The title and the note are part of the saved image, so they should make sense without the page. */
  figure(content: Figure, title: string, note?: string): Html {
    const id = `figure-${Object.keys(this.figures).length}`;
    this.figures[id] = content;
    return html`<figure>
      <figcaption>
        <h3>${title}</h3>
        ${note && html`<p>${note}</p>`}
      </figcaption>
      <div id="${id}"></div>
    </figure>`;
  }
}
