// How far surfaces may advance without coming too near to each other.
import { faultyVertices } from '../skin.js';
import { gapBetween, type Member, type Packing } from './packing.js';

/** Two sides that each cover under half of the room between them cannot meet. */
const SHARE_OF_ROOM = 0.48;
/** Room is looked for this many edges beyond the gap. */
const REACH = 0.3;
/** A vertex at a fault goes half as far this many times, and then stays. */
const HALVINGS = 4;
const MOST_RETREATS = 10;

/** For each vertex of the `active` members, the longest step that is sure to keep all gaps. A slit may lose `ofSlits` of its width anyway. */
export function safeSteps(packing: Packing, active: Member[], ofSlits = 0): Float64Array {
  const { positions, triangles } = packing.mesh;
  const steps = new Float64Array(positions.length / 3);
  for (const { firstVertex, skin, edge } of active) {
    steps.fill(SHARE_OF_ROOM * REACH * edge, firstVertex, firstVertex + skin.positions.length / 3);
  }
  const pairs = packing.nearFacets(active, ({ gap, edge }) => gap + REACH * edge);
  for (let at = 0; at < pairs.length; at += 3) {
    const [member, other] = [packing.ownerOf(pairs[at]), packing.ownerOf(pairs[at + 1])];
    if (member === other && !packing.isSlit(pairs[at], pairs[at + 1])) continue;
    const room = Math.max(pairs[at + 2] - gapBetween(member, other), member === other ? ofSlits * pairs[at + 2] : 0);
    for (let k = 0; k < 6; k++) {
      const vertex = triangles[3 * pairs[at + (k & 1)] + (k >> 1)];
      steps[vertex] = Math.min(steps[vertex], SHARE_OF_ROOM * room);
    }
  }
  for (const twins of packing.twins) {
    const least = Math.min(...twins.map((vertex) => steps[vertex]));
    for (const vertex of twins) steps[vertex] = least;
  }
  return steps;
}

/**
 * Shifts a member by `field`, except where it would then cross itself, or fold unless it `mayFold`.
 * @returns The vertices that were held back; all of them if that did not help.
 */
export function advance(packing: Packing, member: Member, field: Float64Array, mayFold = false): number[] {
  const { skin, exposed } = member;
  const before = skin.positions.slice();
  const held: number[] = [];
  for (let retreat = 0; retreat < MOST_RETREATS; retreat++) {
    packing.shift(member, field);
    const faulty = faultyVertices(packing.kernel, skin, exposed, mayFold);
    if (faulty.size === 0) return held;
    skin.positions.set(before);
    for (const vertex of faulty) {
      held.push(vertex);
      for (let at = 3 * vertex; at < 3 * vertex + 3; at++) field[at] *= retreat < HALVINGS ? 0.5 : 0;
    }
  }
  return Array.from({ length: before.length / 3 }, (_, vertex) => vertex);
}
