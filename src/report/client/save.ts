import { element } from './elements.js';

/** In pixels. Any figure is saved about this wide, which fills a page of A4 at 300 dots to the inch. */
const IMAGE_WIDTH = 2200;
const MARGIN = 12;

/** Gives a figure a button that saves it as a PNG file. */
export function offerToSave(figure: HTMLElement): void {
  const title = figure.querySelector('h3')?.textContent ?? '';
  const name = `${document.title} ${title}`
    .replace(/[^\p{L}\p{N}\p{M}]+/gu, ' ')
    .trim()
    .replaceAll(' ', '-');
  const button = element('button', 'save', 'Save image');
  button.ariaLabel = `Save image: ${title}`;
  button.onclick = async () => {
    const href = (await imageOf(figure)).toDataURL('image/png');
    Object.assign(document.createElement('a'), { href, download: `${[...name].slice(-80).join('')}.png` }).click();
  };
  figure.append(button);
}

/** Paints each part of a figure where the browser has laid it out: caption, drawing, scale bar and legend. */
async function imageOf(figure: HTMLElement): Promise<HTMLCanvasElement> {
  const drawings = new Map<Element, CanvasImageSource>();
  for (const canvas of figure.querySelectorAll('canvas')) drawings.set(canvas, canvas);
  for (const svg of figure.querySelectorAll('svg')) drawings.set(svg, await pictureOf(svg));

  const frame = figure.getBoundingClientRect();
  const bottom = figure.querySelector(':scope > div')?.getBoundingClientRect().bottom ?? frame.bottom;
  const zoom = IMAGE_WIDTH / (frame.width + 2 * MARGIN);
  const height = Math.ceil(zoom * (bottom - frame.top + 2 * MARGIN));
  const image = Object.assign(document.createElement('canvas'), { width: IMAGE_WIDTH, height });
  const pen = image.getContext('2d');
  if (!pen) return image;
  pen.fillStyle = '#fff';
  pen.fillRect(0, 0, IMAGE_WIDTH, height);
  pen.scale(zoom, zoom);
  pen.translate(MARGIN - frame.left, MARGIN - frame.top);

  const paint = (part: Element): void => {
    const { x, y, width, height: tall } = part.getBoundingClientRect();
    const drawing = drawings.get(part);
    if (drawing) return pen.drawImage(drawing, x, y, width, tall);
    const style = getComputedStyle(part);
    pen.fillStyle = style.backgroundColor;
    // One more pixel leaves no seams between the shades of a ramp.
    pen.fillRect(x, y, width + 1 / zoom, tall);
    for (const child of part.childNodes) {
      if (child instanceof Text) write(pen, child, style);
      else if (child instanceof Element && !child.matches('button')) paint(child);
    }
  };
  paint(figure);
  return image;
}

async function pictureOf(svg: SVGSVGElement): Promise<HTMLImageElement> {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  copy.querySelectorAll('[aria-label="tip"]').forEach((tip) => tip.remove());
  // XML cannot hold every character that a name may have.
  const text = new XMLSerializer().serializeToString(copy).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');
  const picture = new Image();
  await new Promise((resolve, reject) =>
    Object.assign(picture, { onload: resolve, onerror: reject, src: `data:image/svg+xml,${encodeURIComponent(text)}` }),
  );
  return picture;
}

/** Writes a text in the lines into which the browser has broken it. */
function write(pen: CanvasRenderingContext2D, text: Text, style: CSSStyleDeclaration): void {
  const lines: { left: number; right: number; middle: number; words: string }[] = [];
  const range = document.createRange();
  for (const { 0: letter, index } of text.data.matchAll(/./gsu)) {
    range.setStart(text, index);
    range.setEnd(text, index + letter.length);
    const { left, right, top, width, height } = range.getBoundingClientRect();
    if (width === 0 && letter.trim() === '') continue;
    const line = lines.at(-1);
    if (!line || top > line.middle) lines.push({ left, right, middle: top + height / 2, words: letter });
    else
      Object.assign(line, {
        left: Math.min(line.left, left),
        right: Math.max(line.right, right),
        words: line.words + letter,
      });
  }
  pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  pen.fillStyle = style.color;
  pen.textBaseline = 'middle';
  for (const { left, right, middle, words } of lines) pen.fillText(words, left, middle, right - left);
}
