import type { PointCloud } from '../../core/geometry.js';
import { refuse } from '../../core/option-rules.js';
import type { RemeshOptions } from '../../core/options.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import { option, passing } from '../../core/terms.js';
import { MeshProbe } from '../../kernel/geometry.js';
import type { Job } from '../../kernel/job.js';
import { counted, percent } from '../../mesh/wording.js';
import { noted } from '../log.js';
import type { HandleChoice, Patch, PreparedSurface, Samples } from '../prepared.js';
import { determinantOf, mapMesh, mapPoints } from './affine.js';
import { totalOf } from '../../mesh/areas.js';
import { pointsOfBody } from './cloud-bodies.js';
import { checkEnclosure, spannedShare, strayShare } from './cloud-fit.js';
import { CloudLevel, dotAt, normalise } from './cloud-level.js';
import { enclosesNothing, usablePoints, type Points } from './cloud-points.js';
import { Frame } from './frame.js';
import { findHeightAxis } from './grid-cloud.js';
import { surfaceOfHeights } from './height-cloud.js';
import { mendSolid, volumeOf } from './solid.js';

/** Stretching a flake parts its two sides by more than the spacing of its points. */
const MOST_ASPECT = 2;
const PADDING = 0.1;
/** The surface's area in cells, for each point and at least and at most: where normals are found, and at the end. */
const COARSE = { perPoint: 4, least: 1500, most: 4000, rounds: 30 };
const FINE = { perPoint: 8, least: 6000, most: 20_000, rounds: 3 };
/** Given normals are used as they are if this share of them agrees with the surface that they give. */
const TRUSTED = 0.97;
/** With more points than this share off the surface, noise spans cells: then cells are doubled if the points fill them. */
const NOISY = { strays: 0.03, leastPoints: 10_000 };
/** The grid on which the surface's area is estimated has this many cells along the body. */
const TRIAL_CELLS = 32;
/** In cells; see `SolidRules`. Stray points raise blobs, which are not worth a bridge. */
const RULES = { radius: 1.5, reach: 3, leastPiece: 64 };

/**
 * The surface through a cloud's points: open if they are a height field, and else closed. Normals may be missing or
 * face either way.
 * @throws RemeshError `invalid-input` for a malformed cloud; `unsupported-input` if it encloses nothing, for several
 * bodies, and for a refused handle; `invalid-option` if it is to be open and cannot be.
 */
export async function surfaceFromCloud(
  cloud: PointCloud,
  surface: RemeshOptions['surface'],
  handles: HandleChoice,
  job: Job,
): Promise<(PreparedSurface | Patch) & { given: Samples }> {
  const grid = surface === 'closed' ? undefined : findHeightAxis(cloud);
  const { repairs, ...points } = await (grid ? usablePoints(cloud, job, grid) : pointsOfBody(cloud, job));
  const mesh = surface === 'closed' ? undefined : surfaceOfHeights(job.kernel, points, surface === 'open', grid?.axis);
  if (mesh) {
    const count = points.positions.length / 3;
    const message = `Took the ${counted(count, 'point')} as an open surface, since they have one height at each place.`;
    const patch = weighed('height-field', count, surface === 'open' ? 0 : 1, message);
    return { mesh, repairs: [...repairs, ...patch], given: { points: points.positions, resolution: 0 } };
  }
  if (surface === 'open') {
    refuse(
      'The points are no height field over any plane, so they give no open surface.',
      `Leave out ${option('surface', 'open')}, or give a mesh.`,
    );
  }
  return solidOf(points, repairs, handles, job);
}

