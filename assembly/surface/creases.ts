// Finds the edges of the input that an output of a given edge length should follow.

import { DisjointSets } from '../geometry/disjoint-sets';
import { SearchableMesh } from '../geometry/searchable-mesh';
import { faceOf, nextSide, NONE, previousSide } from '../geometry/sides';
import { Triangle, vertexDistance } from '../geometry/triangle';
import { Point, Points } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Bytes, Floats, Ints } from '../memory/arrays';

/** Normals 30° apart make a crease between flanks that are about flat. Between planes, 0.5° is enough. */
const SHARP_COSINE: f64 = 0.866;
const FACET_COSINE: f64 = 0.99996;
/** The width of those flanks, in edges of the output. */
const FLANK: f64 = 0.5;
const FACET_FLANK: f64 = 2;
/** The share of its width by which a flank may leave its plane. */
const FLANK_SLOPE: f64 = 0.2;
const FACET_SLOPE: f64 = 1e-4;
/**
 * A major crease stands out however fine the output is, as the facets of a scan do not. Its flanks are flatter and at
 * least this wide, and it runs smoothly for this long. Lengths are those of a surface of unit area.
 */
const MAJOR_FLANK: f64 = 0.02;
const MAJOR_SLOPE: f64 = 0.1;
const MAJOR_LENGTH: f64 = 0.15;
/** Facets are major if they are this wide, as up to about 500 are, or so many edges wide that they cost no evenness. */
const MAJOR_FACET: f64 = 0.06;
const MAJOR_FACET_EDGES: f64 = 8;
/** A plane has at least this width, and that of an edge. */
const PLANE_WIDTH: f64 = 0.02;
/** A body is angular, and its lesser creases are no noise, if the major ones make up this share of its sharp edges. */
const ANGULAR_SHARE: f64 = 0.3;
/** The mesh's check would take an edge for a fold that is much sharper than normals 140° apart. */
const FOLD_COSINE: f64 = -0.766;
/** A crease runs smoothly where it turns by under 35°. */
const SMOOTH_COSINE: f64 = 0.82;
/** It goes on through sharp edges that fail the test of the flanks, for this many edges of the output. */
const LONGEST_BRIDGE: f64 = 1.5;
/** A network of creases cannot be followed if it is shorter than this many edges of the output. */
const LEAST_EDGES: f64 = 3;

@unmanaged
class CreaseFinder {
  private readonly normals: Points;
  /** Between the normals at each side; 1 on a rim, and beside a face without area. */
  private readonly cosines: Floats;
  private readonly start: Point = new Point();
  private readonly along: Point = new Point();
  private readonly inward: Point = new Point();
  private readonly probe: Point = new Point();

  constructor(
    private readonly input: SearchableMesh,
    private readonly edgeLength: f64,
    readonly creases: Bytes,
  ) {
    const faces = input.triangles.length / 3;
    const normals = Points.blank(faces);
    const triangle = new Triangle(input.positions, input.triangles);
    for (let face = 0; face < faces; face++) {
      triangle.load(face);
      normals.at(face).set(triangle.nx, triangle.ny, triangle.nz);
      normals.at(face).weight = normals.at(face).normalise();
    }
    const cosines = Floats.blank(3 * faces);
    for (let side = 0; side < cosines.length; side++) {
      if (input.ring[side] < side) continue;
      const one = normals.at(faceOf(side));
      const other = normals.at(faceOf(input.ring[side]));
      cosines[side] = cosines[input.ring[side]] = one.weight > 0 && other.weight > 0 ? one.dot(other) : 1;
    }
    this.normals = normals;
    this.cosines = cosines;
  }

  @inline private lengthOf(side: i32): f64 {
    const triangles = this.input.triangles;
    return vertexDistance(this.input.positions, triangles[side], triangles[nextSide(side)]);
  }

  /** Sets `along` to the side's unit direction, and `start` to its origin. */
  private load(side: i32): f64 {
    this.start.read(this.input.positions, this.input.triangles[side]);
    this.along.read(this.input.positions, this.input.triangles[nextSide(side)]);
    this.along.setStep(this.start, this.along);
    return this.along.normalise();
  }

