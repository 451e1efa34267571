import type { DomainMesh } from '../core/domain-mesh.js';
import type { Mesh } from '../core/geometry.js';
import type { Corner } from '../core/shape.js';
import { takeExportedMesh } from './exported-mesh.js';
import { named } from './geometry.js';
import type { Guide } from './guide.js';
import type { Kernel, Pointer } from './kernel.js';

interface Exports {
  startOnSeries(directions: Pointer, triangles: Pointer, grid: Pointer, corners: Pointer, spare: number): Pointer;
  startOnInput(input: Pointer, creases: Pointer, edgeLength: number, spare: number): Pointer;
  startFromLayout(earlier: Pointer, layout: Pointer, spare: number): Pointer;
  startNearInput(input: Pointer, positions: Pointer, densities: Pointer, triangles: Pointer, spare: number): Pointer;
  weighPolish(
    polish: Pointer,
    meanSize: number,
    areaWeight: number,
    reward: number,
    angleGoal: number,
    angleWeight: number,
  ): void;
  gradePolish(polish: Pointer, guide: Pointer, densities: Pointer): void;
  guardPolish(polish: Pointer): void;
  surveyPolish(polish: Pointer): Pointer;
  moveVertices(polish: Pointer, overshoot: number, tolerance: number): number;
  flipEdges(polish: Pointer, cornerFaces: boolean): number;
  collapseCrowded(polish: Pointer, ratio: number): number;
  collapseShorter(polish: Pointer, length: number, faces: number): number;
  splitLonger(polish: Pointer, length: number): number;
  splitUpTo(polish: Pointer, faces: number): number;
  shiftPoorFaces(polish: Pointer, leastAngle: number): number;
  collapsePoorFaces(polish: Pointer, leastAngle: number): number;
  loosenPoorFaces(polish: Pointer, leastAngle: number, grip: number, unpin: boolean): number;
  partCrossingFaces(polish: Pointer, pairs: Pointer, distance: number): void;
  layOutPolish(polish: Pointer, subdivided: boolean, keepNumbers: boolean): Pointer;
  layoutDensities(layout: Pointer): Pointer;
}

/** The terms of the polish's energy (assembly/polish/face-energy.ts). */
export interface EnergyWeights {
  area: number;
  reward: number;
  /** In degrees. */
  angleGoal: number;
  angle: number;
}

const SURVEY = ['area', 'areaCv', 'meanCircumradius', 'rimLength', 'meanSize', 'sizeCv', 'faces', 'spare'] as const;
/** `spare` is how many more edges can be split. */
export type Survey = Record<(typeof SURVEY)[number], number>;

/** A mesh with the faces wanted for each unit of area at its vertices. Without them it is uniform. */
export type GradedMesh = Mesh & { densities?: Float64Array };

/**
 * A mesh being polished on a surface (assembly/polish). It lives in the caller's scope. Each way to start one leaves
 * room for `spare` splits, and `weigh` must follow. Lengths are in mean edges, unless they are called distances.
 */
export class Polish {
  private readonly wasm: Exports;

  private constructor(
    readonly kernel: Kernel,
    readonly handle: Pointer,
  ) {
    this.wasm = kernel.exports<Exports>();
  }

  /** Each corner, in the series' coordinates, gets a vertex that stays. */
  static onSeries(kernel: Kernel, mesh: DomainMesh, grid: Pointer, corners: Corner[], spare: number): Polish {
    const [directions, triangles] = [kernel.floats(mesh.directions), kernel.ints(mesh.triangles)];
    const pins = kernel.floats(corners.flatMap(({ angle, position }) => [angle, ...position]));
    return new Polish(kernel, kernel.exports<Exports>().startOnSeries(directions, triangles, grid, pins, spare));
  }

  /** The searchable input's own mesh, with its rims and `creases` as curves whose corners suit `edgeLength`. */
  static onInput(kernel: Kernel, input: Pointer, creases: Uint8Array, edgeLength: number, spare: number): Polish {
    return new Polish(kernel, kernel.exports<Exports>().startOnInput(input, kernel.bytes(creases), edgeLength, spare));
  }

