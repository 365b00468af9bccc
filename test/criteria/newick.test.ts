import { expect, test } from 'vitest';
import { readNewick } from '../../src/criteria/objectives/newick.js';

const read = (text) => readNewick(text.split('\n').map((line, at) => ({ text: line, place: `tree:${at + 1}` }))).nodes;
/** Each tip with its distance from the root. */
function depths(text) {
  const nodes = read(text);
  const depthOf = ({ parent, length }) => (parent < 0 ? 0 : length + depthOf(nodes[parent]));
  return nodes.filter(({ isTip }) => isTip).map((tip) => [tip.label, depthOf(tip)]);
}

test.each([
  ['plain', '((a:1,b:2):3,c:4);'],
  ['support values and a root length', '((a:1,b:2)0.98/100:3,c:4)root:9;'],
  ['comments', "[&R] ((a[&rate={1,2}]:1,b:[it's [nested]]2)'x:y':3[&&NHX:S=z],c:4); [end]"],
  ['scientific notation', '((a:1e0,b:.2E+1):30e-1,c:+4.);'],
  ['line breaks', '(\r\n (a : 1,\r\n\r\n b:2\r\n ):3.\r\n0,\tc:4\r\n)\r\n;\r\n'],
  ['no semicolon', '((a:1,b:2):3,c:4)'],
  [
    'NEXUS',
    '#NEXUS\nbegin taxa; taxlabels a b c; end;\nBEGIN TREES;\n tree * one [p=1] = [&U] ((a:1,b:2):3,c:4);\nEND;',
  ],
  [
    'NEXUS with numbers',
    "#nexus\nbegin trees;\ntitle 'x;y';\ntranslate\n1 a,\n2 'b',\n3 c\n;\ntree t=((1:1,2:2):3,3:4);\nend;",
  ],
])('reads a tree with %s', (_, text) => {
  expect(depths(text)).toEqual([
    ['a', 4],
    ['b', 5],
    ['c', 4],
  ]);
});

test('reads names in quotes, with spaces and with apostrophes', () => {
  const names = depths(`('Baird''s (tapir), x':1,"b:c":1,Homo sapiens:1,Pallas's_cat:1);`).map(([name]) => name);
  expect(names).toEqual(["Baird's (tapir), x", 'b:c', 'Homo sapiens', "Pallas's_cat"]);
});

test('reads a tree that is deeper than the stack', () => {
  const nodes = read(`${'('.repeat(50_000)}a:1${',b:1):1'.repeat(50_000)};`);
  expect([nodes.length, nodes[50_000].parent, nodes.at(-1).parent]).toEqual([100_001, 49_999, 0]);
});

test.each([
  ['(a:1,\n(b:1,c:1;', /^tree:2:1: this "\(" is never closed/],
  ['(a:1,b:1));', /^tree:1:10: the tree has ended before "\);"/],
  ['(a:1,\n b:NaN);', /^tree:2:4: a branch length is "NaN"/],
  ['(a:,b:1);', /^tree:1:4: a branch length is ""/],
  ['(a:1e999,b:1);', /a branch length is "1e999"/],
  ['(a (x):1,b:1);', /^tree:1:4: "," or "\)" is needed .* single quotes/],
  ["(a:1,'b:1);", /^tree:1:6: this name's quote is never closed/],
  ['(a:1[x,b:1);', /^tree:1:5: this comment is never closed/],
  ['(a,b);\n(b,a);', /^tree:2:1: a second tree starts here/],
  ['(a,b);c', /^tree:1:7: "c" follows the end/],
  ['#NEXUS\nbegin trees;\ntree a=(a,b);\ntree b=(a,b);\nend;', /^tree:4:5: a second tree/],
  ['#NEXUS\nbegin data; end;', /^tree:1:1: this NEXUS file has no tree/],
  ['<?xml version="1.0"?>', /this is XML/],
  ['id,name', /a tree starts with "\(", but here is "id,name"/],
  [' ', /here is the end of the file/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
