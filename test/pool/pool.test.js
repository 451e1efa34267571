// The built package, on real worker threads.
import { spawnSync } from 'node:child_process';
import { afterAll, describe, expect, test } from 'vitest';
import { analyze, clump, createPool, remesh, RemeshError } from '../../dist/node.js';
import { expectValidSurface } from '../support/expect-valid.js';
import { bumpyBall, ellipsoid, torus } from '../support/meshes.js';

const SMALL = { faces: 80 };
/** Takes many seconds. */
const ENDLESS = { faces: 5120, scheme: 'isotropic', iterations: 100_000 };

const pebble = (i = 0) => ellipsoid(1 + i / 10, 1, 0.8, 2);
const pebbles = (count) => Array.from({ length: count }, (_, i) => ({ input: pebble(i), name: `pebble-${i}` }));
const geometryOf = ({ positions, triangles }) => ({ positions, triangles });

async function collect(outcomes) {
  const all = [];
  for await (const outcome of outcomes) all[outcome.index] = outcome;
  return all;
}

const pool = createPool({ size: 2 });
afterAll(() => pool.close());

describe('one particle', () => {
  test("gets the plain functions' results, and the caller's arrays stay", async () => {
    const input = bumpyBall(0.2, 3);
    const result = await pool.remesh(input, { faces: 320 });
    expect(input).toEqual(bumpyBall(0.2, 3));
    expectValidSurface(result);
    expect(geometryOf(result)).toEqual(geometryOf(await remesh(input, { faces: 320 })));
    expect(await pool.analyze(input, { degree: 6 })).toEqual(await analyze(input, { degree: 6 }));
  });

  test("gets the plain function's clump, and an item's count replaces its batch's match", async () => {
    const { spheres } = await clump(pebble(), { spheres: 4 });
    expect((await pool.clump(pebble(), { spheres: 4 })).spheres).toEqual(spheres);
    const items = [{ input: pebble(), options: { spheres: 4 } }, { input: pebble(5) }];
    const [counted, matched] = await collect(pool.clumpAll(items, { match: 0.9 }));
    expect(counted.result.spheres).toEqual(spheres);
    expect(matched.result.report.iou).toBeGreaterThanOrEqual(0.9);
  });

  test('reports its phases in order', async () => {
    const phases = new Set();
    await pool.remesh(pebble(), { ...SMALL, onProgress: ({ phase }) => phases.add(phase) });
    const wanted = ['repair', 'mapping', 'analysis', 'polish'];
    expect([...phases].filter((phase) => wanted.includes(phase))).toEqual(wanted);
  });

  test('fails with the typed error of the plain function', async () => {
    const error = await pool.analyze(torus(), { name: 'ring.stl' }).catch((thrown) => thrown);
    const { message } = await analyze(torus(), { name: 'ring.stl' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RemeshError);
    expect(error).toMatchObject({ code: 'unsupported-input', file: 'ring.stl', message });
  });

  test('is stopped by its signal or its time limit, and the pool goes on', async () => {
    const control = new AbortController();
    const onProgress = ({ phase }) => phase === 'diffusion' && control.abort();
    const calls = [
      pool.remesh(pebble(), { ...ENDLESS, signal: control.signal, onProgress }),
      pool.remesh(pebble(), { ...ENDLESS, timeLimit: 0.05 }),
      pool.remesh(pebble(), SMALL),
    ];
    const [aborted, late, next] = await Promise.allSettled(calls);
    expect([aborted.reason.code, late.reason.code]).toEqual(['aborted', 'timed-out']);
    expectValidSurface(next.value);
  });

  test.each([
    ['an unknown option', { face: 80 }],
    ['a time limit of zero', { timeLimit: 0 }],
    ['a density function', { sizing: () => 1 }],
    ['options that are null', null],
  ])('is refused for %s', async (_, options) => {
    await expect(pool.remesh(pebble(), options)).rejects.toMatchObject({ code: 'invalid-option' });
  });

  test('is refused if it cannot be copied', async () => {
    const input = { ...pebble(), positions: new Proxy([0, 0, 0], {}) };
    await expect(pool.remesh(input)).rejects.toMatchObject({ code: 'invalid-input' });
  });
});

describe('a batch', () => {
  test('fails bad particles alone', async () => {
    const unreadable = () => Promise.reject(new RemeshError('file-system', 'It is gone.', 'Find it.'));
    const items = [
      { input: pebble() },
      { input: torus(), options: { degree: 4 } },
      { input: unreadable, name: 'lost' },
      {},
      { input: pebble },
    ];
    const outcomes = await collect(pool.remeshAll(items, SMALL));
    const codes = outcomes.map(({ error }) => error?.code);
    expect(codes).toEqual([undefined, 'unsupported-input', 'file-system', 'invalid-option', undefined]);
    expect(outcomes[2].error.file).toBe('lost');
    outcomes.forEach(({ item }, i) => expect(item).toBe(items[i]));
  });

  test("lets an item's size replace the batch's", async () => {
    const items = [{ input: pebble() }, { input: pebble(), options: { refinements: 0 } }];
    const outcomes = await collect(pool.remeshAll(items, SMALL));
    expect(outcomes.map(({ result }) => result.report.after.faces)).toEqual([80, 20]);
  });

  test('takes from an endless source only as it is consumed, and closes it', async () => {
    const source = { taken: 0, closed: false };
    function* endless() {
      try {
        for (;;) yield { input: pebble(source.taken++ % 5) };
      } finally {
        source.closed = true;
      }
    }
    let consumed = 0;
    for await (const { result } of pool.analyzeAll(endless(), { degree: 4 })) {
      expect(result.degree).toBe(4);
      expect(source.taken - consumed).toBeLessThanOrEqual(2 * pool.size);
      if (++consumed === 8) break;
    }
    expect(source.closed).toBe(true);
  });

  test('ends when its signal fires', async () => {
    const control = new AbortController();
    const outcomes = pool.remeshAll(pebbles(6), {
      ...ENDLESS,
      signal: control.signal,
      onProgress: () => control.abort(),
    });
    await expect(collect(outcomes)).rejects.toMatchObject({ code: 'aborted' });
  });

  test('loses one particle to a worker that is killed, and no other changes', async () => {
    const workers = [];
    const remember = (worker) => workers.push(worker);
    process.on('worker', remember);
    const lone = createPool({ size: 1 });
    const items = pebbles(4);
    items[1].options = { ...ENDLESS, onProgress: () => workers[0].terminate() };
    const outcomes = await collect(lone.remeshAll(items, SMALL));
    process.off('worker', remember);
    await lone.close();

    expect(outcomes[1].error).toMatchObject({ code: 'worker-died', file: 'pebble-1' });
    expect(workers).toHaveLength(2);
    for (const i of [0, 2, 3])
      expect(geometryOf(outcomes[i].result)).toEqual(geometryOf(await remesh(pebble(i), SMALL)));
  });
});

describe('the pool', () => {
  test('cancels its work when it is closed, and takes no more', async () => {
    const own = createPool({ size: 1 });
    const calls = Promise.allSettled([own.remesh(pebble(), ENDLESS), own.remesh(pebble(), SMALL)]);
    await own.close();
    expect((await calls).map(({ reason }) => reason.code)).toEqual(['aborted', 'aborted']);
    await expect(own.remesh(pebble())).rejects.toThrow('closed');
  });

  test.each([0, 1.5, '2'])('refuses the size %j', (size) => {
    expect(() => createPool({ size })).toThrow(RemeshError);
  });

  test('lets a script finish its work and exit without being closed', () => {
    const script = `
      import { createPool } from ${JSON.stringify(new URL('../../dist/node.js', import.meta.url))};
      const input = ${JSON.stringify({ positions: [...pebble().positions], triangles: [...pebble().triangles] })};
      const pool = createPool({ size: 2 });
      await pool.remesh(input, { faces: 20, timeLimit: 1000 });
      console.log((await pool.remesh(input, { faces: 80 })).triangles.length / 3);`;
    const run = spawnSync(process.execPath, ['--input-type=module'], {
      input: script,
      encoding: 'utf8',
      timeout: 60_000,
    });
    expect(run).toMatchObject({ status: 0, stdout: '80\n', stderr: '' });
  });
});
