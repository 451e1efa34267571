// The boundary of a region, in pixels: x to the right and y up from the image's lower left corner.
import type { Image, Samples } from '../../core/geometry.js';
import type { Region } from './regions.js';

/** A side of a pixel, with the region on its left. */
export interface Crack {
  /** Where it starts. */
  x: number;
  y: number;
  /** Its direction, along one axis. */
  dx: number;
  dy: number;
  onBorder: boolean;
}

/** The outer boundary of a region, anticlockwise. `diagonal` is what `findRegions` was given. */
export function traceCracks({ size: [width, height], pixels }: Image, region: Region, diagonal: boolean): Crack[] {
  /** Whether the pixel with a corner at (x, y), in the diagonal direction (dx, dy), has the region's value. */
  const isSolid = (x: number, y: number, dx: number, dy: number) => {
    const column = dx > 0 ? x : x - 1;
    const row = height - 1 - (dy > 0 ? y : y - 1);
    return column >= 0 && column < width && row >= 0 && row < height && pixels[row * width + column] === region.value;
  };
  const [startX, startY] = [region.first % width, height - Math.floor(region.first / width)];
  const cracks: Crack[] = [];
  let [x, y, dx, dy] = [startX, startY, 0, -1];
  do {
    cracks.push({ x, y, dx, dy, onBorder: dx === 0 ? x % width === 0 : y % height === 0 });
    x += dx;
    y += dy;
    const left = isSolid(x, y, dx - dy, dy + dx);
    const right = isSolid(x, y, dx + dy, dy - dx);
    if (right && (left || diagonal)) [dx, dy] = [dy, 0 - dx];
    else if (!left) [dx, dy] = [0 - dy, dx];
  } while (x !== startX || y !== startY || dy !== -1);
  return cracks;
}

/** How many pixels the boundary encloses, those of holes included. */
export const enclosedPixels = (cracks: Crack[]): number => cracks.reduce((area, { x, dy }) => area + x * dy, 0);

/** Sets the pixels that the boundary encloses to `mark` in `marks`, which is laid out like an image of `size`. */
export function markEnclosed(cracks: Crack[], [width, height]: Image['size'], marks: Samples, mark: number): void {
  const upright = cracks.filter(({ dy }) => dy !== 0);
  const ends = Float64Array.from(upright, ({ x, y, dy }) => (height - Math.max(y, y + dy)) * width + x).sort();
  for (let at = 0; at < ends.length; at += 2) marks.fill(mark, ends[at], ends[at + 1]);
}
