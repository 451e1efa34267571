import { describe, expect, it } from 'vitest';
import { writeSpecimen } from '../../src/formats/specimens/specimen-file.js';
import { runJob } from '../../src/kernel/job.js';
import { Packer } from '../../src/kernel/packing.js';
import { arrange } from '../../src/packing/arrange.js';
import { pack } from '../../src/packing/pack.js';
import { analyze } from '../../src/shape/analyze.js';
import { expectValidSurface, triples, volumeOf } from '../support/expect-valid.js';
import {
  banana,
  bumpyBall,
  cube,
  ellipsoid,
  mapPoints,
  seededRandom,
  sphere,
  terrain,
  torus,
} from '../support/meshes.js';
import { box, expectPacked, fuller, meshesOf, sum } from './support.js';

const stone = mapPoints(bumpyBall(0.15, 3), (x, y, z) => [1.3 * x + 50, y, 0.7 * z]);
const MIX = { grading: fuller(4, 8), faces: 80 };

describe('pack', () => {
  it.each([
    ['a box', [stone, cube()], box(20), 0.4, 0.3],
    ['a periodic box', [stone, cube()], box(16, true), 0.5, 0.2],
    ['a cylinder', [stone], { kind: 'cylinder', diameter: 20, height: 24 }, 0.35, 0.5],
    ['a periodic box to 60%', [stone], box(18, true), 0.6, 0],
    ['a box with bent and flat particles', [banana(3), ellipsoid(1, 0.9, 0.2, 3)], box(18), 0.2, 0.1],
    ['a periodic box that is shorter than its particles', [ellipsoid(3, 1, 1, 3)], box(12, true), 0.4, 0.2],
  ])('fills %s, and keeps the gap', async (_, inputs, container, fraction, gap) => {
    const { specimen, report } = await pack(inputs, { ...MIX, container, fraction, gap });
    expect(report.fraction).toBeCloseTo(fraction, 9);
    const least = expectPacked(specimen, fraction);
    if (gap > 0) expect(least).toBeLessThan(gap + 0.15);
  });

  it('packs bodies with handles', async () => {
    const { specimen } = await pack([torus()], { ...MIX, container: box(14), fraction: 0.25, faces: 200 });
    expectValidSurface(specimen.shapes[0].mesh, { genus: 1 });
    expectPacked(specimen, 0.25);
  });

  it('mends what coarse grids and few points miss', async () => {
    const mesh = mapPoints(sphere(0), (x, y, z) => [1.5 * x, y, z]);
    const [container, gap, count, random] = [box(7), 0.05, 24, seededRandom()];
    const poses = await runJob({}, async (job) => {
      const packer = new Packer(job.kernel, container, gap, { templates: 1, bodies: count });
      packer.setTemplate(0, mesh, { nodes: 300, border: 0.3, points: 12, keepsTree: false });
      for (let body = 0; body < count; body++)
        packer.setBody(body, 0, 1, 2, {
          position: [0, 1, 2].map(() => 7 * random()),
          rotation: [0, 1, 2, 3].map(() => random() - 0.5),
        });
      expect(await arrange(job, packer, 0.5)).toBe(1);
      return packer.poses();
    });
    const particles = poses.map((pose) => ({ shape: 0, scale: 1, ...pose }));
    expectPacked({ container, gap, shapes: [{ mesh }], particles }, (count * volumeOf(mesh)) / 343);
  });

  it('sorts no size to one side, and prefers no direction', async () => {
    const { specimen } = await pack([ellipsoid(2, 1, 1, 3)], { ...MIX, container: box(70, true), fraction: 0.5 });
    const { particles } = specimen;
    const quarter = particles.length >> 2;
    for (const group of [particles.slice(0, quarter), particles.slice(-quarter)]) {
      for (const axis of [0, 1, 2]) {
        // Kolmogorov and Smirnov's test of an even spread, at the level of 0.1%.
        const places = group.map(({ position }) => position[axis] / 70).sort((a, b) => a - b);
        expect(Math.max(...places.map((place, i) => Math.abs(place - (i + 0.5) / quarter)))).toBeLessThan(
          1.95 / Math.sqrt(quarter),
        );
      }
    }
    const longAxes = particles.map(({ rotation: [w, x, y, z] }) => [
      1 - 2 * (y * y + z * z),
      2 * (x * y + w * z),
      2 * (x * z - w * y),
    ]);
    for (const [i, j] of [
      [0, 0],
      [1, 1],
      [2, 2],
      [0, 1],
      [0, 2],
      [1, 2],
    ]) {
      // prettier-ignore
      const fabric = sum(longAxes.map((axis) => axis[i] * axis[j])) / particles.length;
      // A component of one random axis has a standard deviation of at most 0.3.
      expect(Math.abs(fabric - Number(i === j) / 3)).toBeLessThan((3.5 * 0.3) / Math.sqrt(particles.length));
    }
  });

  it('gives the same bytes for a seed, and the same packing in any unit', async () => {
    const packed = async (seed, unit = 1) =>
      (
        await pack([stone], {
          faces: 80,
          grading: fuller(4 * unit, 8 * unit),
          container: box(16 * unit),
          fraction: 0.3,
          gap: 0.25 * unit,
          seed,
        })
      ).specimen;
    const first = await packed(3);
    expect(writeSpecimen(await packed(3))).toEqual(writeSpecimen(first));
    expect((await packed(4)).particles[0].position).not.toEqual(first.particles[0].position);
    const tiny = await packed(3, 2 ** -20);
    expect(tiny.particles).toHaveLength(first.particles.length);
    expectPacked(tiny, 0.3);
  });

  it('says what fraction a jammed pack reached, and comes near it when asked', async () => {
    const options = { ...MIX, container: box(18, true) };
    const error = await pack([stone], { ...options, fraction: 0.9 }).catch((thrown) => thrown);
    expect(error.code).toBe('invalid-output');
    const reached = Number(/reached a fraction of ([\d.]+), where 0.9/.exec(error.message)[1]);
    expect(reached).toBeGreaterThan(0.6);
    expectPacked((await pack([stone], { ...options, fraction: reached - 0.04 })).specimen, reached - 0.04);
  });

  it('tells its progress, and stops when it is told to', async () => {
    const options = { ...MIX, container: box(20), fraction: 0.4 };
    const fractions = [];
    await pack([stone], {
      ...options,
      onProgress: ({ phase, fraction }) => phase === 'packing' && fractions.push(fraction),
    });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
    const controller = new AbortController();
    const onProgress = ({ phase, fraction }) => phase === 'packing' && fraction > 0.3 && controller.abort();
    await expect(pack([stone], { ...options, onProgress, signal: controller.signal })).rejects.toMatchObject({
      code: 'aborted',
    });
  });
});

