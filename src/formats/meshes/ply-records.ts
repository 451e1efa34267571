import type { RemeshError } from '../../core/errors.js';
import { viewOf } from '../basics/bytes.js';
import type { PlyElement, PlyHeader } from './ply-header.js';
import { malformed, quote, truncated } from '../basics/refusals.js';
import type { Scalar } from '../basics/scalars.js';
import { Scanner } from '../basics/scanner.js';

/** The data of a PLY file, value by value, whatever its encoding. */
export interface PlyRecords {
  /** Moves to entry `index` of `element`. */
  begin(element: PlyElement, index: number): void;
  /** The next value, which must be finite. */
  finite(type: Scalar, what: string): number;
  /** The next value, which may be missing. */
  measured(type: Scalar): number;
  /** The next value, whatever it is. */
  any(type: Scalar): number;
  /** The error for something wrong in this entry. */
  fault(clause: string): RemeshError;
  /** Throws if more data follows than the header declares. */
  finish(): void;
}

const endsWithin = ({ name, count }: PlyElement, index: number) =>
  truncated(`it ends after ${index} of its ${count} ${quote(name)} entries`);

export class BinaryRecords implements PlyRecords {
  readonly view: DataView;
  readonly little: boolean;
  at: number;
  private element!: PlyElement;
  private index = 0;

  constructor(bytes: Uint8Array, header: PlyHeader) {
    this.view = viewOf(bytes);
    this.little = header.encoding === 'binary_little_endian';
    this.at = header.length;
  }

  begin(element: PlyElement, index: number): void {
    this.element = element;
    this.index = index;
  }

  finite(type: Scalar, what: string): number {
    const value = this.any(type);
    if (!Number.isFinite(value)) throw this.fault(`${what} is ${value}, which is not a finite number`);
    return value;
  }

  measured(type: Scalar): number {
    return this.any(type);
  }

  any(type: Scalar): number {
    const { at } = this;
    if ((this.at += type.bytes) > this.view.byteLength) throw endsWithin(this.element, this.index);
    return type.read(this.view, at, this.little);
  }

  fault(clause: string): RemeshError {
    return malformed(`In ${quote(this.element.name)} entry ${this.index} (counted from 0), ${clause}.`);
  }

  /** Exporters pad binary files, so what follows the data proves nothing. */
  finish(): void {}
}

export class AsciiRecords implements PlyRecords {
  private readonly scanner: Scanner;

  constructor(bytes: Uint8Array, header: PlyHeader) {
    this.scanner = new Scanner(bytes, header.length - 1);
    const entries = header.elements.reduce((sum, { count }) => sum + count, 0);
    if (!this.scanner.hasLines(entries))
      throw truncated(`it ends before the ${entries} entries that its header declares`);
  }

  begin(element: PlyElement, index: number): void {
    this.scanner.skipLine();
    if (!this.scanner.seekWord()) throw endsWithin(element, index);
  }

  finite(_: Scalar, what: string): number {
    return this.scanner.number(what);
  }

  measured(): number {
    return this.scanner.numberOrMissing();
  }

  any(): number {
    return this.scanner.numberOrNaN();
  }

  fault(clause: string): RemeshError {
    return this.scanner.fault(clause);
  }

  finish(): void {
    this.scanner.skipLine();
    if (this.scanner.seekWord() && !Number.isNaN(this.scanner.numberOrNaN())) {
      throw this.fault('the data goes on past the counts in the header');
    }
  }
}
