// Four single-precision numbers at a time.
import { allocateArray, Floats } from './arrays';

/** A list of f32x4. */
@unmanaged
@final
export class Quads {
  static blank(length: i32): Quads {
    return changetype<Quads>(allocateArray(length, 16));
  }

  static zeros(length: i32): Quads {
    return changetype<Quads>(Floats.zeros(2 * length));
  }

  @inline at(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>index) << 4));
  }

  @inline lane(index: i32, axis: i32): f32 {
    return load<f32>(changetype<usize>(this) + ((<usize>(4 * index + axis)) << 2));
  }

  @inline setLane(index: i32, axis: i32, value: f32): void {
    store<f32>(changetype<usize>(this) + ((<usize>(4 * index + axis)) << 2), value);
  }

  @inline set(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>index) << 4), value);
  }
}
