import { chmodSync, linkSync, mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { torus } from '../support/meshes.js';
import { stone, test } from './support.js';

describe.concurrent('a run that is refused says why and changes nothing', () => {
  test.for([
    ['remsh', 2, /Did you mean remesh/],
    ['remesh a.ply', 2, /--output/],
    ['remesh a.ply -o out.ply --faces 10k', 2, /whole number from 20/],
    ['remesh a.ply -o out.ply --faces 101', 2, /even number/],
    ['remesh a.ply -o out.ply --faces 100 --edge-length 1', 2, /cannot be used with/],
    ['remesh a.ply -o out.ply --gamma 5', 2, /--gamma does not apply to the polished scheme/],
    ['remesh a.ply -o out.ply --label 5', 2, /--label does not apply to a mesh/],
    ['remesh a.ply -o out.ply --resume', 2, /--resume needs a folder/],
    ['remesh a.ply -o out/ --history h.csv', 2, /--history needs one file/],
    ['remesh a.ply -o out/ --shard 0/4', 2, /K from 1 to N/],
    ['remesh a.ply -o out.step', 2, /tells no format/],
    ['remesh a.ply ring.ply -o all.msh', 2, /tells no format/],
    ['remesh a.ply -o -', 2, /standard output/],
    ['remesh a.ply -o out.ply --format stl', 2, /does not go with/],
    ['remesh a.ply -o a.ply', 2, /would replace the input/],
    ['remesh a.ply -o new/../a.ply', 2, /would replace the input/],
    ['remesh a.ply -o out.ply --history a.ply', 2, /would replace the input/],
    ['remesh . -o .', 2, /would mix with or replace/],
    ['analyze a.ply ring.ply -o shape.json', 2, /holds one particle/],
    ['remesh missing.stl -o out.ply', 3, /missing.stl: .*no such file/],
    ['remesh *.obj -o out/', 3, /No file .* matches/],
    ['remesh a.ply -o a.ply/out.ply', 3, /not a folder/],
    ['remesh cut.ply -o out.ply', 3, /cut.ply: .*truncated/],
    ['remesh ring.ply -o out.ply --degree 9', 3, /genus 1.*--fill-handles/],
    ['analyze ring.ply -o out.json', 3, /genus 1.*--fill-handles/],
    ['remesh ring.ply -o out.ply --handles keep --degree 9', 2, /--degree needs a series/],
    ['remesh a.ply -o out.ply --faces 100 --tolerance 1', 2, /cannot be used with/],
    ['remesh a.ply -o out.ply --sharp very', 2, /auto, off or a number/],
    ['remesh a.ply -o out.ply --faces 200000 --time-limit 0.01', 3, /time limit/],
  ])('%s', async ([line, expected, message], { here }) => {
    here.write('a.ply', stone());
    here.write('ring.ply', torus());
    here.write('cut.ply', here.bytes('a.ply').subarray(0, 2000));
    const before = here.snapshot('.');
    const { status, stdout, stderr } = await here.run(line);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect([status, stdout]).toEqual([expected, '']);
    expect(here.list()).toEqual(Object.keys(before));
    expect(here.snapshot('.')).toEqual(before);
  });

  test('as JSON too, for a flag that does not parse', async ({ here }) => {
    const { error } = await here.json('remesh a.ply -o out.ply --faces many', 2);
    expect(error).toEqual({ code: 'invalid-option', message: expect.stringMatching(/^option '--faces/) });
  });

  test('for an output that is a link to the input', async ({ here, skip }) => {
    if (process.platform === 'win32') skip('links need privileges');
    here.write('a.ply', stone());
    symlinkSync('a.ply', here.path('soft.ply'));
    linkSync(here.path('a.ply'), here.path('hard.ply'));
    for (const link of ['soft.ply', 'hard.ply']) {
      expect((await here.json(`remesh a.ply -o ${link}`, 2)).error).toMatchObject({
        code: 'invalid-option',
        file: link,
      });
    }
  });

  test('for a folder that may not be written', async ({ here, skip }) => {
    if (!process.getuid?.()) skip('permissions do not bind this user');
    here.write('a.ply', stone());
    mkdirSync(here.path('locked'));
    chmodSync(here.path('locked'), 0o555);
    expect((await here.json('remesh a.ply -o locked/', 3)).error.message).toMatch(/permission is denied/);
  });
});

test('a reader that has closed the pipe is no fault', async ({ here }) => {
  const { child, ended } = here.start('remesh --help');
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});
