import { RemeshError } from '../../core/errors.js';

/** The most that a file may hold. Readers check what a file declares against these before they allocate. */
export const INPUT_LIMITS = {
  /** Also of a compressed file once inflated. Node reads no longer file at once. */
  bytes: 2 ** 31 - 1,
  faces: 10_000_000,
  /** Three for each face, as in an unwelded mesh. Also for the points of a cloud. */
  vertices: 30_000_000,
  /** Of one polygon: clipping its ears takes more than quadratic time at worst. */
  corners: 10_000,
  /** 1024³ with half as much to spare. */
  voxels: 1.5 * 2 ** 30,
  /** 16,384², which as colour fills 1 GB. */
  pixels: 2 ** 28,
  /** Of a volume that is read slice by slice. Each takes memory, however small it is. */
  slices: 2 ** 16,
  /** Of equal voxels along its rows: 4 GiB for labels of 16 bits. */
  runs: 2 ** 30,
} as const;

const REMEDIES: Record<keyof typeof INPUT_LIMITS, string> = {
  bytes: 'Crop or coarsen the data, or store it in a smaller number type.',
  faces: 'Decimate the mesh, or split it into several files.',
  vertices: 'Thin out the points, or split them into several files.',
  corners: 'Export the mesh as triangles.',
  voxels: 'Crop or downsample the volume.',
  pixels: 'Crop or downsample the image.',
  slices: 'Crop or downsample the volume.',
  runs: 'Filter out its noise, or crop the volume.',
};

/** Throws `too-large` if `count` is past the limit for `what`. `hint` follows the usual way out. */
export function checkLimit(what: keyof typeof INPUT_LIMITS, count: number, hint = ''): void {
  if (count <= INPUT_LIMITS[what]) return;
  const [given, limit] = [count, INPUT_LIMITS[what]].map((value) => value.toLocaleString('en-US'));
  throw new RemeshError(
    'too-large',
    `It has ${given} ${what}, past the limit of ${limit}.`,
    `${REMEDIES[what]} ${hint}`.trim(),
  );
}
