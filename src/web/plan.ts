// What is asked of the library for one particle, given the page's settings.
import type { ClumpOptions } from '../clumps/options.js';
import { isOutline, type Outline } from '../core/geometry.js';
import { DEFAULTS, type RemeshOptions } from '../core/options.js';
import { isShape } from '../core/shape.js';
import { segmentCounts } from '../remesh/segment-counts.js';
import { isFlat, type Entry, type Status, type Upload } from './entry.js';
import type { OpenOptions } from './open-options.js';
import type { ModelPlan, SpecimenPlan } from './tasks/assemble.js';

export type Product = 'mesh' | 'clump' | 'specimen' | 'model';

/** Whether it is made of all particles together. */
export const isAssembly = (product: Product): product is 'specimen' | 'model' =>
  product === 'specimen' || product === 'model';

/** What the user has set. What is left at its default is undefined. */
export interface Settings {
  product: Product;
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
  clump: ClumpOptions;
  specimen: SpecimenPlan;
  model: ModelPlan;
}

/** A worker's task for one particle. There is none if the product is made of all together. */
export type Plan =
  | { task: 'mesh'; options: RemeshOptions }
  | { task: 'clump'; options: ClumpOptions }
  | { task: 'none'; options: object };

function plannerOf(upload: Upload, settings: Settings): (entry: Entry, input: object) => Plan {
  const { product, degree, edgeLength, segments = DEFAULTS.segments } = settings;
  if (isAssembly(product)) return () => ({ task: 'none', options: {} });
  const fitOf = (entry: Entry, input: object) => (isShape(input) || isFlat(entry) ? {} : settings.fit);
  // `clump` itself refuses an open surface, and says why.
  if (product === 'clump')
    return (entry, input) => ({
      task: product,
      options: { ...settings.clump, ...(fitOf(entry, input) as ClumpOptions) },
    });
  const inputs = upload.entries.flatMap(({ particle }) => particle?.input ?? []);
  const outlines = inputs.filter((input): input is Outline => isOutline(input));
  const counts = new Map<object, number>(segmentCounts(outlines, segments).map((count, i) => [outlines[i], count]));
  return (entry, input) => {
    const own = isFlat(entry)
      ? { segments: edgeLength ? undefined : (counts.get(input) ?? segments) }
      : settings.surface;
    return { task: 'mesh', options: { ...own, ...fitOf(entry, input), edgeLength, degree } };
  };
}

const areSame = (a: Plan, b?: Plan) => JSON.stringify(a) === JSON.stringify(b);

/** Each particle's plan, and its last result of each task, so that going back to a product costs nothing. */
export class Plans {
  private readonly current = new WeakMap<Entry, Plan>();
  private readonly kept = new WeakMap<Entry, Partial<Record<Plan['task'], { plan: Plan; result: Entry['result'] }>>>();

  of(entry: Entry): Plan {
    return this.current.get(entry) ?? { task: 'none', options: {} };
  }

  keep(entry: Entry, plan: Plan): void {
    this.kept.set(entry, { ...this.kept.get(entry), [plan.task]: { plan, result: entry.result } });
  }

  /** The particles of a file whose plans the settings change, each with its new status and what there is to show. */
  *revise(upload: Upload, settings: Settings): Iterable<[Entry, Status, Entry['result']]> {
    const planOf = plannerOf(upload, settings);
    for (const entry of upload.entries) {
      const plan = entry.particle && planOf(entry, entry.particle.input);
      if (!plan || areSame(plan, this.current.get(entry))) continue;
      this.current.set(entry, plan);
      const last = this.kept.get(entry)?.[plan.task];
      yield [entry, plan.task === 'none' ? 'read' : areSame(plan, last?.plan) ? 'done' : 'waiting', last?.result];
    }
  }
}
