import { HalfedgeMesh } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';
import { Floats, allocateArray } from '../memory/arrays';

/**
 * A face costs Q · (STRETCH_WEIGHT + (surface area / domain area)²), where Q is the map's Dirichlet energy. The second
 * term is the stretch from domain to surface (Praun and Hoppe 2003), which bars folds; the first keeps angles in check.
 */
const STRETCH_WEIGHT: f64 = 0.3;
/** Added to each squared edge, as a share of the face's mean, so that slivers weigh no more than thin triangles. */
const SLIVER_PADDING: f64 = 0.02;
/** A step may take this share of a face's area without a look at the energy. */
const TRUSTED_CHANGE: f64 = 0.25;
const LARGEST_CHANGE: f64 = 0.8;
const MOST_HALVINGS: i32 = 6;
/** The area term's weight in `stiffnessOf`. */
const AREA_STIFFNESS: f64 = 0.5;

/** One face of the fan being relaxed, as a function of the step (x, y) of its centre in the tangent plane. */
@unmanaged
class FanFace {
  dirichlet: f64 = 0;
  dirichletX: f64 = 0;
  dirichletY: f64 = 0;
  dirichletCurvature: f64 = 0;
  /** (surface area / domain area)² */
  stretch: f64 = 0;
  /** Relative growth of the domain area. */
  growthX: f64 = 0;
  growthY: f64 = 0;
}

/** Adds the pull of two edges on the corner a, less the push of its face's area, whose gradient is b × c. */
function addGradient(sum: Point, a: Point, b: Point, c: Point, toB: f64, toC: f64, pressure: f64): void {
  sum.x += toB * (a.x - b.x) + toC * (a.x - c.x) - pressure * (b.y * c.z - b.z * c.y);
  sum.y += toB * (a.y - b.y) + toC * (a.y - c.y) - pressure * (b.z * c.x - b.x * c.z);
  sum.z += toB * (a.z - b.z) + toC * (a.z - c.z) - pressure * (b.x * c.y - b.y * c.x);
}

/** The distortion of a map from a surface to the unit sphere, lowered one vertex at a time. */
@unmanaged
export class Distortion {
  /** The largest (surface area / domain area)² in the fan of the latest `relax`, before its step. */
  worstStretch: f64 = 0;
  private mesh!: HalfedgeMesh;
  private positions!: Points;
  private directions!: Points;
  /** For each face, the cotangent opposite each half-edge, then its squared double area; all at the domain's scale. */
  private reference!: Floats;
  private fan: usize = 0;
  private areaScale: f64 = 0;
  private leastSquaredEdge: f64 = 0;

  static of(mesh: HalfedgeMesh, positions: Points, directions: Points, domainArea: f64): Distortion {
    const distortion = new Distortion();
    distortion.mesh = mesh;
    distortion.positions = positions;
    distortion.directions = directions;
    distortion.reference = Floats.blank(4 * mesh.faceSlots);
    distortion.fan = allocateArray(mesh.vertexSlots, offsetof<FanFace>());
    distortion.areaScale = domainArea;
    // A tenth of the mean edge: coincident vertices must still get faces of some size.
    distortion.leastSquaredEdge = (0.01 * domainArea) / mesh.vertexSlots;
    return distortion;
  }

  /** Takes the shape of the faces around `vertex` from the surface. */
  measureFan(vertex: i32): void {
    const mesh = this.mesh;
    const first = mesh.outgoing[vertex];
    let edge = first;
    do {
      if (mesh.isReal(edge)) this.measureFace(edge & ~3);
      edge = mesh.turn(edge);
    } while (edge != first);
  }

  @inline private measureFace(edge: i32): void {
    const a = this.positions.at(this.mesh.from(edge));
    const b = this.positions.at(this.mesh.from(edge + 1));
    const c = this.positions.at(this.mesh.from(edge + 2));
    let ab = this.areaScale * a.squaredDistance(b);
    let bc = this.areaScale * b.squaredDistance(c);
    let ca = this.areaScale * c.squaredDistance(a);
    const padding = (SLIVER_PADDING / 3) * (ab + bc + ca) + this.leastSquaredEdge;
    ab += padding;
    bc += padding;
    ca += padding;
    const doubleAreaSquared = 0.5 * (ab * bc + bc * ca + ca * ab) - 0.25 * (ab * ab + bc * bc + ca * ca);
    const scale = 0.5 / sqrt(doubleAreaSquared);
    const reference = this.reference;
    reference[edge] = scale * (bc + ca - ab);
    reference[edge + 1] = scale * (ca + ab - bc);
    reference[edge + 2] = scale * (ab + bc - ca);
    reference[edge + 3] = doubleAreaSquared;
  }

