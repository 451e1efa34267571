import fc from 'fast-check';
import { Vector3 } from 'three';
import { ConvexHull } from 'three/addons/math/ConvexHull.js';
import { describe, expect, it } from 'vitest';
import { analyze, measure } from '../../../src/index.js';
import { volumeOf } from '../../support/expect-valid.js';
import { bumpyBall, bunny, ellipsoid, mapPoints, sphere, terrain, torus } from '../../support/meshes.js';
import { polycube, prism } from '../../support/solids.js';
import { ellipsoidShape, relativeError, turnAbout } from '../support.js';
import { box, curve, fineTorus, roundedCube } from './support.js';

const turn = turnAbout([2 / 7, 3 / 7, 6 / 7], 1);
const turned = (mesh) => mapPoints(mesh, turn);

async function figuresOf(input, options) {
  const { laboratory } = await measure(input, options);
  return { ...laboratory, inscribed: laboratory.inscribed.diameter, enclosing: laboratory.enclosing.diameter };
}

function expectNear(figures, expected, tolerance) {
  for (const [name, value] of Object.entries(expected))
    expect(relativeError(figures[name], value), `${name} is ${figures[name]}, not ${value}`).toBeLessThan(tolerance);
}

describe('closed forms', () => {
  it('has those of a box, whose length is its diagonal', async () => {
    const mesh = turned(box(3, 2, 1));
    const figures = await figuresOf(mesh);
    const [length, width, thickness] = [Math.sqrt(14), Math.hypot(5 / 3, 2, 1), Math.hypot(0.5, 1)];
    expectNear(figures, { sieveSize: 2, length, width, thickness, minFeret: 1, convexity: 1 }, 1e-3);
    expectNear(figures, { inscribed: 1, enclosing: length, roundnessScale: 0.1 }, 1e-3);
    expectNear(figures, { roundness: 0.1 }, 0.2);
    const { massProperties, laboratory } = await measure(mesh);
    expectNear(massProperties, { volume: 6, area: 22 }, 1e-12);
    expectNear(massProperties.principalMoments, [5 / 2, 10 / 2, 13 / 2], 1e-12);
    expectNear(massProperties.centre, turn(1.5, 1, 0.5), 1e-12);
    expectNear(laboratory.enclosing.centre, turn(1.5, 1, 0.5), 1e-9);
    expectNear(laboratory.longAxis.map(Math.abs), turn(1, 0, 0).map(Math.abs), 1e-9);
  });

  it.each([
    ['mesh', mapPoints(ellipsoid(3, 2, 1.5, 5), (...point) => turn(...point).map((value) => value + 7))],
    ['shape', ellipsoidShape(turn(6, 0, 0), turn(0, 4, 0), turn(0, 0, 3), { origin: [7, 7, 7], scale: 0.5 })],
    ['inside-out shape', ellipsoidShape([3, 0, 0], [0, -2, 0], [0, 0, 1.5], { origin: [7, 7, 7], scale: 1 })],
  ])("has those of an ellipsoid's %s", async (_, input) => {
    const figures = await figuresOf(input);
    const sizes = { length: 6, width: 4, thickness: 3, minFeret: 3, inscribed: 3, enclosing: 6 };
    expectNear(figures, { ...sizes, sieveSize: Math.sqrt(12.5), convexity: 1 }, 2e-3);
    // The radius at its tips is c² / a.
    expectNear(figures, { roundness: 1.5 / 3 }, 0.05);
    expectNear((await measure(input)).laboratory.inscribed.centre, [7, 7, 7], 0.01);
  });

  it.each([0.25, 0.5, 0.8])('has those of a cube that is rounded to %d', async (radius) => {
    const figures = await figuresOf(turned(roundedCube(radius, 16)));
    const length = 2 * (Math.sqrt(3) * (1 - radius) + radius);
    expectNear(figures, { sieveSize: 2, length, minFeret: 2, inscribed: 2, enclosing: length, convexity: 1 }, 1e-3);
    expectNear(figures, { roundness: radius }, 0.03);
  });

  it('has those of a torus', async () => {
    const mesh = turned(fineTorus(1, 0.4));
    const figures = await figuresOf(mesh);
    const volume = 2 * Math.PI ** 2 * 0.16;
    const hull = 2 * Math.PI * 0.4 + volume / 2 + (4 / 3) * Math.PI * 0.064;
    const sizes = { length: 2.8, width: 2.8, thickness: 0.8, minFeret: 0.8, inscribed: 0.8, enclosing: 2.8 };
    expectNear(figures, { ...sizes, sieveSize: Math.SQRT2 + 0.8, convexity: volume / hull }, 3e-3);
    expectNear(figures, { roundness: 1 }, 0.08);
    const { genus, massProperties, repairs } = await measure(mesh);
    expect({ genus, repairs }).toEqual({ genus: 1, repairs: [] });
    expectNear(massProperties.principalMoments, { 2: volume * (1 + 0.75 * 0.16) }, 3e-3);
  });

  it('counts each corner of a ridge once', async () => {
    const egg = mapPoints(sphere(6), (x, y, z) => [(x > 0 ? 4 : 2.5) * x, 1.6 * y, z]);
    expectNear(await figuresOf(egg), { roundness: (1 / 4 + 1 / 2.5) / 2 }, 0.1);
  });

  it('finds the thick end of a long, thin body', async () => {
    const { laboratory } = await measure(polycube([40, 5, 5], (x, y, z) => x >= 35 || (y < 4 && z < 4)));
    expectNear(laboratory.inscribed, { diameter: 5 }, 1e-3);
    expectNear(laboratory.inscribed.centre, [37.5, 2.5, 2.5], 0.02);
  });

  it('rests the enclosing sphere on three points where it must', async () => {
    expectNear(await figuresOf(turned(prism(3, 0.1))), { enclosing: Math.hypot(2, 0.1), minFeret: 0.1 }, 1e-5);
  });

  it('has the roundness 1 for a ball, and none for a foil', async () => {
    expectNear(await figuresOf(sphere(5)), { roundness: 1 }, 0.03);
    const foil = await figuresOf(turned(box(300, 200, 1)));
    expect(foil).toMatchObject({ roundness: null, roundnessScale: null });
    expectNear(foil, { minFeret: 1, inscribed: 1 }, 1e-3);
  });
});