  /** Whether the surface stays within `slope` of the plane of the side's face, `width` away from the side's middle. */
  private isFlat(side: i32, width: f64, slope: f64): bool {
    const probe = this.probe;
    const length = this.load(side);
    this.inward.setCross(this.normals.at(faceOf(side)), this.along);
    probe.copy(this.start);
    probe.add(this.along, 0.5 * length);
    probe.add(this.inward, width);
    const most = slope * width;
    return this.input.walker.walk(faceOf(side), probe.x, probe.y, probe.z) < most * most;
  }

  @inline private hasFlanks(side: i32, width: f64, slope: f64): bool {
    return this.isFlat(side, width, slope) && this.isFlat(this.input.ring[side], width, slope);
  }

  /** A quick test: the side's face is itself as wide as a flank, or has a neighbour in its plane. */
  @inline private mayBePlane(side: i32, width: f64): bool {
    const flattest = max(this.cosines[nextSide(side)], this.cosines[previousSide(side)]);
    return flattest > 1 - FACET_SLOPE * FACET_SLOPE || this.normals.at(faceOf(side)).weight > width * width;
  }

  /** The edge of a wide plane is no noise, however narrow its other flank is, as on a thin plate or at a chamfer. */
  private boundsPlane(side: i32): bool {
    const width = max(PLANE_WIDTH, this.edgeLength);
    return this.mayBePlane(side, width) && this.isFlat(side, width, FACET_SLOPE);
  }

  @inline private set(side: i32, value: i32): void {
    this.creases[side] = value;
    this.creases[this.input.ring[side]] = value;
  }

  /** Marks every edge whose normals' cosine is under `most`. */
  markSharperThan(most: f64): void {
    for (let side = 0; side < this.creases.length; side++) {
      const cosine = this.cosines[side];
      if (cosine < most && cosine > FOLD_COSINE) this.creases[side] = 1;
    }
  }

  /** Returns whether there are any. */
  markAtScale(): bool {
    const flank = FLANK * this.edgeLength;
    const facetFlank = max(FACET_FLANK * this.edgeLength, MAJOR_FLANK);
    const majorFacet = max(facetFlank, min(MAJOR_FACET, MAJOR_FACET_EDGES * this.edgeLength));
    const sharp = this.markByFlanks(max(flank, MAJOR_FLANK), MAJOR_SLOPE, majorFacet);
    const major = this.dropShortRuns(majorFacet);
    if (major == 0) return false;
    if (major >= ANGULAR_SHARE * sharp) this.markByFlanks(flank, FLANK_SLOPE, facetFlank);
    const sure = Bytes.blank(this.creases.length);
    sure.copyFrom(this.creases, sure.length);
    for (let side = 0; side < sure.length; side++) if (sure[side]) this.bridge(side);
    return true;
  }

  /** Returns the length of all sharp edges, marked or not. */
  private markByFlanks(flank: f64, slope: f64, facetFlank: f64): f64 {
    const ring = this.input.ring;
    let sharp: f64 = 0;
    for (let side = 0; side < ring.length; side++) {
      if (ring[side] <= side) continue;
      const cosine = this.cosines[side];
      if (!(cosine < FACET_COSINE && cosine > FOLD_COSINE)) continue;
      if (cosine < SHARP_COSINE) {
        sharp += this.lengthOf(side);
        if (this.hasFlanks(side, flank, slope) || this.boundsPlane(side) || this.boundsPlane(ring[side]))
          this.set(side, 1);
      } else if (this.mayBePlane(side, facetFlank) && this.mayBePlane(ring[side], facetFlank)) {
        if (this.hasFlanks(side, facetFlank, FACET_SLOPE)) this.set(side, 1);
      }
    }
    return sharp;
  }

