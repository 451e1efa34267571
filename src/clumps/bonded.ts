// Spheres that touch and do not overlap: they are jammed into the solid, and their contacts are then made exact.
import { cubeRoot } from '../mesh/cube-root.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import {
  countOf,
  gapOf,
  keepSpheres,
  largestFirst,
  largestPiece,
  radiusOf,
  volumeOfSphere,
  withRadii,
} from './spheres.js';
import type { Target } from './target.js';

/** About the share of a body that jammed spheres fill. */
const FILLED = 0.55;
/** Overlaps over radii, from soft spheres that slip past each other to nearly hard ones. */
const SOFT = [0.5, 0.3, 0.2, 0.1];
const HARD = [0.05, 0.02, 0.01, 0.01, 0.01];
/** How often spheres that lie loose are brought back to the others. */
const MOST_GATHERINGS = 6;
const STEPS_PER_PRESSURE = 200;
/** Spheres touch if their gap is under this share of their radii. The fit aims at a third of it, so none overlap. */
const TOUCHING = 9e-10;
/** Of a radius: the room that a sphere gets from the wall, to move while its contacts close. */
const LEEWAY = 0.02;
/** Pairs whose gap is under this share of their radii may be bonded. */
const NEAR = 0.005;
/** A sphere has four unknowns, and contacts close quickly only if some stay free. */
const BONDS_PER_SPHERE = 3;
const SWEEPS = 300;
const MOST_ROUNDS = 60;
/** After a round that does not halve the error, this share of the bonds is given up, those that pull hardest. */
const RELEASED = 0.01;
/** If spheres of the least radius do not fit, this share of them is tried. */
const FEWER = 0.85;

type Bond = [number, number];

/** Spheres that lie loose where the body is thinner than they would grow start again, small, among the others. */
function gathered(spheres: Float64Array, piece: Float64Array, round: number): Float64Array {
  const hosts = largestFirst(piece);
  const again = Array.from({ length: countOf(spheres) - countOf(piece) }, (_, index) => {
    const at = 4 * (index % countOf(hosts));
    const [x, y, z, radius] = hosts.subarray(at, at + 4);
    const offset = radius / (2 + Math.floor(index / countOf(hosts)));
    return [x + (index % 2 ? offset : -offset), y + (round % 2 ? offset : -offset), z, radius / 2];
  });
  return Float64Array.from([...piece, ...again.flat()]);
}

async function jammed({ job, fitter, fine, limits }: Target, count: number): Promise<Float64Array> {
  const radius = cubeRoot(FILLED / count / volumeOfSphere(1));
  const least = Math.max(limits.leastRadius * (1 + LEEWAY), radius / 100);
  const pressed = async (start: Float64Array, pressures: number[]) => {
    let spheres = start;
    for (const pressure of pressures) {
      const depths = fitter.depths(spheres).map((depth) => depth / (1 + LEEWAY));
      spheres = fitter.jam(spheres, depths, least, pressure * radius * radius, STEPS_PER_PRESSURE);
      await job.progress(0);
    }
    return spheres;
  };
  let spheres = await pressed(fitter.scatter(fine, count, radius / 2), [...SOFT, ...HARD]);
  let best = { spheres, held: 0 };
  for (let round = 0; ; round++) {
    const piece = largestPiece(spheres, NEAR);
    if (countOf(piece) > best.held) best = { spheres, held: countOf(piece) };
    if (piece.length === spheres.length || round === MOST_GATHERINGS) return best.spheres;
    spheres = await pressed(gathered(spheres, piece, round), HARD);
  }
}

/** The tree of the nearest pairs (Kruskal 1956), and the nearest of the others. */
function chooseBonds({ fitter }: Target, spheres: Float64Array): Bond[] {
  const near = fitter.nearPairs(spheres, NEAR);
  const pairs = Array.from({ length: near.length / 2 }, (_, i): Bond => [near[2 * i], near[2 * i + 1]]);
  pairs.sort((a, b) => gapOf(spheres, ...a) - gapOf(spheres, ...b));
  const pieces = new DisjointSets(countOf(spheres));
  return pairs.filter((pair, place) => pieces.join(...pair) || place < BONDS_PER_SPHERE * countOf(spheres));
}

function released(bonds: Bond[], tensions: Float64Array): Bond[] {
  const ranked = [...bonds.keys()].sort((a, b) => tensions[b] - tensions[a]);
  const gone = new Set(ranked.slice(0, Math.ceil(RELEASED * bonds.length)));
  return bonds.filter((_, index) => !gone.has(index));
}

/** The spheres with exact contacts, or nothing if they do not fit. */
async function touching(target: Target, loose: Float64Array): Promise<Float64Array | undefined> {
  const { job, fitter, limits } = target;
  const { leastRadius } = limits;
  const depths = fitter.depths(loose);
  const fits = (index: number) => depths[index] > Math.max(leastRadius, radiusOf(loose, index) / 2);
  const rooms = keepSpheres(
    withRadii(loose, (index) => depths[index]),
    fits,
  );
  const kept = keepSpheres(loose, fits);
  let bonds = chooseBonds(target, kept);
  let spheres = withRadii(kept, (index) =>
    Math.max(leastRadius, Math.min(radiusOf(kept, index), radiusOf(rooms, index))),
  );
  const gap = TOUCHING / 3;
  for (let round = 0, before = Infinity; round < MOST_ROUNDS; round++) {
    const pairs = bonds.flat();
    const { worst, tensions, ...moved } = fitter.touch(
      { spheres, rooms, bonds: pairs },
      { leastRadius, gap, sweeps: SWEEPS },
    );
    spheres = moved.spheres;
    if (worst <= gap / 2) return largestPiece(spheres, TOUCHING);
    if (worst > before / 2) bonds = released(bonds, tensions);
    before = worst;
    await job.progress((1 + round / MOST_ROUNDS) / 2);
  }
  return undefined;
}

/** At most `most` spheres in one piece, largest first, and the pairs that touch. None, if not even one fits. */
export async function fitBonded(target: Target, most: number): Promise<{ spheres: Float64Array; bonds: Uint32Array }> {
  const room = Math.max(1, Math.floor(FILLED / volumeOfSphere(target.limits.leastRadius)));
  let best: Float64Array = new Float64Array();
  for (let count = Math.min(most, room); count > countOf(best); count = Math.floor(FEWER * count)) {
    const exact = await touching(target, await jammed(target, count));
    if (exact && exact.length > best.length) best = exact;
    if (best.length > 0 && target.limits.leastRadius === 0) break;
  }
  const spheres = largestFirst(best);
  return { spheres, bonds: target.fitter.nearPairs(spheres, TOUCHING) };
}
