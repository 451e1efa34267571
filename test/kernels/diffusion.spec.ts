import { Anisotropy } from '../../assembly/diffusion/anisotropy';
import { assemble } from '../../assembly/diffusion/assembly';
import { seedIcosphere } from '../../assembly/diffusion/icosphere';
import { Gradient, Laplacian } from '../../assembly/diffusion/operators';
import { seedRimCount, seedRings } from '../../assembly/diffusion/rings';
import { hemispheroidAspect, Spheroid } from '../../assembly/diffusion/spheroid';
import { Triangle } from '../../assembly/geometry/triangle';
import { Floats, Ints } from '../../assembly/memory/arrays';
import { Method, Solver } from '../../assembly/sparse/solver';
import { dot, sum } from '../../assembly/sparse/vectors';
import { expectNear } from './near';

/** The operators of the unit sphere, or of its upper half. */
class Operators {
  readonly points: Floats;
  readonly triangles: Ints;
  readonly laplacian: Laplacian;
  readonly gradient: Gradient;

  constructor(faces: i32, open: bool = false) {
    const rim = open ? seedRimCount(faces, sqrt(2 * Math.PI), 0) : 0;
    const vertices = open ? (faces + rim) / 2 + 1 : faces / 2 + 2;
    const points = Floats.blank(3 * vertices);
    const triangles = Ints.blank(3 * faces);
    if (open) seedRings(points, triangles, rim, Floats.blank(0));
    else seedIcosphere(points, triangles);
    this.points = points;
    this.triangles = triangles;
    this.laplacian = new Laplacian(triangles, vertices);
    this.gradient = new Gradient(triangles);
    const mesh = new Triangle(points, triangles);
    assemble(mesh, null, null, mesh, this.laplacian, this.gradient);
  }

  /** Re (x + iy)ⁿ, a spherical harmonic of degree n that is even about the equator. */
  harmonic(degree: i32): Floats {
    const values = Floats.blank(this.points.length / 3);
    for (let i = 0; i < values.length; i++) {
      const x = this.points[3 * i];
      const y = this.points[3 * i + 1];
      values[i] = Math.pow(Math.hypot(x, y), degree) * Math.cos(degree * Math.atan2(y, x));
    }
    return values;
  }

  weighted(field: Floats): Floats {
    const result = Floats.blank(field.length);
    for (let i = 0; i < field.length; i++) result[i] = this.laplacian.mass[i] * field[i];
    return result;
  }

  /** Of the Rayleigh quotient, relative to the eigenvalue n(n + 1). */
  eigenvalueError(degree: i32): f64 {
    const field = this.harmonic(degree);
    const image = Floats.blank(field.length);
    this.laplacian.setShift(0);
    this.laplacian.matrix.multiply(field, image);
    return dot(field, image) / dot(field, this.weighted(field)) / (degree * (degree + 1)) - 1;
  }
}

/** One triangle in the plane z = 0, with the singular values `stretch` along x and 1 along y. */
function stretchedFace(stretch: f64): Triangle {
  const points = Floats.zeros(9);
  const corners = Ints.blank(3);
  for (let k = 0; k < 3; k++) {
    points[3 * k] = 5 + stretch * Math.cos((2 * Math.PI * k) / 3);
    points[3 * k + 1] = Math.sin((2 * Math.PI * k) / 3);
    corners[k] = k;
  }
  const face = new Triangle(points, corners);
  face.load(0);
  return face;
}

describe('operators on the sphere', () => {
  it('have its area and its eigenvalues n(n + 1), at second order', () => {
    const coarse = new Operators(1280);
    const fine = new Operators(5120);
    expectNear(sum(fine.laplacian.mass) / (4 * Math.PI), 1, 0.002);
    for (let degree = 1; degree <= 5; degree++) expectNear(fine.eigenvalueError(degree), 0, 0.011);
    expectNear(coarse.eigenvalueError(4) / fine.eigenvalueError(4), 4, 0.2);
  });

  it('keep those eigenvalues on the hemisphere, with no flux through the rim', () => {
    const half = new Operators(4001, true);
    for (let degree = 1; degree <= 4; degree++) expectNear(half.eigenvalueError(degree), 0, 0.01);
  });

  it('damp a harmonic by 1 + Δt·n(n + 1) in an implicit step', () => {
    const sphere = new Operators(5120);
    const field = sphere.harmonic(3);
    const source = sphere.weighted(field);
    const result = Floats.zeros(field.length);
    const solver = new Solver(sphere.laplacian.matrix, Method.Gmres);
    sphere.laplacian.setShift(1 / 0.05);
    solver.prepare();
    solver.solve(source, result, 1e-10);
    let error: f64 = 0;
    for (let i = 0; i < field.length; i++) error = max(error, abs(result[i] / 0.05 - field[i] / (1 + 0.05 * 12)));
    expectNear(error, 0, 0.003);
  });

  it('give the tangential gradient of x', () => {
    const sphere = new Operators(5120);
    const p = sphere.points;
    const sums = Floats.blank(p.length);
    sphere.gradient.apply(sphere.harmonic(1), sums);
    let error: f64 = 0;
    for (let at = 0; at < p.length; at++) {
      const exact = f64(at % 3 == 0) - p[at - (at % 3)] * p[at];
      error = max(error, abs(sums[at] / (3 * sphere.laplacian.mass[at / 3]) - exact));
    }
    expectNear(error, 0, 0.01);
  });
});

