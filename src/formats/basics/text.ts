import type { FileBytes } from '../../core/geometry.js';
import { concatenate, hasSignature, viewOf } from './bytes.js';
import { malformed } from './refusals.js';

/** How much of a file is looked at to tell its encoding and format. */
export const SNIFFED_BYTES = 1 << 16;
/** Text is converted in pieces, since a string holds at most 2^29 characters. */
const CHUNK_LENGTH = 1 << 16;
/** Ctrl-Z, with which DOS programs end a text. */
const END_OF_TEXT = 26;

const isTextByte = (byte: number) => byte >= 32 || (byte >= 9 && byte <= 13) || byte === END_OF_TEXT;

/** Bytes for each character and their order: by the byte-order mark, or by where ASCII leaves its zero bytes. */
function wideEncoding(bytes: Uint8Array): { width: number; little: boolean } | undefined {
  if (hasSignature(bytes, '\xff\xfe\0\0')) return { width: 4, little: true };
  if (hasSignature(bytes, '\0\0\xfe\xff')) return { width: 4, little: false };
  if (hasSignature(bytes, '\xff\xfe')) return { width: 2, little: true };
  if (hasSignature(bytes, '\xfe\xff')) return { width: 2, little: false };
  const units = Math.min(bytes.length, 1024) >> 1;
  for (const low of [0, 1]) {
    let ascii = 0;
    for (let i = 0; i < units; i++) if (bytes[2 * i + 1 - low] === 0 && isTextByte(bytes[2 * i + low])) ascii++;
    if (ascii > 0.75 * units) return { width: 2, little: low === 0 };
  }
  return undefined;
}

function narrow(bytes: Uint8Array, width: number, little: boolean): Uint8Array {
  const decoder = new TextDecoder(little ? 'utf-16le' : 'utf-16be');
  const text = new TextWriter();
  for (let start = 0; start < bytes.length; start += CHUNK_LENGTH) {
    const chunk = bytes.subarray(start, start + CHUNK_LENGTH);
    if (width === 2) text.write(decoder.decode(chunk, { stream: true }));
    else {
      const view = viewOf(chunk);
      const at = (_: unknown, i: number) => Math.min(view.getUint32(4 * i, little), 0x10ffff);
      text.write(String.fromCodePoint(...Array.from({ length: chunk.length >> 2 }, at)));
    }
  }
  return text.finish();
}

export const withoutByteOrderMark = (bytes: Uint8Array): Uint8Array =>
  hasSignature(bytes, '\xef\xbb\xbf') ? bytes.subarray(3) : bytes;

/** `bytes` as text in which ASCII takes one byte, without byte-order mark or padding; undefined if it is binary. */
export function asText(bytes: Uint8Array): Uint8Array | undefined {
  const wide = wideEncoding(bytes);
  const text = withoutByteOrderMark(wide ? narrow(bytes, wide.width, wide.little) : bytes);
  let end = text.length;
  while (end > 0 && (text[end - 1] === 0 || text[end - 1] === END_OF_TEXT)) end--;
  return text.subarray(0, Math.min(end, SNIFFED_BYTES)).every(isTextByte) ? text.subarray(0, end) : undefined;
}

/** UTF-8 if it is valid as such, else Windows-1252. Only names can differ between code pages; numbers cannot. */
export function decodeText(text: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(text);
  } catch (error) {
    if (error instanceof TypeError) return new TextDecoder('windows-1252').decode(text);
    throw malformed('The text is too long to be read at once.', 'Use a binary format.');
  }
}

/** The shortest decimal that reads back as the same double, the sign of zero included. */
export const formatNumber = (value: number): string => (Object.is(value, -0) ? '-0' : String(value));

/** Collects text as UTF-8, of any length. */
export class TextWriter {
  private readonly encoder = new TextEncoder();
  private readonly chunks: Uint8Array[] = [];
  private pending = '';

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= CHUNK_LENGTH) this.flush();
  }

  line(text = ''): void {
    this.write(`${text}\n`);
  }

  /** One line for every `width` numbers: `prefix`, then the numbers with `separator` between them. */
  rows(values: ArrayLike<number>, width: number, prefix = '', separator = ' '): void {
    for (let start = 0; start < values.length; start += width) {
      let row = prefix + formatNumber(values[start]);
      const end = Math.min(start + width, values.length);
      for (let i = start + 1; i < end; i++) row += separator + formatNumber(values[i]);
      this.line(row);
    }
  }

  finish(): FileBytes {
    this.flush();
    return concatenate(this.chunks);
  }

  private flush(): void {
    this.chunks.push(this.encoder.encode(this.pending));
    this.pending = '';
  }
}
