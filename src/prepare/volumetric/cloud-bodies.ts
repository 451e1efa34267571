// Divides a cloud into bodies and specks.
import type { PointCloud } from '../../core/geometry.js';
import type { SplitOptions } from '../../core/options.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import type { Particle, SkippedParticle } from '../../core/source.js';
import { pass } from '../../core/terms.js';
import type { Job } from '../../kernel/job.js';
import { findNearestPoints } from '../../kernel/point-sets.js';
import { sumOf } from '../../mesh/pieces.js';
import { counted, percent } from '../../mesh/wording.js';
import { severalBodies, SPECK_SIZE } from '../body.js';
import { groupPoints, relativeSize, type Group } from './cloud-groups.js';
import { LEAST_POINTS, selectPoints, usablePoints, type Points } from './cloud-points.js';
import { findHeightAxis } from './grid-cloud.js';

type Bodies = Required<SplitOptions>['bodies'];

function isBody(group: Group, largest: Group, bodies: Bodies): boolean {
  if (group === largest) return true;
  if (group.points.length < LEAST_POINTS || bodies === 'largest') return false;
  return bodies === 'all' || relativeSize(group, largest) >= SPECK_SIZE;
}

/**
 * The usable points of a cloud's one body.
 * @throws RemeshError as `usablePoints` does, and `unsupported-input` for several bodies.
 */
export async function pointsOfBody(cloud: PointCloud, job: Job): Promise<Points & { repairs: Repair[] }> {
  const usable = await usablePoints(cloud, job);
  const [largest, ...others] = groupPoints(job.kernel, usable.positions);
  const bodies = 1 + others.filter((group) => isBody(group, largest, 'auto')).length;
  if (bodies > 1) throw severalBodies('point cloud', bodies);
  const dropped = sumOf(others, ({ points }) => points.length);
  const message = `Dropped ${counted(others.length, 'distant speck')} with ${counted(dropped, 'point')}.`;
  return {
    ...selectPoints(usable, largest.points),
    repairs: [...usable.repairs, ...weighed('specks', others.length, dropped / (usable.positions.length / 3), message)],
  };
}

/**
 * The bodies of a cloud, each with the points that are nearest to it, and the groups of points that are left out.
 * @throws RemeshError as `usablePoints` does.
 */
export async function splitCloud(
  cloud: PointCloud,
  bodies: Bodies,
  job: Job,
): Promise<{ particles: Particle[]; skipped: SkippedParticle[] }> {
  const whole = { particles: [{ name: '', input: cloud, repairs: [], cut: false }], skipped: [] };
  if (cloud.positions?.length < 3 * 2 * LEAST_POINTS || findHeightAxis(cloud)) return whole;
  const { positions } = await usablePoints(cloud, job);
  const groups = groupPoints(job.kernel, positions);
  const [largest, ...others] = groups;
  // Too few points for a surface are debris, which a single body's repairs cover.
  if (!others.some((group) => isBody(group, largest, 'all'))) return whole;

  const groupOfPoint = new Int32Array(positions.length / 3);
  groups.forEach(({ points }, group) => points.forEach((point) => (groupOfPoint[point] = group)));
  const shares = groups.map((): number[] => []);
  findNearestPoints(job.kernel, positions, Float64Array.from(cloud.positions)).forEach((nearest, point) =>
    shares[groupOfPoint[nearest]].push(point),
  );
  const kept = shares.filter((_, index) => isBody(groups[index], largest, bodies));
  const reasonFor = (group: Group) =>
    group.points.length < LEAST_POINTS
      ? `It has ${counted(group.points.length, 'point')}, and a surface needs ${LEAST_POINTS}.`
      : `It has about ${percent(relativeSize(group, largest))} of the largest body's volume. ${pass('bodies', 'all')} to keep it.`;
  return {
    particles: kept.map((points, index) => {
      const own = selectPoints(cloud, points);
      const input = cloud.normals ? own : { positions: own.positions };
      return { name: kept.length > 1 ? `body-${index + 1}` : '', input, repairs: [], cut: false };
    }),
    skipped: others
      .filter((group) => !isBody(group, largest, bodies))
      .map((group, index) => ({ name: `speck-${index + 1}`, reason: reasonFor(group) })),
  };
}
