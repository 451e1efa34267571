import { readFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { expect, vi } from 'vitest';
import { fingerprint } from '../../src/batch/fingerprint.js';
import { Manifest } from '../../src/batch/manifest.js';
import { ProgressBar } from '../../src/cli/batch/progress-bar.js';
import { inShard } from '../../src/batch/shard.js';
import { InputFiles } from '../../src/node/files.js';
import { Names } from '../../src/summary/names.js';
import { test } from './support.js';

const word = fc.constantFrom('a', 'A', 'a-2', 'a_b', 'a_b-2', 'a_b_c', 'b', 'b-a', 'summary', 'é', 'e\u0301');
const path = fc
  .tuple(word, word, fc.constantFrom('ply', 'PLY', 'nii.gz'))
  .map(([dir, stem, end]) => `${dir}/${stem}.${end}`);
const labels = fc.oneof(
  fc.constant(['']),
  fc.array(fc.oneof(word, fc.constantFrom('c', 'b_c', '../x', 'x y')), { minLength: 1 }),
);

test('no two particles get one name on any file system, in whatever order the files come', () => {
  const sources = fc.uniqueArray(fc.tuple(path, labels), { selector: ([file]) => file, size: 'medium' });
  const property = fc.property(sources, (files) => {
    const namesIn = (order) => {
      const names = new Names(
        order.map(([file]) => file),
        (file) => file.split('/'),
      );
      return files.flatMap(([file, particles]) => names.ofParticles(file, particles));
    };
    const all = namesIn(files);
    const folded = [...all, 'summary'].map((name) => name.normalize().toLowerCase());
    expect(new Set(folded).size).toBe(folded.length);
    expect(all.join()).not.toMatch(/[/\\]/);
    expect(namesIn(files.toReversed())).toEqual(all);
  });
  fc.assert(property);
});

test('each name is in one shard, and numbered names spread evenly', () => {
  const names = Array.from({ length: 4000 }, (_, i) => `stone_${i}`);
  const shares = [1, 2, 3, 4].map((index) => names.filter((name) => inShard(name, { index, count: 4 })));
  expect(shares.flat().sort()).toEqual(names.toSorted());
  // Four standard deviations of a binomial count.
  for (const share of shares) expect(Math.abs(share.length - 1000)).toBeLessThan(110);
});

test('a fingerprint tells values apart, whatever the order of their keys', () => {
  expect(fingerprint({ a: 1, b: 2, c: undefined })).toBe(fingerprint({ b: 2, a: 1 }));
  const values = [[1, 2], [[1], 2], [12], '12', 12, { 1: 2 }, Uint8Array.of(1, 2), Int8Array.of(1, 2), null];
  expect(new Set(values.map(fingerprint)).size).toBe(values.length);
});

test('a manifest of version 1 is read, and vouches for an unchanged result in its folder only', ({ here }) => {
  const fixture = readFileSync(new URL('../fixtures/manifest-v1.jsonl', import.meta.url), 'utf8');
  const [{ finished }, done] = fixture
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const escaping = JSON.stringify({ ...done, name: '../stone', file: '../stone.off' });
  here.write('out/.harmonic-remesh/manifest-1-of-2.jsonl', `${fixture}${escaping}\n`);
  for (const name of ['out/stone.off', 'stone.off']) here.write(name, new TextEncoder().encode('the result\n'));

  const manifest = new Manifest(here.path('out'), { index: 2, count: 2 });
  expect(manifest.otherShards(finished.run)).toMatchObject([
    [{ status: 'done', figures: { faces: 20 } }, { status: 'failed' }],
  ]);
  expect(manifest.otherShards('another run')).toEqual([]);
  expect(manifest.find('stone', done.key)).toEqual(done);
  expect(manifest.find('stone', 'another key')).toBeUndefined();
  manifest.withdraw('../stone', ['off'], new InputFiles());
  expect(here.has('stone.off')).toBe(true);
  here.write('out/stone.off', 'edited');
  expect(manifest.find('stone', done.key)).toBeUndefined();
});

test('the time left follows from the particles that were worked on', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const [{ isTTY }, write] = [process.stderr, vi.spyOn(process.stderr, 'write').mockReturnValue(true)];
  process.stderr.isTTY = false;
  const bar = new ProgressBar(() => 10);
  bar.advance('kept');
  vi.advanceTimersByTime(12_000);
  bar.advance('done');
  const lines = write.mock.calls.map(([text]) => stripVTControlCharacters(text));
  process.stderr.isTTY = isTTY;
  write.mockRestore();
  vi.useRealTimers();
  expect(lines).toEqual(['2 of 10, 1 min 36 s left\n']);
});
