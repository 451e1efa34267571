// The words and arrays of a legacy VTK file. Keywords are text even in a binary file, whose numbers are big-endian.
import type { Samples } from '../../core/geometry.js';
import { quote, truncated } from '../basics/refusals.js';
import { toSamples, unpackBits } from '../basics/samples.js';
import { C_TYPES, SCALARS, scalarNamed, type ScalarType } from '../basics/scalars.js';
import { Scanner } from '../basics/scanner.js';
import { parseValues } from './arrays.js';

/** `long` is as wide as on the machine that wrote it; these are the widths of 64-bit Unix. */
const TYPES: Record<string, ScalarType> = { ...C_TYPES, long: 'int64', ulong: 'uint64', vtkidtype: 'int32' };
/** The bytes in a binary string's length, by the two highest bits of the first. */
const LENGTH_BYTES = [8, 4, 2, 1];

export class LegacyScanner extends Scanner {
  binary = false;

  /** The next word of any line in upper case, or '' at the end. */
  keyword(): string {
    return this.seekWord() ? this.word().toUpperCase() : '';
  }

  /** Passes the next word if it is `keyword`, which is in upper case. Binary data may stand there instead. */
  skips(keyword: string): boolean {
    const { at } = this;
    if (this.keyword() === keyword) return true;
    this.at = at;
    return false;
  }

  numbers(length: number, what: string): number[] {
    return Array.from({ length }, () => {
      this.seekWord();
      return this.number(what);
    });
  }

  /** Passes the array that follows this line, and gives the function that decodes it. */
  array(name: string, typeName: string, tuples: number, components = 1): () => Samples {
    const count = tuples * components;
    if (typeName === '') throw this.missing(`the type of ${quote(name)}`);
    const kind = typeName
      .toLowerCase()
      .replace(/^(vtktype|signed_|utf8_)/, '')
      .replace('unsigned_', 'u');
    const type = scalarNamed(kind, { ...TYPES, bit: 'uint8', string: 'uint8' });
    if (!type) throw this.fault(`${quote(name)} has the type ${quote(typeName)}, which is not read`);
    if (this.binary || kind === 'string') this.skipLine();
    const { bytes, at: start } = this;
    const cutShort = () => truncated(`its array ${quote(name)} ends before its ${count} values do`);
    if (kind === 'string' || !this.binary) {
      for (let i = 0; i < count; i++) {
        if (kind === 'string' ? this.at >= bytes.length : !this.seekWord()) throw cutShort();
        if (kind === 'string') this.skipString();
        else this.skipWord();
      }
    } else this.at += kind === 'bit' ? Math.ceil(count / 8) : count * SCALARS[type].bytes;
    if (!(this.at <= bytes.length)) throw cutShort();
    this.skipMetadata(components);

    return () => {
      if (!this.binary) return parseValues(bytes, start, count, name);
      if (kind !== 'bit') return toSamples(bytes.subarray(start), type, count, false);
      const bits = new Uint8Array(count);
      unpackBits(bytes.subarray(start), 1, bits);
      return bits;
    };
  }

  private skipString(): void {
    if (!this.binary) return this.skipLine();
    const [first, ...rest] = this.bytes.subarray(this.at, this.at + LENGTH_BYTES[this.bytes[this.at] >> 6]);
    this.at += 1 + rest.length + rest.reduce((length, byte) => 256 * length + byte, first & 63);
  }

  /** The block ends at a blank line, but a component without a name leaves one too. */
  private skipMetadata(components: number): void {
    if (!this.skips('METADATA')) return;
    this.skipLine();
    for (let line = this.restOfLine(); line !== ''; line = this.restOfLine()) {
      if (line !== 'COMPONENT_NAMES') continue;
      for (let i = 0; i < components && this.at < this.bytes.length; i++) this.skipLine();
    }
  }
}
