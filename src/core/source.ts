import type {
  Coordinates,
  Image,
  Mesh,
  Outline,
  PointCloud,
  Samples,
  SurfaceInput,
  Vector3,
  Volume,
} from './geometry.js';
import type { AnalyzeOptions } from './options.js';
import type { Quality, Repair } from './report.js';
import type { Shape } from './shape.js';
import type { Specimen } from './specimen.js';

/** A named part of a segmentation. Those of different layers may overlap. */
export interface Segment {
  name: string;
  label: number;
  /** Its layer, which has the volume's size. */
  voxels: Samples;
}

type Content =
  /** `open`: it is a height map, and so has a rim whatever its shape. */
  | { kind: 'mesh'; mesh: Mesh; open?: boolean }
  | { kind: 'cloud'; cloud: PointCloud }
  /** With `segments`, the volume's own voxels are the first layer. */
  | { kind: 'volume'; volume: Volume; segments?: Segment[] }
  | { kind: 'image'; image: Image }
  | { kind: 'outlines'; outlines: { name: string; outline: Outline }[] }
  | { kind: 'shape'; shape: Shape }
  | { kind: 'specimen'; specimen: Specimen };

/** What a file holds. `repairs` are what reading it dropped or had to guess. */
export type Source = Content & Coordinates & { repairs?: Repair[] };

/** What a body was in its file. */
export interface AsRead {
  /** With its cavities. A body with a boundary has the volume 0. */
  quality: Quality;
  /** Its outer surface, if a part of that was moved or dropped. */
  surface?: Mesh;
}

/** One body of a source. `remesh` and `analyze` take it whole, and then report on it as it was read. */
export interface Particle extends Coordinates {
  /** Unique within the source, such as `label-4` or `body-2`; empty if the source is one particle. */
  name: string;
  input: SurfaceInput | Outline | Shape;
  /** What was changed in taking it from its source. */
  repairs: Repair[];
  /** Present where that changed its faces. */
  asRead?: AsRead;
  /** The border of its image or volume cuts it. */
  cut: boolean;
  /** For a pore, or in an image: the name of the particle in whose hole it lies, and which therefore encloses it. */
  within?: string;
  /** It is a void in the particle that it lies `within`. */
  pore?: boolean;
  /** It is a height map, whose outer boundary is a rim whatever its shape. */
  open?: boolean;
}

/** An input, with what taking it from its source did to it. */
export interface Taken<Input> extends Pick<Particle, 'repairs' | 'asRead' | 'open' | 'unit' | 'space'> {
  input: Input;
  /** For a shape that was fitted and aligned on the way: its scan, how that was read, and the 3 × 4 matrix back to it. */
  fittedTo?: { scan: Taken<SurfaceInput>; options: AnalyzeOptions; back: number[] };
}

/** What `remesh` and `analyze` take: an input, or a particle that has one. */
export type InputOr<Input> = Input | Taken<Input>;

/** A body that is not meshed, and why. */
export interface SkippedParticle {
  name: string;
  reason: string;
  /** In an image or a volume: its pixels or voxels. */
  cells?: number;
}

/** The image or volume that particles were taken from. An image is one layer of cells at z = 0. */
export interface SourceGrid extends Required<Pick<Volume, 'size' | 'transform'>> {
  /** For each particle that is no pore, by its name. */
  labels: Map<string, number>;
  /** For each label that was asked for: its cells between two corners, counted in cells and before any repair. */
  count(low: Vector3, high: Vector3): Map<number, number>;
}

/** The particles of a source. Each is cut out only when the iteration reaches it. */
export interface Particles extends Iterable<Particle> {
  names: string[];
  skipped: SkippedParticle[];
  /** For an image or a volume: the particle at this place in `names`, cut out without those before it. */
  particleAt?(index: number): Particle;
  /** For an image or a volume: the same grid, with a number for each particle. `writeLabels` saves it. */
  labelMap?(): Source;
  grid?: SourceGrid;
  /** If that is what the source is. */
  specimen?: Specimen;
}
