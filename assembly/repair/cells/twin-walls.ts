// A wall that is stored once for each of its cells may be cut into triangles in two ways. The copies lie on or cross
// each other, so no order round their rim is right. One of them stands in for both while the cells are sought.
import { Bytes, Floats, Ints } from '../../memory/arrays';
import { faceOf, nextSide, NONE, Patches } from '../../geometry/sides';
import { Triangle, vertexDistance } from '../../geometry/triangle';
import { isNonManifold } from '../non-manifold';
import { namesJunction, Spokes } from './spokes';
import { Walls } from './walls';

/** Volume over area^1.5 between two meshes of one curved wall: that of a disc 180 times as wide as it is thick. */
const FULLEST_GAP: f64 = 2e-3;
/** The same between two cuts of one warped polygon. The corner of a cube, as a tetrahedron, has 0.046. */
const FULLEST_WARP: f64 = 0.035;
/** The side of a thin slab leaves its base at a right angle, and so is no copy of it. */
const LEAST_COSINE: f64 = 0.1;
/** A gap is under this share of the cell beside it, which a thin lens beside another is not. */
const LARGEST_GAP: f64 = 0.1;
/** 2³² over the golden ratio, which spreads the numbers of edges. */
const SPREAD: u32 = 0x9e3779b9;

/** The patches of faces between non-manifold edges, measured so that those with one rim can be compared. */
@unmanaged
class Panels {
  patches: Patches;
  rimHashes: Ints;
  /** The longest non-manifold edge. */
  anchors: Ints;
  /** The sides on the rim less the faces: 2 for a polygon without inner vertices. */
  surplus: Ints;
  areas: Floats;
  /** Of the cone from an end of the anchor, with the faces wound as the first. */
  volumes: Floats;
  /** The signed volume of all faces as they are wound. */
  givenVolume: f64 = 0;

  constructor(private walls: Walls) {
    const patches = patchesBetweenJunctions(walls);
    this.patches = patches;
    this.rimHashes = Ints.zeros(patches.count);
    this.anchors = Ints.filled(patches.count, NONE);
    this.surplus = Ints.zeros(patches.count);
    this.areas = Floats.zeros(patches.count);
    this.volumes = Floats.zeros(patches.count);
    this.measureRims();
    this.measureFaces();
  }

  at(side: i32): i32 {
    return this.patches.patchOf[faceOf(side)];
  }

  /** 1 if the first faces of the patches at two sides of one edge are wound against each other. */
  opposed(side: i32, other: i32): i32 {
    return i32(this.patches.agree(this.walls.draft.triangles, side, other));
  }

  volumeBetween(side: i32, other: i32): f64 {
    return abs(this.volumes[this.at(side)] + (2 * this.opposed(side, other) - 1) * this.volumes[this.at(other)]);
  }

  private measureRims(): void {
    const ring = this.walls.ring;
    const draft = this.walls.draft;
    const longest = Floats.zeros(this.patches.count);
    for (let edge = 0; edge < ring.length; edge++) {
      if (ring[edge] != edge && !namesJunction(ring, edge)) continue;
      const length = vertexDistance(draft.positions, draft.triangles[edge], draft.triangles[nextSide(edge)]);
      const spread = <u32>(edge + 1) * SPREAD;
      let side = edge;
      do {
        side = ring[side];
        const patch = this.at(side);
        this.rimHashes[patch] += <i32>((spread ^ (spread >> 15)) * SPREAD);
        this.surplus[patch] += 1;
        if (length <= longest[patch]) continue;
        longest[patch] = length;
        this.anchors[patch] = edge;
      } while (side != edge);
    }
  }

  private measureFaces(): void {
    const walls = this.walls;
    const triangle = new Triangle(walls.draft.positions, walls.given);
    for (let face = 0; face < walls.draft.faceCount; face++) {
      triangle.load(face);
      this.givenVolume += triangle.coneVolume(walls.given[0]);
      const patch = this.patches.patchOf[face];
      if (patch == NONE || this.anchors[patch] == NONE) continue;
      this.surplus[patch] -= 1;
      this.areas[patch] += triangle.twiceArea / 2;
      const apex = walls.given[this.anchors[patch]];
      this.volumes[patch] += (1 - 2 * this.patches.reversed[face]) * triangle.coneVolume(apex);
    }
  }
}

