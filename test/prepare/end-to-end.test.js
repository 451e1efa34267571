import { describe, expect, it } from 'vitest';
import { remesh } from '../../src/index.js';
import { expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { bumpyBall, cube, mapPoints, seededRandom, sphere, torus } from '../support/meshes.js';
import { soup, without } from './damage.js';

const kindsOf = ({ report }) => report.repairs.map(({ kind }) => kind);

describe('a damaged mesh, from end to end', () => {
  const ball = bumpyBall(0.2, 4);
  const random = seededRandom(3);

  it.each([
    ['gaps that have run together', without(ball, () => random() < 0.25)],
    ['a soup too loose to stitch', soup(ball, 0.01)],
  ])('is rebuilt from %s', async (_, damaged) => {
    const result = await remesh(damaged, { faces: 320 });
    expectValidSurface(result);
    expect(kindsOf(result)).toContain('wrapped');
    expect(volumeOf(result) / volumeOf(ball)).toBeCloseTo(1, 1);
  });

  it('gives a valid mesh of a surface that passes through itself', async () => {
    const pierced = mapPoints(sphere(4), (x, y, z) => [x, y, z > 0 ? z - 2.6 * Math.exp(-8 * (x * x + y * y)) : z]);
    const result = await remesh(pierced, { faces: 1280, handles: 'fill' });
    expectValidSurface(result);
    expect(volumeOf(result) / volumeOf(pierced)).toBeCloseTo(1, 1);
  });

  it('follows a long bar of twelve faces without smoothing it', async () => {
    const result = await remesh(
      mapPoints(cube(), (x, y, z) => [60 * x, y, z]),
      { faces: 2000 },
    );
    expectValidSurface(result);
    expect(Math.abs(result.report.areaChange)).toBeLessThan(0.05);
  });

  it('refuses a ring for a series, and plugs it when asked', async () => {
    await expect(remesh(torus(), { faces: 320, degree: 12 })).rejects.toThrow(/genus 1.*fillHandles: true/);
    const result = await remesh(torus(), { faces: 1280, fillHandles: true });
    expectValidSurface(result);
    expect(kindsOf(result)).toContain('filled-handles');
    expect(volumeOf(result)).toBeGreaterThan(volumeOf(torus()));
  });
});
