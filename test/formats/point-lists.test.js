// Points that are numbered, and points that are missing, in every format that lists points.
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../support/meshes.js';
import { bytesOf, expectRefusal, npy, read } from './support.js';

const random = seededRandom(7);
const POINTS = Array.from({ length: 60 }, () => [0, 1, 2].map(() => Math.round(4096 * random() + 0.5) / 64 + 2 ** -8));
const CLOUD = { positions: Float64Array.from(POINTS.flat()) };
const lines = (rows, prefix = '') => rows.map((row) => `${prefix}${row.join(' ')}\n`).join('');
const asNpy = (rows) => npy('<f8', [rows.length, rows[0].length], Float64Array.from(rows.flat()));

describe('a first column of whole numbers', () => {
  it.each([
    ['with gaps', (row) => 5 + 3 * row + (row % 2)],
    ['in any order', (row) => 1000 + ((37 * row) % 61)],
  ])('numbers the points %s', async (_, idOf) => {
    const rows = POINTS.map((point, row) => [idOf(row), ...point]);
    for (const file of [lines(rows), asNpy(rows)]) expect((await read(file)).cloud).toEqual(CLOUD);
  });

  it('is refused where it may be x, or the number of a body', async () => {
    await expectRefusal(lines(POINTS.map((point, row) => [row % 3, ...point])), /column 1 could be x.*header/);
    await expectRefusal(lines(POINTS.map(([x, y], row) => [(37 * row) % 61, x, y])), /could be x.*header/);
  });

  it('is judged in an array of three columns as in a text', async () => {
    const numbered = (idOf) => asNpy(POINTS.map(([x, y], row) => [idOf(row), x, y]));
    await expectRefusal(
      numbered((row) => 5 + 3 * row),
      /could be x.*header/,
    );
    const [{ outline }] = (await read(numbered((row) => row))).outlines;
    expect([...outline.points]).toEqual(POINTS.flatMap(([x, y]) => [x, y]));
    expect((await read(numbered((row) => row >> 4))).repairs).toMatchObject([{ kind: 'first-column', share: 1 }]);
  });

  it('is x on a grid', async () => {
    const rows = POINTS.map(([height, grey], row) => [row >> 3, row & 7, height, grey]);
    expect([...(await read(lines(rows))).cloud.positions]).toEqual(rows.flatMap((row) => row.slice(0, 3)));
  });
});

describe('points that are not numbers', () => {
  const rows = (word) => [[word, word, word], ...POINTS.slice(0, 9), [1, word, 2], ...POINTS.slice(9)];
  const ply = (format) =>
    `ply\nformat ${format} 1.0\nelement vertex 62\nproperty double x\nproperty double y\nproperty double z\nend_header\n`;

  it.each([
    ['XYZ', lines(rows('nan'))],
    ['CSV', `x,y,z\n${lines(rows('NA')).replaceAll(' ', ',')}`],
    ['ASCII PLY', ply('ascii') + lines(rows('-nan(ind)'))],
    ['binary PLY', bytesOf(ply('binary_little_endian'), Float64Array.from(rows(NaN).flat()))],
    ['OBJ', lines(rows('NaN'), 'v ')],
    ['OFF', `OFF\n62 0 0\n${lines(rows('inf'))}`],
    ['NPY', asNpy(rows(NaN))],
  ])('are dropped from %s and counted', async (_, file) => {
    const { cloud, repairs } = await read(file);
    expect([cloud, repairs]).toMatchObject([CLOUD, [{ kind: 'missing-points', count: 2 }]]);
  });

  it('are still refused in a mesh, like words in a cloud', async () => {
    await expectRefusal(`${lines(rows('nan'), 'v ')}f 2 3 4\n`, /line 1.*"nan"/);
    await expectRefusal(ply('ascii') + lines(rows('twelve')), /"twelve"/);
  });
});
