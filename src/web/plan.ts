// What is asked of the library for one particle, given the page's settings.
import { isOutline, type Outline } from '../core/geometry.js';
import { DEFAULTS, type RemeshOptions } from '../core/options.js';
import { isShape } from '../core/shape.js';
import { segmentCounts } from '../remesh/segment-counts.js';
import { isFlat, type Entry, type Upload } from './entry.js';
import type { OpenOptions } from './open-options.js';

/** What the user has set. What is left at its default is undefined. */
export interface Settings {
  split: OpenOptions;
  /** The images of a folder are the slices of one volume. */
  stack?: boolean;
  /** For a scan, and not for a stored shape. */
  fit: Pick<RemeshOptions, 'surface' | 'handles' | 'holes' | 'sharp'>;
  surface: Pick<RemeshOptions, 'faces' | 'tolerance' | 'scheme' | 'balance' | 'sizing' | 'connectivity'>;
  /** For the longest outline of a file. */
  segments?: number;
  edgeLength?: number;
  degree?: number;
}

/** The options for each particle of a file. */
export function planUpload(upload: Upload, settings: Settings): Map<Entry, RemeshOptions> {
  const { degree, edgeLength, segments = DEFAULTS.segments } = settings;
  const inputs = upload.entries.flatMap(({ particle }) => particle?.input ?? []);
  const outlines = inputs.filter((input): input is Outline => isOutline(input));
  const counts = new Map<object, number>(segmentCounts(outlines, segments).map((count, i) => [outlines[i], count]));
  const plans = new Map<Entry, RemeshOptions>();
  for (const entry of upload.entries) {
    if (!entry.particle) continue;
    const { input } = entry.particle;
    const own = isFlat(entry)
      ? { segments: edgeLength ? undefined : (counts.get(input) ?? segments) }
      : settings.surface;
    plans.set(entry, { ...own, ...(isShape(input) || isFlat(entry) ? {} : settings.fit), edgeLength, degree });
  }
  return plans;
}
