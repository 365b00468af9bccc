// Runs in Chromium, in a page that holds each of ours in a frame. It writes what it finds into that page as JSON.
/* global document, addEventListener, NodeFilter, Image */

/** The box of each line of text in the figures. A rough box is enough, so the space between lines is taken off. */
function labelsIn(page) {
  return [...page.querySelectorAll('figure')].flatMap((figure) => {
    const walker = page.createTreeWalker(figure, NodeFilter.SHOW_TEXT);
    const labels = [];
    while (walker.nextNode()) {
      const { data: text, parentElement: parent } = walker.currentNode;
      if (!text.trim() || parent.closest('style, title')) continue;
      const range = page.createRange();
      range.selectNodeContents(walker.currentNode);
      const frame = (parent.closest('svg') ?? figure).getBoundingClientRect();
      for (const { left, right, top, bottom, height } of range.getClientRects())
        labels.push({ text, frame, left, right, top: top + 0.15 * height, bottom: bottom - 0.15 * height });
    }
    return labels;
  });
}

function faultsIn(page) {
  const labels = labelsIn(page);
  const isClipped = ({ left, right, top, bottom, frame }) =>
    left < frame.left - 1 || right > frame.right + 1 || top < frame.top - 1 || bottom > frame.bottom + 1;
  const overlap = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom && b.top < a.bottom;
  const isTooWide = (part) => part.scrollWidth > part.clientWidth + 1;
  return [
    ...labels.filter(isClipped).map(({ text }) => `clipped: ${text}`),
    ...labels.flatMap((one, at) =>
      labels
        .slice(0, at)
        .filter((other) => overlap(one, other))
        .map((other) => `${one.text} overlaps ${other.text}`),
    ),
    ...[...page.querySelectorAll('html, .table')].filter(isTooWide).map((part) => `too wide: ${part.tagName}`),
  ];
}

/** Presses a figure's button, and gives the file's name and the colour of the image where each swatch should be. */
async function save(view, figure) {
  let link;
  view.HTMLAnchorElement.prototype.click = function () {
    link = { href: this.href, download: this.download };
  };
  await figure.querySelector('button').onclick();
  const image = new Image();
  await new Promise((onload) => Object.assign(image, { onload, src: link.href }));
  const pen = Object.assign(document.createElement('canvas'), { width: image.width, height: image.height }).getContext(
    '2d',
  );
  pen.drawImage(image, 0, 0);
  const frame = figure.getBoundingClientRect();
  const zoom = image.width / (frame.width + 24);
  const colourAt = (part) => {
    const { x, y, width, height } = part.getBoundingClientRect();
    const { data } = pen.getImageData(
      zoom * (12 + x + width / 2 - frame.x),
      zoom * (12 + y + height / 2 - frame.y),
      1,
      1,
    );
    return `#${[...data.slice(0, 3)].map((value) => value.toString(16).padStart(2, '0')).join('')}`;
  };
  const [mark] = figure.querySelectorAll('canvas, [aria-label="bar"] rect:last-child');
  return { name: link.download, mark: colourAt(mark), swatches: [...figure.querySelectorAll('.swatch')].map(colourAt) };
}

async function inspect({ contentWindow: view, contentDocument: page, dataset }) {
  const texts = (selector) => [...page.querySelectorAll(selector)].map((part) => part.textContent);
  const faults = faultsIn(page);
  const map = page.querySelector('canvas');
  const { x, y, width, height } = map?.getBoundingClientRect() ?? {};
  map?.dispatchEvent(new view.PointerEvent('pointermove', { clientX: x + 0.55 * width, clientY: y + height / 2 }));
  const saved = [];
  if (dataset.save)
    for (const part of ['canvas', '[aria-label="bar"]'])
      saved.push(await save(view, page.querySelector(part).closest('figure')));
  return {
    drawn: page.body.dataset.drawn === 'yes' && texts('figure').length === texts('figure > .save').length,
    title: page.title,
    maps: texts('canvas').length,
    captions: texts('h3'),
    keys: texts('.key'),
    labels: texts('svg text'),
    lines: [...page.querySelectorAll('[aria-description]:has(path)')].map((line) =>
      line.getAttribute('aria-description'),
    ),
    scale: map && {
      label: texts('.scale')[0],
      share: page.querySelector('.bar')?.getBoundingClientRect().width / width,
    },
    tip: texts('#tip')[0],
    strangers: texts('img, main script').length,
    faults,
    saved,
  };
}

addEventListener('load', async () => {
  const found = {};
  for (const frame of document.querySelectorAll('iframe')) found[frame.name] = await inspect(frame).catch(String);
  document.body.textContent = `found:${encodeURIComponent(JSON.stringify(found))}`;
});
