import { describe, expect, it } from 'vitest';
import { placedMesh } from '../../src/core/specimen.js';
import { writeSpecimen } from '../../src/formats/specimens/specimen-file.js';
import { splitParticles } from '../../src/prepare/particles.js';
import { volumeOf } from '../support/expect-valid.js';
import { SPECIMEN_FILES } from './specimen-samples.js';
import { expectRefusal, read } from './support.js';

const FILE = SPECIMEN_FILES.specimen;
const TEXT = new TextDecoder().decode(FILE);

describe('specimen files', () => {
  it('reads version 1, and writes the same bytes', async () => {
    const source = await read(FILE);
    expect(source).toMatchObject({ kind: 'specimen', unit: 'mm' });
    expect(source.specimen).toMatchObject({
      container: { kind: 'box', size: [10, 20, 30], periodic: true },
      gap: 0.25,
    });
    expect(new TextDecoder().decode(writeSpecimen(source.specimen))).toBe(TEXT);
  });

  it('places a particle by position + scale · rotation · shape', async () => {
    const { specimen } = await read(FILE);
    // The rotation takes x to y, y to z and z to x.
    expect([...placedMesh(specimen, 0).positions.subarray(0, 6)]).toEqual([15, 12, 19, 3, 12, 11]);
    expect(volumeOf(placedMesh(specimen, 1))).toBeCloseTo(1 / 3, 12);
  });

  it('divides into its placed particles', async () => {
    const source = await read(FILE);
    const particles = await splitParticles(source);
    expect(particles.names).toEqual(['particle-1', 'particle-2']);
    expect([...particles][1]).toMatchObject({ input: placedMesh(source.specimen, 1), unit: 'mm', cut: false });
    await expect(splitParticles(source, { bodies: 'all' })).rejects.toThrow(/does not apply to a specimen/);
  });

  it('takes its members in any order', async () => {
    const reversed = JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(TEXT)).reverse()));
    expect((await read(reversed)).specimen.particles).toHaveLength(2);
  });

  it.each([
    ['"version": 1', '"version": 2', /version 2; this release reads 1/],
    ['[10, 20, 30]', '[10, 0, 30]', /"container"/],
    ['"shape": 1', '"shape": 2', /"particles.shape"/],
    ['"scale": 2', '"scale": -2', /"particles.scale"/],
    ['[1, 0, 0, -0]', '[1, 1, 0, 0]', /unit quaternion/],
    ['1,3,2]', '1,3,4]', /"triangles"/],
    ['-1,-1,1]', '-1,-1,1,0,0,0]', /"shapes.positions"/],
  ])('refuses %s as %s', (right, wrong, message) => expectRefusal(TEXT.replace(right, wrong), message));
});
