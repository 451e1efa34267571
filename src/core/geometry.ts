// The plain data that goes in and out. All of it survives structured cloning.

export type Vector3 = [x: number, y: number, z: number];

/** What a file says of its coordinates. */
export interface Coordinates {
  /** Of length, such as `mm` or `µm`. */
  unit?: string;
  /** In medical data, where the axes point: right, anterior and superior, or left, posterior and superior. */
  space?: 'RAS' | 'LPS';
}

/** A triangle mesh: x, y, z for each vertex, and three vertex indices for each face, anticlockwise from outside. */
export interface Mesh {
  positions: Float64Array;
  triangles: Uint32Array;
}

/** A mesh in any array type. It may be unwelded, inside out or damaged. */
export interface MeshInput {
  positions: ArrayLike<number>;
  triangles: ArrayLike<number>;
}

/** Points on a closed surface: x, y, z for each. */
export interface PointCloud {
  positions: ArrayLike<number>;
  normals?: ArrayLike<number>;
}

export type Samples =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

/** A 3D image, x running fastest. */
export interface Volume {
  size: Vector3;
  voxels: Samples;
  /** A 3 × 4 matrix, row by row, from (i, j, k, 1) to that voxel's centre. Absent where the file has no geometry. */
  transform?: number[];
}

/** A 2D image, row by row from the top, with one value for each pixel: its grey level, or its colour as 0xRRGGBB. */
export interface Image {
  size: [width: number, height: number];
  pixels: Samples;
  /** A pixel's width and height. Absent where the file does not give them. */
  spacing?: [across: number, up: number];
}

/** A closed polygon in the plane: x, y for each point. */
export interface Outline {
  points: Float64Array;
  /** 1 where the side from a point to the next is a cut, which stays straight and keeps its ends. */
  cuts?: Uint8Array;
}

/** One particle as scanned. In a `Volume`, every voxel that is not zero belongs to it. */
export type SurfaceInput = MeshInput | PointCloud | Volume;

/** The unit and the space of `given`, without members for those that it lacks. */
export const coordinatesOf = ({ unit, space }: Coordinates): Coordinates => ({
  ...(unit && { unit }),
  ...(space && { space }),
});

export function isOutline(input: object): input is Outline {
  return 'points' in input;
}

/** What a writer gives: a `Uint8Array` over a plain `ArrayBuffer`, as `Blob` asks, in any version of TypeScript. */
export type FileBytes = ReturnType<Uint8Array['slice']>;
