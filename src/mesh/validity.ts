import type { Mesh } from '../core/geometry.js';
import { DEGENERATE, MeshProbe } from '../kernel/geometry.js';
import type { Kernel } from '../kernel/kernel.js';
import { mostIntersections } from './intersections.js';
import { genusOf } from './topology.js';
import { counted } from './wording.js';

export interface Faults {
  /** Each a phrase that follows "the mesh has", such as "3 folded edges". Empty if the mesh is valid. */
  problems: string[];
  /** The faces that are folded, degenerate or crossing, in rising order. */
  faces: Uint32Array;
}

/** A mesh without rims is closed. */
export interface Topology {
  rims: number;
  genus: number;
}

/**
 * What keeps a mesh from being one oriented manifold of the `wanted` topology, facing outward if it is closed, without
 * degenerate faces, folds or self-intersections. Without a genus any will do. Its indices must be in range.
 */
export function findFaults(kernel: Kernel, mesh: Mesh, wanted: Pick<Topology, 'rims'> & Partial<Topology>): Faults {
  return MeshProbe.with(kernel, mesh, (probe) => {
    const problems = topologyProblems(probe, wanted);
    const { marks, folds } = probe.faultyFaces();
    let degenerate = 0;
    for (let at = marks.indexOf(DEGENERATE); at >= 0; at = marks.indexOf(DEGENERATE, at + 1)) degenerate++;
    // Boxes around coordinates that are not numbers would all meet.
    const volume = probe.signedVolume();
    const crossing = Number.isFinite(volume) ? probe.crossingFaces(mostIntersections(mesh)) : new Uint32Array();

    if (!Number.isFinite(volume)) problems.push('coordinates that are not finite');
    if (wanted.rims === 0 && volume <= 0) problems.push('faces that point inward');
    if (degenerate > 0) problems.push(counted(degenerate, 'degenerate face'));
    if (folds > 0) problems.push(counted(folds, 'folded edge'));
    if (crossing.length > 0) problems.push(counted(crossing.length / 2, 'self-intersection'));
    if (problems.length === 0) return { problems, faces: new Uint32Array() };

    for (const face of crossing) marks[face] = 1;
    return { problems, faces: Uint32Array.from(marks.keys()).filter((face) => marks[face] !== 0) };
  });
}

function topologyProblems(probe: MeshProbe, wanted: Partial<Topology>): string[] {
  const counts = probe.topology();
  const { components, boundaryLoops, nonManifoldEdges, nonManifoldVertices, misorientedEdges } = counts;
  const unused = probe.mesh.positions.length / 3 - counts.usedVertices;
  const genus = genusOf(counts, probe.mesh.triangles.length / 3);
  return [
    components !== 1 && counted(components, 'component'),
    boundaryLoops !== wanted.rims && counted(boundaryLoops, 'boundary loop'),
    nonManifoldEdges > 0 && counted(nonManifoldEdges, 'non-manifold edge'),
    nonManifoldVertices > 0 && counted(nonManifoldVertices, 'non-manifold vertex', 'non-manifold vertices'),
    misorientedEdges > 0 && `inconsistent winding at ${counted(misorientedEdges, 'edge')}`,
    unused > 0 && counted(unused, 'unused vertex', 'unused vertices'),
    genus !== null && genus !== (wanted.genus ?? genus) && `genus ${genus}`,
  ].filter((problem) => problem !== false);
}
