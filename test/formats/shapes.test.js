import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writeShape } from '../../src/formats/shapes/shape-file.js';
import { evaluateSeries } from '../../src/kernel/harmonics.js';
import { withKernel } from '../../src/kernel/lease.js';
import { sphere } from '../support/meshes.js';
import { expectRefusal, read, runPython, scratchFolder, shapeOf, textOf } from './support.js';

const DOMAINS = ['sphere', 'spheroid', 'zernike', 'disk', 'hemispheroid', 'ellipse'];
const DIRECTIONS = sphere(1).positions.map((value, i) => (i % 3 === 2 ? Math.abs(value) : value));
const closeTo = (values) => Array.from(values, (value) => expect.closeTo(value, 10));

const pointsOf = (shape, directions = DIRECTIONS) =>
  withKernel((kernel) =>
    Array.from(
      evaluateSeries(kernel, shape, directions),
      (value, i) => shape.frame.origin[i % 3] + shape.frame.scale * value,
    ),
  );

describe('the shape file', () => {
  it.each(DOMAINS)('gives back every bit of a shape on the %s', (domain) =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 }),
        async (values) => {
          const shape = shapeOf(domain, 3, (i) => (i === 4 ? -0 : values[i % values.length]));
          expect(await read(writeShape(shape))).toEqual({ kind: 'shape', shape });
        },
      ),
      { numRuns: 20 },
    ),
  );

  it.each(['sphere', 'zernike', 'ellipse'])('reads and writes version 1 on the %s as it always has', async (domain) => {
    const stored = readFileSync(new URL(`../fixtures/shape-1-${domain}.json`, import.meta.url));
    const shape = shapeOf(domain, 2, (i) => 1 / (i - 4.5));
    expect((await read(stored)).shape).toEqual(shape);
    expect(JSON.parse(textOf(writeShape(shape)))).toEqual(JSON.parse(stored));
  });

  const file = textOf(writeShape(shapeOf('sphere', 2)));
  it.each([
    [file.replace('"version": 1', '"version": 2'), /version 2.*Update/],
    [file.replace('"degree": 2', '"degree": 3'), /coefficients.*48 numbers/],
    [file.replace('"scale": 2.5', '"scale": 0'), /frame.scale/],
    [file.replace('"sphere"', '"torus"'), /domain/],
    [file.slice(0, -40), /truncated/],
    ['{ "name": "package" }', /not a shape file/],
  ])('names the fault in file %#', (content, pattern) => expectRefusal(content, pattern));
});

describe("SPHARM-PDM's coefficients", () => {
  /** Semi-axes 3, 2 and |c| about (5, 6, 7): the harmonics of degree 1 are √(3/4π)·z, −√(3/8π)·x and −√(3/8π)·y. */
  function ellipsoidFile(c) {
    const [constant, polar, equatorial] = [4, 4 / 3, 8 / 3].map((share) => Math.sqrt(share * Math.PI));
    const triples = [
      [5, 6, 7].map((it) => it * constant),
      [0, 0, c * polar],
      [-3 * equatorial, 0, 0],
      [0, -2 * equatorial, 0],
    ];
    return `{ 4,${triples.map((triple) => `{${triple.join(', ')}}`).join(',\n')}}`;
  }

  it.each([1, -1])('reads an ellipsoid of handedness %i as facing outward', async (sign) => {
    const { shape } = await read(ellipsoidFile(sign));
    const axes = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
    expect(await pointsOf(shape, axes)).toEqual(closeTo([8, 6, 7, 5, 6 + 2 * sign, 7, 5, 6, 7 + sign]));
    expect(shape.source.volume).toBeCloseTo(8 * Math.PI, 5);
    expect(shape.source.area).toBeCloseTo(48.88215, 3);
    expect(shape.frame.scale ** 2).toBeCloseTo(shape.source.area, 10);
    expect(shape.source.repairs).toHaveLength(sign < 0 ? 1 : 0);
  });

  it('writes the numbers that it read', async () => {
    const numbers = (text) => text.match(/[-\d.e]+/g).map(Number);
    const written = textOf(writeShape((await read(ellipsoidFile(1))).shape, 'coef'));
    expect(written).toMatch(/^\{ 4,\{[^{}]+\}(,\n\{[^{}]+\}){3}\}$/);
    expect(numbers(written)).toEqual(closeTo(numbers(ellipsoidFile(1))));
  });

  it('refuses what the format cannot hold', async () => {
    expect(() => writeShape(shapeOf('zernike', 2), 'coef')).toThrow(/closed surfaces only/);
    await expectRefusal(ellipsoidFile(1).replace('4', '5'), /5 SPHARM coefficients/);
    await expectRefusal(ellipsoidFile(1).replace('4', '9'), /truncated.*4 of the 9/);
    await expectRefusal(ellipsoidFile(NaN), /Coefficient 2/);
    await expectRefusal(ellipsoidFile(0), /no volume/);
    await expectRefusal('{ 1000000,{0, 0, 0}}', /degree 999/, 'too-large');
  });
});

