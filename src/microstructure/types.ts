import type { Mesh, Outline, Vector3 } from '../core/geometry.js';
import type { Control } from '../core/options.js';
import type { Histogram, Quality, Repair } from '../core/report.js';

// "Measure" is area in the plane and volume in space.

/** A remeshed particle, in its place among the others. */
export interface Inclusion {
  name: string;
  /** A valid closed surface that faces outward, or an anticlockwise outline: what `remesh` returns. */
  boundary: Mesh | Outline;
  /** The measure of the scan within the box, which reports compare with. Default: the boundary's. */
  inputMeasure?: number;
  /** The name of a particle that it belongs inside: where the two cross, it is moved in and not out. */
  within?: string;
  /** It is a void, and so a part of the region `pores`. */
  pore?: boolean;
  /** The material that it is of. */
  phase?: string;
}

export interface MicrostructureOptions extends Control {
  /** The least distance between two particles, and from a particle to the box. Default: see docs/microstructure.md. */
  gap?: number;
  /** What the matrix fills. It cuts what sticks out; z is ignored in the plane. Default: the particles' bounds. */
  box?: { low: ArrayLike<number>; high: ArrayLike<number> };
  /** Added to each side of the box. Default: 0 if a box is given, else two typical edges. */
  margin?: number;
  /** The thickness of a shell round each particle, which is the region `itz`. */
  itz?: number;
  /** Leave the pores without elements. */
  emptyPores?: boolean;
}

/** A particle or a pore in the box. One that the box cuts into several pieces is here once for each. */
export interface Placed extends Required<Pick<Inclusion, 'name' | 'boundary' | 'inputMeasure'>> {
  /** What it lies in: an index into the particles followed by the pores, or −1 for the matrix. */
  host: number;
  /** From `buildMicrostructure`: what reading and remeshing changed. */
  repairs?: Repair[];
}

export interface PlacedParticle extends Placed {
  /** The name as meshers and solvers take it. */
  group: string;
  /** Likewise, its phase's. */
  phase?: string;
  /** The outer boundary of its transition zone. */
  shell?: Mesh | Outline;
}

/** What is not in the model, and why. */
export interface LeftOut {
  name: string;
  reason: string;
  /** Of the box, where that is known. */
  share?: number;
}

/** The share of the box that a material has. */
export interface PhaseShare {
  name: string;
  share: number;
  inputShare: number;
}

/** What was done to one particle to keep the gap. */
export interface ContactChange {
  name: string;
  /** The particles that it was moved away from. */
  neighbours: string[];
  /** It was moved away from a side of the box. */
  border: boolean;
  movedVertices: number;
  largestMove: number;
  /** (after − before) / before. */
  measureChange: number;
}

/** Boundaries that neither cross nor touch, in a box: a mesher's input. */
export interface Microstructure {
  dimension: 2 | 3;
  box: { low: Vector3; high: Vector3 };
  /** A specimen from `pack` may be periodic, or fill only the cylinder round the z axis that stands in the box. */
  container: 'box' | 'periodic' | 'cylinder';
  /** No two boundaries are nearer. */
  gap: number;
  margin: number;
  /** The length of the elements' edges on the box. */
  elementSize: number;
  particles: PlacedParticle[];
  pores: Placed[];
  emptyPores: boolean;
  /** The named phases, then those of `particles`, `pores` and `itz` that there are, and `matrix`. */
  phases: PhaseShare[];
  leftOut: LeftOut[];
  contacts: ContactChange[];
  warnings: string[];
}

export interface BulkOptions {
  /** 2 adds a node in the middle of each edge. Default: 1. */
  order?: 1 | 2;
  /** Remove the matrix to this depth from each side of the box. */
  trimDepth?: number;
}

/** Elements of one kind: triangles or tetrahedra, or their facets. Nodes are in the order of VTK and Abaqus. */
export interface ElementGroup {
  name: string;
  /** What files call it where they have no names. */
  number: number;
  nodes: Uint32Array;
}

export interface Region extends ElementGroup {
  /** The named phase that it belongs to. */
  phase?: { name: string; number: number };
}

export interface RegionReport {
  name: string;
  elements: number;
  measure: number;
  /** Of the input, less the particles within it. The matrix has what the particles leave of the box. */
  inputMeasure: number;
}

export interface BulkReport {
  nodes: number;
  elements: number;
  /** Quality is dimension × inradius / circumradius: 1 for a regular element, 0 for a flat one. */
  minQuality: number;
  meanQuality: number;
  qualityHistogram: Histogram;
  /** In degrees: between sides in the plane, and between faces in space. */
  minAngle: number;
  maxAngle: number;
  /** The element with the least angle: its centre, and its region's name. */
  worst: { place: number[]; region: string };
  /** How many elements have an angle under 10°. */
  under10Degrees: number;
  /** The particles' share of the box, in the mesh and in the input. */
  particleFraction: number;
  inputParticleFraction: number;
  phases: PhaseShare[];
  regions: RegionReport[];
  /** Elements removed within the depth, and besides those as loose or hinged, and the particles that went with them. */
  trimmed?: { elements: number; looseElements: number; particles: string[] };
  /** In space: the surface of the matrix, and the part of it that no particle covers. */
  mortar?: { surface: Quality; exposed: Quality };
  warnings: string[];
}

/** Particles and matrix in one conforming finite-element mesh. */
export interface BulkMesh {
  dimension: 2 | 3;
  order: 1 | 2;
  /** Opposite sides match node for node. */
  periodic: boolean;
  /** x, y, z for each node; z is 0 in the plane. */
  positions: Float64Array;
  /** The matrix, then each particle, and then `pores` and `itz` if there are any. */
  regions: Region[];
  /** For each region but the matrix, the facets that it shares with what is around it, facing outward. */
  interfaces: ElementGroup[];
  /** The outer facets at each side of the box: xmin, xmax, ymin and so on. A cylinder has wall, zmin and zmax. */
  sides: ElementGroup[];
  report: BulkReport;
}
