import { InvalidArgumentError, Option } from 'commander';
import { MOST_WORKERS } from '../../pool/types.js';
import { valued, type FlagGroup } from '../flags.js';
import { integerFrom, positiveNumber } from '../values.js';
import type { Shard } from '../../batch/shard.js';

function parseShard(text: string): Shard {
  const [index, count] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give K/N with K from 1 to N, such as 3/8.');
}

function pageName(text: string): string {
  if (/\.html?$/i.test(text)) return text;
  throw new InvalidArgumentError('Give a name that ends in .html.');
}

export const BATCH_FLAGS: FlagGroup = {
  heading: 'Many particles:',
  options: () => [
    valued(
      '-j, --jobs <n>',
      'particles to work on at once; default: one for each processor',
      integerFrom(1, MOST_WORKERS),
    ),
    valued('--time-limit <seconds>', 'give up on a particle after this long; default: never', positiveNumber),
    new Option('--resume', 'keep results in the folder whose input and options are unchanged'),
    valued('--shard <k/n>', 'do only share k of n; all shards may write to one folder at once', parseShard),
    valued('--report <file.html>', "write a page with the sample's distributions and its worst particles", pageName),
  ],
};