describe('the coefficient table', () => {
  it('gives the surface in SciPy, by the lines in the manual, and so does .coef', async (context) => {
    const folder = scratchFolder();
    const [shape, coarse] = [shapeOf('sphere', 100), shapeOf('sphere', 12)];
    writeFileSync(join(folder, 'stone.csv'), writeShape(shape, 'csv'));
    writeFileSync(join(folder, 'stone.coef'), writeShape(coarse, 'coef'));
    const manual = readFileSync(new URL('../../docs/formats.md', import.meta.url), 'utf8');
    const script = `${/```python\n([^]*?)```/.exec(manual)[1]}
import json, re
from math import factorial
from scipy.special import lpmv
triples = np.array([row.split(',') for row in re.findall(r'{([^{}]*)}', open('stone.coef').read())], float)
def spharm(theta, phi):
    terms = []
    for l in range(13):
        for m in range(l + 1):
            p = ((2 * l + 1) / (4 * np.pi) * factorial(l - m) / factorial(l + m)) ** 0.5 * lpmv(m, l, np.cos(theta))
            terms += [p * np.cos(m * phi), p * np.sin(m * phi)] if m else [p]
    return np.array(terms) @ triples
x, y, z = np.reshape(${JSON.stringify([...DIRECTIONS])}, (-1, 3)).T
theta, phi = np.arccos(z), np.arctan2(y, x)
print(json.dumps([surface(theta, phi).ravel().tolist(), np.ravel(list(map(spharm, theta, phi))).tolist()]))`;
    const expected = [closeTo(await pointsOf(shape)), closeTo(await pointsOf(coarse))];
    expect(runPython(context, 'scipy', script, folder)).toEqual(expected);
  });

  it.each(['zernike', 'disk', 'hemispheroid'])('folds the frame into the coefficients on the %s', async (domain) => {
    const shape = shapeOf(domain, 3);
    const rows = textOf(writeShape(shape, 'csv')).trim().split('\n').slice(1);
    const coefficients = Float64Array.from(rows.flatMap((row) => row.split(',').slice(2)));
    const placed = { ...shape, coefficients, frame: { origin: [0, 0, 0], scale: 1 } };
    expect(await pointsOf(placed)).toEqual(closeTo(await pointsOf(shape)));
  });

  it('lists the cosine and sine of each degree of an outline', () =>
    expect(
      textOf(
        writeShape(
          shapeOf('ellipse', 1, (i) => i),
          'csv',
        ),
      ),
    ).toBe('degree,order,x,y\n0,0,100.5,2.4\n1,1,5,7.5\n1,-1,10,12.5\n'));

  it('is not mistaken for a point cloud', () =>
    expectRefusal(writeShape(shapeOf('sphere', 2), 'csv'), /table of coefficients/, 'unsupported-input'));
});
