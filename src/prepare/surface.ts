import { RemeshError } from '../core/errors.js';
import type { Mesh, MeshInput, SurfaceInput } from '../core/geometry.js';
import { DEFAULTS, type AnalyzeOptions } from '../core/options.js';
import type { Quality, Repair } from '../core/report.js';
import type { AsRead } from '../core/source.js';
import { option } from '../core/terms.js';
import { inCanonicalOrder } from '../kernel/geometry.js';
import type { Job } from '../kernel/job.js';
import { extractPieces, genusOfPiece } from '../mesh/pieces.js';
import { readerOf } from './as-read.js';
import { findBodies } from './bodies.js';
import { severalBodies, type Extracted } from './body.js';
import { recallBody } from './known-bodies.js';
import {
  surfaceOfSamples,
  type HandleChoice,
  type HoleChoice,
  type PreparedSurface,
  type Samples,
} from './prepared.js';

export type { PreparedSurface };

/** What is to become of openings and handles. Without `holes` and `handles`, the surface is made fit for a series. */
export interface Mending extends Pick<AnalyzeOptions, 'surface' | 'fillHandles'> {
  holes?: HoleChoice;
  handles?: HandleChoice;
  /** Takes longer, for repairs that do not depend on the order of the faces. */
  canonical?: boolean;
}

/** A particle, with what its source's division did to it. */
export interface Scan {
  input: SurfaceInput;
  repairs?: Repair[];
  asRead?: AsRead;
  open?: boolean;
}

/** The outer surface as it was given, and the figures of all that was, if they are not that surface's. */
export type Given = Samples | { mesh: Mesh; quality?: Quality };

export const handleChoiceOf = ({ handles, fillHandles }: Mending): HandleChoice =>
  fillHandles ? 'fill' : (handles ?? 'refuse');

/**
 * One particle as an oriented manifold, with all the repairs that it took since it was read. A clean mesh is only
 * welded and oriented; the code for damage, clouds and voxels is loaded when it is needed.
 * @throws RemeshError `invalid-input` for bad indices or coordinates; `unsupported-input` for several bodies, a height
 * map that is too steep, or handles or openings that are refused; `invalid-option` for
 * `surface: 'open'` without a boundary.
 */
export async function prepareSurface(
  scan: Scan,
  mending: Mending,
  job: Job,
): Promise<PreparedSurface & { given: Given }> {
  const { input, repairs: earlier = [] } = scan;
  const { surface = DEFAULTS.surface, holes = 'refuse' } = mending;
  const handles = handleChoiceOf(mending);
  if (!('triangles' in input) || input.triangles === undefined) {
    if (surface === 'open' && 'voxels' in input) throw noRim('A volume gives closed surfaces');
    const { given, ...laid } = await surfaceOfSamples(input, { surface, handles }, job);
    const repairs = [...earlier, ...laid.repairs];
    if ('rims' in laid) return { ...laid, repairs, given };
    return { ...(await prepareSurface({ input: laid.mesh, repairs, open: true }, mending, job)), given };
  }

  const { body, mesh, ...found } = await onlyBody(input, scan.open, job);
  if (scan.open) (await import('./steepness.js')).checkSteepness(mesh);
  const repairs = [...earlier, ...found.repairs];
  const asRead = scan.asRead ?? found.asRead;
  const given = { mesh: asRead?.surface ?? mesh, quality: asRead?.quality };
  if (body.volume !== undefined) {
    if (surface === 'open') throw noRim('The mesh is closed');
    const genus = genusOfPiece(body.pieces[0], 0);
    if (genus === 0 || handles === 'auto' || handles === 'keep') {
      return { mesh, rims: 0, genus, volume: body.volume, repairs, given };
    }
  }
  const isReordered = mending.canonical && body.pieces.length === 1;
  const ordered = isReordered ? inCanonicalOrder(job.kernel, mesh) : mesh;
  const { mendBody } = await import('./mend.js');
  return {
    ...(await mendBody({ body, mesh: ordered }, repairs, { surface, holes, handles, isMap: scan.open }, job)),
    given,
  };
}

const noRim = (cause: string) =>
  new RemeshError(
    'invalid-option',
    `${cause}, so there is no rim for an open surface.`,
    `Leave out ${option('surface', 'open')}.`,
  );

async function onlyBody(
  input: MeshInput,
  open: boolean | undefined,
  { kernel }: Job,
): Promise<Extracted & { repairs: Repair[]; asRead?: AsRead }> {
  const known = recallBody(kernel, input);
  if (known) return { ...known, repairs: [] };
  const found = await findBodies(kernel, input, { open });
  const [body, ...others] = found.bodies;
  if (others.length > 0) throw severalBodies('mesh', found.bodies.length);
  const asRead = readerOf(kernel, input, found)(body);
  return { body, mesh: extractPieces(found.mesh, body.pieces), repairs: found.repairs, asRead };
}
