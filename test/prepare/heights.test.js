// Height maps and clouds of heights are open surfaces.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { remesh, splitParticles } from '../../src/index.js';
import { expectRefusal, npy, read, readFrom, runPython, scratchFolder } from '../formats/support.js';
import { areaOf, cornersOf, expectValidSurface, normalOf, triples } from '../support/expect-valid.js';
import { ellipsoid, mapPoints, seededRandom, terrain } from '../support/meshes.js';
import { cloudOf } from '../volumetric/support.js';

const [COLUMNS, ROWS] = [41, 31];
/** A plane, so that its area is known: 1.25 times that of its outline, at steps of 1. */
const slope = (column) => 0.75 * column;
const rowsOf = (heightAt, separator = ' ') =>
  Array.from({ length: ROWS }, (_, row) =>
    Array.from({ length: COLUMNS }, (_, column) => heightAt(column, row)).join(separator),
  ).join('\n');
const esri = (heightAt, more = 'xllcorner 100\nyllcorner 200\ncellsize 1\nNODATA_value -9999') =>
  `ncols ${COLUMNS}\nnrows ${ROWS}\n${more}\n${rowsOf(heightAt)}\n`;

async function meshOf(source, split, options) {
  const [particle] = await splitParticles(source, split);
  return remesh(particle, { faces: 600, ...options });
}

describe('an ESRI grid', () => {
  it('has its first row in the north, its heights at the centres of its cells, and faces up', async () => {
    const { mesh } = await read(esri((column, row) => column + 100 * row));
    for (const [x, y, z] of triples(mesh.positions)) expect(z).toBe(x - 100.5 + 100 * (230.5 - y));
    expect(cornersOf(mesh).every((face) => normalOf(face)[2] > 0)).toBe(true);
  });

  it('keeps a hole where many cells are missing, and fills a dropout', async () => {
    const isMissing = (column, row) =>
      (column === 5 && row === 5) || (Math.abs(column - 25) < 4 && Math.abs(row - 15) < 4);
    const result = await meshOf(await read(esri((...at) => (isMissing(...at) ? -9999 : slope(...at)))));
    expectValidSurface(result, { rims: 2 });
    // The hole is 8 cells a side, less half a cell at each corner.
    expect(areaOf(result) / (1.25 * (40 * 30 - 62))).toBeCloseTo(1, 2);
  });

  it('stays open however steep it is', async () => {
    const tower = (column, row) => 400 * Math.exp(-((column - 20) ** 2 + (row - 15) ** 2) / 80);
    expectValidSurface(await meshOf(await read(esri(tower))), { rims: 1 });
  });

  it('is refused if it is cut short, or in degrees', async () => {
    await expectRefusal(esri(slope).slice(0, -40), /truncated/);
    await expectRefusal(esri(slope, 'xllcorner 8\nyllcorner 46\ncellsize 0.0003'), /degrees/, 'unsupported-input');
  });
});

