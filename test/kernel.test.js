import { describe, expect, it, onTestFinished } from 'vitest';
import { provideAddressSpace, SPARE_BYTES } from '../src/core/address-space.js';
import { runJob } from '../src/kernel/job.js';
import { withKernel } from '../src/kernel/lease.js';

describe('kernel memory', () => {
  it('returns what was stored, also after the memory grew', () =>
    withKernel((kernel) => {
      const stored = kernel.floats([1.5, -2]);
      kernel.bytes(1 << 24);
      expect([...kernel.readFloats(stored)]).toEqual([1.5, -2]);
    }));

  it('gives concurrent calls separate instances', async () => {
    const kernels = await Promise.all([withKernel((kernel) => kernel), withKernel((kernel) => kernel)]);
    expect(kernels[0]).not.toBe(kernels[1]);
  });

  it('turns an impossible allocation into a typed error that names the input', async () => {
    const attempt = runJob({ name: 'stone.ply' }, ({ kernel }) => kernel.floats(2 ** 30));
    await expect(attempt).rejects.toMatchObject({ code: 'too-large', file: 'stone.ply' });
  });

  it('names memory when it runs out without a limit on address space', async () => {
    const attempt = runJob({}, () => new ArrayBuffer(2 ** 52));
    await expect(attempt).rejects.toMatchObject({ code: 'too-large', reason: 'Memory ran out.' });
  });

  it('begins again with more under a limit on address space, and names the limit when there is no more', async () => {
    const space = { limit: 4.096e9, hasGuards: false, free: () => SPARE_BYTES + 7e8, reclaim: async () => {} };
    provideAddressSpace(() => space);
    onTestFinished(() => provideAddressSpace(() => undefined));
    const attemptsFor = async (bytes) => {
      let attempts = 0;
      await runJob({}, ({ kernel }) => kernel.exports().allocateArray(++attempts && bytes, 1));
      return attempts;
    };
    expect([await attemptsFor(1e6), await attemptsFor(5e8)]).toEqual([1, 2]);
    await expect(attemptsFor(9e8)).rejects.toThrow(/address space \(ulimit -v 4000000\) is used up. Raise it/);
  });
});
