// The repairs that depend on the mesh: handles that it cannot resolve go, and a tangled surface is rebuilt.
import { RemeshError } from '../core/errors.js';
import type { RemeshOptions } from '../core/options.js';
import type { Job } from '../kernel/job.js';
import { edgeLengthOf } from '../mesh/quality.js';
import { counted } from '../mesh/wording.js';
import type { HandleChoice } from '../prepare/prepared.js';
import { crossingShare, isTangled, rebuildSurface } from '../prepare/rebuild.js';
import type { PreparedSurface } from '../prepare/surface.js';
import { rebuildingIfUnmapped } from '../shape/fit.js';
import { better, hasFairAngles, isNear, isPoor } from './attempt.js';
import { meshesOfSurface, type Rung } from './ladder.js';
import { isFixed } from './series-route.js';

/** The best mesh at one face count, and the surface that it was made of. */
type Made = Rung & { surface: PreparedSurface };

/**
 * In edges, the shortest loop round a handle that a mesh can resolve: three short edges. If that gives no fair mesh,
 * wider handles go too.
 */
const RESOLVED_LOOP = { first: 2, wider: 4 };

/** One scan, which may be meshed at several face counts. */
export class ScanMesher {
  private crossing?: number;
  private rebuilt?: PreparedSurface;

  constructor(
    private readonly job: Job,
    private readonly prepared: PreparedSurface,
    private readonly area: number,
    private readonly handles: HandleChoice,
    private readonly options: RemeshOptions,
  ) {}

  /** Only a result that falls short has the input searched for crossings, so that clean input does not pay for it. */
  private get crossingShare(): number {
    return (this.crossing ??= crossingShare(this.job.kernel, this.prepared));
  }

  async mesh(faces: number): Promise<Made> {
    const { job, prepared } = this;
    const made = this.rebuilt ? undefined : await this.resolved(prepared, faces);
    const isValid = made?.problems.length === 0;
    if (made && !this.isTangledIn(made) && (isValid || this.crossingShare === 0)) return made;
    try {
      this.rebuilt ??= await job.phase('repair', () => rebuildSurface(prepared, this.handles, job));
    } catch (error) {
      // A film that is too thin to rebuild keeps the mesh that it has.
      if (made && isValid && error instanceof RemeshError && error.code === 'unsupported-input') return made;
      throw error;
    }
    const anew = await this.resolved(this.rebuilt, faces);
    return made && isValid && anew.problems.length > 0 ? made : anew;
  }

  private isTangledIn(rung: Rung): boolean {
    const isSound =
      rung.route === 'series' ? !isPoor(rung, isFixed(this.options)) : hasFairAngles(rung) && isNear(rung);
    return !isSound && isTangled(this.crossingShare);
  }

  /** The best mesh of a surface, less the handles that it cannot resolve if those may go. */
  private async resolved(surface: PreparedSurface, faces: number): Promise<Made> {
    if (this.handles !== 'auto' || surface.genus === 0) return this.climb(surface, faces);
    const { job } = this;
    const { removeHandles } = await import('../prepare/handles.js');
    const without = (from: PreparedSurface, edges: number, wires: boolean) =>
      job.phase('repair', () => {
        const longestLoop = edges * edgeLengthOf(this.area, faces);
        return removeHandles(job, from, { longestLoop, wires }, ` too narrow for ${counted(faces, 'face')}`);
      });
    const first = await this.climb(await without(surface, RESOLVED_LOOP.first, false), faces);
    if (!isPoor(first, false)) return first;
    const plainer = await without(surface, RESOLVED_LOOP.wider, true);
    return plainer.genus < first.surface.genus ? better(first, await this.climb(plainer, faces)) : first;
  }

  private climb(start: PreparedSurface, faces: number): Promise<Made> {
    const { job, options } = this;
    return rebuildingIfUnmapped(job, start, options, (surface) =>
      job.kernel.scopedAsync(async () => {
        let best!: Rung;
        for await (best of meshesOfSurface(job, surface, faces, options)) {
          if (!this.rebuilt && this.isTangledIn(best)) break;
        }
        return { ...best, surface };
      }),
    );
  }
}
