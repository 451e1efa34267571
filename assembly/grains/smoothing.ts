// Smooths grey values, of which those that are not a number are missing.
import { Floats, Ints } from '../memory/arrays';

/**
 * Brings each value to within its neighbours' range, widened by that range on either side. A filter would otherwise
 * spread one extreme voxel into a blob.
 */
function removeSpikes(values: Floats, into: Floats, size: Ints): void {
  for (let z = 0, at = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      for (let x = 0; x < size[0]; x++, at++) {
        let low = Infinity;
        let high = -Infinity;
        for (let axis = 0, stride = 1; axis < 3; stride *= size[axis++]) {
          const place = axis == 0 ? x : axis == 1 ? y : z;
          const before = place > 0 ? values[at - stride] : NaN;
          const after = place < size[axis] - 1 ? values[at + stride] : NaN;
          low = select(before, low, before < low);
          low = select(after, low, after < low);
          high = select(before, high, before > high);
          high = select(after, high, after > high);
        }
        const value = values[at];
        into[at] = low > high ? value : value > 2 * high - low ? high : value < 2 * low - high ? low : value;
      }
    }
  }
}

/** The weighted mean of the values that are there, along one axis. `weights` starts at the middle. */
function convolve(values: Floats, into: Floats, stride: i32, length: i32, weights: Floats): void {
  const reach = weights.length - 1;
  let whole = weights[0];
  for (let k = 1; k <= reach; k++) whole += 2 * weights[k];
  for (let at = 0; at < values.length;) {
    for (let place = 0; place < length; place++) {
      const before = min(reach, place);
      const after = min(reach, length - 1 - place);
      for (const end = at + stride; at < end; at++) {
        let sum = before == reach && after == reach ? weights[0] * values[at] : NaN;
        if (!isNaN(sum))
          for (let k = 1; k <= reach; k++) sum += weights[k] * (values[at - k * stride] + values[at + k * stride]);
        into[at] = isNaN(sum) ? meanWithGaps(values, at, stride, before, after, weights) : sum / whole;
      }
    }
  }
}

function meanWithGaps(values: Floats, at: i32, stride: i32, before: i32, after: i32, weights: Floats): f64 {
  if (isNaN(values[at])) return NaN;
  let sum: f64 = 0;
  let total: f64 = 0;
  for (let k = -before; k <= after; k++) {
    const value = values[at + k * stride];
    if (isNaN(value)) continue;
    sum += weights[abs(k)] * value;
    total += weights[abs(k)];
  }
  return sum / total;
}

/** A Gaussian filter with these standard deviations, cut off at these reaches, in voxels. It overwrites `values`. */
export function smoothBox(values: Floats, size: Ints, widths: Floats, reaches: Ints): Floats {
  let source = Floats.blank(values.length);
  let target = values;
  removeSpikes(values, source, size);
  for (let axis = 0, stride = 1; axis < 3; stride *= size[axis++]) {
    if (reaches[axis] == 0) continue;
    const weights = Floats.blank(reaches[axis] + 1);
    for (let k = 0; k < weights.length; k++) weights[k] = Math.exp(-(<f64>(k * k)) / (2 * widths[axis] * widths[axis]));
    convolve(source, target, stride, size[axis], weights);
    const result = target;
    target = source;
    source = result;
  }
  return source;
}