describe('sizes', () => {
  /** A cube's sieve size is its side. */
  async function passingOfCubes(options, sieves) {
    const { specimen, report } = await pack([cube()], {
      container: box(120, true),
      fraction: 0.1,
      faces: 80,
      ...options,
    });
    const volumes = meshesOf(specimen).map(volumeOf);
    return {
      report,
      passing: sieves.map((sieve) => sum(volumes.filter((volume) => volume <= sieve ** 3)) / sum(volumes)),
    };
  }
  const near = (values) => values.map((value) => expect.closeTo(value, 1.4));

  it("follow Fuller's curve", async () => {
    const { passing, report } = await passingOfCubes({ grading: fuller(4, 16) }, [3.9, 6.25, 9, 12.25, 16.1]);
    expect(passing).toEqual(near([0, 0.25, 0.5, 0.75, 1]));
    expect(report.grading[4]).toEqual({ size: 9, asked: 0.5, reached: expect.closeTo(passing[2], 2) });
  });

  it('follow a table, without what lies outside its sieves', async () => {
    const sieves = [[16, 1], [4, 0.2], [8, 0.6], [6, 0.6], [32, 1]].map(([size, passing]) => ({ size, passing })); // prettier-ignore
    const grading = { kind: 'sieves', sieves, unit: 'mm' };
    const { passing, report } = await passingOfCubes({ grading }, [3.9, Math.sqrt(24), 6, 7.9, Math.sqrt(128)]);
    expect(passing).toEqual(near([0, 0.25, 0.5, 0.5, 0.75]));
    expect(report).toMatchObject({
      unit: 'mm',
      warnings: [expect.stringMatching(/20% of the grading that passes its finest/)],
    });
    const coarse = await passingOfCubes({ grading, minSize: Math.sqrt(24) }, [4.8, 7]);
    expect(coarse).toMatchObject({ passing: near([0, 1 / 3]), report: { warnings: [] } });
  });

  it('are kept on request, once each or up to a fraction', async () => {
    const inputs = [stone, mapPoints(stone, (...point) => point.map((value) => value / 2))];
    const once = await pack(inputs, { container: box(6), keepSize: true, faces: 80 });
    expect(meshesOf(once.specimen).map(volumeOf)).toEqual(inputs.map((mesh) => expect.closeTo(volumeOf(mesh), 5)));
    expect(
      Math.hypot(
        ...[0, 1, 2].map(
          (axis) => sum(triples(once.specimen.shapes[0].mesh.positions).map((point) => point[axis])) / 42,
        ),
      ),
    ).toBeLessThan(0.1);
    const { specimen } = await pack(inputs, { container: box(7), keepSize: true, fraction: 0.3, faces: 80 });
    expect(new Set(specimen.particles.map(({ scale }) => scale))).toEqual(new Set([1]));
    expectPacked(specimen, 0.3);
    await expect(pack([stone], { container: box(4), keepSize: true, fraction: 0.1, faces: 80 })).rejects.toThrow(
      /Whole particles .* reach/,
    );
  });

  it('hold for generated particles, each of a shape of its own', async () => {
    const like = await analyze(stone, { degree: 6 });
    const { specimen, report } = await pack([like], {
      ...MIX,
      container: box(12, true),
      fraction: 0.3,
      gap: 0.1,
      generate: true,
    });
    expect(new Set(specimen.shapes.map(({ mesh }) => mesh.positions.join())).size).toBe(specimen.particles.length);
    expect(JSON.parse(new TextDecoder().decode(writeSpecimen(specimen))).triangles).toHaveLength(1);
    expect([...report.sizes].every((size) => size > 3.8 && size < 8)).toBe(true);
    expectPacked(specimen, 0.3);
  });
});

