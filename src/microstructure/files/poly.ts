// The input of TetGen and of Triangle. Markers and region numbers are those of the physical groups in an MSH file.
import type { FileBytes, Vector3 } from '../../core/geometry.js';
import { TextWriter } from '../../formats/basics/text.js';
import { pointAt } from '../../mesh/vectors.js';
import { groupsIn, layOut, seedOf } from '../layout/layout.js';
import type { Microstructure } from '../types.js';

/** A region's seed lies this many gaps or edges behind a facet: too near for any other boundary to come between. */
const SEED_DEPTH = 1e-3;

export function writePoly(model: Microstructure): FileBytes {
  const { dimension, gap, elementSize } = model;
  const layout = layOut(model);
  const { positions, patches, rooms } = layout;
  const { ofRooms, ofPatches } = groupsIn(model, layout);
  const coordinates = (point: Vector3) => point.slice(0, dimension).join(' ');
  const text = new TextWriter();
  text.line(
    `# Particles in a matrix, from harmonic-remesh. Mesh it with: ${dimension === 2 ? 'triangle' : 'tetgen'} -pqAY`,
  );
  text.line('# Region numbers and boundary markers:');
  const groups = [...new Set([...ofRooms, ...ofPatches].flatMap((group) => group ?? []))];
  for (const { number, name } of groups.sort((a, b) => a.number - b.number)) text.line(`# ${number} ${name}`);

  text.line(`${positions.length / 3} ${dimension} 0 0`);
  for (let at = 0; 3 * at < positions.length; at++) text.line(`${at + 1} ${coordinates(pointAt(positions, at))}`);
  text.line(`${patches.reduce((sum, { triangles }) => sum + triangles.length / 3, 0)} 1`);
  let facets = 0;
  patches.forEach(({ triangles }, patch) => {
    const marker = ofPatches[patch]?.number ?? 0;
    for (let at = 0; at < triangles.length; at += 3) {
      const numbers = triangles
        .slice(at, at + dimension)
        .map((vertex) => vertex + 1)
        .join(' ');
      text.line(dimension === 2 ? `${++facets} ${numbers} ${marker}` : `1 0 ${marker}\n3 ${numbers}`);
    }
  });
  const seeds = rooms.map((room, at) => ({
    point: coordinates(seedOf(layout, room, SEED_DEPTH * Math.min(1, gap / elementSize))),
    group: ofRooms[at],
  }));
  for (const own of [seeds.filter(({ group }) => !group), seeds.filter(({ group }) => group)]) {
    text.line(String(own.length));
    own.forEach(({ point, group }, at) => text.line(`${at + 1} ${point}${group ? ` ${group.number} -1` : ''}`));
  }
  return text.finish();
}
