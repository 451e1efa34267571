import type { Clump } from '../../core/clump.js';
import type { FileBytes, Coordinates } from '../../core/geometry.js';
import { writeVtu } from '../meshes/vtu.js';
import { joinMeshes } from '../meshes/write.js';
import { ballMeshes } from './ball-mesh.js';

/** The spheres as triangles, and bonds as lines between centres. Each node has its sphere's number and radius. */
export function writeClumpVtu(
  { spheres, bonds, space }: Pick<Clump & Coordinates, 'spheres' | 'bonds' | 'space'>,
  ascii?: boolean,
): FileBytes {
  const balls = ballMeshes(spheres);
  const centres = {
    positions: bonds ? spheres.filter((_, at) => at % 4 < 3) : new Float64Array(),
    triangles: new Uint32Array(),
  };
  const { positions, triangles } = joinMeshes([centres, ...balls]);
  const [first, each] = [centres.positions.length / 3, balls[0].positions.length / 3];
  const sphere = new Int32Array(positions.length / 3).map(
    (_, node) => 1 + (node < first ? node : (node - first) / each),
  );
  const radius = Float64Array.from(sphere, (number) => spheres[4 * number - 1]);
  const cells = [
    { type: 'triangle' as const, nodes: triangles },
    ...(bonds ? [{ type: 'line' as const, nodes: bonds }] : []),
  ];
  return writeVtu({ positions, cells, pointData: { sphere, radius }, space }, { ascii });
}
