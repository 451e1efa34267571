// From the members of a settled packing to the named particles, pores and phases of a model.
import type { Mesh, Outline } from '../core/geometry.js';
import { refuse } from '../core/option-rules.js';
import { bodiesOf, ownMeasures, phaseNamesOf, withShares } from './bodies.js';
import type { Member } from './contacts/packing.js';
import { measureOfSpace, type Space } from './container.js';
import { capped } from './cutting/cut.js';
import { withShortEdges } from './cutting/refine.js';
import { cutting, type Piece } from './inclusions.js';
import { groupNames, ITZ, MATRIX, PORES, reservedNames, UNIONS } from './names.js';
import { boundaryOf, exposedOf, isPlane, measureOf, skinOf } from './skin.js';
import type { Microstructure } from './types.js';

type Own = Piece & Member;

/** In mean edges. */
const LONGEST_EDGE = 1.4;

/** A member's closed boundary. Its caps are made anew, since its rims may have moved. */
function closed({ name, skin, exposed, isCut }: Member, { box }: Space): Mesh | Outline {
  return boundaryOf(isCut && !isPlane(skin) ? cutting(name, () => capped(exposed, box)[0]) : skin, box);
}

/** Halves the edges that cuts and contacts have stretched, over which a thin shell would have flat elements. */
export function refineCore(core: Member, space: Space & Pick<Microstructure, 'elementSize'>): void {
  // Twins must be halved alike, so the pieces in a periodic box have one limit.
  const edge = space.container === 'periodic' && core.isCut ? space.elementSize : core.edge;
  const exposed = withShortEdges(core.exposed, LONGEST_EDGE * edge);
  if (exposed === core.exposed) return;
  core.skin = closed({ ...core, exposed, skin: exposed }, space) as Mesh;
  core.exposed = core.isCut ? exposedOf(core.skin, space.box) : core.skin;
}

/** The names of the phases and of the particles as solvers take them. */
function namesOf(phases: string[], particles: Own[], { container }: Space) {
  const reserved = reservedNames(container);
  const taken = phases.find((name) => reserved.includes(name.toLowerCase()));
  if (taken) refuse(`The name ${taken} is taken, and cannot be a phase's.`, 'Give it another.');
  const names = groupNames([...phases, ...particles.map(({ name }) => name)], reserved);
  return { phaseNames: new Map(phases.map((phase, at) => [phase, names[at]])), groups: names.slice(phases.length) };
}

/** `inputs` has the measure in the input of every phase but the matrix. */
export function placedBodies(
  space: Space,
  members: Own[],
  hosts: Map<Own, Own>,
  shells: Map<Own, Member>,
  inputs: Map<string, number>,
): Pick<Microstructure, 'particles' | 'pores' | 'phases'> {
  const [solids, voids] = [false, true].map((isPore) => members.filter(({ pore = false }) => pore === isPore));
  const places = new Map([...solids, ...voids].map((member, at) => [member, at]));
  const placed = (member: Own) => {
    const { name, inputMeasure } = member;
    return { name, boundary: closed(member, space), inputMeasure, host: places.get(hosts.get(member) as Own) ?? -1 };
  };
  const named = [...inputs.keys()].filter((name) => name !== UNIONS.particles && name !== PORES);
  const { phaseNames, groups } = namesOf(
    [...new Set([...named, ...solids.flatMap(({ phase }) => phase || [])])],
    solids,
    space,
  );
  const particles = solids.map((member, at) => {
    const shell = shells.get(member);
    const phase = member.phase && phaseNames.get(member.phase);
    return {
      ...placed(member),
      group: groups[at],
      ...(phase && { phase }),
      ...(shell && { shell: closed(shell, space) }),
    };
  });

  const model = { ...space, particles, pores: voids.map(placed) };
  const bodies = bodiesOf(model);
  const enclosed = bodies.map(({ boundary }) => measureOf(skinOf(boundary)));
  const whole = measureOfSpace(space);
  const matrix = [...inputs.values()].reduce((rest, measure) => rest - measure, whole);
  const present = new Set([...phaseNamesOf(model), ...inputs.keys()]);
  const shares = [...named, ...[UNIONS.particles, PORES, ITZ, MATRIX].filter((name) => present.has(name))].map(
    (name) => ({
      name: phaseNames.get(name) ?? name,
      inputShare: (name === MATRIX ? matrix : (inputs.get(name) ?? 0)) / whole,
    }),
  );
  return { particles, pores: model.pores, phases: withShares(model, shares, ownMeasures(model, bodies, enclosed)) };
}
