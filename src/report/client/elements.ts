/** An element with these children. A string becomes text, never markup. */
export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

export function patch(className: string, colour: string): HTMLElement {
  const made = element('span', className);
  made.style.backgroundColor = colour;
  return made;
}
