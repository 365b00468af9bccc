import { InputError } from '../../base/input-error.js';
import { quote } from '../../base/messages.js';

/** A tip or a fork, with the branch that leads to it. */
export interface TreeNode {
  /** Its position in the list, which is before this node's own. The root has -1. */
  readonly parent: number;
  readonly isTip: boolean;
  label: string;
  length?: number;
  /** Where its label stands in the text. */
  offset: number;
}

export interface Newick {
  readonly nodes: readonly TreeNode[];
  /** How a message about a node starts. */
  placeOf(node: TreeNode): string;
}

type Lines = readonly { readonly text: string; readonly place: string }[];

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** A label without quotes may hold spaces, as it does in files that were typed. In a NEXUS command they part words. */
const LABEL = /[^()[\],:;]*/y;
const WORD = /[^\s()[\],:;=]*/y;
const QUOTED = { "'": /(?:'[^']*')+/y, '"': /(?:"[^"]*")+/y };
const SAVE_AS_NEWICK = 'Save the tree as Newick, such as ((a:1,b:1):2,c:3);';

/** Reads the one tree of a Newick or NEXUS file. There must be a line. @throws InputError */
export function readNewick(lines: Lines): Newick {
  const text = new TreeText(lines);
  if (text.peek() === '<') text.refuse(`this is XML, such as phyloXML or NeXML. ${SAVE_AS_NEWICK}`);
  const nodes = text.skipPast(/#nexus/iy) ? readNexus(text) : readOnlyTree(text);
  return { nodes, placeOf: ({ offset }) => text.placeOf(offset) };
}

function readOnlyTree(text: TreeText): TreeNode[] {
  const nodes = readTree(text);
  while (text.take(';'));
  if (text.peek() === '(') refuseSecondTree(text);
  if (text.peek()) text.refuse(`${text.ahead()} follows the end of the tree. Remove it, or the ";" before it.`);
  return nodes;
}

function refuseSecondTree(text: TreeText): never {
  return text.refuse('a second tree starts here, but one is needed. Keep one, such as the consensus tree.');
}

function readNexus(text: TreeText): TreeNode[] {
  const names = new Map<string, string>();
  let nodes: TreeNode[] | undefined;
  while (text.skipPast(/\bbegin\s+trees\s*;/gi)) {
    while (text.peek()) {
      const command = text.label(WORD).toLowerCase();
      if (command === 'end' || command === 'endblock') break;
      if (command === 'translate') {
        do names.set(text.label(WORD), text.label(LABEL));
        while (text.take(','));
      }
      if (command === 'tree' || command === 'utree') {
        if (nodes) refuseSecondTree(text);
        text.skipTo('=');
        nodes = readTree(text);
      } else text.skipTo(';');
    }
  }
  if (!nodes) return text.refuse(`this NEXUS file has no tree in a TREES block. ${SAVE_AS_NEWICK}`, 0);
  for (const node of nodes) if (node.isTip) node.label = names.get(node.label) ?? node.label;
  return nodes;
}

/** There is no recursion, since a tree may be as deep as it has tips. */
function readTree(text: TreeText): TreeNode[] {
  if (text.peek() !== '(') text.refuse(`a tree starts with "(", but here is ${text.ahead()}. ${SAVE_AS_NEWICK}`);
  const nodes: TreeNode[] = [];
  let fork = -1;
  do {
    while (text.take('(')) fork = nodes.push({ parent: fork, isTip: false, label: '', offset: text.offset - 1 }) - 1;
    const tip = { parent: fork, isTip: true, label: '', offset: text.offset };
    nodes.push(tip);
    readLabelAndLength(text, tip);
    for (; fork >= 0 && text.take(')'); fork = nodes[fork].parent) readLabelAndLength(text, nodes[fork]);
  } while (fork >= 0 && text.take(','));

  const next = text.peek();
  const hasEnded = next === ';' || next === '';
  if (fork >= 0 && hasEnded)
    text.refuse('this "(" is never closed. Add its ")", or check that the file is whole.', nodes[fork].offset);
  if (fork >= 0)
    text.refuse(`"," or ")" is needed before ${text.ahead()}. Put a name in single quotes if it holds any of ()[],:;`);
  if (next === '(') refuseSecondTree(text);
  if (!hasEnded) text.refuse(`the tree has ended before ${text.ahead()}. Check that each ")" has its "(".`);
  text.take(';');
  return nodes;
}

function readLabelAndLength(text: TreeText, node: TreeNode): void {
  text.peek();
  node.offset = text.offset;
  node.label = text.label(LABEL);
  if (!text.take(':')) return;
  text.peek();
  const start = text.offset;
  const written = text.label(LABEL);
  node.length = NUMBER.test(written) ? Number(written) : NaN;
  if (!Number.isFinite(node.length))
    text.refuse(`a branch length is ${quote(written)}, but a number is needed. Write it like 0.25 or 2.5e-1.`, start);
}

/** A file's text, and how far it has been read. Spaces and [comments] are passed over. */
class TreeText {
  offset = 0;
  private readonly text: string;

  constructor(private readonly lines: Lines) {
    this.text = lines.map(({ text }) => text).join('\n');
  }

  /** The next character, or '' at the end. */
  peek(): string {
    let [depth, opened] = [0, 0];
    for (; this.offset < this.text.length; this.offset++) {
      const character = this.text[this.offset];
      if (character === '[') opened = depth++ === 0 ? this.offset : opened;
      else if (depth > 0) depth -= Number(character === ']');
      else if (character.trim()) return character;
    }
    return depth > 0 ? this.refuse('this comment is never closed. End it with "]".', opened) : '';
  }

  take(character: string): boolean {
    const isNext = this.peek() === character;
    if (isNext) this.offset++;
    return isNext;
  }

  /** In quotes, where a doubled quote stands for one, or else as far as `bare` matches. Line breaks are dropped. */
  label(bare: RegExp): string {
    const mark = this.peek();
    const start = this.offset;
    const isQuoted = mark === "'" || mark === '"';
    if (!this.skipPast(isQuoted ? QUOTED[mark] : bare))
      this.refuse(`this name's quote is never closed. End the name with ${mark}.`);
    const written = this.text.slice(start, this.offset).replace(/[\r\n]/g, '');
    return isQuoted ? written.slice(1, -1).replaceAll(mark + mark, mark) : written.trim();
  }

  skipPast(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    const found = pattern.test(this.text);
    if (found) this.offset = pattern.lastIndex;
    return found;
  }

  skipTo(character: string): void {
    while (this.peek() && !this.take(character)) {
      const start = this.offset;
      this.label(WORD);
      if (this.offset === start) this.offset++;
    }
  }

  ahead(): string {
    return this.peek()
      ? quote(this.text.slice(this.offset, this.offset + 20).split(/[\r\n]/)[0])
      : 'the end of the file';
  }

  /** A tree is often one long line, so the column is given too. */
  placeOf(offset: number): string {
    let [line, column] = [0, offset];
    while (line + 1 < this.lines.length && column > this.lines[line].text.length)
      column -= this.lines[line++].text.length + 1;
    return `${this.lines[line].place}:${column + 1}`;
  }

  refuse(message: string, offset = this.offset): never {
    throw new InputError(`${this.placeOf(offset)}: ${message}`);
  }
}
