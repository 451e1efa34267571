import { describe, expect, it } from 'vitest';
import { remesh, splitParticles } from '../../src/index.js';
import { runJob } from '../../src/kernel/job.js';
import { usablePoints } from '../../src/prepare/volumetric/cloud-points.js';
import { placed } from '../prepare/damage.js';
import { expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { banana, ellipsoid, join, sphere, terrain, torus } from '../support/meshes.js';
import { countsOf, expectSolid, prepare, radialError, refusal } from './expectations.js';
import { cloudOf, withOutliers } from './support.js';

const ball = sphere(4);
const rod = banana(4);
const bare = ({ positions }) => ({ positions });

describe('a cloud', () => {
  it('without normals, of a body that is not star-shaped, is remeshed', async () => {
    const result = await remesh(bare(cloudOf(rod, 800)), { faces: 1280 });
    expectValidSurface(result);
    expect(volumeOf(result) / volumeOf(rod)).toBeCloseTo(1, 2);
  });

  it.each([
    ['outward', () => 1, {}],
    ['inward', () => -1, { 'reversed-normals': 600 }],
    ['mixed', (point) => (point % 2 ? 1 : -1), { 'replaced-normals': 600 }],
  ])('may have %s normals', async (_, signAt, repairs) => {
    const { positions, normals } = cloudOf(rod, 600);
    const prepared = await prepare({ positions, normals: normals.map((v, at) => v * signAt(Math.floor(at / 3))) });
    expectSolid(prepared, volumeOf(rod), 0.01);
    expect(countsOf(prepared)).toEqual({ 'surface-from-points': 600, ...repairs });
  });

  it('gives the same surface again, and at any size and place', async () => {
    const cloud = bare(cloudOf(placed(ball, 1e-3, [5e4, 0, 0]), 400));
    const prepared = await prepare(cloud);
    expect(radialError(prepared.mesh, [5e4, 0, 0], 1e-3)).toBeLessThan(0.02e-3);
    expect((await prepare(cloud)).mesh.positions).toEqual(prepared.mesh.positions);
  });

  it('keeps a tip that is sampled thirty times more sparsely', async () => {
    expectSolid(
      await prepare(bare(cloudOf(rod, 5000, { density: ([x]) => (x > 0 ? 1 : 1 / 30) }))),
      volumeOf(rod),
      0.02,
    );
  });

  it('of a flake keeps its two sides apart', async () => {
    const flake = ellipsoid(1, 0.7, 0.02);
    expectSolid(await prepare(bare(cloudOf(flake, 700))), volumeOf(flake), 0.02);
  });

  it('loses its outliers, repeated points and distant specks', async () => {
    const { positions } = withOutliers(cloudOf(ball, 700), 10, 50);
    const speck = cloudOf(placed(ball, 0.03, [8, 0, 0]), 20).positions;
    const prepared = await prepare({ positions: [...positions, ...positions.slice(0, 15), ...speck] });
    expect(radialError(prepared.mesh, [0, 0, 0], 1)).toBeLessThan(0.02);
    expect(countsOf(prepared)).toMatchObject({ 'duplicate-points': 5, outliers: 10, specks: 1 });
  });

  it.each([1, 3])('loses a haze of outliers, some of which lie in a plane by chance (%d)', async (seed) => {
    const cloud = withOutliers(cloudOf(ball, 6000), 400, 3, seed);
    const { positions } = await runJob({}, (job) => usablePoints(cloud, job));
    expect(positions.length).toBeGreaterThanOrEqual(3 * 6000);
    expect(radialError({ positions }, [0, 0, 0], 1)).toBeLessThan(0.4);
  });

  it('warns if much of its surface is a guess', async () => {
    const { report } = await remesh(bare(cloudOf(ball, 1500, { density: ([, , z]) => +(z > -0.1) })), { faces: 80 });
    expect(report.warnings).toContainEqual(expect.stringMatching(/is a guess/));
  });

  it('has its noise averaged', async () => {
    const prepared = await prepare(cloudOf(ball, 20_000, { noise: 0.05 }));
    expect(radialError(prepared.mesh, [0, 0, 0], 1)).toBeLessThan(0.06);
    expect(prepared.volume / volumeOf(ball)).toBeCloseTo(1, 1.3);
  });

  it('is closed where the body lay on the table', async () => {
    const prepared = await prepare(bare(cloudOf(ball, 700, { density: ([, , z]) => +(z > -0.7) })));
    expectSolid(prepared, volumeOf(ball), 0.05);
    expect(countsOf(prepared)['filled-holes']).toBe(1);
  });

  it.each([
    ['too few points', cloudOf(ball, 8), /8 distinct points/],
    [
      'a plane',
      cloudOf(
        terrain(() => 0),
        300,
      ),
      /in a plane/,
    ],
    ['an open patch', cloudOf(terrain(), 600), /open patch/],
    ['a filled region', withOutliers({ positions: [] }, 1500, 1), /fill a region/],
    ['a torus', cloudOf(torus(), 700), /genus 1/],
  ])('gives no solid for %s', async (_, cloud, pattern) => {
    await expect(prepare(cloud, { surface: 'closed' })).rejects.toMatchObject(refusal(pattern));
  });

  it.each([
    [{ positions: [0, 0, 0, 1, NaN, 0] }, /Point 1 is not finite/],
    [{ positions: [0, 0, 0], normals: [1] }, /triples/],
    [{}, /triples/],
  ])('is refused if malformed: %j', async (cloud, pattern) => {
    await expect(prepare(cloud)).rejects.toMatchObject(refusal(pattern, 'invalid-input'));
  });
});

describe('a cloud of several bodies', () => {
  const cloud = cloudOf(join(sphere(2), placed(sphere(2), 0.7, [4, 0, 0]), placed(sphere(2), 0.2, [0, 4, 0])), 2400);
  const split = (options) => splitParticles({ kind: 'cloud', cloud }, options);

  it('is refused as one particle', async () => {
    await expect(prepare(cloud)).rejects.toMatchObject(refusal(/2 separate bodies/));
  });

  it('is split, and its specks are listed', async () => {
    const particles = await split();
    expect(particles.names).toEqual(['body-1', 'body-2']);
    expect(particles.skipped).toEqual([{ name: 'speck-1', reason: expect.stringMatching(/bodies: 'all'/) }]);
    expect(radialError([...particles][1].input, [4, 0, 0], 0.7)).toBeLessThan(0.05);
  });

  it('is split where whole bodies lie close, but not at a gap in one body', async () => {
    const namesOf = async (cloud) => (await splitParticles({ kind: 'cloud', cloud })).names;
    expect(await namesOf(cloudOf(join(sphere(2), placed(sphere(2), 1, [1.7, 1.7, 0])), 3000))).toHaveLength(2);
    expect(await namesOf(cloudOf(ball, 3000, { density: ([x]) => +(Math.abs(x) > 0.15) }))).toHaveLength(1);
  });

  it('follows the choice of bodies, and loses no point', async () => {
    const all = [...(await split({ bodies: 'all' }))];
    expect(all.reduce((sum, { input }) => sum + input.normals.length, 0)).toBe(3 * 2400);
    expect(await split({ bodies: 'largest' })).toMatchObject({ names: [''], skipped: [{}, {}] });
  });
});
