// XML read straight from bytes: VTK puts raw data within it, and a large model is longer than any string.
import { concatenate, hasSignature } from './bytes.js';
import { malformed, quote, truncated } from './refusals.js';
import { parseDecimal } from './scanner.js';
import { decodeText } from './text.js';

const [OPEN, CLOSE, SPACE, QUOTE, APOSTROPHE] = [...'<> "\''].map((character) => character.charCodeAt(0));
/** Of elements that are kept. Those that come by the million are taken as they pass. */
const MOST_ELEMENTS = 1 << 21;
const LONGEST_TAG = 1 << 20;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** Markup that is no element: how it starts and ends, and whether it holds text. */
const ASIDES: [start: string, end: string, isText?: boolean][] = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>', true],
  ['<?', '?>'],
  ['<!', '>'],
];

const localName = (name: string) => name.slice(name.indexOf(':') + 1);

const unescaped = (text: string) =>
  text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,6}|x[\da-f]{1,5}));/gi, (entity, name?: string, code?: string) =>
    name ? (ENTITIES[name] ?? entity) : String.fromCodePoint(Number(`0${code}`)),
  );

/** Names of elements and attributes are without their prefix, but for `xmlns:`. */
export class XmlElement {
  readonly attributes = new Map<string, string>();
  readonly children: XmlElement[] = [];
  /** The runs of its own text that are not blank. */
  readonly runs: Uint8Array[] = [];

  constructor(readonly name: string) {}

  get content(): Uint8Array {
    return this.runs.length === 1 ? this.runs[0] : concatenate(this.runs);
  }

  get text(): string {
    return unescaped(decodeText(this.content)).trim();
  }

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  child(name: string): XmlElement | undefined {
    return this.children.find((child) => child.name === name);
  }

  /** Likewise, but throws `invalid-input` if there is none. */
  required(name: string): XmlElement {
    const child = this.child(name);
    if (!child) throw malformed(`Its element ${quote(this.name)} has no ${quote(name)}.`);
    return child;
  }

  /** An attribute of `count` finite numbers. Throws `invalid-input` if it is anything else, or missing with no `usual`. */
  numbers(name: string, count: number, usual?: number[]): number[] {
    const value = this.attributes.get(name)?.trim();
    const numbers = value ? value.split(/\s+/, count + 1).map(parseDecimal) : usual;
    if (numbers?.length === count && numbers.every(Number.isFinite)) return numbers;
    const wanted = count === 1 ? 'a finite number' : `${count} finite numbers`;
    throw malformed(`The ${name} of an element ${quote(this.name)} is ${quote(value ?? '')}, not ${wanted}.`);
  }

  /** Likewise a whole number from 0 up. */
  count(name: string, usual?: number): number {
    const [value] = this.numbers(name, 1, usual === undefined ? undefined : [usual]);
    if (Number.isInteger(value) && value >= 0) return value;
    throw malformed(`The ${name} of an element ${quote(this.name)} is ${value}, not a whole number from 0 up.`);
  }
}

const cutShort = () => truncated('its XML ends before all its elements do');

function find(bytes: Uint8Array, mark: string, from: number): number {
  let at = from - 1;
  do at = bytes.indexOf(mark.charCodeAt(0), at + 1);
  while (at >= 0 && !hasSignature(bytes, mark, at));
  if (at < 0) throw cutShort();
  return at;
}

/** A quoted value may hold ">". */
function endOfTag(bytes: Uint8Array, start: number): number {
  for (let at = start, within = 0; at < bytes.length; at++) {
    if (at - start > LONGEST_TAG) throw malformed('Its XML has a tag that does not end.');
    if (bytes[at] === within) within = 0;
    else if (within === 0 && (bytes[at] === QUOTE || bytes[at] === APOSTROPHE)) within = bytes[at];
    else if (within === 0 && bytes[at] === CLOSE) return at;
  }
  throw cutShort();
}

function toElement(tag: string): XmlElement {
  const [name] = tag.split(/[\s/]/, 1);
  const element = new XmlElement(localName(name));
  const attribute = /\s*([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/y;
  attribute.lastIndex = name.length;
  let end = name.length;
  for (let match; (match = attribute.exec(tag)); end = attribute.lastIndex) {
    const [key, value] = [match[1], match[2].slice(1, -1)];
    element.attributes.set(
      key.startsWith('xmlns') ? key : localName(key),
      value.includes('&') ? unescaped(value) : value,
    );
  }
  if (!['', '/'].includes(tag.slice(end).trim())) throw malformed(`Its XML has the damaged tag ${quote(tag)}.`);
  return element;
}

export interface XmlOptions {
  /** Sees each element once it is whole. One for which it returns true is left out of the tree. */
  take?: (element: XmlElement, parent: XmlElement) => boolean;
  /** The name of an element whose content is no XML, and runs to the end of the file. */
  rawElement?: string;
}

/** The root element of a document. Entities that it declares itself are not expanded. Throws `invalid-input`. */
export function parseXml(bytes: Uint8Array, { take, rawElement }: XmlOptions = {}): XmlElement {
  const decoder = new TextDecoder();
  const open = [new XmlElement('')];
  let kept = 0;
  for (let at = 0; ;) {
    const current = open[open.length - 1];
    const start = bytes.indexOf(OPEN, at);
    if (start < 0) throw cutShort();
    let first = at;
    while (bytes[first] <= SPACE) first++;
    if (first < start) current.runs.push(bytes.subarray(at, start));

    const aside = ASIDES.find(([mark]) => hasSignature(bytes, mark, start));
    if (aside) {
      const end = find(bytes, aside[1], start + aside[0].length);
      if (aside[2]) current.runs.push(bytes.subarray(start + aside[0].length, end));
      at = end + aside[1].length;
      continue;
    }
    at = endOfTag(bytes, start) + 1;
    const tag = decoder.decode(bytes.subarray(start + 1, at - 1));
    if (!tag.startsWith('/')) {
      const element = toElement(tag);
      if (++kept > MOST_ELEMENTS) throw malformed('Its XML has more elements than a file of its kind can need.');
      current.children.push(element);
      open.push(element);
      if (element.name === rawElement) {
        element.runs.push(bytes.subarray(at));
        return open[1];
      }
      if (!tag.endsWith('/')) continue;
    } else if (open.length === 1 || localName(tag.slice(1).trim()) !== current.name) {
      throw malformed(`Its XML has the tag ${quote(tag)} within the element ${quote(current.name)}.`);
    }
    const [parent, whole] = open.slice(-2);
    if (--open.length === 1) return whole;
    if (take?.(whole, parent)) {
      parent.children.pop();
      kept--;
    }
  }
}