  /** The energy of all faces, or infinity if one is inverted. `gradients` gets its gradient in space, by vertex. */
  total(gradients: Points | null): f64 {
    const mesh = this.mesh;
    const reference = this.reference;
    let energy: f64 = 0;
    for (let vertex = 0; gradients && vertex < mesh.vertexSlots; vertex++) gradients.at(vertex).set(0, 0, 0);
    for (let edge = 0; edge < 4 * mesh.faceSlots; edge += 4) {
      if (mesh.isRemoved(edge)) continue;
      const a = this.directions.at(mesh.from(edge));
      const b = this.directions.at(mesh.from(edge + 1));
      const c = this.directions.at(mesh.from(edge + 2));
      const area = a.orientation(b, c);
      if (!(area > 0)) return Infinity;
      if (!mesh.isReal(edge)) continue;
      const ab = reference[edge], bc = reference[edge + 1], ca = reference[edge + 2]; // prettier-ignore
      const dirichlet = ab * a.squaredDistance(b) + bc * b.squaredDistance(c) + ca * c.squaredDistance(a);
      const perArea = 1 / area;
      const stretch = reference[edge + 3] * perArea * perArea;
      energy += dirichlet * (STRETCH_WEIGHT + stretch);
      if (!gradients) continue;
      const tension = 2 * (STRETCH_WEIGHT + stretch);
      const pressure = 2 * dirichlet * stretch * perArea;
      addGradient(gradients.at(mesh.from(edge)), a, b, c, tension * ab, tension * ca, pressure);
      addGradient(gradients.at(mesh.from(edge + 1)), b, c, a, tension * bc, tension * ab, pressure);
      addGradient(gradients.at(mesh.from(edge + 2)), c, a, b, tension * ca, tension * bc, pressure);
    }
    return energy;
  }

  /** A face's share in how firmly the ends of its half-edge are tied: the Hessian's, were it the same in all directions. */
  stiffnessOf(edge: i32): f64 {
    const mesh = this.mesh;
    if (!mesh.isReal(edge)) return 0;
    const reference = this.reference;
    const a = this.directions.at(mesh.from(edge));
    const b = this.directions.at(mesh.to(edge));
    const c = this.directions.at(mesh.apex(edge));
    const ab = a.squaredDistance(b), bc = b.squaredDistance(c), ca = c.squaredDistance(a); // prettier-ignore
    const area = a.orientation(b, c);
    const dirichlet = reference[edge] * ab + reference[mesh.next(edge)] * bc + reference[mesh.previous(edge)] * ca;
    const stretch = reference[edge | 3] / (area * area);
    const ofArea = (AREA_STIFFNESS * dirichlet * stretch * (bc + ca - ab)) / (area * area);
    return 2 * (STRETCH_WEIGHT + stretch) * reference[edge] + ofArea;
  }

  @inline private fanFace(index: i32): FanFace {
    return changetype<FanFace>(this.fan + <usize>index * offsetof<FanFace>());
  }

