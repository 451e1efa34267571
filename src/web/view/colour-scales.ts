import { Color } from 'three';

/** Each has five colours, evenly spaced. A `Drawing` holds each corner's place on them. */
export const COLOUR_SCALES = {
  area: {
    label: 'Face area over mean',
    // Diverging, so that the mean is neutral.
    colours: ['#2166ac', '#7fb6d8', '#f0efec', '#ee9d7c', '#b2182b'],
    ticks: ['≤ ¼', '½', '1', '2', '≥ 4'],
  },
  angle: {
    label: 'Smallest angle',
    // Sequential, with poor faces dark.
    colours: ['#5c0a3c', '#c4323a', '#f08c48', '#f7d992', '#f3f6ee'],
    ticks: ['0°', '15°', '30°', '45°', '60°'],
  },
  distance: {
    label: 'Distance from the input',
    colours: ['#f3f6ee', '#f7d992', '#f08c48', '#c4323a', '#5c0a3c'],
  },
};

export type Colouring = keyof typeof COLOUR_SCALES | 'particle' | 'sphere' | 'plain';

export const hasScale = (colouring: Colouring): colouring is keyof typeof COLOUR_SCALES => colouring in COLOUR_SCALES;

export const PLAIN_COLOUR = '#c9ced4';
/** The selected one among many. No particle's own colour is as vivid. */
export const SELECTED_COLOUR = '#ffd400';
/** The input where it is laid over the result, and the mark of the worst place. */
export const MARKING_COLOUR = '#0a6fe0';

/** Steps of this share of the circle of hues keep neighbours in the list far apart. */
const GOLDEN_SECTION = 0.381966;
const PARTICLE_COLOUR_COUNT = 34;

export const PARTICLE_COLOURS = Array.from(
  { length: PARTICLE_COLOUR_COUNT },
  (_, at) =>
    `#${new Color(`hsl(${Math.round(360 * ((0.58 + at * GOLDEN_SECTION) % 1))}, 48%, ${[66, 56, 75][at % 3]}%)`).getHexString()}`,
);

export const colourOfParticle = (number: number): string => PARTICLE_COLOURS[number % PARTICLE_COLOURS.length];
