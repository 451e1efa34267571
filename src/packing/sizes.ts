// Which particles there are, and how large. The shapes take turns; `formAt` says whose turn each is.
import { RemeshError } from '../core/errors.js';
import { option } from '../core/terms.js';
import { cubeRoot } from '../mesh/cube-root.js';
import { whole } from '../mesh/wording.js';
import type { Curve } from './curve.js';
import type { Form } from './forms.js';

export interface Draw {
  turn: number;
  scale: number;
}

/** So many take minutes. Far more mean that the container and the sizes have different units. */
const MOST_PARTICLES = 200_000;
/** A fraction counts as met within this. */
const FRACTION_TOLERANCE = 0.003;
/** A particle's size and the share of the volume that it stands for depend on each other. Halving finds both. */
const HALVINGS = 30;

export const volumeAt = ({ volume }: Form, scale: number): number => volume * scale * scale * scale;

function add(draws: Draw[], draw: Draw): void {
  if (draws.push(draw) <= MOST_PARTICLES) return;
  throw new RemeshError(
    'too-large',
    `The specimen would have more than ${whole(MOST_PARTICLES)} particles.`,
    `Check that the container and the sizes have one unit. Use a smaller container, or leave the fines out with ${option('minSize')}.`,
  );
}

/**
 * Particles that fill `volume` exactly, from the largest down. Each has the size that the curve gives for the middle of
 * its own share of the volume, so that even few follow it, as sizes drawn at random would not.
 * @throws RemeshError `too-large`
 */
export function gradedDraws(formAt: (turn: number) => Form, curve: Curve, volume: number): Draw[] {
  const draws: Draw[] = [];
  let left = volume;
  for (let turn = 0; left > 0; turn++) {
    const form = formAt(turn);
    const scaleAt = (passing: number) => curve.sizeAt(passing / volume) / form.sieveSize;
    if (turn > 0 && left < volumeAt(form, scaleAt(0)) / 2) break;
    let [low, high] = [0, left];
    for (let step = 0; step < HALVINGS; step++) {
      const middle = (low + high) / 2;
      if (middle + volumeAt(form, scaleAt(middle)) / 2 > left) high = middle;
      else low = middle;
    }
    add(draws, { turn, scale: scaleAt(low) });
    left -= volumeAt(form, scaleAt(low));
  }
  // What is left over, or missing, is under half of the smallest particle.
  const stretch = cubeRoot(volume / (volume - left));
  return draws.map(({ turn, scale }) => ({ turn, scale: stretch * scale }));
}

/**
 * Particles of their own size that come near to `volume`. Towards the end, those that would overshoot are passed over,
 * until `kinds` in a row were.
 * @throws RemeshError `too-large`
 */
export function keptDraws(formAt: (turn: number) => Form, kinds: number, volume: number, room: number): Draw[] {
  const draws: Draw[] = [];
  let left = volume;
  for (let turn = 0, passed = 0; left > 0 && passed < 2 * kinds; turn++) {
    const form = formAt(turn);
    const own = volumeAt(form, form.ownScale);
    passed++;
    if (own - left > Math.min(left, FRACTION_TOLERANCE * room)) continue;
    add(draws, { turn, scale: form.ownScale });
    [left, passed] = [left - own, 0];
  }
  return draws;
}

/** @throws RemeshError `invalid-output`, if whole particles fill a fraction that is too far from the one asked for. */
export function checkFraction(reached: number, asked: number): void {
  if (reached > 0 && Math.abs(reached - asked) <= FRACTION_TOLERANCE) return;
  throw new RemeshError(
    'invalid-output',
    `Whole particles of these sizes reach a fraction of ${Number(reached.toPrecision(3))}, not ${asked}.`,
    'Use a larger container, or give smaller particles too.',
  );
}
