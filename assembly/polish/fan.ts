import { Point } from '../halfedge/points';
import { Quads } from '../memory/quads';
import { Anchor } from '../surface/anchors';
import { FADING, FaceEnergy, FULL_SIZE, SHAPE_SCALE, SHAPE_STIFFNESS } from './face-energy';

/** Far above any valence that flips leave; a vertex with more neighbours waits for them. */
export const MOST_VALENCE: i32 = 64;

// Arithmetic on four lanes, under names that are short enough for formulas.

function all(value: f64): v128 {
  return f32x4.splat(<f32>value);
}

function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

function less(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

function over(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

/** a · x + b · y */
function mix(a: v128, x: v128, b: v128, y: v128): v128 {
  return add(times(a, x), times(b, y));
}

/** Of the lanes. */
function total(a: v128): f64 {
  const pairs = add(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/**
 * The faces round one vertex, and the derivatives of their energy. They are taken four at a time in single precision,
 * which is enough for a step that is then tried in double.
 */
@unmanaged
export class Fan {
  /** Of the faces' first edges. */
  meanSquaredEdge: f64 = 0;
  /** For each face, its two edges from the vertex, with the rise in density as the fourth lane. */
  private readonly edges: Quads = Quads.blank(2 * MOST_VALENCE + 8);

  /** Sets the face at `place`, which is under `MOST_VALENCE`. */
  @inline setFace(place: i32, centre: Point, a: Point, b: Point): void {
    this.edges.set(2 * place, Fan.edgeTo(a, centre));
    this.edges.set(2 * place + 1, Fan.edgeTo(b, centre));
  }

  /**
   * Sums the first `faces` faces. One with edges a and b has an area A with G = ∇log A = ((a·b − b·b) a + (a·b − a·a) b) / |a × b|²,
   * and a shape κ with S = ∇κ = −2 (κ / Σ edge²)(a + b) − κ G. For an energy f(κ) + g(r) with r ∝ A, the gradient is
   * f′ S + r g′ G. The Hessian is f″ S Sᵀ − f′ (S Gᵀ + G Sᵀ) + 4 f′ (κ / Σ edge²) I + r² g″ G Gᵀ, which is exact for
   * moves within the face's plane.
   */
  sum(faces: i32, energy: FaceEnergy, density: f64, gradient: Point, hessian: Anchor): void {
    const edges = this.edges;
    const one = all(1);
    // Lanes past the last face repeat the first, and count for nothing.
    for (let place = 2 * faces; place < 2 * faces + 6; place++) edges.set(place, edges.at(place & 1));
    let x = all(0), y = x, z = x, xx = x, xy = x, xz = x, yy = x, yz = x, zz = x, squares = x; // prettier-ignore
    for (let first = 0; first < faces; first += 4) {
      const counts = v128.and(one, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(faces - first)));
      const ax = this.lanesOf(2 * first, 0), ay = this.lanesOf(2 * first, 1), az = this.lanesOf(2 * first, 2); // prettier-ignore
      const bx = this.lanesOf(2 * first + 1, 0), by = this.lanesOf(2 * first + 1, 1), bz = this.lanesOf(2 * first + 1, 2); // prettier-ignore
      const densities = add(all(3 * density), add(this.lanesOf(2 * first, 3), this.lanesOf(2 * first + 1, 3)));
      const aa = add(mix(ax, ax, ay, ay), times(az, az));
      const bb = add(mix(bx, bx, by, by), times(bz, bz));
      const ab = add(mix(ax, bx, ay, by), times(az, bz));
      const gram = less(times(aa, bb), times(ab, ab));
      const perGram = over(one, gram);
      const doubleArea = f32x4.sqrt(gram);
      const shapeRate = times(all(2 * SHAPE_SCALE), times(doubleArea, perGram));
      const shape = times(shapeRate, less(add(aa, bb), ab));
      const size = times(times(doubleArea, densities), all(energy.perMeanSize));
      const perSize = over(one, size);
      const ofA = times(less(ab, bb), perGram);
      const ofB = times(less(ab, aa), perGram);
      const gx = mix(ofA, ax, ofB, bx), gy = mix(ofA, ay, ofB, by), gz = mix(ofA, az, ofB, bz); // prettier-ignore
      // This is −S.
      const sx = mix(shapeRate, add(ax, bx), shape, gx);
      const sy = mix(shapeRate, add(ay, by), shape, gy);
      const sz = mix(shapeRate, add(az, bz), shape, gz);

      const shapeCurvature = times(counts, all(2 * SHAPE_STIFFNESS));
      const shapeSlope = add(counts, times(shapeCurvature, less(shape, one)));
      const fading = v128.and(times(all(2 * FADING * energy.reward), size), f32x4.gt(size, all(FULL_SIZE)));
      const ofSize = less(times(all(energy.areaWeight), less(size, perSize)), times(all(energy.reward), size));
      const sizeSlope = times(counts, add(ofSize, times(fading, less(size, all(FULL_SIZE)))));
      const sizeCurvature = times(counts, mix(all(2 * energy.areaWeight), perSize, fading, size));
      x = add(x, less(times(sizeSlope, gx), times(shapeSlope, sx)));
      y = add(y, less(times(sizeSlope, gy), times(shapeSlope, sy)));
      z = add(z, less(times(sizeSlope, gz), times(shapeSlope, sz)));
      // The Hessian less its multiple of I is −m Sᵀ + n Gᵀ.
      const mx = mix(shapeCurvature, sx, shapeSlope, gx), nx = mix(sizeCurvature, gx, shapeSlope, sx); // prettier-ignore
      const my = mix(shapeCurvature, sy, shapeSlope, gy), ny = mix(sizeCurvature, gy, shapeSlope, sy); // prettier-ignore
      const mz = mix(shapeCurvature, sz, shapeSlope, gz), nz = mix(sizeCurvature, gz, shapeSlope, sz); // prettier-ignore
      const even = times(add(shapeSlope, shapeSlope), shapeRate);
      xx = add(xx, add(mix(mx, sx, nx, gx), even));
      xy = add(xy, mix(mx, sy, nx, gy));
      xz = add(xz, mix(mx, sz, nx, gz));
      yy = add(yy, add(mix(my, sy, ny, gy), even));
      yz = add(yz, mix(my, sz, ny, gz));
      zz = add(zz, add(mix(mz, sz, nz, gz), even));
      squares = add(squares, times(counts, aa));

      // The sine of the smallest angle is the double area over the two edges that are not the shortest.
      const opposite = less(add(aa, bb), add(ab, ab));
      const shortest = f32x4.pmin(f32x4.pmin(aa, bb), opposite);
      const others = times(over(times(aa, bb), shortest), opposite);
      const isThin = f32x4.lt(gram, times(all(energy.angleSine * energy.angleSine), others));
      if (!v128.any_true(isThin)) continue;
      const sine = f32x4.sqrt(over(gram, others));
      const perA = v128.and(over(one, aa), f32x4.ne(aa, shortest));
      const perB = v128.and(over(one, bb), v128.or(f32x4.ne(bb, shortest), f32x4.eq(aa, shortest)));
      const tx = add(gx, mix(perA, ax, perB, bx)), ty = add(gy, mix(perA, ay, perB, by)), tz = add(gz, mix(perA, az, perB, bz)); // prettier-ignore
      const weight = v128.and(times(times(counts, all(2 * energy.angleWeight)), sine), isThin);
      const slope = times(weight, less(sine, all(energy.angleSine)));
      const wx = times(times(weight, sine), tx), wy = times(times(weight, sine), ty), wz = times(times(weight, sine), tz); // prettier-ignore
      x = add(x, times(slope, tx));
      y = add(y, times(slope, ty));
      z = add(z, times(slope, tz));
      xx = add(xx, times(wx, tx));
      xy = add(xy, times(wx, ty));
      xz = add(xz, times(wx, tz));
      yy = add(yy, times(wy, ty));
      yz = add(yz, times(wy, tz));
      zz = add(zz, times(wz, tz));
    }
    gradient.set(total(x), total(y), total(z));
    hessian.xx = total(xx);
    hessian.xy = total(xy);
    hessian.xz = total(xz);
    hessian.yy = total(yy);
    hessian.yz = total(yz);
    hessian.zz = total(zz);
    this.meanSquaredEdge = total(squares) / faces;
  }

  @inline private static edgeTo(end: Point, start: Point): v128 {
    const to = changetype<usize>(end);
    const from = changetype<usize>(start);
    const low = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(to), v128.load(from)));
    const high = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(to, 16), v128.load(from, 16)));
    return f64x2.shuffle(low, high, 0, 2);
  }

  /** One lane of four edges, from `first` in steps of two. */
  @inline private lanesOf(first: i32, lane: i32): v128 {
    const edges = this.edges;
    const a = edges.at(first), b = edges.at(first + 2), c = edges.at(first + 4), d = edges.at(first + 6); // prettier-ignore
    const one = lane < 2 ? f32x4.shuffle(a, b, 0, 4, 1, 5) : f32x4.shuffle(a, b, 2, 6, 3, 7);
    const other = lane < 2 ? f32x4.shuffle(c, d, 0, 4, 1, 5) : f32x4.shuffle(c, d, 2, 6, 3, 7);
    return (lane & 1) == 0 ? f64x2.shuffle(one, other, 0, 2) : f64x2.shuffle(one, other, 1, 3);
  }
}
