import { viewOf } from './bytes.js';
import { crc32 } from './checksums.js';
import { inflateRaw } from './inflate.js';
import { checkLimit } from './limits.js';
import { malformed, quote, unsupported } from './refusals.js';
import { withoutPercents } from './uri.js';
import { hasRecord, LOCAL_HEADER, zipEntries, type ZipEntry } from './zip-directory.js';

const [STORED, DEFLATED] = [0, 8];

/** The same for all spellings of a path within an archive: case, a leading slash and percent signs mean nothing. */
export const memberKey = (path: string): string =>
  withoutPercents(path)
    .replaceAll('\\', '/')
    .replace(/^\.?\//, '')
    .toLowerCase();

/** A zip archive, whose members are inflated when they are asked for. All of them together keep to the limit. */
export class Zip {
  readonly entries: ZipEntry[];
  private readonly byKey: Map<string, ZipEntry>;
  private inflated = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.entries = zipEntries(bytes);
    this.byKey = new Map(this.entries.map((entry) => [memberKey(entry.name), entry]));
  }

  has(path: string): boolean {
    return this.byKey.has(memberKey(path));
  }

  /** A member's content, with its checksum verified. Throws `invalid-input`, `unsupported-input` or `too-large`. */
  read(member: ZipEntry | string): Uint8Array {
    const entry = typeof member === 'string' ? this.byKey.get(memberKey(member)) : member;
    if (!entry) throw malformed(`The archive lacks its part ${quote(String(member))}.`);
    const { name, encrypted, method, crc, size, storedSize, headerAt } = entry;
    if (encrypted || (method !== STORED && method !== DEFLATED)) {
      const how = encrypted ? 'encrypted' : `compressed by method ${method}, which is not read`;
      throw unsupported(`Its part ${quote(name)} is ${how}.`, 'Pack it again with deflate, and without a password.');
    }
    checkLimit('bytes', (this.inflated += size));
    const damaged = () => malformed(`Its part ${quote(name)} is truncated or damaged.`, 'Copy or export it again.');
    if (!hasRecord(this.bytes, LOCAL_HEADER, headerAt)) throw damaged();
    const header = viewOf(this.bytes.subarray(headerAt));
    const start = headerAt + LOCAL_HEADER.bytes + header.getUint16(26, true) + header.getUint16(28, true);
    const stored = this.bytes.subarray(start, start + storedSize);
    const content = method === STORED ? stored : inflateRaw(stored, size);
    if (content.length !== size || crc32(content) !== crc) throw damaged();
    return content;
  }
}
