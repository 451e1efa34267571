// The place where the shards of a batch leave each other what they have read of large volumes.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { native } from '../node/paths.js';
import type { Sharing } from '../node/shared-slabs.js';
import { STATE_FOLDER } from './manifest.js';
import type { Shard } from './shard.js';
import { packageVersion } from './version.js';

const placeIn = (folder: string) => join(folder, STATE_FOLDER, 'slices');

/** Nothing unless several shards read the same files. */
export const sharingIn = (folder: string | undefined, shard: Shard): Sharing | undefined =>
  folder === undefined || shard.count === 1 ? undefined : { folder: placeIn(folder), shard, version: packageVersion() };

/** For when all shards have finished. */
export function clearShared(folder: string): void {
  try {
    rmSync(native(placeIn(folder)), { recursive: true, force: true });
  } catch {
    // What stays behind takes only room.
  }
}
