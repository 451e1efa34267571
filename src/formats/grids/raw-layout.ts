import type { ReadOptions } from '../read.js';
import { SCALARS } from '../basics/scalars.js';

export const RAW_LAYOUT_FORM = `width,height,depth:type, such as 512,512,300:uint16. Add be to the type for big-endian data. The types are ${Object.keys(SCALARS).join(', ')}.`;

/** "512,512,300:uint16" as a layout; nothing if the text is none. */
export function parseRawLayout(text: string): ReadOptions['raw'] {
  const [, lengths, type, order] =
    /^\s*(\d+(?:\s*[,x×]\s*\d+){1,2})\s*:\s*([a-z]+\d+)[-:_]?(be|le)?\s*$/.exec(text.toLowerCase()) ?? [];
  const size = lengths?.match(/\d+/g)?.map(Number);
  if (!size || size.includes(0) || !Object.hasOwn(SCALARS, type)) return undefined;
  return { size, type, ...(order === 'be' && { bigEndian: true }) } as ReadOptions['raw'];
}
