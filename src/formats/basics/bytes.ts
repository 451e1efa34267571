import type { FileBytes } from '../../core/geometry.js';
export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** The memory of an array as plain bytes. Node's Buffer, for one, gives `slice` another meaning. */
export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Whether `bytes` holds `signature`, one byte for each character, at `offset`. */
export function hasSignature(bytes: Uint8Array, signature: string, offset = 0): boolean {
  for (let i = 0; i < signature.length; i++) if (bytes[offset + i] !== signature.charCodeAt(i)) return false;
  return true;
}

export function concatenate(parts: Uint8Array[]): FileBytes {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** A list of numbers in a typed array that doubles when full, for formats that declare no counts. */
export class GrowingList<Values extends Float64Array | Uint32Array> {
  length = 0;
  values: Values;

  constructor(
    private readonly Type: new (length: number) => Values,
    capacity = 1024,
  ) {
    this.values = new Type(Math.max(1, capacity));
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new this.Type(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  /** The numbers, in an array that fills its buffer. */
  finish(): Values {
    return this.length === this.values.length ? this.values : (this.values.slice(0, this.length) as Values);
  }
}
