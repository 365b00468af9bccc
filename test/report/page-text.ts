/** A flag, a file's suffix, an output's ending, or a key of the input files. */
export const FLAG_OR_FILE = /\s--\w|\.(dat|csv|txt|json|html)\b|\b_[a-z]+|xloc|SAVE[A-Z]|COSTTHRESH/;

function textIn(markup: string): string {
  return markup
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)))
    .replace(/\s+/g, ' ')
    .trim();
}

/** What a page's reader sees, which leaves out the analyst's notes. */
export function proseOf(page: string): string {
  return textIn(
    page.slice(page.indexOf('<main>'), page.indexOf('</main>')).replace(/<details class="notes">[^]*?<\/details>/, ''),
  );
}

export function leadOf(page: string): string {
  return textIn(/<p class="lead">([^]*?)<\/p>/.exec(page)?.[1] ?? '');
}