describe('outlines', () => {
  it.each([
    ['polygon', (outline) => outline],
    ['shape', (outline) => analyze(outline)],
  ])("has the closed forms of an ellipse's %s", async (_, given) => {
    const figures = await figuresOf(await given(curve((angle) => [5 + 2 * Math.cos(angle), Math.sin(angle)])));
    expectNear(figures, { length: 4, minFeret: 2, convexity: 1, inscribed: 2, enclosing: 4 }, 1e-3);
    expectNear(figures, { roundness: 0.5 }, 0.05);
  });

  it("takes the mean of the corners' radii", async () => {
    const radii = [0.3, 0.4, 0.6, 0.7];
    const outline = curve((angle) => {
      const radius = radii[Math.floor((2 * angle) / Math.PI)];
      return [Math.cos(angle), Math.sin(angle)].map((part) => (1 - radius) * Math.sign(part) + radius * part);
    });
    expectNear(await figuresOf(outline), { roundness: 0.5, inscribed: 2 }, 0.01);
  });

  it('measures an L', async () => {
    const { laboratory, massProperties } = await measure({ points: [0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2] });
    const radius = 2 - Math.SQRT2;
    expectNear(laboratory, { convexity: 3 / 3.5, length: Math.sqrt(8), minFeret: 2 }, 1e-5);
    expectNear(
      [...laboratory.inscribed.centre, laboratory.inscribed.diameter],
      { 0: radius, 1: radius, 3: 2 * radius },
      1e-3,
    );
    expectNear(massProperties, { area: 3, perimeter: 8 }, 1e-12);
    expectNear(massProperties.inertia[0], [11 / 12, 1 / 3], 1e-12);
  });
});

describe('any body', () => {
  it('has the hull of three.js, and the length of a search of all pairs', async () => {
    const mesh = bunny();
    const points = Array.from({ length: mesh.positions.length / 3 }, (_, i) =>
      new Vector3().fromArray(mesh.positions, 3 * i),
    );
    const hull = new ConvexHull()
      .setFromPoints(points)
      .faces.reduce((sum, face) => sum + (face.area * face.constant) / 3, 0);
    const length = Math.max(...points.map((a) => Math.max(...points.map((b) => a.distanceTo(b)))));
    expectNear(await figuresOf(mesh), { convexity: volumeOf(mesh) / hull, length }, 1e-5);
  });

  it('keeps its descriptors under motion and scale', async () => {
    const mesh = mapPoints(bumpyBall(0.2, 4), (x, y, z) => [1.4 * x, y, 0.7 * z]);
    const { kind, longAxis, convexity, roundness, ...lengths } = await figuresOf(mesh);
    const unit = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 1000);
    const vector = fc.tuple(unit, unit, unit);
    const direction = vector.filter((v) => Math.hypot(...v) > 0.1).map((v) => v.map((part) => part / Math.hypot(...v)));
    const property = fc.asyncProperty(direction, unit, vector, unit, async (axis, angle, shift, exponent) => {
      const [scale, rotate] = [10 ** (9 * exponent), turnAbout(axis, Math.PI * angle)];
      const moved = mapPoints(mesh, (...point) =>
        rotate(...point).map((value, i) => scale * (value + 1000 * shift[i])),
      );
      const figures = await figuresOf(moved);
      const scaled = Object.entries(lengths).map(([name, value]) => [name, scale * value]);
      expect(figures.kind).toBe(kind);
      expectNear(figures, { ...Object.fromEntries(scaled), convexity }, 1e-3);
      expectNear(figures, { roundness }, 0.01);
      const along = rotate(...longAxis).reduce((sum, value, i) => sum + value * figures.longAxis[i], 0);
      expect(Math.abs(along)).toBeCloseTo(1, 6);
    });
    await fc.assert(property, { numRuns: 15 });
  });

  it('ignores a vertex that no face uses', async () => {
    const { positions, triangles } = box(1, 1, 1);
    expectNear(await figuresOf({ positions: [...positions, 9, 9, 9], triangles }), { length: Math.sqrt(3) }, 1e-9);
  });

  it('is measured with its handles filled if that is asked for', async () => {
    const { genus, laboratory, repairs } = await measure(torus(), { fillHandles: true });
    expect(genus).toBe(0);
    expect(laboratory.convexity).toBeGreaterThan(0.75);
    expect(repairs.map(({ kind }) => kind)).toContain('filled-handles');
  });

  it('is refused if it is open, as is an option of the fit', async () => {
    await expect(measure(terrain())).rejects.toMatchObject({
      code: 'unsupported-input',
      reason: expect.stringMatching(/open patch/),
    });
    await expect(measure(sphere(), { degree: 9 })).rejects.toMatchObject({ code: 'invalid-option' });
  });
});
