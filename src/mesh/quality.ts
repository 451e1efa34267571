import type { Mesh } from '../core/geometry.js';
import type { Quality } from '../core/report.js';
import { MeshProbe } from '../kernel/geometry.js';
import type { Kernel } from '../kernel/kernel.js';

/** Every mesh gets the same bins, so that its histograms can be laid over another's. */
const BINS = 40;
/** Puts the mean area in the middle. */
const MOST_RELATIVE_AREA = 2;
/** A face beyond this has an angle of over 145°. */
const MOST_CIRCUMRADIUS = 2;

/** The edge of `faces` equilateral faces that cover `area`. */
export const edgeLengthOf = (area: number, faces: number): number => Math.sqrt((4 * area) / (Math.sqrt(3) * faces));

/**
 * Size and element quality of a mesh whose indices are in range. The volume is negative if the mesh is inside out.
 * A degenerate face counts as angles of 0° and 180°, and is left out of the mean and the largest circumradius.
 */
export function measureQuality(kernel: Kernel, mesh: Mesh): Quality {
  return MeshProbe.with(kernel, mesh, (probe) => {
    const rimLength = probe.boundaryLength();
    const { vertices, faces, area, ...shapes } = shapesOf(probe);
    return { vertices, faces, area, volume: rimLength > 0 ? 0 : probe.signedVolume(), rimLength, ...shapes };
  });
}

/** The part of `measureQuality` that does not depend on how the faces are joined or wound. */
export const measureShapes = (kernel: Kernel, mesh: Mesh): Omit<Quality, 'volume' | 'rimLength'> =>
  MeshProbe.with(kernel, mesh, shapesOf);

function shapesOf(probe: MeshProbe): Omit<Quality, 'volume' | 'rimLength'> {
  const [vertices, faces] = [probe.mesh.positions.length / 3, probe.mesh.triangles.length / 3];
  return { vertices, faces, ...probe.faceShapes(BINS, MOST_RELATIVE_AREA, MOST_CIRCUMRADIUS) };
}
