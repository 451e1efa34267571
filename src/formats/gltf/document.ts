// A glTF file's JSON, with every value checked as it is taken, and the GLB container round it.
import { hasSignature, viewOf } from '../basics/bytes.js';
import { malformed, truncated, unsupported } from '../basics/refusals.js';
import { decodeText } from '../basics/text.js';

const [GLB_HEADER_BYTES, CHUNK_HEADER_BYTES] = [12, 8];

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && Number(value) >= 0;

/** An object of the document. Its methods throw `invalid-input` for a value of the wrong kind. */
export class Entry {
  private readonly fields: Record<string, unknown>;

  /** `path` says where it stands, such as `nodes[2]`. */
  constructor(
    value: unknown,
    readonly path = '',
  ) {
    if (typeof value !== 'object' || value === null) throw malformed(`Its ${path} is missing, or no object.`);
    this.fields = value as Record<string, unknown>;
  }

  has(key: string): boolean {
    return (this.fields[key] ?? undefined) !== undefined;
  }

  flag(key: string): boolean {
    return this.fields[key] === true;
  }

  text(key: string, usual?: string): string {
    const value = this.fields[key] ?? usual;
    if (typeof value !== 'string') throw this.fault(key, 'a text');
    return value;
  }

  count(key: string, usual?: number): number {
    const value = this.fields[key] ?? usual;
    if (!isCount(value)) throw this.fault(key, 'a whole number from 0 up');
    return value;
  }

  /** A list, which is empty if it is missing. */
  list(key: string): unknown[] {
    const value = this.fields[key] ?? [];
    if (!Array.isArray(value)) throw this.fault(key, 'a list');
    return value;
  }

  counts(key: string): number[] {
    const values = this.list(key);
    if (!values.every(isCount)) throw this.fault(key, 'a list of indices');
    return values;
  }

  /** As many finite numbers as `usual` has. */
  numbers(key: string, usual: number[]): number[] {
    const values = this.has(key) ? this.list(key) : usual;
    if (values.length === usual.length && values.every(Number.isFinite)) return values as number[];
    throw this.fault(key, `${usual.length} numbers`);
  }

  entry(key: string): Entry {
    return new Entry(this.fields[key], this.pathTo(key));
  }

  item(key: string, index: number): Entry {
    return new Entry(this.list(key)[index], `${this.pathTo(key)}[${index}]`);
  }

  items(key: string): Entry[] {
    return this.list(key).map((_, index) => this.item(key, index));
  }

  /** The first of these extensions that it has. */
  extension(...names: string[]): Entry | undefined {
    const name = this.has('extensions') ? names.find((name) => this.entry('extensions').has(name)) : undefined;
    return name === undefined ? undefined : this.entry('extensions').entry(name);
  }

  fault(key: string, wanted: string): Error {
    return malformed(`Its ${this.pathTo(key)} is ${this.has(key) ? `not ${wanted}` : 'missing'}.`);
  }

  private pathTo(key: string): string {
    return this.path ? `${this.path}.${key}` : key;
  }
}

const otherVersion = () => unsupported('It is glTF of another version than 2.', 'Export it as glTF 2.0 or PLY.');

function chunksOf(bytes: Uint8Array): { json: Uint8Array; binary?: Uint8Array } {
  if (bytes.length < GLB_HEADER_BYTES) throw truncated('it ends within the GLB header');
  const view = viewOf(bytes);
  if (view.getUint32(4, true) !== 2) throw otherVersion();
  const length = view.getUint32(8, true);
  if (length > bytes.length) throw truncated(`it has ${bytes.length} of the ${length} bytes that it declares`);
  let json, binary;
  for (let start = GLB_HEADER_BYTES + CHUNK_HEADER_BYTES; start <= length;) {
    const end = start + view.getUint32(start - CHUNK_HEADER_BYTES, true);
    if (end > bytes.length) throw truncated('it ends within a chunk');
    if (hasSignature(bytes, 'JSON', start - 4)) json ??= bytes.subarray(start, end);
    if (hasSignature(bytes, 'BIN\0', start - 4)) binary ??= bytes.subarray(start, end);
    start = end + CHUNK_HEADER_BYTES;
  }
  if (!json) throw malformed('The GLB file has no JSON chunk.');
  return { json, binary };
}

function parseJson(text: string): unknown {
  try {
    // Some writers pad the chunk with zeros, where spaces are prescribed.
    return JSON.parse(text.replaceAll('\0', ' '));
  } catch {
    throw malformed('Its JSON is truncated or damaged.', 'Copy or export it again.');
  }
}

/** The document of a GLB or glTF file, and a GLB's own buffer. Throws `invalid-input` or `unsupported-input`. */
export function readDocument(bytes: Uint8Array): { root: Entry; binary?: Uint8Array } {
  const { json, binary } = hasSignature(bytes, 'glTF') ? chunksOf(bytes) : { json: bytes, binary: undefined };
  const root = new Entry(parseJson(decodeText(json)));
  if (!/^2(\.|$)/.test(root.entry('asset').text('version'))) throw otherVersion();
  return { root, binary };
}
