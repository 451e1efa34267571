import { describe, expect, it } from 'vitest';
import { remesh } from '../../src/index.js';
import { runJob } from '../../src/kernel/job.js';
import { wrapSolid } from '../../src/prepare/prepared.js';
import { placed, reversed, soup, withFin, without } from '../prepare/damage.js';
import { expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { cube, ellipsoid, join, mapPoints, sphere, terrain, torus } from '../support/meshes.js';
import { countsOf, expectSolid, radialError, refusal } from './expectations.js';

const wrap = (mesh) => runJob({}, (job) => wrapSolid({ mesh, repairs: [] }, 'refuse', job));
const ball = sphere(4);
const ballVolume = volumeOf(ball);

describe('wrapping', () => {
  it('takes the union of parts that pass through each other, and says how the volume changed', async () => {
    const wrapped = await wrap(join(cube(), placed(cube(), 1, [0.5, 0.5, 0.5])));
    expectSolid(wrapped, 2 - 1 / 8, 0.002);
    expect(wrapped.repairs[0].message).toMatch(/volume changed by 6\.\d%/);
  });

  it('closes a gappy soup of mixed winding, far from the origin', async () => {
    const torn = reversed(
      without(ball, (_, face) => face % 17 === 0),
      (face) => face % 3 === 0,
    );
    const wrapped = await wrap(placed(soup(torn, 0.002), 1e-3, [1e4, 0, 0]));
    expectSolid(wrapped, 1e-9 * ballVolume, 0.005);
    expect(radialError(wrapped.mesh, [1e4, 0, 0], 1e-3)).toBeLessThan(0.03e-3);
  });

  it('leaves out fins, inner walls and inner shells', async () => {
    const wall = placed(terrain(undefined, 4), 0.8, [-0.4, -0.4, 0]);
    expectSolid(await wrap(join(withFin(ball, 0, [2, 0.3, 0]), wall, placed(ball, 0.3))), ballVolume, 0.002);
  });

  it('keeps a flake that is thinner than a cubic cell', async () => {
    const flake = ellipsoid(1, 0.6, 0.004);
    expectSolid(await wrap(mapPoints(flake, (x, y, z) => [x + z, y, z - x])), 2 * volumeOf(flake), 0.002);
  });

  it('removes a small handle', async () => {
    const wrapped = await wrap(join(ball, placed(torus(1, 0.3), 0.15, [1.05, 0, 0])));
    expectSolid(wrapped, ballVolume, 0.01);
    expect(countsOf(wrapped)['removed-handles']).toBe(1);
  });

  it('refuses a sheet, and bodies that lie apart', async () => {
    await expect(wrap(terrain(() => 0, 4))).rejects.toMatchObject(refusal(/encloses no volume/));
    await expect(wrap(join(cube(), placed(cube(), 1, [3, 0, 0])))).rejects.toMatchObject(refusal(/2 separate bodies/));
  });
});

describe('true handles', () => {
  it.each([
    ['a torus', torus(), 1],
    ['a ring of wire', torus(1, 0.08), 1],
    ['two fused rings', join(torus(1, 0.3), placed(torus(1, 0.3), 1, [2.1, 0, 0.01])), 2],
  ])('of %s are refused with the genus', async (_, mesh, genus) => {
    await expect(wrap(mesh)).rejects.toMatchObject(refusal(new RegExp(`genus ${genus}.*fillHandles: true`)));
  });

  it('are filled when asked, and the added volume is reported', async () => {
    const result = await remesh(torus(), { fillHandles: true, faces: 1280 });
    expectValidSurface(result);
    const { message } = result.report.repairs.find(({ kind }) => kind === 'filled-handles');
    const added = Number(/adding ([\d.]+)%/.exec(message)[1]) / 100;
    expect(added).toBeGreaterThan(0.02);
    expect(volumeOf(result) / volumeOf(torus())).toBeCloseTo(1 + added, 1.5);
  });
});

it('remeshes a manifold that passes through itself', async () => {
  const crossed = mapPoints(ball, (x, y, z) => [x, y, z - 2.6 * Math.max(0, z) ** 12]);
  const result = await remesh(crossed, { faces: 1280 });
  // The dent comes out at the far side, so the solid has a tunnel.
  expectValidSurface(result, { genus: 1 });
  expect(countsOf(result.report).wrapped).toBe(1);
});
