/** Share number `index` of `count`, counted from 1. */
export interface Shard {
  index: number;
  count: number;
}

export const WHOLE_BATCH: Shard = { index: 1, count: 1 };

/** FNV-1a with MurmurHash3's finaliser, without which names like stone_1, stone_2 would fall into a pattern. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(name)) hash = Math.imul(hash ^ byte, 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** Whether a name belongs to a shard. That depends on nothing else, so adding inputs moves no particle. */
export function inShard(name: string, { index, count }: Shard): boolean {
  return count === 1 || hashOf(name) % count === index - 1;
}
