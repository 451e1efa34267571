import type { Image } from '../core/geometry.js';
import { refuse } from '../core/option-rules.js';
import type { SplitOptions } from '../core/options.js';
import { weighed } from '../core/repairs.js';
import type { Source } from '../core/source.js';
import { pass } from '../core/terms.js';
import { heightsToSource } from '../formats/heights/height-grid.js';
import { counted } from '../mesh/wording.js';
import { noted } from './log.js';
import { checkImage } from './outlines/image.js';

/** What maps of terrain hold in place of a height. */
const isMark = (value: number): boolean => value === -9999 || value === -32768 || Math.abs(value) > 1e30;

/**
 * An image's values as heights, with y up and the origin at its lower left corner, as for outlines.
 * @throws RemeshError `invalid-option` for a spacing that is not one to three positive numbers.
 */
export function heightsOf(image: Image, spacing: SplitOptions['spacing']): Source & { kind: 'mesh' } {
  checkImage(image);
  const sizes = [spacing ?? image.spacing ?? 1].flat();
  if (![1, 2, 3].includes(sizes.length) || !sizes.every((size) => Number.isFinite(size) && size > 0)) {
    refuse(`The spacing ${sizes.join(', ')} does not fit a height map.`, 'Give one to three positive numbers.');
  }
  const [across, up = across, factor = 1] = sizes;
  const { size, pixels } = image;
  const marked = pixels.filter(isMark).length;
  const heights = marked > 0 ? Float64Array.from(pixels, (value) => (isMark(value) ? NaN : value)) : pixels;
  const missing = noted(
    'missing-heights',
    marked,
    `Took ${counted(marked, 'value')} such as -9999 as missing heights.`,
  );
  const isColour =
    pixels instanceof Uint32Array &&
    pixels.every((value) => value <= 0xffffff) &&
    pixels.some((value) => value > 0xffff);
  const colours = weighed('colour-heights', +isColour, 1, 'Took as heights what may be colours.');
  const map = heightsToSource({
    size,
    heights,
    steps: [across, -up, factor],
    origin: [across / 2, (size[1] - 0.5) * up],
  });
  const isGuess = spacing === undefined && !image.spacing;
  const message = 'Took the heights to lie 1 apart, in their own unit.';
  const remedy = `${pass('spacing')} with x,y,z to give the distances, and the height of one level.`;
  return {
    ...map,
    repairs: [
      ...weighed('guessed-spacing', +isGuess, 1, message, remedy),
      ...colours,
      ...missing,
      ...(map.repairs ?? []),
    ],
  };
}
