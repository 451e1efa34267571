import { Boxes, BoxTree } from '../geometry/box-tree';
import { TrianglePair } from '../geometry/separation';
import { squaredLength, Triangle } from '../geometry/triangle';
import { Floats, Ints } from '../memory/arrays';
import { FacetGap } from './facet-gap';

/** Covers the single-precision rounding of boxes, in the tree's frame. */
const SLACK: f64 = 1e-6;
const FIRST_CAPACITY = 3 * 1024;

/** Two facets of one particle face each other, or turn their backs, if the cosine between their normals is under this. */
const OPPOSED: f64 = -0.6;

/** Whether two boxes of normals hold an opposed pair, by interval arithmetic. */
function mayOppose(cones: Boxes, a: i32, b: i32): bool {
  const withLow = f32x4.pmin(f32x4.mul(cones.low(a), cones.low(b)), f32x4.mul(cones.low(a), cones.high(b)));
  const withHigh = f32x4.pmin(f32x4.mul(cones.high(a), cones.low(b)), f32x4.mul(cones.high(a), cones.high(b)));
  const least = f32x4.pmin(withLow, withHigh);
  return f32x4.extract_lane(least, 0) + f32x4.extract_lane(least, 1) + f32x4.extract_lane(least, 2) < OPPOSED;
}

/** Walks a box tree against itself. */
@unmanaged
class NearSearch {
  found: Floats = Floats.blank(FIRST_CAPACITY);
  used: i32 = 0;
  /** For each node, the particle that owns all its facets, or −1. */
  private soleOwner: Ints;
  /** For each node, the longest reach of its facets, in the tree's frame. */
  private paddings: Floats;
  /** For each node, the box round its facets' unit normals. */
  private cones: Boxes;
  private normals: Boxes;
  private gap: FacetGap;
  private pair: TrianglePair;
  private triangle: Triangle;

  constructor(
    private tree: BoxTree,
    private owners: Ints,
    private reaches: Floats,
  ) {
    this.soleOwner = Ints.blank(tree.first.length);
    this.paddings = Floats.blank(tree.first.length);
    this.cones = Boxes.blank(tree.first.length);
    this.normals = Boxes.blank(owners.length);
    this.gap = new FacetGap(tree.positions, tree.triangles);
    this.pair = new TrianglePair(tree.positions);
    this.triangle = new Triangle(tree.positions, tree.triangles);
    this.survey(0);
  }

  private normalOf(face: i32): v128 {
    const t = this.triangle;
    t.load(face);
    const isSegment = t.triangles[3 * face + 1] == t.triangles[3 * face + 2];
    const x = isSegment ? t.uy : t.nx;
    const y = isSegment ? -t.ux : t.ny;
    const size = sqrt(squaredLength(x, y, t.nz));
    return f32x4(<f32>(x / size), <f32>(y / size), <f32>(t.nz / size), 0);
  }

  private survey(node: i32): void {
    const tree = this.tree;
    const first = tree.first[node];
    let owner = tree.size[node] == 0 ? -1 : this.owners[tree.faces[first]];
    let padding: f64 = 0;
    let low = f32x4(1, 1, 1, 0);
    let high = f32x4(-1, -1, -1, 0);
    for (let child = first; child < first + 2 && tree.size[node] == 0; child++) {
      this.survey(child);
      owner = child == first || owner == this.soleOwner[child] ? this.soleOwner[child] : -1;
      padding = max(padding, this.paddings[child]);
      low = f32x4.pmin(low, this.cones.low(child));
      high = f32x4.pmax(high, this.cones.high(child));
    }
    for (let place = first; place < first + tree.size[node]; place++) {
      const face = tree.faces[place];
      const normal = this.normalOf(face);
      if (this.owners[face] != owner) owner = -1;
      padding = max(padding, this.reaches[this.owners[face]] * tree.scale * (1 + SLACK) + SLACK);
      this.normals.set(face, normal, normal);
      low = f32x4.pmin(low, normal);
      high = f32x4.pmax(high, normal);
    }
    this.soleOwner[node] = owner;
    this.paddings[node] = padding;
    this.cones.set(node, low, high);
  }

  between(a: i32, b: i32): void {
    const tree = this.tree;
    const boxes = tree.nodeBoxes;
    const padding = f32x4.splat(<f32>max(this.paddings[a], this.paddings[b]));
    if (this.soleOwner[a] >= 0 && this.soleOwner[a] == this.soleOwner[b] && !mayOppose(this.cones, a, b)) return;
    if (!boxes.meets(a, f32x4.sub(boxes.low(b), padding), f32x4.add(boxes.high(b), padding))) return;
    const firstA = tree.first[a];
    const firstB = tree.first[b];
    if (tree.size[a] == 0 && a == b) {
      this.between(firstA, firstA);
      this.between(firstA + 1, firstA + 1);
      this.between(firstA, firstA + 1);
    } else if (tree.size[a] == 0) {
      // Swapping the two makes them descend in turn.
      this.between(b, firstA);
      this.between(b, firstA + 1);
    } else if (tree.size[b] == 0) {
      this.between(a, firstB);
      this.between(a, firstB + 1);
    } else {
      for (let place = firstA; place < firstA + tree.size[a]; place++) {
        const low = f32x4.sub(tree.faceBoxes.low(place), padding);
        const high = f32x4.add(tree.faceBoxes.high(place), padding);
        for (let other = a == b ? place + 1 : firstB; other < firstB + tree.size[b]; other++) {
          if (tree.faceBoxes.meets(other, low, high)) this.test(tree.faces[place], tree.faces[other]);
        }
      }
    }
  }

  private areAdjacent(f: i32, g: i32): bool {
    const triangles = this.tree.triangles;
    for (let k = 0; k < 9; k++) if (triangles[3 * f + k / 3] == triangles[3 * g + (k % 3)]) return true;
    return false;
  }

  private test(f: i32, g: i32): void {
    if (this.owners[f] == this.owners[g] && (!mayOppose(this.normals, f, g) || this.areAdjacent(f, g))) return;
    const reach = max(this.reaches[this.owners[f]], this.reaches[this.owners[g]]);
    if (this.gap.lowerBound(f, g) >= reach) return;
    let distance = this.gap.measure(f, g);
    const c = this.gap.corners;
    if (c[1] != c[2] && this.pair.meet(c[0], c[1], c[2], c[3], c[4], c[5])) distance = 0;
    if (distance >= reach) return;
    if (this.used == this.found.length) {
      const larger = Floats.blank(2 * this.used);
      larger.copyFrom(this.found, this.used);
      this.found = larger;
    }
    this.found[this.used++] = min(f, g);
    this.found[this.used++] = max(f, g);
    this.found[this.used++] = distance;
  }
}

/** Facet, higher facet and distance for each pair that is nearer than either's reach, and has two `owners` or is opposed. */
export function findNearFacets(positions: Floats, triangles: Ints, owners: Ints, reaches: Floats): Floats {
  const search = new NearSearch(new BoxTree(positions, triangles), owners, reaches);
  search.between(0, 0);
  search.found.shorten(search.used);
  return search.found;
}