  /**
   * One Newton step for `vertex`, times `overshoot`, that inverts no face. A rim vertex slides along the equator.
   * Returns the largest relative change of a face's area.
   */
  relax(vertex: i32, onRim: bool, overshoot: f64): f64 {
    const mesh = this.mesh;
    const reference = this.reference;
    const centre = this.directions.at(vertex);
    const px = centre.x;
    const py = centre.y;
    const pz = centre.z;
    // The tangent frame (u, v). On the equator u runs along it.
    const nearPole = abs(pz) > 0.7;
    const shrink = 1 / sqrt(py * py + (nearPole ? pz * pz : px * px));
    const ux = nearPole ? 0 : -py * shrink;
    const uy = (nearPole ? -pz : px) * shrink;
    const uz = nearPole ? py * shrink : 0;
    const vx = py * uz - pz * uy;
    const vy = pz * ux - px * uz;
    const vz = px * uy - py * ux;

    let gradientX: f64 = 0;
    let gradientY: f64 = 0;
    let hessianXX: f64 = 0;
    let hessianXY: f64 = 0;
    let hessianYY: f64 = 0;
    let worstStretch: f64 = 0;
    let count = 0;
    const first = mesh.outgoing[vertex];
    // Neighbours a and b in that frame, with z measured from the tangent plane.
    let neighbour = this.directions.at(mesh.to(first));
    let ax = neighbour.x * ux + neighbour.y * uy + neighbour.z * uz;
    let ay = neighbour.x * vx + neighbour.y * vy + neighbour.z * vz;
    let az = neighbour.x * px + neighbour.y * py + neighbour.z * pz - 1;
    let edge = first;
    do {
      const back = mesh.previous(edge);
      neighbour = this.directions.at(mesh.from(back));
      const bx = neighbour.x * ux + neighbour.y * uy + neighbour.z * uz;
      const by = neighbour.x * vx + neighbour.y * vy + neighbour.z * vz;
      const bz = neighbour.x * px + neighbour.y * py + neighbour.z * pz - 1;
      const perArea = 1 / (ax * by - ay * bx);
      const growthX = (ay * (1 + bz) - by * (1 + az)) * perArea;
      const growthY = (bx * (1 + az) - ax * (1 + bz)) * perArea;
      const face = this.fanFace(count++);
      face.growthX = growthX;
      face.growthY = growthY;
      if (!onRim || mesh.isReal(edge)) {
        const weightA = reference[edge];
        const weightB = reference[back];
        const dirichlet =
          weightA * (ax * ax + ay * ay + az * az) +
          weightB * (bx * bx + by * by + bz * bz) +
          reference[mesh.next(edge)] * ((ax - bx) * (ax - bx) + (ay - by) * (ay - by) + (az - bz) * (az - bz));
        const dirichletX = -2 * (weightA * ax + weightB * bx);
        const dirichletY = -2 * (weightA * ay + weightB * by);
        const stretch = reference[edge | 3] * perArea * perArea;
        const factor = STRETCH_WEIGHT + stretch;
        const pull = 2 * dirichlet * stretch;
        const diagonal = 2 * (weightA + weightB) * factor;
        const mixedX = 3 * pull * growthX - 4 * stretch * dirichletX;
        const mixedY = 3 * pull * growthY - 4 * stretch * dirichletY;
        gradientX += factor * dirichletX - pull * growthX;
        gradientY += factor * dirichletY - pull * growthY;
        hessianXX += diagonal + mixedX * growthX;
        hessianXY += 0.5 * (mixedX * growthY + mixedY * growthX);
        hessianYY += diagonal + mixedY * growthY;
        face.dirichlet = dirichlet;
        face.dirichletX = dirichletX;
        face.dirichletY = dirichletY;
        face.dirichletCurvature = weightA + weightB;
        face.stretch = stretch;
        worstStretch = stretch > worstStretch ? stretch : worstStretch;
      } else {
        face.dirichlet = face.dirichletX = face.dirichletY = face.dirichletCurvature = face.stretch = 0;
      }
      ax = bx;
      ay = by;
      az = bz;
      edge = mesh.twin(back);
    } while (edge != first);
    this.worstStretch = worstStretch;

    const determinant = onRim ? hessianXX : hessianXX * hessianYY - hessianXY * hessianXY;
    if (!(determinant > 0 && hessianXX > 0)) return 0;
    const stepX = (onRim ? -gradientX : hessianXY * gradientY - hessianYY * gradientX) / determinant;
    const stepY = onRim ? 0 : (hessianXY * gradientX - hessianXX * gradientY) / determinant;
    let change: f64 = 0;
    for (let i = 0; i < count; i++) {
      const growth = abs(this.fanFace(i).growthX * stepX + this.fanFace(i).growthY * stepY);
      if (growth > change) change = growth;
    }
    const share = overshoot * change < TRUSTED_CHANGE ? overshoot : this.searchLine(count, stepX, stepY);
    if (!(share > 0 && isFinite(stepX + stepY))) return 0;
    const x = share * stepX;
    const y = share * stepY;
    centre.setUnit(px + x * ux + y * vx, py + x * uy + y * vy, pz + x * uz + y * vz);
    return share * change;
  }

  /** The share of the step that lowers the fan's energy and leaves each face some area, or 0. */
  private searchLine(count: i32, stepX: f64, stepY: f64): f64 {
    let share: f64 = 1;
    for (let i = 0; i < count; i++) {
      const loss = -(this.fanFace(i).growthX * stepX + this.fanFace(i).growthY * stepY);
      if (share * loss > LARGEST_CHANGE) share = LARGEST_CHANGE / loss;
    }
    const before = this.fanEnergy(count, 0, 0);
    for (let halving = 0; halving < MOST_HALVINGS; halving++, share *= 0.5) {
      if (this.fanEnergy(count, share * stepX, share * stepY) < before) return share;
    }
    return 0;
  }

  private fanEnergy(count: i32, x: f64, y: f64): f64 {
    let energy: f64 = 0;
    for (let i = 0; i < count; i++) {
      const face = this.fanFace(i);
      const dirichlet =
        face.dirichlet + face.dirichletX * x + face.dirichletY * y + face.dirichletCurvature * (x * x + y * y);
      const area = 1 + face.growthX * x + face.growthY * y;
      energy += dirichlet * (STRETCH_WEIGHT + face.stretch / (area * area));
    }
    return energy;
  }
}
