// The scheduling alone, with workers that are message channels within this thread.
import { EventEmitter, once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Scheduler } from '../../src/pool/scheduler.js';
import { serve } from '../../src/pool/serve.js';
import { streamOutcomes } from '../../src/pool/stream.js';

/** A WASM module whose start function divides by zero. */
const TRAP = Buffer.from('0061736d01000000010401600000030201000801000a0a010800410141006d1a0b', 'hex');

const turns = async (count) => {
  for (let turn = 0; turn < count; turn++) await new Promise(setImmediate);
};

function createScheduler(size) {
  const workers = { started: 0, live: 0 };
  const start = (onDeath) => {
    const { port1, port2 } = new MessageChannel();
    workers.started++;
    workers.live++;
    serve(port2, {
      echo: (value) => value,
      trap: () => new WebAssembly.Instance(new WebAssembly.Module(TRAP)),
      die: () => new Promise(() => onDeath('it was told to')),
    });
    const terminate = () => {
      workers.live--;
      port1.close();
    };
    return { endpoint: port1, terminate };
  };
  return { scheduler: new Scheduler(start, size), workers };
}

test('a WASM trap fails its call alone, and its worker is replaced', async () => {
  const { scheduler, workers } = createScheduler(1);
  const [trapped, next] = await Promise.allSettled([
    scheduler.run('trap', 0, { name: 'a' }),
    scheduler.run('echo', 7, {}),
  ]);
  expect(trapped.reason).toMatchObject({ code: 'internal', file: 'a', reason: expect.stringContaining('by zero') });
  expect(next.value).toBe(7);
  expect(workers).toEqual({ started: 2, live: 1 });
  await scheduler.close();
});

test('a worker that cannot start fails each call, and none waits for ever', async () => {
  const scheduler = new Scheduler(() => Promise.reject(new Error('no threads')), 2);
  const calls = await Promise.allSettled([1, 2, 3].map((value) => scheduler.run('echo', value, {})));
  for (const { reason } of calls) expect(reason.message).toContain('no threads');
  await scheduler.close();
});

test('in any mix of calls each gets its own answer, and no worker is left', () => {
  const kinds = fc.array(fc.constantFrom('echo', 'trap', 'die', 'cancel'), { maxLength: 12 });
  const CODES = { trap: 'internal', die: 'worker-died', cancel: 'aborted' };
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 4 }), kinds, async (size, calls) => {
    const { scheduler, workers } = createScheduler(size);
    const control = new AbortController();
    const answers = calls.map((kind, i) =>
      (kind === 'cancel'
        ? scheduler.run('echo', i, {}, { signals: [control.signal] })
        : scheduler.run(kind, i, {})
      ).catch(({ code }) => code),
    );
    control.abort();
    expect(await Promise.all(answers)).toEqual(calls.map((kind, i) => CODES[kind] ?? i));
    expect(workers.live).toBeLessThanOrEqual(size);
    await scheduler.close();
    expect(workers.live).toBe(0);
  });
  return fc.assert(property, { numRuns: 40 });
});

test('a stream yields each item once, and never holds more than its window', () => {
  const delays = fc.array(fc.nat(4), { maxLength: 20 });
  const property = fc.asyncProperty(delays, fc.integer({ min: 1, max: 5 }), fc.nat(3), async (items, window, pause) => {
    const seen = [];
    const work = async (delay, index) => {
      await turns(delay);
      return index;
    };
    function* source() {
      for (const [index, item] of items.entries()) {
        expect(index - seen.length).toBeLessThan(window);
        yield item;
      }
    }
    for await (const index of streamOutcomes(source(), work, window, [])) {
      await turns(pause);
      seen.push(index);
    }
    expect(seen.sort((a, b) => a - b)).toEqual([...items.keys()]);
  });
  return fc.assert(property);
});

test("a source's error comes after the outcomes under way", async () => {
  function* source() {
    yield 'first';
    throw new Error('the disk is gone');
  }
  const outcomes = streamOutcomes(source(), (item) => turns(3).then(() => item), 4, []);
  expect((await outcomes.next()).value).toBe('first');
  await expect(outcomes.next()).rejects.toThrow('the disk is gone');
});

test('a reply from a worker that is being stopped does not let the process end before the worker has', async () => {
  const { port1, port2 } = new MessageChannel();
  const [kept, events] = [[], new EventEmitter()];
  serve(port2, { late: () => events.emit('begun') && once(events, 'stop') });
  const terminate = async () => {
    events.emit('stop');
    await once(port1, 'message');
    await turns(2);
    port1.close();
  };
  const scheduler = new Scheduler(() => ({ endpoint: port1, keepAlive: (busy) => kept.push(busy), terminate }), 1);
  const outcome = scheduler.run('late', 0, {}).catch(({ code }) => code);
  await once(events, 'begun');
  await scheduler.close();
  expect([await outcome, kept]).toEqual(['aborted', [true]]);
});
