// Gmsh's input. Physical region 1 is the matrix and region k + 2 is particle k, as in the meshes that are written.
import type { Mesh } from '../core/geometry.js';
import { TextWriter } from '../formats/basics/text.js';
import { joinMeshes } from '../formats/meshes/write.js';
import { sideLevel } from './box.js';
import { writeMshBlocks } from './msh.js';
import { physicalNames, SIDES } from './names.js';
import { layOut } from './plane-layout.js';
import type { Microstructure } from './types.js';

/** The corners of the box, whose bits say at which end of each axis they lie: anticlockwise round each side. */
const SIDE_CORNERS = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

const entity = (kind: string, tag: number | string, members: number[]) => `${kind}(${tag}) = {${members.join(', ')}};`;

/** The physical groups of regions and of facets, given the entities of each. */
function writeGroups(
  text: TextWriter,
  { dimension, particles }: Microstructure,
  regions: number[][],
  facets: number[][],
) {
  const [regionKind, facetKind] = dimension === 2 ? ['Surface', 'Curve'] : ['Volume', 'Surface'];
  const groups = particles.map(({ group }) => group);
  const names = physicalNames(groups, dimension);
  [...regions, ...facets].forEach((members, at) => {
    const kind = `Physical ${at < regions.length ? regionKind : facetKind}`;
    if (members.length > 0) text.line(entity(kind, `"${names[at]}", ${at + 1}`, members));
  });
}

function writePlane(text: TextWriter, microstructure: Microstructure): void {
  const { positions, segments, patches } = layOut(microstructure);
  const count = microstructure.particles.length;
  const regions = Array.from({ length: count + 1 }, (): number[] => []);
  const facets = Array.from({ length: count + 4 }, (): number[] => []);
  text.line(`Mesh.MeshSizeMax = ${microstructure.elementSize};`);
  for (let at = 0; at < positions.length; at += 3) text.line(entity('Point', at / 3 + 1, positions.slice(at, at + 3)));
  segments.forEach(({ from, to, side, particle }, at) => {
    text.line(entity('Line', at + 1, [from + 1, to + 1]));
    facets[side < 0 ? particle : count + side].push(at + 1);
  });
  text.line(`// No segment is split.\nTransfinite Curve{1:${segments.length}} = 2;`);
  let loopTag = 0;
  patches.forEach(({ region, loops }, at) => {
    const tags = loops.map((loop) => {
      text.line(entity('Curve Loop', ++loopTag, loop));
      return loopTag;
    });
    text.line(entity('Plane Surface', at + 1, tags));
    regions[region].push(at + 1);
  });
  writeGroups(text, microstructure, regions, facets);
}

/**
 * Adds the box as plane surfaces, numbered from `firstTag`. Only its corners set a size, and inner sizes follow the
 * surfaces: a limit on all would put nodes right against the large faces of a coarse particle, and make slivers.
 */
function writeBox(text: TextWriter, { box, elementSize }: Microstructure, firstTag: number): void {
  for (let corner = 0; corner < 8; corner++) {
    const point = [0, 1, 2].map((axis) => sideLevel(box, 2 * axis + ((corner >> axis) & 1)));
    text.line(entity('Point', corner + 1, [...point, elementSize]));
  }
  const lines: string[] = [];
  SIDE_CORNERS.forEach((corners, side) => {
    const loop = corners.map((from, at) => {
      const to = corners[(at + 1) % 4];
      const reverse = lines.indexOf(`${to} ${from}`);
      if (reverse >= 0) return -(reverse + 1);
      text.line(entity('Line', lines.push(`${from} ${to}`), [from + 1, to + 1]));
      return lines.length;
    });
    text.line(entity('Curve Loop', side + 1, loop));
    text.line(entity('Plane Surface', firstTag + side, [side + 1]));
  });
}

function writeSpace(text: TextWriter, microstructure: Microstructure, surfacesName: string): void {
  const { particles } = microstructure;
  const own = particles.map((_, index) => index + 1);
  const sides = SIDES.map((_, side) => own.length + 1 + side);
  text.line(`// The particles are discrete surfaces, which Gmsh leaves as they are.\nMerge "${surfacesName}";`);
  writeBox(text, microstructure, sides[0]);
  for (const tag of own) text.line(entity('Surface Loop', tag, [tag]));
  text.line(entity('Surface Loop', sides[0], sides));
  [sides[0], ...own].forEach((shell, region) => {
    const within = own.filter((_, index) => particles[index].host === region - 1);
    text.line(entity('Volume', region + 1, [shell, ...within]));
  });
  const regions = [0, ...own].map((region) => [region + 1]);
  writeGroups(
    text,
    microstructure,
    regions,
    [...own, ...sides].map((tag) => [tag]),
  );
}

/** The particles' surfaces as an MSH file, each an entity of its own. */
function writeSurfaces({ particles }: Microstructure): Uint8Array {
  const meshes = particles.map(({ boundary }) => boundary as Mesh);
  const { positions, triangles } = joinMeshes(meshes);
  let end = 0;
  const blocks = meshes.map((mesh) => ({
    dimension: 2,
    nodes: triangles.subarray(end, (end += mesh.triangles.length)),
  }));
  return writeMshBlocks(positions, blocks, 1);
}

/** The script, and in space the file of surfaces that it merges under `surfacesName`, which must hold no quote. */
export function writeGeo(microstructure: Microstructure, surfacesName: string, order: number) {
  const { dimension } = microstructure;
  const text = new TextWriter();
  text.line(`// Particles in a matrix, from harmonic-remesh. Mesh it with: gmsh -${dimension} <this file>`);
  text.line(`Geometry.AutoCoherence = 0;\nMesh.ElementOrder = ${order};`);
  if (dimension === 2) writePlane(text, microstructure);
  else writeSpace(text, microstructure, surfacesName);
  return { script: text.finish(), surfaces: dimension === 3 ? writeSurfaces(microstructure) : undefined };
}
