// Gives particles back the area or volume that cuts and contacts took, where there is room.
import type { Job } from '../../kernel/job.js';
import { measureGradient, measureOf } from '../skin.js';
import type { Member, Packing } from './packing.js';
import { advance, safeSteps } from './room.js';
import { settle } from './settle.js';

const MOST_ROUNDS = 24;
const MOST_SETBACKS = 3;
/** In gaps: a push is too short to reach a neighbour, even one that pushes back. */
const PUSH = 0.35;
/** A round that makes up less than this share of what a particle lacks shows that its room is used up. */
const LEAST_PROGRESS = 0.08;
/** A relative error of the measure that no report shows, and one that is not worth a push. */
const TOLERANCE = { room: 1e-6, push: 1e-3 };
/** A vertex grows at most a gap and this share of its particle's radius and edge beyond where it was: shape comes first. */
const MOST_GROWTH = 0.1;
/** Newton steps for the depth of an offset. The measure is nearly linear in it. */
const DEPTH_STEPS = 4;

/** Offsets a member along its normals by one depth, as far as `steps` or `push` allow, so that it encloses `missing` more. */
function grow(packing: Packing, member: Member, steps: Float64Array, push: number, missing: number): void {
  const { skin, firstVertex, radius, edge, gap } = member;
  const { lows, highs } = packing.freedom;
  const normals = measureGradient(skin);
  const count = normals.length / 3;
  const [slopes, limits] = [new Float64Array(count), new Float64Array(count)];
  for (let vertex = 0; vertex < count; vertex++) {
    let [squared, grown] = [0, 0];
    for (let own = 3 * vertex, at = 3 * firstVertex + own; own < 3 * vertex + 3; own++, at++) {
      normals[own] *= Math.sign(missing);
      if (skin.positions[own] === (normals[own] > 0 ? highs : lows)[at]) normals[own] = 0;
      squared += normals[own] * normals[own];
      grown += normals[own] * (skin.positions[own] - packing.start[at]);
    }
    slopes[vertex] = Math.sqrt(squared);
    const allowed = gap + MOST_GROWTH * (radius + edge) - grown / slopes[vertex];
    limits[vertex] = allowed > 0 ? Math.min(Math.max(push, steps[firstVertex + vertex]), allowed) : 0;
  }
  const moved = (depth: number) => {
    const lengths = limits.map((limit, vertex) => Math.min(limit, depth) / (slopes[vertex] || 1));
    return normals.map((slope, at) => slope * lengths[(at / 3) | 0]);
  };
  let depth = 0;
  for (let step = 0; step < DEPTH_STEPS; step++) {
    const rate = slopes.reduce((sum, slope, vertex) => sum + (limits[vertex] > depth ? slope : 0), 0);
    if (rate === 0) break;
    const trial = moved(depth).map((move, at) => skin.positions[at] + move);
    const gained = measureOf({ positions: trial, triangles: skin.triangles }) - measureOf(skin);
    depth = Math.max(0, depth + (Math.abs(missing) - Math.sign(missing) * gained) / rate);
  }
  advance(packing, member, moved(depth));
}

/**
 * Takes each member towards the measure that `wanted` gives it. Needs a settled packing, and leaves one. A member first
 * uses the room that it surely has. If it `mayPush`, it then presses on its neighbours and slides along them.
 */
export async function regrow(job: Job, packing: Packing, wanted: Map<Member, number>, mayPush: boolean): Promise<void> {
  const { positions } = packing.mesh;
  const states = [...wanted].map(([member, measure]) => ({ member, measure, missing: Infinity, setbacks: 0 }));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const lacking = states.filter((state) => {
      const [before, missing] = [Math.abs(state.missing), state.measure - measureOf(state.member.skin)];
      const error = Math.abs(missing) / state.measure;
      state.missing = error > TOLERANCE.room ? missing : Infinity;
      if (error <= TOLERANCE.room) return false;
      if (Math.abs(missing) > (1 - LEAST_PROGRESS) * before) state.setbacks++;
      return state.setbacks === 0 || (mayPush && state.setbacks < MOST_SETBACKS && error > TOLERANCE.push);
    });
    if (lacking.length === 0) return;
    await job.progress(1 - lacking.length / states.length);
    const steps = safeSteps(
      packing,
      lacking.map(({ member }) => member),
    );
    for (const { member, missing } of lacking.filter(({ setbacks }) => setbacks === 0))
      grow(packing, member, steps, 0, missing);
    packing.constrain();
    const pushing = lacking.filter(({ setbacks }) => setbacks > 0);
    if (pushing.length === 0) continue;
    const settled = positions.slice();
    for (const { member, missing } of pushing) grow(packing, member, steps, PUSH * member.gap, missing);
    const jams = await settle(job, packing, settled);
    if (jams.length === 0) continue;
    positions.set(settled);
    const jammed = new Set(jams.flatMap(({ member }) => [member, ...member.neighbours]));
    for (const state of pushing)
      Object.assign(state, jammed.has(state.member) ? { setbacks: MOST_SETBACKS } : { missing: Infinity });
  }
}
