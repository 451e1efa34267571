// Which thread of a batch does what.
import { expect } from 'vitest';
import { ReadBudget } from '../../src/batch/read-budget.js';
import { joinMeshes } from '../../src/formats/meshes/write.js';
import { CLI, stone, test } from '../cli/support.js';

const WATCH = ['--import', new URL('watch-workers.js', import.meta.url).href];

async function requestsOf(here, line, { kill = '', status = 0 } = {}) {
  const run = await here.spawn(process.execPath, [...WATCH, CLI, ...line.split(' '), '-q'], { KILL: kill }).ended;
  expect(run.status, run.stderr).toBe(status);
  return JSON.parse(run.stdout);
}

const only = (requests, name) => requests.filter(({ task }) => task === name);
const workersOf = (requests) => new Set(requests.map(({ worker }) => worker));
const heap = (count) => joinMeshes(Array.from({ length: count }, (_, number) => stone(number)));

/** More outlines than a worker hands over at once. */
function writeOutlines(here, count) {
  const corners = ['0,0', '4,0', '5,2', '3,4', '0,3'];
  const rows = Array.from({ length: count }, (_, id) => corners.map((corner) => `${id},${corner}\n`).join(''));
  here.write('many.csv', `id,x,y\n${rows.join('')}`);
}

test('a scan is read and meshed by one worker, and one scan to one file by none', async ({ here }) => {
  here.writeStones('in', 2);
  const requests = await requestsOf(here, 'remesh in -o out --faces 20 --jobs 1');
  expect([requests.map(({ task }) => task).join(), workersOf(requests).size]).toEqual(['list,work,list,work', 1]);
  for (const line of ['remesh in/stone_1.ply -o one.ply --faces 20 --align', 'analyze in/stone_1.ply --degree 4'])
    expect(await requestsOf(here, line)).toEqual([]);
});

test('a heap is read once, also for --align, and spread over all workers', async ({ here }) => {
  here.write('heap.ply', heap(4));
  const requests = await requestsOf(here, 'remesh heap.ply -o out --faces 20 --jobs 3 --align');
  expect([only(requests, 'list').length, workersOf(only(requests, 'work')).size]).toEqual([1, 3]);
});

test('the reference, which is fitted once, comes out as it does from a file of its own', async ({ here }) => {
  here.writeStones('in', 2);
  await here.json('analyze in -o first --degree 4 --align');
  await here.json('analyze in -o named --degree 4 --align-to in/stone_1.ply');
  expect(here.snapshot('first')).toEqual(here.snapshot('named'));
});

test('a worker that dies while reading fails its file alone', async ({ here }) => {
  here.writeStones('in', 3);
  await requestsOf(here, 'remesh in -o out --faces 20 --jobs 1', { kill: 'list 2', status: 4 });
  expect(here.table('out/summary.csv').map(({ error_code: code }) => code)).toEqual(['', 'worker-died', '']);
});

test.for([
  ['cut 2', 0],
  ['work 5', 1],
])('a large file outlives the worker that gets %s', async ([kill, failures], { here }) => {
  writeOutlines(here, 300);
  await requestsOf(here, 'remesh many.csv -o out --segments 8 --degree 3 --jobs 1', { kill, status: 4 * failures });
  const rows = here.table('out/summary.csv');
  expect([rows.length, rows.filter(({ status }) => status !== 'done').length]).toEqual([300, failures]);
});

test('small files are read side by side, and those that grow large one at a time', ({ here }) => {
  const [a, b, c, x, y, z] = ['a.stl', 'b.stl', 'c.stl', 'x.nii.gz', 'y.nii.gz', 'z.nii.gz'].map((name) => {
    here.write(name, 'some bytes');
    return { path: here.path(name) };
  });
  const budget = new ReadBudget();
  expect([budget.admit(a), budget.admit(b)]).toEqual([true, false]);
  budget.learn(a, { kind: 'mesh', cells: 0 });
  expect([b, c, x].map((file) => budget.admit(file))).toEqual([true, true, false]);
  for (const file of [a, b, c]) budget.release(file);
  expect(budget.admit(x)).toBe(true);
  budget.learn(x, { kind: 'volume', cells: 1000 ** 3 });
  budget.release(x);
  expect([budget.admit(y), budget.admit(z)]).toEqual([true, false]);
});
