// What is to be seen, whichever panes then draw it.
import type { Outline, Vector3 } from '../../core/geometry.js';
import { isShape } from '../../core/shape.js';
import { ballMeshes } from '../../formats/clumps/ball-mesh.js';
import { counted } from '../../mesh/wording.js';
import { isClump, isFlat, type Entry } from '../entry.js';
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
  isOfSpheres?: boolean;
  /** It has one pane, for `after`, over which `before` is always laid. */
  isWhole?: boolean;
  /** The ends of the lines of its container. */
  edges?: number[];
  /** Where a result is furthest from its input, in the input's units. */
  worst?: { at: Vector3; distance: number };
  unit?: string;
}

const [UNIT_BALL] = ballMeshes([0, 0, 0, 1]);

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

/** Without a `number`, each sphere has its own. */
function ballsOf(spheres: Float64Array, number?: number): Body[] {
  return Array.from({ length: spheres.length / 4 }, (_, at) => {
    const [x, y, z, r] = spheres.subarray(4 * at, 4 * at + 4);
    return { surface: UNIT_BALL, pose: [r, 0, 0, x, 0, r, 0, y, 0, 0, r, z], number: number ?? at };
  });
}

function resultOf({ result }: Entry, number: number, all: boolean): (Body | Loop)[] {
  if (!result) return [];
  if (isClump(result)) return ballsOf(result.spheres, all ? number : undefined);
  if ('outline' in result) return [{ outline: result.outline, number }];
  const { positions, triangles, distances } = result;
  return [{ surface: { positions, triangles, distances }, number }];
}

function sizeOfResult(result: Entry['result']): string {
  if (result && isClump(result)) return counted(result.report.spheres, 'sphere');
  return sizeOf(result && 'outline' in result ? result.outline : result);
}

function colouringsOf(all: boolean, isPlanar: boolean, isOfSpheres: boolean): Colouring[] {
  const own: Colouring[] = isPlanar ? [] : !isOfSpheres ? ['area', 'angle', 'distance'] : all ? [] : ['sphere'];
  return all ? ['particle', ...own, 'plain'] : [...own, 'plain'];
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
  const itemsOf = (take: typeof resultOf) => () => {
    const wanted = new Set(shown);
    return entries.flatMap((entry, number) => (wanted.has(entry) ? take(entry, number, all) : []));
  };
  const isOfSpheres = session.settings.product === 'clump';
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
      caption: all ? counted(finished.length, 'particle') : sizeOfResult(selected?.result),
      sources: finished.map((entry) => entry.result),
      items: itemsOf(resultOf),
    },
    colourings: colouringsOf(all, isPlanar, isOfSpheres),
    isOfSpheres,
    selected: selected && (all || isPlanar) ? entries.indexOf(selected) : undefined,
    isAmongOthers,
    worst: worstOf(shown),
    unit: selected?.particle?.unit,
  };
}
