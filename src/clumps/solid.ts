// From any closed input to the solid that spheres are fitted to, with the repairs that `remesh` makes.
import type { Clump } from '../core/clump.js';
import { RemeshError } from '../core/errors.js';
import { coordinatesOf, type Mesh, type Outline, type SurfaceInput, type Vector3 } from '../core/geometry.js';
import { checkedParticle, refuseOptions } from '../core/option-rules.js';
import { DEFAULTS } from '../core/options.js';
import { hintingAt, repairWarnings } from '../core/repairs.js';
import type { Repair } from '../core/report.js';
import { isOpenDomain, isPlanar, isShape, type Shape, type SurfaceDomain } from '../core/shape.js';
import type { InputOr, Taken } from '../core/source.js';
import { option } from '../core/terms.js';
import { toShape } from '../formats/shapes/shape-file.js';
import { meshMoments } from '../kernel/descriptors.js';
import type { Job } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { cubeRoot } from '../mesh/cube-root.js';
import { measureShapes } from '../mesh/quality.js';
import { boundsOf, diagonalOf, plus } from '../mesh/vectors.js';
import { scaled } from '../morphology/algebra.js';
import { massPropertiesOf } from '../morphology/describe.js';
import { alongAxes, fromAxes, inOwnFrame } from '../morphology/laboratory/frame.js';
import { crossingShare, isTangled, rebuildSurface } from '../prepare/rebuild.js';
import { prepareSurface, type Scan } from '../prepare/surface.js';
import { Baseline } from '../remesh/baseline.js';
import { warnOfRepairs } from '../remesh/report.js';
import type { ClumpOptions } from './options.js';

/** Volume over area, for the longest side. A thinner body passes between the lines that measure it. */
const LEAST_THICKNESS = 1e-5;

interface Repaired {
  mesh: Mesh;
  /** The volume that is to be kept. */
  volume: number;
  /** The input as it was given. That of a cloud or of voxels has points and no triangles. */
  given: { surface: Mesh; volume: number };
  repairs: Repair[];
}

/** Its meshes and its area are in the body's frame: from its centre, along its axes, and with a volume of 1. */
export interface Solid extends Omit<Repaired, 'volume'> {
  body: Clump['body'];
  /** The length in the input's units that is 1 in the frame. */
  scale: number;
  area: number;
  /** Of the input's bounding box, in its units. */
  diagonal: number;
}

const noSolid = (reason: string, remedy: string) => new RemeshError('unsupported-input', reason, remedy);

/** A clump has no rim, so its holes cannot be kept. */
const withoutKeepingHoles = (repair: Repair): Repair =>
  repair.kind === 'filled-holes' ? { ...repair, remedy: undefined } : repair;

async function repairScan(
  job: Job,
  scan: Scan,
  { surface, handles = DEFAULTS.handles }: ClumpOptions,
): Promise<Repaired> {
  const { kernel } = job;
  const { given, ...prepared } = await prepareSurface(scan, { surface, handles, holes: 'auto' }, job);
  if (prepared.rims > 0) {
    throw noSolid(
      'The surface is open, so it encloses no solid.',
      scan.open
        ? 'Give a closed particle.'
        : `If it is a scan of a solid, close it with ${option('surface', 'closed')}.`,
    );
  }
  const baseline = new Baseline(kernel, given, prepared);
  const solid = isTangled(crossingShare(kernel, prepared)) ? await rebuildSurface(prepared, handles, job) : prepared;
  const { mesh, volume } = solid;
  const repairs = solid.repairs.map(withoutKeepingHoles);
  const { area } = baseline.isOf(mesh) ? baseline.before : measureShapes(kernel, mesh);
  warnOfRepairs(job, baseline, { area, volume, repairs });
  const asGiven = 'mesh' in given ? given.mesh : { positions: given.points, triangles: new Uint32Array() };
  return { mesh, volume, repairs, given: { surface: asGiven, volume: baseline.before.volume } };
}

async function sampleShape(job: Job, shape: Shape<SurfaceDomain>, earlier: Repair[]): Promise<Repaired> {
  if (isOpenDomain(shape.domain)) {
    throw noSolid('The shape is open, so it encloses no solid.', 'Give a closed particle.');
  }
  const mesh = (await import('../morphology/laboratory/stored.js')).fineMeshOf(job.kernel, shape);
  const volume = shape.source.volume;
  job.warnings.push(...repairWarnings(earlier));
  return { mesh, volume, given: { surface: mesh, volume }, repairs: [...earlier, ...shape.source.repairs] };
}

function inBodyFrame(kernel: Kernel, { mesh, volume, given, repairs }: Repaired): Solid {
  const { positions, frame } = inOwnFrame(mesh.positions);
  const moments = meshMoments(kernel, { positions, triangles: mesh.triangles });
  const mass = Math.abs(moments.mass);
  if (!(mass > LEAST_THICKNESS * moments.extent && volume > 0)) {
    throw noSolid('The particle is too thin to hold any sphere.', 'Give a body that has a volume.');
  }
  const { centre, principalAxes: axes, principalMoments } = massPropertiesOf('closed', moments, frame);
  const [size, scale] = [frame.scale * cubeRoot(mass), cubeRoot(volume)];
  // A surface from voxels or a series has nearly their volume, and is scaled to have just that.
  const growth = scale / size;
  const placed = (points: Float64Array, unit: number) => alongAxes(points, centre, axes).map((value) => value / unit);
  const own = {
    positions: placed(mesh.positions, size),
    triangles: moments.mass < 0 ? mesh.triangles.toReversed() : mesh.triangles,
  };
  const surface =
    given.surface === mesh ? own : { ...given.surface, positions: placed(given.surface.positions, scale) };
  return {
    mesh: own,
    given: { ...given, surface },
    repairs,
    body: { volume, centre, axes, moments: scaled(principalMoments, growth * growth * growth * growth * growth) },
    scale,
    area: (moments.extent * cubeRoot(mass)) / mass,
    diagonal: diagonalOf(boundsOf(given.surface.positions)),
  };
}

/** @throws RemeshError as `prepareSurface` does, and `unsupported-input` for what is open or has no thickness. */
export async function solidOf(
  job: Job,
  { input, ...taken }: Taken<SurfaceInput | Outline | Shape>,
  options: ClumpOptions,
): Promise<Solid> {
  if (isPlanar(input)) throw noSolid('An outline has no volume.', 'Give a closed particle.');
  if (!isShape(input)) return inBodyFrame(job.kernel, await repairScan(job, { ...taken, input }, options));
  refuseOptions(options, ['surface', 'handles'], 'a shape, which is already fitted');
  return inBodyFrame(job.kernel, await sampleShape(job, input as Shape<SurfaceDomain>, taken.repairs));
}

/** `solidOf` for what a caller gave, with the unit and the space of that. */
export async function solidFrom(job: Job, given: InputOr<SurfaceInput | Outline | Shape>, options: ClumpOptions) {
  const { input: unchecked, ...taken } = checkedParticle(given);
  const input = isShape(unchecked) ? toShape(unchecked) : unchecked;
  const coordinates = coordinatesOf({ ...(isShape(input) && input.source), ...coordinatesOf(taken) });
  const solid = await job
    .phase('repair', () => solidOf(job, { ...taken, input }, options))
    .catch(hintingAt(taken.repairs));
  return { solid, coordinates };
}

/** A point of the body's frame in the input's coordinates. */
export const toInput = ({ body, scale }: Solid, point: Vector3): Vector3 =>
  plus(body.centre, fromAxes(body.axes, scaled(point, scale)));
