// Gmsh's input. Its physical groups are those of the meshes that are written, and entity k is room k − 1.
import { TextWriter } from '../../formats/basics/text.js';
import { boundsOf, minus } from '../../mesh/vectors.js';
import { unitOf } from '../bulk/frame.js';
import { groupsIn, type Layout } from '../layout/layout.js';
import type { Microstructure } from '../types.js';
import { writeMshBlocks } from './msh.js';

/** Gmsh's tolerances hold for a model of a size between these. Any other is scaled, and Gmsh scales its mesh back. */
const PLAIN_SIZES = [2 ** -6, 2 ** 14];

type Group = { name: string; number: number } | undefined;

const entity = (kind: string, tag: number | string, members: Iterable<number>) =>
  `${kind}(${tag}) = {${[...members].join(', ')}};`;

/** `members` are the entities of each of `groups`, in which one group may stand several times. */
function writeGroups(text: TextWriter, kind: string, groups: Group[], members: number[][]): void {
  const all = new Map<string, number[][]>();
  groups.forEach((group, at) => {
    const tag = group && `"${group.name}", ${group.number}`;
    if (tag && !all.get(tag)?.push(members[at])) all.set(tag, [members[at]]);
  });
  for (const [tag, entities] of all) text.line(entity(`Physical ${kind}`, tag, entities.flat()));
}

/** Writes each room that has a group. `membersOf` gives the entities round one of its shells. */
function writeRooms(
  text: TextWriter,
  kinds: string[],
  { rooms }: Layout,
  groups: Group[],
  membersOf: (shell: number[]) => number[],
) {
  let loops = 0;
  rooms.forEach(({ shells }, at) => {
    if (!groups[at]) return;
    const tags = shells.map((shell) => {
      text.line(entity(kinds[0], ++loops, membersOf(shell)));
      return loops;
    });
    text.line(entity(kinds[1], at + 1, tags));
  });
}

/** Returns the lines of each patch. */
function writePlane(text: TextWriter, layout: Layout, groups: Group[]): number[][] {
  const { positions, patches } = layout;
  for (let at = 0; at < positions.length; at += 3)
    text.line(entity('Point', at / 3 + 1, positions.subarray(at, at + 3)));
  const ends: number[][] = [];
  const lines = patches.map(({ triangles }) =>
    Array.from({ length: triangles.length / 3 }, (_, facet) =>
      ends.push([triangles[3 * facet] + 1, triangles[3 * facet + 1] + 1]),
    ),
  );
  ends.forEach((pair, at) => text.line(entity('Line', at + 1, pair)));
  text.line(`// No segment is split.\nTransfinite Curve{1:${ends.length}} = 2;`);
  const endOf = (line: number, end: number) => ends[Math.abs(line) - 1][line > 0 ? end : 1 - end];
  writeRooms(text, ['Curve Loop', 'Plane Surface'], layout, groups, (shell) => {
    const own = shell.flatMap((patch) => lines[Math.abs(patch) - 1].map((line) => Math.sign(patch) * line));
    const from = new Map(own.map((line) => [endOf(line, 0), line]));
    let line = own[0];
    return own.map(() => (line = from.get(endOf(line, 1)) as number));
  });
  return lines;
}

/** The script, and in space the file of surfaces that it merges under `surfacesName`, which must hold no quote. */
export function writeGeo(model: Microstructure, given: Layout, surfacesName: string, order: number) {
  const { dimension } = model;
  const { low, high } = boundsOf(given.positions);
  const size = unitOf(minus(high, low));
  const unit = size < PLAIN_SIZES[0] || size > PLAIN_SIZES[1] ? size : 1;
  const layout = { ...given, positions: given.positions.map((value) => value / unit) };
  const { ofRooms, ofPatches } = groupsIn(model, layout);
  const each = (list: unknown[]) => list.map((_, at) => [at + 1]);
  const text = new TextWriter();
  text.line(`// Particles in a matrix, from harmonic-remesh. Mesh it with: gmsh -${dimension} <this file>`);
  text.line(`Geometry.AutoCoherence = 0;\nMesh.ElementOrder = ${order};`);
  if (unit !== 1)
    text.line(`// The lengths here are in this unit. The saved mesh is in the input's.\nMesh.ScalingFactor = ${unit};`);
  if (dimension === 2) {
    text.line(`Mesh.MeshSizeMax = ${model.elementSize / unit};`);
    const lines = writePlane(text, layout, ofRooms);
    writeGroups(text, 'Surface', ofRooms, each(ofRooms));
    writeGroups(text, 'Curve', ofPatches, lines);
    return { script: text.finish() };
  }
  text.line(`// The boundaries are discrete surfaces, which Gmsh leaves as they are.\nMerge "${surfacesName}";`);
  writeRooms(text, ['Surface Loop', 'Volume'], layout, ofRooms, (shell) => shell.map(Math.abs));
  writeGroups(text, 'Volume', ofRooms, each(ofRooms));
  writeGroups(text, 'Surface', ofPatches, each(ofPatches));
  const blocks = layout.patches.map(({ triangles }, at) => ({ dimension: 2, nodes: triangles, number: at + 1 }));
  return { script: text.finish(), surfaces: writeMshBlocks(layout.positions, blocks, 1) };
}
