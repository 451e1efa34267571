// The command line and the library under `ulimit -v`, as schedulers set it.
import { expect } from 'vitest';
import { COUNTED_EXCHANGE_FILES } from '../formats/exchange-samples.js';
import { CLI, stone, test as base } from './support.js';

const FLAG = '--disable-wasm-trap-handler';
const LIBRARY = new URL('../../dist/node.js', import.meta.url).href;
const test = base.runIf(process.platform === 'linux' && process.allowedNodeEnvironmentFlags.has(FLAG));

const nodeUnder = (here, kilobytes, ...args) =>
  here.spawn('bash', ['-c', `ulimit -v ${kilobytes}; exec "$@"`, 'bash', process.execPath, ...args]);
const runUnder = (here, kilobytes, line) => nodeUnder(here, kilobytes, CLI, ...line.split(' ')).ended;
const scriptUnder = (here, kilobytes, script, ...flags) =>
  nodeUnder(here, kilobytes, ...flags, '--input-type=module', '-e', `import * as all from '${LIBRARY}'; ${script}`)
    .ended;

test('one scan has the same bytes under 4 GB, and an error its status', async ({ here }) => {
  here.write('stone.ply', stone());
  await here.run('remesh stone.ply -o free.ply --faces 320');
  expect(await runUnder(here, 4e6, 'remesh stone.ply -o limited.ply --faces 320')).toMatchObject({ status: 0 });
  expect(here.bytes('limited.ply')).toEqual(here.bytes('free.ply'));
  expect(await runUnder(here, 4e6, 'remesh none.ply -o x.ply')).toMatchObject({ status: 3 });
});

test('a batch has the same bytes under 4 GB, on as many workers as fit', async ({ here }) => {
  here.writeStones('scans', 8);
  here.write('scans/packed.glb', COUNTED_EXCHANGE_FILES['GLB with meshopt']);
  const { status } = await here.run('remesh scans -o free --faces 80');
  for (const jobs of [2, 64]) {
    const run = await runUnder(here, 4e6, `remesh scans -o limited-${jobs} --faces 80 --jobs ${jobs}`);
    expect(run.status).toBe(status);
    expect(/has room for \d of the/.test(run.stderr)).toBe(jobs === 64);
    expect(here.snapshot(`limited-${jobs}`)).toEqual(here.snapshot('free'));
  }
});

test.for(['generate --like scans --count 2 --degree 4 -o out/', 'microstructure scans -o out.poly'])(
  '%s warns once of jobs that do not fit',
  async (line, { here }) => {
    here.writeStones('scans', 2);
    const { status, stderr } = await runUnder(here, 4e6, `${line} --faces 80 --jobs 64`);
    expect([status, stderr.match(/has room for/g)]).toEqual([0, ['has room for']]);
  },
);

test('a signal to the first process ends the batch in good order', async ({ here }) => {
  here.writeStones('scans', 40);
  const { child, ended } = nodeUnder(here, 4e6, CLI, 'remesh', 'scans', '-o', 'out', '--jobs', '1');
  await expect.poll(() => here.has('out/stone_1.ply'), { timeout: 60_000 }).toBe(true);
  child.kill('SIGTERM');
  expect((await ended).status).toBe(130);
  expect(here.has('out/summary.csv')).toBe(true);
});

test('the library names the flag that it needs, and runs with it', async ({ here }) => {
  const script = `
    import fs from 'node:fs';
    const { value } = await all.generate(1, { seed: 1 }).next();
    const pool = all.createPool({ size: 64 });
    const meshes = await Promise.all([80, 80, 80].map((faces) => pool.remesh(value, { faces })));
    const peak = /VmPeak:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1];
    console.log(pool.size < 8, meshes.length, peak < 7e6);`;
  const { stderr } = await scriptUnder(here, 8e6, script);
  expect(stderr).toMatch(/limit on address space \(ulimit -v 8000000\).*--disable-wasm-trap-handler/);
  expect(await scriptUnder(here, 4e6, script, FLAG)).toMatchObject({ status: 0, stdout: 'true 3 true\n' });
  // With more room, a worker must still not take all that it can get.
  expect((await scriptUnder(here, 16e6, script, FLAG)).stdout).toBe('false 3 true\n');
});
