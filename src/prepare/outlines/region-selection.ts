// Which regions of an image become particles, under which names, and which of them lie in others.
import { RemeshError } from '../../core/errors.js';
import type { Image } from '../../core/geometry.js';
import type { Repair } from '../../core/report.js';
import type { SkippedParticle } from '../../core/source.js';
import { pass } from '../../core/terms.js';
import { largestOf } from '../../mesh/pieces.js';
import { counted, percent } from '../../mesh/wording.js';
import { type BodyChoice, poreName, SPECK_SIZE } from '../body.js';
import { shortened } from '../log.js';
import { findRegions, type Region } from './regions.js';
import { markEnclosed, traceCracks } from './trace.js';

/** The smallest particle with a pixel inside it, 3 × 3. Less says nothing of a shape. */
const LEAST_PIXELS = 9;
/** A piece of this size, 10 × 10, is a particle however large the others are: aggregates are widely graded. */
const SURE_PIXELS = 100;

export interface Chosen {
  name: string;
  region: Region;
  /** What `findRegions` was given. */
  image: Image;
  diagonal: boolean;
  repairs: Repair[];
  pore?: boolean;
}

/** Why a piece is left out, beside the largest of its label; nothing if it is a particle. */
function speckReason(region: Region, largest: Region, bodies: BodyChoice): string | undefined {
  const { pixels } = region;
  if (pixels < LEAST_PIXELS)
    return `It has ${counted(pixels, 'pixel')}, too small to trace: a particle needs ${LEAST_PIXELS}.`;
  if (region === largest || bodies === 'all') return undefined;
  if (bodies === 'auto' && pixels >= Math.min(SURE_PIXELS, SPECK_SIZE * largest.pixels)) return undefined;
  return `It has ${counted(pixels, 'pixel')}, ${percent(pixels / largest.pixels)} of the largest piece. ${pass('bodies', 'all')} to keep it.`;
}

/** The regions that are no particles, each with the reason. */
function findLeftOut(groups: Region[][], bodies: BodyChoice): Map<Region, string> {
  const reasons = new Map<Region, string>();
  for (const group of groups) {
    const largest = largestOf(group, ({ pixels }) => pixels);
    for (const region of group) {
      const reason = speckReason(region, largest, bodies);
      if (reason) reasons.set(region, reason);
    }
  }
  return reasons;
}

/**
 * The particles among the regions of each label, and those that are left out.
 * @throws RemeshError `unsupported-input` if none is large enough.
 */
export function selectRegions(
  groups: Map<number, Region[]>,
  isLabelled: boolean,
  bodies: BodyChoice,
): { named: Pick<Chosen, 'name' | 'region'>[]; skipped: SkippedParticle[] } {
  const reasons = findLeftOut([...groups.values()], bodies);
  const named: Pick<Chosen, 'name' | 'region'>[] = [];
  const skipped: Parameters<typeof shortened>[0] = [];
  const bySize = (regions: Region[]) => regions.sort((a, b) => b.pixels - a.pixels);
  for (const [label, group] of groups) {
    const kept = group.filter((region) => !reasons.has(region));
    const stem = isLabelled ? `label-${label}` : '';
    (isLabelled ? bySize(kept) : kept).forEach((region, index) =>
      named.push({ name: kept.length > 1 ? `${stem || 'body'}-${index + 1}` : stem, region }),
    );
    bySize(group.filter((region) => reasons.has(region))).forEach((region, index) => {
      const name = stem && group.length === 1 ? stem : `${stem && `${stem}-`}speck-${index + 1}`;
      skipped.push({ name, reason: reasons.get(region) ?? '', size: region.pixels });
    });
  }
  if (named.length === 0) {
    const { size } = largestOf(skipped, (speck) => speck.size);
    const reason = `Every particle is too small to trace: the largest has ${counted(size, 'pixel')}, and ${LEAST_PIXELS} are needed.`;
    throw new RemeshError('unsupported-input', reason, 'Take or segment the image at a finer resolution.');
  }
  return { named, skipped: shortened(skipped, 'pixel') };
}

/** For each particle that lies in a hole of another, the innermost such one. */
export function findHosts(chosen: Chosen[]): Map<Chosen, Chosen> {
  const hosts = new Map<Chosen, Chosen>();
  // A region starts before those in its holes.
  const ordered = chosen.toSorted((a, b) => a.region.first - b.region.first);
  let owners: Uint32Array | undefined;
  ordered.forEach((one, index) => {
    const { image, region, diagonal } = one;
    if (owners?.[region.first]) hosts.set(one, ordered[owners[region.first] - 1]);
    if (region.holes === 0 || index + 1 === ordered.length) return;
    owners ??= new Uint32Array(image.pixels.length);
    markEnclosed(traceCracks(image, region, diagonal), image.size, owners, index + 1);
  });
  return hosts;
}

/** `solids`, each followed by the regions of `image`'s background that it encloses. */
export function withPores(solids: Chosen[], image: Image, background: number, diagonal: boolean): Chosen[] {
  const voids = findRegions(image, undefined, diagonal)
    .filter(({ value, pixels }) => value === background && pixels >= LEAST_PIXELS)
    .map((region): Chosen => ({ name: '', region, image, diagonal, repairs: [], pore: true }));
  const poresOf = new Map(solids.map((solid) => [solid, [] as Chosen[]]));
  for (const [guest, host] of findHosts([...solids, ...voids])) {
    const pores = guest.pore ? poresOf.get(host) : undefined;
    pores?.push({ ...guest, name: poreName(host.name, pores.length) });
  }
  return [...poresOf].flat(2);
}
