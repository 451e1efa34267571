import { Ints } from '../memory/arrays';

/** The runtime gives no block of 1 GiB, but its blocks follow one another, so that several serve as one. */
const BLOCK_BYTES: usize = 1 << 28;
/** A depth is stored as a float with 4 bits of exponent and 12 of mantissa, which runs from 1/2 to 32,768. */
const DROPPED_BITS = 11;
const BITS_OF_HALF = 0x3f000000;
export const HIGHEST_CODE = 0xffff;

/** Codes rise with the depth, and are at least 1: the background has 0. */
export function codeOf(depth: f64): i32 {
  return max(1, min((reinterpret<i32>(<f32>depth) - BITS_OF_HALF) >> DROPPED_BITS, HIGHEST_CODE));
}

export function depthOf(code: i32): f32 {
  return reinterpret<f32>((code << DROPPED_BITS) + BITS_OF_HALF);
}

/**
 * 16 bits for each voxel, which is all that the watershed keeps of the whole grid. Cells of 0 surround it, so that
 * every voxel has all its neighbours. An image has ny = 1: its rows are the slices.
 */
@unmanaged
export class Cells {
  [key: number]: i32;
  row: i32;
  slice: i32;
  count: i32;
  /** The offsets of the 26 or 8 neighbours, rising. */
  neighbours: Ints;
  private base: usize;

  constructor(
    public nx: i32,
    public ny: i32,
    public nz: i32,
    public sx: f64,
    public sy: f64,
    public sz: f64,
  ) {
    const row = nx + 1;
    const slice = ny > 1 ? row * (ny + 1) : row;
    // `fourDepths` reads one cell past the last neighbour.
    const count = (nz + 2) * slice + 2 * row + 4;
    const neighbours = Ints.blank(ny > 1 ? 26 : 8);
    for (let place = 0, found = 0; place < 27; place++) {
      const dy = ((place / 3) % 3) - 1;
      if (place != 13 && (ny > 1 || dy == 0))
        neighbours[found++] = (place % 3) - 1 + dy * row + (place / 9 - 1) * slice;
    }
    const bytes = <usize>count * 2;
    const base = heap.alloc(0);
    for (let taken: usize = 0; taken < bytes; taken += BLOCK_BYTES) heap.alloc(min(BLOCK_BYTES, bytes - taken));
    memory.fill(base, 0, bytes);
    this.row = row;
    this.slice = slice;
    this.count = count;
    this.neighbours = neighbours;
    this.base = base;
  }

  @inline get isImage(): bool {
    return this.ny == 1;
  }

  /** The cell of the voxel (0, y, z). */
  @inline rowStart(y: i32, z: i32): i32 {
    return (z + 1) * this.slice + (y + 1) * this.row + 1;
  }

  @inline @operator('[]') read(cell: i32): i32 {
    return <i32>load<u16>(this.base + <usize>cell * 2);
  }

  @inline @operator('[]=') write(cell: i32, value: i32): void {
    store<u16>(this.base + <usize>cell * 2, <u16>value);
  }

  /** `depthOf` four cells in a row, as an f32x4. */
  @inline fourDepths(cell: i32): v128 {
    const codes = v128.load16x4_u(this.base + <usize>cell * 2);
    return i32x4.add(i32x4.shl(codes, DROPPED_BITS), i32x4.splat(BITS_OF_HALF));
  }
}
