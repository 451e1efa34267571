import type { ClumpResult } from '../clumps/clump.js';
import type { ErrorCode } from '../core/errors.js';
import type { Progress } from '../core/options.js';
import { isPlanar } from '../core/shape.js';
import type { Particle, Source } from '../core/source.js';
import type { Meshed } from './tasks/mesh.js';
import type { Opened } from './tasks/open.js';

/** A file that was chosen or dropped. */
export interface Picked {
  file: File;
  /** Those that it came in, outermost first. */
  folders: string[];
  isDicom?: boolean;
}

/** A file that was opened, the slices of a volume, or with neither the example. */
export interface Upload {
  name: string;
  folders: string[];
  file?: File;
  slices?: File[];
  /** The slices came in the folder of this name. */
  isFolder?: boolean;
  kind?: Source['kind'];
  /** Until the file has been divided, one entry stands for all of it. */
  entries: Entry[];
  /** The files that hold its data, as an NHDR's raw file does. */
  uses: File[];
}

/** `read` is the end for a particle of which nothing is made on its own. */
export type Status = 'waiting' | 'working' | 'read' | 'done' | 'failed' | 'skipped' | 'cancelled';

export type Result = Meshed | ClumpResult;

export const isClump = (result: Result): result is ClumpResult => 'spheres' in result;

/** A row of the list. */
export interface Entry {
  upload: Upload;
  /** Within its file; empty if it is the only one. */
  name: string;
  status: Status;
  particle?: Particle;
  progress?: Progress;
  /** Why it failed or was skipped. */
  message?: string;
  code?: ErrorCode;
  /** The last one made, which answers the current settings only if the status is `done`. */
  result?: Result;
  work?: AbortController;
}

export function entriesOf(upload: Upload, { particles, skipped, failure }: Opened): Entry[] {
  if (failure) return [{ upload, name: '', status: 'failed', ...failure }];
  return [
    ...particles.map((particle): Entry => ({ upload, name: particle.name, status: 'waiting', particle })),
    ...skipped.map(({ name, reason }): Entry => ({ upload, name, status: 'skipped', message: reason })),
  ];
}

export const pathOf = ({ folders, name }: Upload): string => [...folders, name].join('/');

export const titleOf = ({ upload, name }: Entry): string => (name ? `${pathOf(upload)} › ${name}` : pathOf(upload));

/** Which entries the list shows. */
export const FILTERS = {
  all: () => true,
  troubled: (entry: Entry) => entry.status === 'failed' || isWarned(entry),
  failed: ({ status }: Entry) => status === 'failed',
};

export const isWarned = ({ status, result }: Entry): boolean =>
  status === 'done' && Boolean(result?.report.warnings.length);

export const isPending = ({ status }: Entry): boolean => status === 'waiting' || status === 'working';

/** The entry stands for a file that has yet to be divided. */
export function isUnread({ particle, status }: Entry): boolean {
  return !particle && status !== 'skipped' && status !== 'failed';
}

/** A cloud or voxels have no faces, so a report's figures before are of the surface that was laid through them. */
export const isSampled = ({ particle }: Entry): boolean =>
  particle !== undefined &&
  ('voxels' in particle.input || ('positions' in particle.input && !('triangles' in particle.input)));

/** Whether the entry is an outline, traced or stored as a shape. */
export const isFlat = ({ particle }: Entry): boolean => particle !== undefined && isPlanar(particle.input);