  /** A mesh that was made elsewhere, to be fitted to the input. */
  static nearInput(kernel: Kernel, input: Pointer, mesh: GradedMesh, spare: number): Polish {
    const arrays = [
      kernel.floats(mesh.positions),
      kernel.floats(mesh.densities ?? 0),
      kernel.ints(mesh.triangles),
    ] as const;
    return new Polish(kernel, kernel.exports<Exports>().startNearInput(input, ...arrays, spare));
  }

  /** A polish on the input, afresh and without unused slots, and perhaps with each face split in four. */
  continued(subdivided: boolean, spare: number): Polish {
    const { wasm, handle } = this;
    return new Polish(this.kernel, wasm.startFromLayout(handle, wasm.layOutPolish(handle, subdivided, false), spare));
  }

  survey(): Survey {
    return this.kernel.scoped(() => named(SURVEY, this.kernel.readFloats(this.wasm.surveyPolish(this.handle))));
  }

  /** Sets the energy that all later moves and flips lower. */
  weigh(meanSize: number, weights: EnergyWeights): void {
    this.wasm.weighPolish(this.handle, meanSize, weights.area, weights.reward, weights.angleGoal, weights.angle);
  }

  /** Gives each vertex the guide's density. `weigh` must follow. */
  grade({ mesh, densities }: Guide): void {
    this.wasm.gradePolish(this.handle, mesh, densities);
  }

  /** From now on no edit makes more faces cross. Calling it again after many edits keeps that quick. */
  guard(): void {
    this.wasm.guardPolish(this.handle);
  }

  move(overshoot: number, tolerance: number): number {
    return this.wasm.moveVertices(this.handle, overshoot, tolerance);
  }

  flip(cornerFaces: boolean): number {
    return this.wasm.flipEdges(this.handle, cornerFaces);
  }

  collapseCrowded(ratio: number): number {
    return this.wasm.collapseCrowded(this.handle, ratio);
  }

  /** Stops at `faces` faces, and returns how many are left. */
  collapseShorter(length: number, faces: number): number {
    return this.wasm.collapseShorter(this.handle, length, faces);
  }

  splitLonger(length: number): number {
    return this.wasm.splitLonger(this.handle, length);
  }

  splitUpTo(faces: number): number {
    return this.wasm.splitUpTo(this.handle, faces);
  }

  shiftPoorFaces(leastAngle: number): number {
    return this.wasm.shiftPoorFaces(this.handle, leastAngle);
  }

  collapsePoorFaces(leastAngle: number): number {
    return this.wasm.collapsePoorFaces(this.handle, leastAngle);
  }

  loosenPoorFaces(leastAngle: number, grip: number, unpin: boolean): number {
    return this.wasm.loosenPoorFaces(this.handle, leastAngle, grip, unpin);
  }

  /** `pairs` are of faces of `result`. */
  partCrossingFaces(pairs: Uint32Array, distance: number): void {
    this.kernel.scoped(() => this.wasm.partCrossingFaces(this.handle, this.kernel.ints(pairs), distance));
  }

  /** The domain mesh of a polish on a series, with each face split in four. */
  subdivided(): DomainMesh {
    const { directions, triangles } = takeExportedMesh(this.kernel, () =>
      this.wasm.layOutPolish(this.handle, true, false),
    );
    return { directions, triangles };
  }

  /** `keepNumbers` needs a mesh that had no collapse. The directions mean something only on a series. */
  result(keepNumbers = false): DomainMesh & Required<GradedMesh> {
    const { kernel, wasm } = this;
    return kernel.scoped(() => {
      const layout = wasm.layOutPolish(this.handle, false, keepNumbers);
      return { ...takeExportedMesh(kernel, () => layout), densities: kernel.readFloats(wasm.layoutDensities(layout)) };
    });
  }
}