describe('a matrix of numbers', () => {
  it.each([' ', '\t', ',', ';'])('is a height map on request, with %j between its cells', async (separator) => {
    const source = await read(rowsOf((column, row) => (column + row ? slope(column) : 'NaN'), separator));
    await expect(splitParticles(source)).rejects.toThrow(/heights: true/);
    const result = await meshOf(source, { heights: true });
    expect(areaOf(result) / (1.25 * 40 * 30)).toBeCloseTo(1, 2);
    expect(result.report.warnings.join()).toMatch(/1 apart.*spacing/);
    const scaled = await meshOf(source, { heights: true, spacing: [2, 3, 2] });
    expect(areaOf(scaled) / (6 * 1.25 * 40 * 30)).toBeCloseTo(1, 2);
    expect(scaled.report.warnings).toEqual([]);
  });

  it.each([
    ['rows of empty cells', ',', '', (_, row) => row > 9 && row < 13],
    ['empty cells between tabs', '\t', '', (column, row) => Math.hypot(column - 20, row - 14) > 14.5],
    ["a spreadsheet's errors", ';', '#DIV/0!', (column, row) => row === 0 && column === 1],
  ])('keeps its rows and has holes at %s', async (_, separator, word, isMissing) => {
    const { image } = await read(`${rowsOf((...at) => (isMissing(...at) ? word : slope(...at)), separator)}\n`);
    expect(image.size[1]).toBe(ROWS);
    const [width] = image.size;
    const valueAt = (column, row) => (isMissing(column, row) ? NaN : slope(column));
    expect(image.pixels).toEqual(image.pixels.map((_, at) => valueAt(at % width, Math.floor(at / width))));
  });

  it('warns of empty rows, which may be mere dividers', async () => {
    const { repairs } = await read(rowsOf((column, row) => (row === 9 ? '' : slope(column)), ','));
    expect(repairs).toMatchObject([{ kind: 'empty-rows', count: 1, share: 1 / ROWS }]);
  });

  it('is refused for a word in its first row', () =>
    expectRefusal(
      rowsOf((column, row) => (row === 0 && column === 3 ? 'bad' : slope(column))),
      /line 1, "bad"/,
    ));

  it("takes its size and units from Gwyddion's header", async () => {
    const header = '# Channel: Z\n# Width: 82.00 µm\n# Height: 0.062 mm\n# Value units: m\n';
    const result = await meshOf(await read(header + rowsOf((column) => 2e-6 * slope(column), '\t')), { heights: true });
    expect([result.report.unit, areaOf(result) / (4 * 1.25 * 40 * 30)]).toEqual(['µm', expect.closeTo(1, 3)]);
  });

  it('may be long and narrow where heights are asked for, while points with more columns stay points', async () => {
    const random = seededRandom(4);
    const kindsOf = (valueAt, options) => {
      const rows = Array.from({ length: 300 }, (_, row) => Array.from({ length: 10 }, (_, at) => valueAt(at, row)));
      const files = [
        rows.map((row) => row.join(' ')).join('\n'),
        npy('<f8', [300, 10], Float64Array.from(rows.flat())),
      ];
      return Promise.all(files.map(async (file) => (await read(file, options)).kind));
    };
    for (const heightAt of [random, (column, row) => Math.sin(row / 9) * Math.cos(column / 3)])
      expect(await kindsOf(heightAt, { heights: true })).toEqual(['image', 'image']);
    expect(await kindsOf(random)).toEqual(['cloud', 'cloud']);
    for (const scale of [1, 255])
      expect(await kindsOf((at) => random() * ([40, 40, 3][at] ?? scale), { heights: true })).toEqual([
        'cloud',
        'cloud',
      ]);
  });

  const wave = (column, row) => (3 * Math.sin(column / 5) * Math.cos(row / 4)).toFixed(4);

  it.each([
    ['a numbered header', (column) => column, undefined, '', undefined],
    ['numbered rows', undefined, (row) => row + 1, '', undefined],
    ['coordinates under a 0', (column) => 100 + 2 * column, (row) => 50 - row / 2, '0,', [2, 0.5]],
  ])('leaves out %s, and says so', async (_, xOf, yOf, corner, spacing) => {
    const lines = rowsOf(wave, ',').split('\n');
    const header = xOf ? [corner + Array.from({ length: COLUMNS }, (_, column) => xOf(column))] : [];
    const { image, repairs } = await read(
      [...header, ...lines.map((line, row) => (yOf ? `${yOf(row)},${line}` : line))].join('\n'),
    );
    expect(image).toEqual({ ...(await read(lines.join('\n'))).image, spacing });
    expect(repairs).toMatchObject([{ kind: 'matrix-axes', share: 1 }]);
  });

  it('keeps an edge that is straight, and warns of uneven coordinates', async () => {
    for (const heightAt of [(column, row) => column + row, (column, row) => column + row * Math.sin(column)])
      expect(await read(rowsOf(heightAt))).toEqual({
        kind: 'image',
        image: expect.objectContaining({ size: [COLUMNS, ROWS] }),
      });
    const { repairs } = await read(rowsOf((column, row) => (row === 0 ? column * column : wave(column, row))));
    expect(repairs[0].message).toMatch(/first row.*uneven coordinates/);
  });

  it('leaves out the numbers that pandas gives its rows and columns', async () => {
    const lines = rowsOf(slope, ',')
      .split('\n')
      .map((line, row) => `${row},${line}`);
    const { image } = await read([['', ...Array(COLUMNS).keys()].join(), ...lines].join('\n'));
    expect([image.size, image.pixels[COLUMNS + 1]]).toEqual([[COLUMNS, ROWS], 0.75]);
  });
});

