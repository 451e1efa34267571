// The paper's three maps of a closed surface to a spheroid.
import type { DomainMap } from '../core/domain-mesh.js';
import { RemeshError } from '../core/errors.js';
import type { Mesh } from '../core/geometry.js';
import { DEFAULTS } from '../core/options.js';
import type { SolverName } from '../kernel/diffusion.js';
import { findFolds, projectOnSpheroid, relaxInvertedFaces, shrunkenShare, startCurvatureFlow } from '../kernel/flow.js';
import type { Job } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { counted } from '../mesh/wording.js';
import { fitSpheroid, type SpheroidFit } from './spheroid-fit.js';

type Projection = 'radial' | 'hyperbolic';

/** At unit area. Short steps first smooth the detail; the longest halve what is left of an ellipsoid's excess. */
const FIRST_FLOW_STEP = 0.001;
const LONGEST_FLOW_STEP = 0.05;
const FLOW_STEP_GROWTH = 1.5;
const MOST_FLOW_STEPS = 40;
/** The flow stops this near to a spheroid: going on to the sphere only distorts the areas further. */
const SPHEROID_DEVIATION = 0.03;
/** Obtuse faces have negative cotangents, which can invert a few faces of a good map. Smoothing undoes that soon. */
const MOST_UNFOLDING_ROUNDS = 50;
/** No series resolves a part that is shrunk this much in area, and over this share of the surface would be missed. */
const MOST_SHRINKING = 1000;
const MOST_SHRUNKEN_SHARE = 0.01;
/** A series of the usual degree still resolves a part that is shrunk this much. */
const MILD_SHRINKING = 100;

const mappingFailed = (reason: string): RemeshError =>
  new RemeshError('mapping-failed', reason, 'Use the default mapping, balanced.');

function project(kernel: Kernel, mesh: Mesh, fit: SpheroidFit, along: Projection): DomainMap {
  const directions = projectOnSpheroid(kernel, fit.registered, fit, along);
  return { positions: mesh.positions, triangles: mesh.triangles, directions, aspect: fit.polar / fit.equatorial };
}

/** How a map fails to be one to one, as a phrase after "it"; empty if it does not. */
function describeFolds(kernel: Kernel, map: DomainMap): string {
  const { inverted, covers } = findFolds(kernel, map);
  if (inverted > 0) return `folds ${counted(inverted, 'face')}`;
  return covers === 1 ? '' : `covers the spheroid ${covers} times`;
}

function mapByProjection(kernel: Kernel, mesh: Mesh, along: Projection): DomainMap {
  const map = project(kernel, mesh, fitSpheroid(kernel, mesh), along);
  const folds = describeFolds(kernel, map);
  if (!folds) return map;
  const lines = along === 'radial' ? 'about its centroid' : "along its spheroid's hyperbolas";
  throw mappingFailed(`The surface is not star-shaped ${lines}: the ${along} mapping ${folds}.`);
}

/** The map that a state of the flow gives. */
function unfoldedProjection(kernel: Kernel, mesh: Mesh, fit: SpheroidFit): DomainMap {
  const map = project(kernel, mesh, fit, 'hyperbolic');
  return { ...map, directions: relaxInvertedFaces(kernel, map, MOST_UNFOLDING_ROUNDS) };
}

/** The flow draws in the ends of a long body. The latest state from before that may already project without a fold. */
function mapFromEarlierState(kernel: Kernel, mesh: Mesh, states: SpheroidFit[]): DomainMap | undefined {
  for (const fit of [...states].reverse()) {
    const map = unfoldedProjection(kernel, mesh, fit);
    if (shrunkenShare(kernel, map, MILD_SHRINKING) <= MOST_SHRUNKEN_SHARE && !describeFolds(kernel, map)) return map;
  }
  return undefined;
}

async function mapByFlow(job: Job, mesh: Mesh, solver: SolverName): Promise<DomainMap> {
  const { kernel } = job;
  const advance = startCurvatureFlow(kernel, mesh, solver);
  const states: SpheroidFit[] = [];
  let failure = 'does not reach a spheroid';
  for (let step = 0; step < MOST_FLOW_STEPS; step++) {
    await job.progress(step / MOST_FLOW_STEPS);
    const positions = advance(Math.min(FIRST_FLOW_STEP * FLOW_STEP_GROWTH ** step, LONGEST_FLOW_STEP));
    if (!positions) {
      failure = 'meets a singular system';
      break;
    }
    const fit = fitSpheroid(kernel, { positions, triangles: mesh.triangles });
    if (fit.deviation > SPHEROID_DEVIATION) {
      states.push(fit);
      continue;
    }
    const map = unfoldedProjection(kernel, mesh, fit);
    const share = shrunkenShare(kernel, map, MOST_SHRINKING);
    if (share > MOST_SHRUNKEN_SHARE) {
      failure = `shrinks ${Math.round(100 * share)}% of the surface over ${MOST_SHRINKING} times, and would lose it`;
      break;
    }
    failure = describeFolds(kernel, map);
    if (!failure) return map;
  }
  const earlier = mapFromEarlierState(kernel, mesh, states);
  if (!earlier) throw mappingFailed(`The curvature flow failed: it ${failure}.`);
  return earlier;
}

/**
 * Registers a closed mesh, centred and of unit area, and maps it to a fitted spheroid: along rays, along confocal
 * hyperbolas, or by conformalised mean curvature flow and then along hyperbolas. The positions are not turned.
 * @throws RemeshError `mapping-failed` if the map would fold.
 */
export async function mapAsInPaper(
  job: Job,
  mesh: Mesh,
  mapping: Projection | 'cmcf',
  solver: SolverName = DEFAULTS.solver,
): Promise<DomainMap> {
  if (mapping !== 'cmcf') return mapByProjection(job.kernel, mesh, mapping);
  return job.kernel.scopedAsync(() => mapByFlow(job, mesh, solver));
}
