import type { Mesh, SurfaceInput, Vector3 } from '../../core/geometry.js';
import { boundsOf, boxAround, meanOf, type Box } from '../../mesh/vectors.js';
import { mapPoints, type Affine } from '../../prepare/volumetric/affine.js';
import { skinOf, thinned, toByte, type Skin } from './skin.js';
import { voxelSkin } from './voxel-skin.js';

/** One thing to draw. Several may share a surface, which is then measured and thinned once. */
export interface Body {
  surface: SurfaceInput & Pick<Skin, 'distances'>;
  pose?: Affine;
  /** What gives it its colour, and what a click on it tells. */
  number: number;
}

/** The ball that becomes the unit ball, so that single precision is enough, and the box of what is in it. */
export interface Frame {
  centre: Vector3;
  radius: number;
  box: Box;
}

/** The corners of faces, or points, ready for the graphics card. */
export interface Vertices {
  positions: Float32Array;
  numbers: Float32Array;
  /** Four for each: from 0 to 255 on the scales of area, angle and distance, and one unused. */
  measures: Uint8Array;
}

/** All bodies together, so that any number of them take one call to draw. */
export interface Drawing {
  frame: Frame;
  faces: Vertices;
  /** Stand in for many faces while the view moves. */
  fewFaces?: Vertices;
  points: Vertices;
  /** Even `faces` are fewer than the bodies have. */
  isThinned: boolean;
}

export interface DrawOptions {
  /** Default: round the bodies, the `corners`, and what is drawn `beside` them. */
  frame?: Frame;
  corners?: number[];
  beside?: Body[];
  /** The end of the scale of distances. */
  largestDistance?: number;
}

/** More would be far under a pixel each, and take gigabytes. */
const MOST_FACES = 2_000_000;
const MOST_POINTS = 1_000_000;
/** Few enough for a weak graphics chip to keep up with a drag. Up to twice as many are not worth replacing. */
const FACES_IN_MOTION = 60_000;
/** With fewer, a small particle would vanish. */
const LEAST_FACES = 24;

interface Placed<Form> extends Omit<Body, 'surface'> {
  form: Form;
}
type Cloud = Pick<Mesh, 'positions'>;

const isSkin = (body: Placed<Cloud>): body is Placed<Skin> => 'triangles' in body.form;
const pointsOf = ({ form, pose }: Placed<Cloud>) => (pose ? mapPoints(pose, form.positions) : form.positions);
const faceCount = (bodies: Placed<Skin>[]) => bodies.reduce((sum, { form }) => sum + form.triangles.length / 3, 0);

function oncePerValue<From, To>(make: (from: From) => To): (from: From) => To {
  const made = new Map<From, To>();
  return (from) => made.get(from) ?? (made.set(from, make(from)).get(from) as To);
}

function placedOf(bodies: Body[]): Placed<Cloud>[] {
  const formOf = oncePerValue((surface: Body['surface']) =>
    'voxels' in surface
      ? skinOf(voxelSkin(surface))
      : 'triangles' in surface
        ? skinOf(surface as Mesh)
        : (surface as Cloud),
  );
  return bodies.map(({ surface, ...body }) => ({ ...body, form: formOf(surface) }));
}

function withAtMost(faces: number, bodies: Placed<Skin>[]): Placed<Skin>[] {
  const share = faces / faceCount(bodies);
  const thin = oncePerValue((skin: Skin) => thinned(skin, Math.max(LEAST_FACES, (share * skin.triangles.length) / 3)));
  return bodies.map((body) => ({ ...body, form: thin(body.form) }));
}

function frameOf(clouds: ArrayLike<number>[]): Frame {
  const box = boxAround(clouds.filter(({ length }) => length > 0).map((points) => boundsOf(points)));
  const [x, y, z] = meanOf([box.low, box.high]);
  let most = 0;
  for (const p of clouds) {
    for (let i = 0; i < p.length; i += 3)
      most = Math.max(most, (p[i] - x) ** 2 + (p[i + 1] - y) ** 2 + (p[i + 2] - z) ** 2);
  }
  return { centre: [x, y, z], radius: Math.sqrt(most) || 1, box };
}

class VertexWriter {
  readonly vertices: Vertices;
  private count = 0;

  constructor(
    count: number,
    private readonly frame: Frame,
  ) {
    this.vertices = {
      positions: new Float32Array(3 * count),
      numbers: new Float32Array(count),
      measures: new Uint8Array(4 * count),
    };
  }

  /** Returns where its measures go. */
  add(points: Float64Array, vertex: number, number: number): number {
    const { centre, radius } = this.frame;
    for (let axis = 0; axis < 3; axis++)
      this.vertices.positions[3 * this.count + axis] = (points[3 * vertex + axis] - centre[axis]) / radius;
    this.vertices.numbers[this.count] = number;
    return 4 * this.count++;
  }
}

function cornersOf(bodies: Placed<Skin>[], frame: Frame, largestDistance: number): Vertices {
  const writer = new VertexWriter(3 * faceCount(bodies), frame);
  const { measures } = writer.vertices;
  for (const body of bodies) {
    const [points, { triangles, distances, measures: ofFaces }] = [pointsOf(body), body.form];
    for (let corner = 0; corner < triangles.length; corner++) {
      const at = writer.add(points, triangles[corner], body.number);
      const face = Math.floor(corner / 3);
      measures[at] = ofFaces[2 * face];
      measures[at + 1] = ofFaces[2 * face + 1];
      if (distances) measures[at + 2] = toByte(distances[triangles[corner]] / largestDistance);
    }
  }
  return writer.vertices;
}

function dotsOf(clouds: Placed<Cloud>[], frame: Frame): Vertices {
  const counts = clouds.map(({ form }) => form.positions.length / 3);
  const stride = Math.ceil(counts.reduce((sum, count) => sum + count, 0) / MOST_POINTS);
  const writer = new VertexWriter(
    counts.reduce((sum, count) => sum + Math.ceil(count / stride), 0),
    frame,
  );
  for (const cloud of clouds) {
    const points = pointsOf(cloud);
    for (let vertex = 0; 3 * vertex < points.length; vertex += stride) writer.add(points, vertex, cloud.number);
  }
  return writer.vertices;
}

export function drawBodies(bodies: Body[], options: DrawOptions): Drawing {
  const { corners = [], beside = [], largestDistance = 1 } = options;
  const placed = placedOf(bodies);
  const [whole, clouds] = [placed.filter(isSkin), placed.filter((body) => !isSkin(body))];
  const skins = withAtMost(MOST_FACES, whole);
  const frame = options.frame ?? frameOf([corners, ...[...skins, ...clouds, ...placedOf(beside)].map(pointsOf)]);
  const areMany = faceCount(skins) > 2 * FACES_IN_MOTION;
  return {
    frame,
    faces: cornersOf(skins, frame, largestDistance),
    fewFaces: areMany ? cornersOf(withAtMost(FACES_IN_MOTION, skins), frame, largestDistance) : undefined,
    points: dotsOf(clouds, frame),
    isThinned: faceCount(whole) > MOST_FACES,
  };
}
