import type { Mesh, MeshInput, Vector3 } from '../core/geometry.js';
import type { Control } from '../core/options.js';
import type { Quality } from '../core/report.js';
import { DEGENERATE, MeshProbe } from '../kernel/geometry.js';
import { runJob } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { draftOf } from './input.js';
import { mostIntersections } from './intersections.js';
import { measureQuality } from './quality.js';
import { genusOf } from './topology.js';
import { findFaults } from './validity.js';
import { boundsOf } from './vectors.js';

export interface Topology {
  /** Those that a face uses. */
  vertices: number;
  edges: number;
  faces: number;
  /** Sets of faces that edges connect. */
  components: number;
  boundaryLoops: number;
  boundaryEdges: number;
  /** Summed over the components; null unless the mesh is a two-sided manifold. */
  genus: number | null;
}

/** All are 0 in a sound mesh. */
export interface Defects {
  unusedVertices: number;
  /** Faces that name a vertex twice. They take no part in the topology. */
  collapsedFaces: number;
  /** Other faces without area. */
  degenerateFaces: number;
  /** Edges with more than two faces. */
  nonManifoldEdges: number;
  /** Vertices where separate fans of faces meet. */
  nonManifoldVertices: number;
  /** Edges whose two faces are wound against each other. */
  misorientedEdges: number;
  /** Edges whose faces have normals more than 150° apart. */
  folds: number;
  /** Pairs of faces that cross or touch. Counting stops at 100,000, or at the number of faces if that is larger. */
  selfIntersections: number;
}

export interface Inspection {
  /** The mesh by its indices. An STL file stores every face on its own. */
  stored: Topology;
  /** How many vertices repeat the position of another. All that follows is of the mesh with those welded. */
  coincidentVertices: number;
  topology: Topology;
  defects: Defects;
  /** Its volume is negative if the mesh is inside out. */
  quality: Quality;
  bounds: { low: Vector3; high: Vector3 };
  /** What keeps it from being one valid surface, closed or open and of any genus. Empty if nothing does. */
  problems: string[];
}

/**
 * The topology, defects and quality of any mesh. Nothing is repaired.
 * @throws RemeshError `invalid-input` if it has no faces, or a face with a missing or non-finite vertex.
 */
export function inspect(input: MeshInput, control: Control = {}): Promise<Inspection> {
  return runJob(control, (job) => job.phase('check', () => inspectWith(job.kernel, input)));
}

function inspectWith(kernel: Kernel, input: MeshInput): Inspection {
  const weldedTriangles = kernel.scoped(() => draftOf(kernel, input).weld());
  const asStored = { positions: Float64Array.from(input.positions), triangles: Uint32Array.from(input.triangles) };
  const stored = MeshProbe.with(kernel, asStored, (probe) => topologyOf(probe.topology(), asStored));
  const used = withoutUnusedVertices(asStored).positions.length / 3;
  const unusedVertices = asStored.positions.length / 3 - used;
  const mesh = withoutUnusedVertices({ positions: asStored.positions, triangles: weldedTriangles });

  return MeshProbe.with(kernel, mesh, (probe) => {
    const counts = probe.topology();
    const { collapsedFaces, nonManifoldEdges, nonManifoldVertices, misorientedEdges } = counts;
    const { marks, folds } = probe.faultyFaces();
    return {
      stored,
      coincidentVertices: used - mesh.positions.length / 3,
      topology: topologyOf(counts, mesh),
      defects: {
        unusedVertices,
        collapsedFaces,
        degenerateFaces: marks.filter((mark) => mark === DEGENERATE).length - collapsedFaces,
        nonManifoldEdges,
        nonManifoldVertices,
        misorientedEdges,
        folds,
        selfIntersections: probe.crossingFaces(mostIntersections(mesh)).length / 2,
      },
      quality: measureQuality(kernel, mesh),
      bounds: boundsOf(mesh.positions),
      problems: findFaults(kernel, mesh, { rims: counts.boundaryLoops }).problems,
    };
  });
}

function topologyOf(counts: ReturnType<MeshProbe['topology']>, mesh: Mesh): Topology {
  const { usedVertices: vertices, edges, components, boundaryLoops, boundaryEdges } = counts;
  const faces = mesh.triangles.length / 3;
  return { vertices, edges, faces, components, boundaryLoops, boundaryEdges, genus: genusOf(counts, faces) };
}

function withoutUnusedVertices({ positions, triangles }: Mesh): Mesh {
  const places = new Int32Array(positions.length / 3).fill(-1);
  const kept = new Float64Array(positions.length);
  let count = 0;
  const renumbered = triangles.map((vertex) => {
    if (places[vertex] < 0) {
      for (let axis = 0; axis < 3; axis++) kept[3 * count + axis] = positions[3 * vertex + axis];
      places[vertex] = count++;
    }
    return places[vertex];
  });
  return { positions: kept.subarray(0, 3 * count), triangles: renumbered };
}