  /** Drops the creases that do not run smoothly for long enough to be major. Returns the length of those that are left. */
  private dropShortRuns(facetLength: f64): f64 {
    const ring = this.input.ring;
    const sides = this.listCreases();
    const places = Ints.blank(ring.length);
    for (let i = 0; i < sides.length; i++) places[sides[i]] = i;
    const runs = new DisjointSets(sides.length);
    for (let i = 0; i < sides.length; i++) {
      const side = sides[i];
      runs.join(i, places[ring[side]]);
      this.load(side);
      this.inward.copy(this.along);
      for (let spoke = nextSide(side); spoke != ring[side] && ring[spoke] != spoke; spoke = nextSide(ring[spoke])) {
        if (!this.creases[spoke]) continue;
        this.load(spoke);
        if (this.inward.dot(this.along) > SMOOTH_COSINE) runs.join(i, places[spoke]);
      }
    }
    const lengths = Floats.zeros(sides.length);
    for (let i = 0; i < sides.length; i++) lengths[runs.find(i)] += 0.5 * this.lengthOf(sides[i]);
    let left: f64 = 0;
    for (let i = 0; i < sides.length; i++) {
      const least = this.cosines[sides[i]] < SHARP_COSINE ? MAJOR_LENGTH : facetLength;
      if (lengths[runs.find(i)] < least) this.creases[sides[i]] = 0;
      else left += 0.5 * this.lengthOf(sides[i]);
    }
    return left;
  }

  private listCreases(): Ints {
    const sides = Ints.blank(this.creases.length);
    let count = 0;
    for (let side = 0; side < this.creases.length; side++) if (this.creases[side]) sides[count++] = side;
    sides.shorten(count);
    return sides;
  }

  /** The sharp side that best continues this one, if it ends a crease; NONE if the crease goes on, or nothing does. */
  private continuation(side: i32): i32 {
    const ring = this.input.ring;
    this.load(side);
    const heading = this.inward;
    heading.copy(this.along);
    let best = NONE;
    let straightest = SMOOTH_COSINE;
    for (let spoke = nextSide(side); spoke != ring[side]; spoke = nextSide(ring[spoke])) {
      if (this.creases[spoke] || ring[spoke] == spoke) return NONE;
      const cosine = this.cosines[spoke];
      this.load(spoke);
      if (cosine < SHARP_COSINE && cosine > FOLD_COSINE && heading.dot(this.along) > straightest) {
        straightest = heading.dot(this.along);
        best = spoke;
      }
    }
    return best;
  }

  /** Near a corner a flank runs into the next crease, and would end its own too soon. */
  private bridge(end: i32): void {
    let left = LONGEST_BRIDGE * this.edgeLength;
    for (let side = this.continuation(end); side != NONE && left > 0; side = this.continuation(side)) {
      this.set(side, 1);
      left -= this.lengthOf(side);
    }
  }

  /** Drops the networks that are too short to follow. Returns whether any is left. */
  dropShortNetworks(): bool {
    const triangles = this.input.triangles;
    const networks = new DisjointSets(this.input.positions.length / 3);
    const lengths = Floats.zeros(this.input.positions.length / 3);
    const sides = this.listCreases();
    for (let i = 0; i < sides.length; i++) networks.join(triangles[sides[i]], triangles[nextSide(sides[i])]);
    for (let i = 0; i < sides.length; i++) lengths[networks.find(triangles[sides[i]])] += 0.5 * this.lengthOf(sides[i]);
    let isAnyLeft = false;
    for (let i = 0; i < sides.length; i++) {
      if (lengths[networks.find(triangles[sides[i]])] < LEAST_EDGES * this.edgeLength) this.creases[sides[i]] = 0;
      else isAnyLeft = true;
    }
    return isAnyLeft;
  }
}

/**
 * 1 for both sides of each crease of an oriented manifold of unit area; empty if it has none. With an `angle` in
 * degrees, creases are the edges that bend by more. With 0 they are judged at the scale of the output, so that noise
 * and the steps of voxels do not count.
 */
export function findCreases(input: SearchableMesh, edgeLength: f64, angle: f64): Bytes {
  const creases = Bytes.zeros(input.triangles.length);
  const scope = mark();
  const finder = new CreaseFinder(input, edgeLength, creases);
  if (angle > 0) finder.markSharperThan(Math.cos((angle * Math.PI) / 180));
  if (!((angle > 0 || finder.markAtScale()) && finder.dropShortNetworks())) creases.shorten(0);
  release(scope);
  return creases;
}
