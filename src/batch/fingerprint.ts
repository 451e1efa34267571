import { createHash, type Hash } from 'node:crypto';

/** 128 bits: no two contents meet by chance, and a manifest stays small. */
const HEX_DIGITS = 32;

function feed(hash: Hash, value: unknown): void {
  if (ArrayBuffer.isView(value)) {
    hash.update(`${value.constructor.name} ${value.byteLength}:`);
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  } else if (Array.isArray(value)) {
    hash.update(`[${value.length}:`);
    for (const item of value) feed(hash, item);
  } else if (typeof value === 'object' && value !== null) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    hash.update('{');
    feed(
      hash,
      entries.sort(([a], [b]) => (a < b ? -1 : 1)),
    );
  } else {
    hash.update(`${JSON.stringify(value)},`);
  }
}

/** A digest of plain data and typed arrays, whatever the order of an object's keys. */
export function fingerprint(value: unknown): string {
  const hash = createHash('sha256');
  feed(hash, value);
  return hash.digest('hex').slice(0, HEX_DIGITS);
}

/** The start of a file's SHA-256, as `sha256sum` prints it. */
export function checksum(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex').slice(0, HEX_DIGITS);
}
