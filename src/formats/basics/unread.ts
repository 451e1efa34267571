// How readers of files with several parts name those that they leave.
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import type { Source } from '../../core/source.js';
import { counted } from '../../mesh/wording.js';
import { quote } from './refusals.js';

/** Enough to recognise a file's contents by. */
const MOST_NAMES = 12;

export const quoteNames = (names: string[]): string =>
  names.slice(0, MOST_NAMES).map(quote).join(', ') + (names.length > MOST_NAMES ? ', …' : '');

/** The repair for `count` parts that are left out, and are `share` of the input. `why` follows their name. */
export const leftOut = (count: number, part: string, why: string, share = 0): Repair[] =>
  weighed('unread-parts', count, share, `Left out ${counted(count, part)} ${why}.`);

/** The repair for reading only some of a file's arrays. */
export const arraysLeftOut = (taken: string[], left: string[], share: number): Repair[] =>
  weighed('unread-parts', left.length, share, `Read ${quoteNames(taken)}, and left out ${quoteNames(left)}.`);

/** `source` with `repairs` after its own. */
export const withRepairs = (source: Source, repairs: Repair[]): Source =>
  repairs.length > 0 ? { ...source, repairs: [...(source.repairs ?? []), ...repairs] } : source;