describe('refusals', () => {
  const GOOD = { ...MIX, container: box(20), fraction: 0.3 };
  it.each([
    [{ container: undefined }, 'invalid-option', /container is missing/],
    [{ container: box(-1) }, 'invalid-option', /container/],
    [{ fraction: 40 }, 'invalid-option', /between 0 and 1/],
    [{ faces: 81 }, 'invalid-option', /even/],
    [{ keepSize: true }, 'invalid-option', /grading does not apply/],
    [{ grading: fuller(8, 4) }, 'invalid-option', /grading/],
    [{ minSize: 9 }, 'invalid-option', /above all of the grading/],
    [{ grading: { kind: 'sieves', sieves: [] } }, 'invalid-option', /Nothing lies between/],
    [{ container: box(5) }, 'invalid-output', /does not fit/],
    [{ container: box(5000) }, 'too-large', /more than 200,000/],
  ])('refuses %j', (options, code, message) =>
    expect(pack([stone], { ...GOOD, ...options })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    }),
  );

  it('names what is no closed particle', async () => {
    await expect(pack([stone, terrain()], GOOD)).rejects.toThrow(/^shape-2: An open surface/);
    await expect(pack([{ points: Float64Array.of(0, 0, 1, 0, 0, 1) }], GOOD)).rejects.toThrow(/An outline/);
    await expect(pack(stone, GOOD)).rejects.toThrow(/no particles/);
  });
});
