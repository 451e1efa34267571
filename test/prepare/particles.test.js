import { describe, expect, it } from 'vitest';
import { runJob } from '../../src/kernel/job.js';
import { splitParticles } from '../../src/prepare/particles.js';
import { prepareSurface } from '../../src/prepare/surface.js';
import { expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { banana, cube, join, sphere, terrain } from '../support/meshes.js';
import { placed, reversed, shuffled, soup, without } from './damage.js';

const split = (mesh, options) => splitParticles({ kind: 'mesh', mesh }, options);
const prepare = (input) => runJob({}, (job) => prepareSurface({ input }, {}, job));
const volumesOf = (particles) => [...particles].map(({ input }) => Number(volumeOf(input).toFixed(9)));
const box = (size, x, y = 0, z = 0) => placed(cube(), size, [x, y, z]);

describe('splitParticles', () => {
  const pack = soup(join(box(1, 0), box(0.1, 2), box(2, 3), reversed(box(1, 3.5, 0.5, 0.5))));

  it('gives the outer bodies in the order of the file, and lists the specks', async () => {
    const particles = await split(pack);
    expect(particles.names).toEqual(['body-1', 'body-2']);
    expect(volumesOf(particles)).toEqual([1, 8]);
    expect(particles.skipped).toEqual([{ name: 'speck-1', reason: expect.stringMatching(/bodies: 'all'/) }]);
    expect([...particles][0].repairs.map(({ kind }) => kind)).toEqual(['welded-vertices', 'cavities', 'specks']);
  });

  it('gives particles that are one body on their own too, as in a worker', async () => {
    const half = (side) =>
      placed(
        without(sphere(2), ([x]) => side * x < 0),
        1,
        [0.15 * side, 0, 0],
      );
    const particles = [...(await split(join(half(1), half(-1), box(2, 40))))];
    for (const { input } of particles) expect((await split(structuredClone(input))).names).toEqual(['']);
    expect(particles).toHaveLength(3);
  });

  it('keeps all bodies, or the largest', async () => {
    expect(volumesOf(await split(pack, { bodies: 'all' }))).toEqual([1, 0.001, 8]);
    const largest = await split(pack, { bodies: 'largest' });
    expect(largest.names).toEqual(['']);
    expect(volumesOf(largest)).toEqual([8]);
  });

  it.each([
    ['at a vertex', shuffled(soup(join(box(1, 0), box(1, 1, 1, 1))))],
    ['along an edge', shuffled(soup(join(box(1, 0), box(1, 1, 1))))],
    ['at a face', soup(join(box(1, 0), box(1, 1)))],
    ['by overlapping', join(box(1, 0), box(1, 0.5, 0.4, 0.3))],
  ])('parts bodies that touch %s', async (_, mesh) => {
    const particles = await split(mesh);
    expect(volumesOf(particles)).toEqual([1, 1]);
    for (const { input } of particles) expectValidSurface(input);
  });

  it('does not take a body in the hollow of another for a cavity', async () => {
    expect((await split(join(banana(3), placed(sphere(2), 0.25, [0, 0.2, 0])))).names).toHaveLength(2);
  });

  it('keeps neighbours with holes apart, and patches beside them', async () => {
    const holed = without(sphere(3), ([x]) => Math.abs(x) > 0.95);
    const particles = await split(join(holed, placed(holed, 1, [2, 0, 0]), placed(terrain(), 2, [5, 0, 0])));
    const prepared = await Promise.all([...particles].map(({ input }) => prepare(input)));
    expect(prepared.map(({ rims }) => rims)).toEqual([0, 0, 1]);
  });

  it('finds many cavities', async () => {
    const pores = Array.from({ length: 200 }, (_, k) =>
      box(0.05, 0.05 + 0.09 * (k % 10), 0.05 + 0.09 * (Math.floor(k / 10) % 10), k < 100 ? 0.2 : 0.7),
    );
    const [particle, ...others] = await split(join(...pores, cube()), { bodies: 'all' });
    expect(others).toEqual([]);
    expect(particle.repairs).toMatchObject([{ kind: 'cavities', count: 200 }]);
  });

  it('hands a clean body on without a second repair, unless it was changed', async () => {
    const [{ input }] = await split(soup(cube()));
    expect((await prepare(input)).mesh).toBe(input);
    input.positions.forEach((value, at) => (input.positions[at] = 2 * value));
    expect((await prepare(input)).volume).toBeCloseTo(8, 12);
  });

  it('passes a cloud through', async () => {
    const cloud = { positions: sphere(2).positions };
    expect([...(await splitParticles({ kind: 'cloud', cloud }))]).toEqual([
      { name: '', input: cloud, repairs: [], cut: false },
    ]);
  });

  it.each([
    [{ kind: 'mesh', mesh: cube() }, { threshold: 0 }],
    [{ kind: 'mesh', mesh: cube() }, { labels: [4] }],
    [{ kind: 'mesh', mesh: cube() }, { bodies: 'some' }],
    [{ kind: 'cloud', cloud: cube() }, { threshold: 1 }],
    [{ kind: 'shape', shape: {} }, { spacing: 2 }],
    [cube(), {}],
  ])('refuses what does not apply, by the name of the file (%#)', (source, options) =>
    expect(splitParticles(source, { ...options, name: 'a.ply' })).rejects.toMatchObject({
      code: 'invalid-option',
      file: 'a.ply',
    }),
  );
});
