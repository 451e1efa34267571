// What the library shares with the command line: batches, points, the manual's data and the wording of errors.
import { expect } from 'vitest';
import { readSource, remeshBatch, splitParticles, surfacePoints, writePoints } from '../../dist/node.js';
import { ellipsoidShape } from '../morphology/support.js';
import { parseCsv } from '../support/csv.js';
import { test } from './support.js';

test('a batch of the library resumes one of the command, and is resumed by it', async ({ here }) => {
  here.writeStones('scans', 2);
  await here.json('remesh scans -o out --faces 80');
  here.writeStones('scans', 3);
  here.write('scans/torn.ply', 'ply\n');
  const seen = [];
  const { rows, kept } = await remeshBatch([here.path('scans')], here.path('out'), {
    faces: 80,
    resume: true,
    report: here.path('report.html'),
    onParticle: ({ status }) => seen.push(status),
  });
  expect([kept, seen.sort()]).toEqual([2, ['done', 'failed', 'kept', 'kept']]);
  expect(rows.map(({ status }) => status)).toEqual(['done', 'done', 'done', 'failed']);
  expect(here.text('report.html')).toMatch(/torn.*stone_3|stone_3.*torn/s);
  expect(await here.json('remesh scans -o out --faces 80 --resume', 4)).toMatchObject({ kept: 3, written: 0 });
});

test.for([
  [[], {}, /not paths/],
  [['scans'], { shard: { index: 3, count: 2 } }, /shard/],
  [['scans'], { face: 80 }, /face/],
  [['scans'], { sizing: () => 1 }, /function/],
  [['scans'], { onProgress: () => 1 }, /onParticle/],
  [['scans'], { name: 'stone' }, /"name"/],
])('a batch refuses %j with %j', async ([inputs, options, message], { here }) => {
  const refused = { code: 'invalid-option', message: expect.stringMatching(message) };
  await expect(remeshBatch(inputs, here.path('out'), options)).rejects.toMatchObject(refused);
  expect(here.list()).toEqual([]);
});

test('points are written with their normals, curvatures and weights', async () => {
  const points = await surfacePoints(ellipsoidShape([2, 0, 0], [0, 2, 0], [0, 0, 2]), 100);
  const [header, ...rows] = parseCsv(new TextDecoder().decode(writePoints(points, 'csv')));
  expect(header.join()).toBe('x,y,z,nx,ny,nz,k1,k2,weight');
  for (const [x, , , nx, , , k1] of rows) expect([x - 2 * nx, +k1]).toEqual([0, 0.5].map((v) => expect.closeTo(v, 3)));
  expect(rows.reduce((sum, row) => sum + Number(row[8]), 0)).toBeCloseTo(16 * Math.PI, 2);
  expect((await readSource(writePoints(points, 'ply'))).cloud.positions).toEqual(points.positions);
});

test('one fault names an option in the library, and a flag on the command line and in its workers', async ({
  here,
}) => {
  const greys = Array.from({ length: 40 }, (_, y) => Array.from({ length: 40 }, (_, x) => (x * 7 + y * 13) % 251));
  for (const name of ['a', 'b']) here.write(`in/${name}.txt`, greys.map((row) => row.join(' ')).join('\n'));
  await expect(splitParticles(await here.source('in/a.txt'))).rejects.toThrow(/heights: true/);
  for (const line of ['in/a.txt -o out.csv', 'in/a.txt in/b.txt -o out --jobs 2'])
    expect((await here.run(`remesh ${line}`)).stderr).toMatch(/--surface open/);
});

test('examples replaces no file of the user', async ({ here }) => {
  here.write('mask.png', 'mine');
  expect(await here.run('examples')).toMatchObject({ status: 2, stderr: expect.stringMatching(/replace mask\.png/) });
  expect([here.list(), here.text('mask.png')]).toEqual([['mask.png'], 'mine']);
});
