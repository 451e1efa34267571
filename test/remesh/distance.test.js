import { describe, expect, it } from 'vitest';
import { analyze, remesh, splitParticles, writeMesh } from '../../src/index.js';
import { placed, reversed } from '../prepare/damage.js';
import { diagonalOf, distanceBetween, distancesTo, pointsOn } from '../support/distance.js';
import { expectValidSurface, triples, volumeOf } from '../support/expect-valid.js';
import { bumpyBall, bunny, cube, join, mapPoints, sphere, terrain, torus } from '../support/meshes.js';
import { urchin } from '../support/solids.js';

const facesOf = ({ triangles }) => triangles.length / 3;
const warningsOf = ({ report }) => report.warnings.join('\n');

describe('the fit to the input', () => {
  it.each([
    ['a bumpy ball', bumpyBall(0.2, 4), 'fitted'],
    ['the bunny', bunny(), 'fitted'],
    ['a torus', torus(), 'direct'],
    ['a patch', terrain(), 'direct'],
  ])('about halves the distance of %s from a mesh whose vertices lie on it', async (_, input, route) => {
    const fitted = await remesh(input, { faces: 640 });
    const inscribed = await remesh(input, { faces: 640, volumeCorrection: false });
    expect(fitted.report.route).toBe(route);
    expect(distanceBetween(fitted, input).rms / distanceBetween(inscribed, input).rms).toBeLessThan(0.65);
  });

  it('keeps long limbs to their tips', async () => {
    const input = urchin();
    const result = await remesh(input, { faces: 2000 });
    expectValidSurface(result);
    const tips = triples(input.positions).filter((point) => Math.hypot(...point) > 5.99);
    expect(tips).toHaveLength(6);
    expect(Math.max(...distancesTo(result, tips))).toBeLessThan(0.15);
    expect(volumeOf(result) / volumeOf(input)).toBeCloseTo(1, 9);
    expect(result.report.after.minAngle).toBeGreaterThan(28);
  });
});

it("centres the faces of a stored shape's mesh on its series", async () => {
  const input = bumpyBall(0.2, 4);
  const shape = await analyze(input, { degree: 40 });
  const [centred, inscribed] = await Promise.all(
    [true, false].map((volumeCorrection) => remesh(shape, { faces: 640, volumeCorrection })),
  );
  expect(distanceBetween(centred, input).rms / distanceBetween(inscribed, input).rms).toBeLessThan(0.65);
});

describe('the reported distance', () => {
  it.each([
    ['a fitted mesh', bunny(), {}, /^$/],
    ['a direct mesh', torus(), {}, /^$/],
    ['a patch', terrain(), {}, /^$/],
    ['a low degree', bunny(), { degree: 3 }, /The degree caused it/],
    ['a filled handle', torus(), { fillHandles: true }, /Repairs changed the volume by \+\d.*A repair caused it/s],
  ])('is true of %s', async (_, input, options, warnings) => {
    const result = await remesh(input, { faces: 1000, ...options });
    const { distance, volumeChange, before } = result.report;
    const measured = distanceBetween(result, input, 4000);
    expect(Math.abs(distance.rms / measured.rms - 1)).toBeLessThan(0.1);
    expect(Math.abs(distance.max / measured.max - 1)).toBeLessThan(0.2);
    expect(distance.diagonal).toBeCloseTo(diagonalOf(input), 12);
    const atPlace = Math.max(...distancesTo(input, [distance.at]), ...distancesTo(result, [distance.at]));
    expect(atPlace / distance.diagonal).toBeCloseTo(distance.max, 9);
    expect(before.faces).toBe(facesOf(input));
    if (before.volume > 0) expect(volumeChange).toBeCloseTo(volumeOf(result) / volumeOf(input) - 1, 9);
    expect(warningsOf(result)).toMatch(warnings);
  });

  it('is given for each vertex, and goes into a VTU file', async () => {
    const result = await remesh(bunny(), { faces: 500 });
    const measured = distancesTo(bunny(), triples(result.positions));
    const errors = measured.map((value, vertex) => Math.abs(value - result.distances[vertex]));
    expect(Math.max(...errors)).toBeLessThan(1e-6 * Math.max(...measured));
    expect(new TextDecoder().decode(writeMesh(result, 'vtu', { ascii: true }).bytes)).toMatch(
      /<PointData[^]*Name="distance"/,
    );
  });

  it('is from the points of a cloud', async () => {
    const points = pointsOn(bumpyBall(0.2, 4), 3000);
    const result = await remesh({ positions: points.flat() }, { faces: 320 });
    const { max, diagonal } = result.report.distance;
    expect(max * diagonal).toBeCloseTo(Math.max(...distancesTo(result, points)), 9);
  });

  it('leaves out a dropped cavity, which the change of volume includes', async () => {
    const hollow = join(sphere(4), reversed(placed(sphere(2), 0.5)));
    const [particle] = await splitParticles({ kind: 'mesh', mesh: hollow });
    for (const input of [hollow, particle]) {
      const result = await remesh(input, { faces: 500 });
      expect(result.report.distance.max).toBeLessThan(0.005);
      expect(result.report.before.faces).toBe(facesOf(hollow));
      expect(result.report.volumeChange).toBeCloseTo(volumeOf(result) / volumeOf(hollow) - 1, 9);
      expect(warningsOf(result)).toMatch(/Repairs changed the volume by \+1\d%/);
    }
  });

  it("stands in for the fit's error where the mesh is not on the series", async () => {
    const { report } = await remesh(bunny(), { faces: 500 });
    expect(report.fitError).toBe(report.distance.rms);
  });
});

it('refuses a mesh that lost limbs to fixed connectivity', async () => {
  await expect(remesh(urchin(), { faces: 1280, connectivity: 'fixed' })).rejects.toMatchObject({
    code: 'invalid-output',
    message: expect.stringMatching(/whole body.*leave out the option connectivity/),
  });
});

describe('a tolerance', () => {
  it.each(['uniform', 'curvature'])('is kept with about the fewest faces, and %s sizing', async (sizing) => {
    const input = mapPoints(bumpyBall(0.2, 4), (x, y, z) => [100 * x, 100 * y, 100 * z]);
    const reach = (mesh) => distanceBetween(mesh, input).max * diagonalOf(input);
    const result = await remesh(input, { tolerance: 4, sizing });
    expectValidSurface(result);
    expect(reach(result)).toBeLessThan(4);
    expect(reach(await remesh(input, { faces: 2 * Math.round(facesOf(result) / 4), sizing }))).toBeGreaterThan(4);
  });

  it('needs few faces for a polyhedron, and applies to a shape', async () => {
    expect(facesOf(await remesh(cube(), { tolerance: 1e-6 }))).toBeLessThan(200);
    const result = await remesh(await analyze(sphere(5), { degree: 4 }), { tolerance: 0.01 });
    expect(distanceBetween(result, sphere(5), 200).max * Math.sqrt(12)).toBeLessThan(0.0125);
  });

  it('that is out of reach is refused', async () => {
    await expect(remesh(bunny(), { tolerance: 1e-9 })).rejects.toThrow(/No valid mesh was found within 1e-9/);
  });
});
