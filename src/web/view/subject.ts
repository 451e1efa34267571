// What is to be seen, whichever panes then draw it.
import type { Outline, Vector3 } from '../../core/geometry.js';
import { isShape } from '../../core/shape.js';
import { counted } from '../../mesh/wording.js';
import { isFlat, type Entry } from '../entry.js';
import type { Session } from '../session.js';
import type { Body } from '../tasks/draw.js';
import type { Colouring } from './colour-scales.js';

export interface Loop {
  outline: Outline;
  number: number;
}

/** The content of one pane. */
export interface Side {
  name: string;
  caption: string;
  /** It changes only when these do, and is listed only then. */
  sources: unknown[];
  items(): (Body | Loop)[];
}

export interface Subject {
  /** While this stays the same, so does the camera. */
  identity: unknown;
  isPlanar: boolean;
  before: Side;
  after: Side;
  /** Those that make sense for it, the usual one first. */
  colourings: Colouring[];
  /** The number of the one that stands out. */
  selected?: number;
  /** The view is fitted to the selected one, and the others only surround it. */
  isAmongOthers?: boolean;
  /** It has one pane, for `after`, over which `before` is always laid. */
  isWhole?: boolean;
  /** The ends of the lines of its container. */
  edges?: number[];
  /** Where a result is furthest from its input, in the input's units. */
  worst?: { at: Vector3; distance: number };
  unit?: string;
}

function sizeOf(input?: NonNullable<Entry['particle']>['input']): string {
  if (!input) return '';
  if (isShape(input)) return 'a stored shape, which has no mesh';
  if ('points' in input) return counted(input.points.length / 2, 'segment');
  if ('voxels' in input) return 'voxels';
  return 'triangles' in input
    ? counted(input.triangles.length / 3, 'face')
    : counted(input.positions.length / 3, 'point');
}

function inputOf({ particle }: Entry, number: number): (Body | Loop)[] {
  const input = particle?.input;
  if (!input || isShape(input)) return [];
  return ['points' in input ? { outline: input, number } : { surface: input, number }];
}

function resultOf({ result }: Entry, number: number): (Body | Loop)[] {
  if (!result) return [];
  if ('outline' in result) return [{ outline: result.outline, number }];
  const { positions, triangles, distances } = result;
  return [{ surface: { positions, triangles, distances }, number }];
}

function worstOf(entries: Entry[]): Subject['worst'] {
  let worst: Subject['worst'];
  for (const { result } of entries) {
    if (!result || 'outline' in result) continue;
    const { max, diagonal, at } = result.report.distance;
    if (!worst || max * diagonal > worst.distance) worst = { at, distance: max * diagonal };
  }
  return worst;
}

/** The particles that can be seen together with the selected one. */
export function companionsOf({ selected }: Session, entries: Entry[]): Entry[] {
  const isPlanar = selected !== undefined && isFlat(selected);
  return entries.filter((entry) => entry.particle && isFlat(entry) === isPlanar);
}

/** The selected particle, or all that are listed. A particle's number is its place among all entries. */
export function subjectOfParticles(session: Session, all: boolean): Subject {
  const { selected, entries, listed } = session;
  const isPlanar = selected !== undefined && isFlat(selected);
  // An outline is seen among its neighbours in the image.
  const isAmongOthers = !all && isPlanar && selected.upload.kind === 'image';
  const shown = all
    ? companionsOf(session, listed)
    : isAmongOthers
      ? selected.upload.entries
      : selected
        ? [selected]
        : [];
  const finished = shown.filter(({ result }) => result);
  const itemsOf = (take: typeof inputOf) => () => {
    const wanted = new Set(shown);
    return entries.flatMap((entry, number) => (wanted.has(entry) ? take(entry, number) : []));
  };
  const result = selected?.result;
  return {
    identity: all ? `all ${isPlanar} ${session.filter}` : selected,
    isPlanar,
    before: {
      name: 'Before',
      caption: all ? counted(shown.length, 'particle') : sizeOf(selected?.particle?.input),
      sources: [all && entries.length, ...shown.map(({ particle }) => particle)],
      items: itemsOf(inputOf),
    },
    after: {
      name: 'After',
      caption: all
        ? counted(finished.length, 'particle')
        : sizeOf(result && 'outline' in result ? result.outline : result),
      sources: finished.map((entry) => entry.result),
      items: itemsOf(resultOf),
    },
    colourings: [
      ...(all ? (['particle'] as const) : []),
      ...(isPlanar ? [] : (['area', 'angle', 'distance'] as const)),
      'plain',
    ],
    selected: selected && (all || isPlanar) ? entries.indexOf(selected) : undefined,
    isAmongOthers,
    worst: worstOf(shown),
    unit: selected?.particle?.unit,
  };
}