it('leaves a hole where a TIFF has the value that it declares as no data', async (context) => {
  const folder = scratchFolder();
  const script = `
import numpy as np, tifffile
for kind, mark in (('f4', -99.9), ('i2', -32767), ('u1', 0)):
    heights = np.tile(1 + np.arange(${COLUMNS}), (${ROWS}, 1)).astype(kind)
    heights[12:19, 22:29] = mark
    tifffile.imwrite(kind + '.tif', heights, extratags=[(42113, 's', 0, str(mark), True)])
print(0)`;
  runPython(context, 'tifffile', script, folder);
  for (const kind of ['f4', 'i2', 'u1']) {
    const result = await meshOf(await readFrom(folder, `${kind}.tif`), { heights: true });
    expect(areaOf(result) / (Math.SQRT2 * (40 * 30 - 62))).toBeCloseTo(1, 2);
  }
});

describe('a cloud', () => {
  it('is an open patch if it is a height field, however it is turned and scaled', () =>
    fc.assert(
      fc.asyncProperty(
        fc.double({ min: 0, max: 3, noNaN: true }),
        fc.constantFrom(1e-6, 1, 1e4),
        async (angle, scale) => {
          const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
          const ground = mapPoints(terrain(), (x, y, z) =>
            [x, cos * y - sin * z, sin * y + cos * z].map((v) => scale * v),
          );
          const result = await remesh({ positions: cloudOf(ground, 4000).positions }, { faces: 500 });
          expectValidSurface(result, { rims: 1 });
          expect(areaOf(result) / areaOf(ground)).toBeCloseTo(0.99, 1);
          expect(result.report.warnings.join()).toMatch(/open surface.*surface: 'closed'/);
        },
      ),
      { numRuns: 4 },
    ));

  const onGrid = (heightAt) =>
    Array.from({ length: COLUMNS * ROWS }, (_, at) => [at % COLUMNS, Math.floor(at / COLUMNS)]).map((node) => [
      ...node,
      heightAt(...node),
    ]);

  it.each([
    ['rough', (random) => 3 * random()],
    ['steep', (_, x, y) => 45 * Math.sin(x / 5) * Math.cos(y / 4)],
  ])('is an open patch if it has one height at each node of a grid, though it is %s', async (_, heightAt) => {
    const random = seededRandom(5);
    const points = onGrid((x, y) => heightAt(random, x, y));
    for (const [turn, options] of [
      [(point) => point, {}],
      [([x, y, z]) => [x, z, y], { surface: 'open' }],
    ]) {
      const result = await meshOf({ kind: 'cloud', cloud: { positions: points.flatMap(turn) } }, {}, options);
      expectValidSurface(result, { rims: 1 });
      expect(result.report.repairs).toContainEqual(
        expect.objectContaining({ kind: 'height-field', count: points.length }),
      );
    }
  });

  it('is refused, like a matrix, if its heights are in a far smaller unit', async () => {
    const heightAt = (x, y) => 15_000 * Math.sin(x / 5) * Math.cos(y / 4);
    const cause = /times the area of the ground.*one unit/;
    await expect(meshOf({ kind: 'cloud', cloud: { positions: onGrid(heightAt).flat() } })).rejects.toThrow(cause);
    const matrix = await read(rowsOf(heightAt));
    await expect(meshOf(matrix, { heights: true })).rejects.toThrow(cause);
    expectValidSurface(await meshOf(matrix, { heights: true, spacing: [1, 1, 1e-4] }), { rims: 1 });
  });

  it('follows a bay of its rim', async () => {
    const random = seededRandom(2);
    const points = Array.from({ length: 6000 }, () => [random(), random()]).filter(([x, y]) => x < 0.5 || y < 0.5);
    const result = await remesh({ positions: points.flatMap(([x, y]) => [x, y, slope(x)]) }, { faces: 500 });
    expect(areaOf(result) / (1.25 * 0.75)).toBeCloseTo(0.99, 1);
  });

  it('is a solid if it has two sides, even close ones', async () => {
    const { positions } = cloudOf(ellipsoid(1, 0.8, 0.03), 4000);
    expectValidSurface(await remesh({ positions }, { faces: 500 }));
    await expect(remesh({ positions }, { surface: 'open' })).rejects.toThrow(/no height field/);
  });
});