export function patchesBetweenJunctions(walls: Walls): Patches {
  const ring = walls.ring;
  const twins = Ints.blank(ring.length);
  for (let side = 0; side < ring.length; side++) {
    twins[side] = ring[side] != NONE && isNonManifold(ring, side) ? side : ring[side];
  }
  return new Patches(walls.draft.triangles, twins);
}

/** Whether the patches of two spokes are one wall. */
function areTwins(panels: Panels, spokes: Spokes, i: i32, j: i32): bool {
  const side = spokes.sides[i];
  const one = panels.at(side);
  const other = panels.at(spokes.sides[j]);
  if (one == other || panels.rimHashes[one] != panels.rimHashes[other]) return false;
  if (panels.anchors[one] != panels.anchors[other]) return false;
  if (Math.cos(spokes.angles[i] - spokes.angles[j]) < LEAST_COSINE) return false;
  const gap = panels.volumeBetween(side, spokes.sides[j]);
  const area = panels.areas[one] + panels.areas[other];
  const isPolygon = panels.surplus[one] == 2 && panels.surplus[other] == 2;
  if (gap > (isPolygon ? FULLEST_WARP : FULLEST_GAP) * area * sqrt(area)) return false;
  for (let k = 0; k < spokes.count; k++) {
    if (panels.rimHashes[panels.at(spokes.sides[k])] != panels.rimHashes[one]) return true;
    if (gap < LARGEST_GAP * panels.volumeBetween(side, spokes.sides[k])) return true;
  }
  return false;
}

/** Sets aside the second copy of each such wall. Each copy is left to the cell for which the file wound it. */
export function dropTwinWalls(walls: Walls): void {
  const panels = new Panels(walls);
  const patches = panels.patches;
  const spokes = new Spokes(walls.draft, walls.ring);
  const inward = i32(panels.givenVolume < 0);
  // For each patch that has a twin: which sheet of its first face it yields, from 1; and that face's stand-in.
  const yielded = Bytes.zeros(patches.count);
  const standIns = Ints.filled(patches.count, NONE);
  let twins = 0;
  for (let edge = 0; edge < walls.ring.length; edge++) {
    if (!namesJunction(walls.ring, edge) || !spokes.load(edge)) continue;
    for (let i = 0; i < spokes.count; i++) {
      const side = spokes.sides[i];
      const kept = panels.at(side);
      if (panels.anchors[kept] != edge || standIns[kept] != NONE) continue;
      for (let j = i + 1; j < spokes.count; j++) {
        const copy = panels.at(spokes.sides[j]);
        if (yielded[copy] || !areTwins(panels, spokes, i, j)) continue;
        const opposed = panels.opposed(side, spokes.sides[j]);
        standIns[copy] = 2 * faceOf(side) + (patches.reversed[faceOf(side)] ^ opposed);
        yielded[copy] = yielded[kept] ? 3 : 1 << (inward ^ opposed);
        yielded[kept] = 2 >> inward;
        twins++;
      }
    }
  }
  if (twins == 0) return;
  for (let face = 0; face < patches.patchOf.length; face++) {
    const patch = patches.patchOf[face];
    if (patch == NONE || !yielded[patch]) continue;
    const reversed = patches.reversed[face];
    walls.yielded[face] = yielded[patch] == 3 ? 3 : yielded[patch] ^ (3 * reversed);
    walls.doubled[face] = 1;
    if (standIns[patch] == NONE) continue;
    walls.standIns[face] = standIns[patch] ^ reversed;
    walls.setAside(face);
  }
  // An exact copy of a face that is now set aside takes that face's stand-in.
  for (let face = 0; face < walls.standIns.length; face++) {
    if (patches.patchOf[face] == NONE) walls.standIns[face] = walls.standIns[walls.standIns[face] >> 1];
  }
  walls.relink();
}
