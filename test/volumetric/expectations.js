// What the tests ask of a rebuilt surface.
import { expect } from 'vitest';
import { runJob } from '../../src/kernel/job.js';
import { prepareSurface } from '../../src/prepare/surface.js';
import { expectManifold, volumeOf } from '../support/expect-valid.js';
import { pointsOf } from './support.js';

export const prepare = (input, options = {}) => runJob({}, (job) => prepareSurface({ input }, options, job));
export const countsOf = ({ repairs }) => Object.fromEntries(repairs.map(({ kind, count }) => [kind, count]));
export const refusal = (pattern, code = 'unsupported-input') => ({ code, message: expect.stringMatching(pattern) });

/** The largest difference between `radius` and a vertex's distance from `centre`. */
export const radialError = (mesh, [x, y, z], radius) =>
  pointsOf(mesh).reduce((most, p) => Math.max(most, Math.abs(Math.hypot(p[0] - x, p[1] - y, p[2] - z) - radius)), 0);

/** Expects a manifold sphere that holds `volume`, to a relative `tolerance`. */
export function expectSolid({ mesh }, volume, tolerance) {
  expectManifold(mesh);
  expect(Math.abs(volumeOf(mesh) / volume - 1), 'volume error').toBeLessThan(tolerance);
}
