import type { DomainMesh, SeriesMesh } from '../../core/domain-mesh.js';
import { DEFAULTS, type RemeshOptions } from '../../core/options.js';
import { cornersInSeries, isOpenDomain, type Shape, type SurfaceDomain } from '../../core/shape.js';
import { createSurfaceGrid, evaluateGrid, truncateSeries } from '../../kernel/harmonics.js';
import type { Job } from '../../kernel/job.js';
import type { Pointer } from '../../kernel/kernel.js';
import { Polish } from '../../kernel/polish.js';
import { degreeFor } from '../../shape/degree.js';
import { applySizing } from '../../shape/density.js';
import { diffuse } from '../diffuse.js';
import { seedMesh } from '../seed.js';
import { History, levelFaces } from './levels.js';
import { Polisher, spareFor } from './polisher.js';

/**
 * A mesh with this many faces is made from one with a quarter of them. That is quicker, and gives better angles, as
 * three in four vertices are born with six neighbours. A fine start suits thin limbs, which a coarse mesh cuts off.
 */
const SUBDIVIDE_FROM = { coarse: 2500, fine: 40_000 };

/** Where the scheme sets out. The polish is chaotic, so a start that is only turned leads to another mesh. */
export interface Start {
  level: keyof typeof SUBDIVIDE_FROM;
  /** How often the seed is turned about the pole. */
  turns: number;
  /** Takes the place of the seed and its diffusion, on the last level. It has at most the faces that are wanted. */
  mesh?: DomainMesh;
  /** A fit to the input will follow. */
  fitted?: boolean;
  /** The series is too coarse for the last level, whose work that fit will do. */
  rough?: boolean;
}

/** By (3, 4, 5), which is no symmetry of any seed and needs no trigonometry. */
const TURN = { cosine: 0.8, sine: 0.6 };

function turned({ directions, triangles }: DomainMesh, turns: number): DomainMesh {
  const moved = directions.slice();
  for (let turn = 0; turn < turns; turn++) {
    for (let at = 0; at < moved.length; at += 3) {
      const [x, y] = [moved[at], moved[at + 1]];
      moved[at] = TURN.cosine * x - TURN.sine * y;
      moved[at + 1] = TURN.sine * x + TURN.cosine * y;
    }
  }
  return { directions: moved, triangles };
}

/** One run of the scheme, which keeps its history. */
class PolishedScheme {
  private readonly history = new History();
  private readonly open: boolean;
  private readonly free: boolean;

  constructor(
    private readonly job: Job,
    private readonly shape: Shape<SurfaceDomain>,
    private readonly grid: Pointer,
    private readonly options: RemeshOptions,
  ) {
    this.open = isOpenDomain(shape.domain);
    this.free = options.connectivity !== 'fixed';
  }

  async run(faces: number, start: Start): Promise<SeriesMesh> {
    const { job, shape, options } = this;
    const seeded = !start.mesh;
    const counts = this.free && seeded ? levelFaces(faces, this.open, SUBDIVIDE_FROM[start.level]) : [faces];
    // A fixed connectivity must not depend on the particle.
    const rimLength = this.free ? shape.source.rimLength / shape.frame.scale : undefined;
    let mesh = start.mesh ?? turned(seedMesh(job.kernel, counts[0], { open: this.open, rimLength }), start.turns);
    let placed: Pick<SeriesMesh, 'positions' | 'densities'> = { positions: new Float64Array() };

    for (const { degree, iterations } of options.stages ?? []) {
      await job.kernel.scopedAsync(async () => {
        mesh = await this.diffuse(mesh, await this.gridAt(degree, counts[0]), degree, iterations);
      });
    }
    for (const count of counts) {
      const [first, last] = [count === counts[0], count === faces];
      const degree = last ? shape.degree : Math.min(shape.degree, degreeFor(count, this.open));
      await job.kernel.scopedAsync(async () => {
        const grid = await this.gridAt(degree, count);
        if (first && seeded && !options.stages) mesh = await this.diffuse(mesh, grid, degree, options.iterations);
        const balance = options.balance ?? DEFAULTS.balance;
        const level = { faces: count, balance, free: this.free, first, last, fitted: last && start.fitted === true };
        await job.phase('polish', async () => {
          if (last && start.rough) {
            placed = { positions: evaluateGrid(job.kernel, grid, mesh.directions) };
            return;
          }
          const spare = spareFor(level, mesh.triangles.length / 3);
          const polish = Polish.onSeries(job.kernel, mesh, grid, cornersInSeries(shape), spare);
          await new Polisher(job, polish, level, (measures) => this.history.record(degree, count, measures)).run();
          mesh = last ? (placed = polish.result(!this.free)) : polish.subdivided();
        });
      });
    }
    return { ...mesh, ...placed, history: this.history.steps };
  }

  /** The surface at `degree`, with the density that a mesh of `faces` faces should have on it. */
  private gridAt(degree: number, faces: number): Promise<Pointer> {
    const { job, shape } = this;
    return job.phase('analysis', () => {
      const series = { ...shape, ...truncateSeries(shape, degree) };
      const grid = degree === shape.degree ? this.grid : createSurfaceGrid(job.kernel, series);
      applySizing(job.kernel, grid, series, this.options.sizing, faces);
      return grid;
    });
  }

  private diffuse(seed: DomainMesh, grid: Pointer, degree: number, iterations?: number): Promise<DomainMesh> {
    const settings = { quick: true, iterations, aspect: this.shape.aspect, solver: this.options.solver };
    return this.job.phase('diffusion', async () => {
      const { mesh, steps } = await diffuse(this.job, seed, grid, settings);
      for (const step of steps) this.history.record(degree, seed.triangles.length / 3, step);
      return mesh;
    });
  }
}

/**
 * Samples a shape evenly: diffusion on a coarse mesh, then polish and subdivision in turn. `grid` is the shape's own.
 * No stage's degree may exceed the shape's.
 */
export function runPolishedScheme(
  job: Job,
  shape: Shape<SurfaceDomain>,
  grid: Pointer,
  faces: number,
  options: RemeshOptions,
  start: Start,
): Promise<SeriesMesh> {
  return new PolishedScheme(job, shape, grid, options).run(faces, start);
}