async function solidOf(
  points: Points,
  cleaning: Repair[],
  handles: HandleChoice,
  job: Job,
): Promise<PreparedSurface & { given: Samples }> {
  const { kernel } = job;
  const count = points.positions.length / 3;
  const frame = new Frame(kernel, points.positions, new Float64Array(count).fill(1), MOST_ASPECT);
  if (frame.isFlat)
    throw enclosesNothing('its points lie in a plane or on a line', 'Check that it has all three coordinates.');

  return kernel.scopedAsync(async () => {
    const trialArea = totalOf(new CloudLevel(kernel, frame.lattice(TRIAL_CELLS, 0), points.positions).areas);
    const levelOf = ({ perPoint, least, most }: typeof FINE, coarsening = 1) => {
      const cells = TRIAL_CELLS * Math.sqrt(Math.max(least, Math.min(most, perPoint * count)) / trialArea);
      return new CloudLevel(kernel, frame.lattice(cells / coarsening, PADDING), points.positions);
    };
    const coarse = levelOf(COARSE);
    let fine = levelOf(FINE);
    let orienting = await orient(job, points, coarse, fine);
    let strays = strayShare(kernel, fine);
    if (strays > NOISY.strays && count >= NOISY.leastPoints) {
      fine = levelOf(FINE, 2);
      orienting = await orient(job, points, coarse, fine);
      strays = strayShare(kernel, fine);
    }
    checkEnclosure(kernel, fine, strays, frame.length);

    const rules = { ...RULES, handles, unresolvedSection: 4 * fine.spacing * fine.spacing };
    const { repairs, genus, addedNodes } = await mendSolid(job, fine.field, rules);
    const onGrid = fine.field.surface().mesh;
    const mesh = mapMesh(fine.lattice.fromGrid, onGrid);
    const { distances } = MeshProbe.with(kernel, mesh, (probe) => probe.closestPoints(points.positions));
    const deviation = distances.sort()[Math.floor(0.9 * count)] / frame.length;
    const spanned = spannedShare(kernel, fine, onGrid, frame.length);
    const surfacing = [
      ...noted(
        'surface-from-points',
        count,
        `Laid a surface through ${counted(count, 'point')}, nine in ten of them within ${percent(deviation)} of its length.`,
      ),
      ...weighed(
        'filled-holes',
        +(spanned > 0),
        addedNodes > 0 && handles === 'fill' ? 0 : spanned,
        `Closed openings without points: ${percent(spanned)} of the surface is a guess.`,
        `If the cloud holds the ground too, crop that away; if it is one side of a body, ${passing('surface', 'open')}.`,
      ),
    ];
    const volume = volumeOf(kernel, mesh);
    const added = addedNodes * Math.abs(determinantOf(fine.lattice.fromGrid));
    const given = { points: points.positions, resolution: 0, volume: volume - added };
    const all = [...cleaning, ...orienting, ...surfacing, ...repairs];
    return { mesh, rims: 0, genus, volume, repairs: all, given };
  });
}

/** Leaves `fine` solved with outward normals: the given ones if they are consistent, else those that iteration finds. */
async function orient(
  job: Job,
  { positions, normals }: Points,
  coarse: CloudLevel,
  fine: CloudLevel,
): Promise<Repair[]> {
  const { toGrid, cell, size } = coarse.lattice;
  const count = positions.length / 3;
  const radial = mapPoints(toGrid, positions).map((value, at) => value - size[at % 3] / 2);
  // Normals map by the inverse transpose.
  const forNormals = toGrid.map((entry, at) => (at % 4 === 3 ? 0 : (entry * cell[at >> 2] * cell[at >> 2]) / cell[0]));
  let given = normalise(mapPoints(forNormals, normals));
  const countIf = (test: (point: number) => boolean) => totalOf(new Float64Array(count).fill(1), test);
  const hasNormals = countIf((point) => dotAt(given, given, point) > 0) > count / 2;

  if (hasNormals) {
    // By the divergence theorem this sum is three times the volume.
    const areas = coarse.scatter(coarse.sites.map((_, at) => coarse.areas[Math.floor(at / 3)]));
    const isInward = totalOf(given.map((value, at) => value * radial[at] * areas[at])) < 0;
    if (isInward) given = given.map((value) => -value);
    fine.solveWith(given);
    const found = fine.scatter(fine.field.normalsNear(fine.sites));
    if (countIf((point) => dotAt(given, found, point) > 0) >= TRUSTED * count) {
      return noted(
        'reversed-normals',
        isInward ? count : 0,
        `Reversed all ${counted(count, 'normal')}: they faced inward.`,
      );
    }
  }

  let estimate = hasNormals ? given : normalise(radial);
  for (const [level, { rounds }] of [[coarse, COARSE] as const, [fine, FINE] as const]) {
    level.solveWith(estimate);
    for (let round = 0; round < rounds; round++) {
      await job.progress(round / rounds);
      if (level.reorient()) break;
    }
    estimate = level.scatter(level.normals);
  }
  const message = `Replaced the normals of ${counted(count, 'point')}, which were incomplete or inconsistent.`;
  return noted('replaced-normals', hasNormals ? count : 0, message);
}