describe('diffusion tensor', () => {
  it('has the published rates, with the slow one along the long direction', () => {
    const tensor = new Anisotropy(3);
    const face = stretchedFace(2);
    tensor.load(face, face);
    expectNear(tensor.along, Math.exp((1 - 2.0) / 3), 1e-12);
    expectNear(tensor.across, Math.exp((1 - 0.5) * 3), 1e-12);
    // Turned by 90°, the tensor is diag(across, along).
    expectNear(tensor.uu, tensor.across * face.ux * face.ux + tensor.along * face.uy * face.uy, 1e-11);
    expectNear(tensor.uv, tensor.across * face.ux * face.vx + tensor.along * face.uy * face.vy, 1e-11);
  });

  it('sets the stiffness: a field has the energy of the rates along its gradient', () => {
    const sphere = new Operators(1280);
    const stretched = Floats.blank(sphere.points.length);
    for (let at = 0; at < stretched.length; at++) stretched[at] = sphere.points[at] * (at % 3 == 2 ? 1000 : 1);
    const domain = new Triangle(sphere.points, sphere.triangles);
    assemble(
      domain,
      null,
      new Anisotropy(2),
      new Triangle(stretched, sphere.triangles),
      sphere.laplacian,
      sphere.gradient,
    );
    // Nearly every face is long from pole to pole: z varies along that, at the least rate, and x mostly across, at e².
    const z = Floats.blank(stretched.length / 3);
    for (let i = 0; i < z.length; i++) z[i] = sphere.points[3 * i + 2];
    const image = Floats.blank(z.length);
    sphere.laplacian.setShift(0);
    sphere.laplacian.matrix.multiply(z, image);
    expectNear(dot(z, image) / ((8 * Math.PI) / 3), 0.5, 0.1);
    expectNear(sphere.eigenvalueError(1) + 1, 0.75 * Math.exp(2) + 0.25 * 0.5, 0.3);
  });

  it('is the identity on an equilateral face, and bounded on a collapsed one', () => {
    const tensor = new Anisotropy(250);
    const face = stretchedFace(1);
    tensor.load(face, face);
    expectNear(tensor.uu, face.squaredAB, 1e-9);
    tensor.load(stretchedFace(0), face);
    expect(tensor.along).toBeGreaterThan(0);
    expect(tensor.uu).toBeLessThan(1000 * face.squaredAB);
  });
});

describe('spheroid', () => {
  it('pulls any ζ back to the same η and φ, oblate or prolate', () => {
    const unit = Floats.blank(3);
    for (let zeta = 0.05; zeta < 3; zeta += 0.4) {
      for (let eta = -1.5; eta < 1.6; eta += 0.3) {
        const across = Math.cos(eta);
        const along = Math.sin(eta);
        for (let prolate = 0; prolate < 2; prolate++) {
          // Both have the focal distance 4.
          const radius = 4 * (prolate ? Math.sinh(zeta) : Math.cosh(zeta)) * across;
          const height = 4 * (prolate ? Math.cosh(zeta) : Math.sinh(zeta)) * along;
          new Spheroid(prolate ? 3 : 5, prolate ? 5 : 3).pullBack(0.6 * radius, 0.8 * radius, height, unit, 0);
          expectNear(unit[0], 0.6 * across, 1e-12);
          expectNear(unit[2], along, 1e-12);
        }
      }
    }
  });

  it('pulls back along rays as the foci meet', () => {
    const unit = Floats.blank(3);
    for (let side = -1; side <= 1; side++) {
      new Spheroid(1, 1 + side * 1e-14).pullBack(3, 0, 4, unit, 0);
      expectNear(unit[2], 0.8, 1e-13);
    }
  });

  it('takes a dome with twice its base’s area for a hemisphere', () => {
    expectNear(hemispheroidAspect(2), 1, 1e-12);
    expectNear(hemispheroidAspect(1), 0, 1e-12);
  });
});
