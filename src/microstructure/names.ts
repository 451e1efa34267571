// The names of groups, which are the same in every format.
import type { Microstructure } from './types.js';

export const MATRIX = 'matrix';
export const PORES = 'pores';
export const ITZ = 'itz';
/** Side 2·axis is the low one, and side 2·axis + 1 the high one. */
export const SIDES = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'];
export const CYLINDER_SIDES = ['wall', 'zmin', 'zmax'];
/** The node sets of a periodic INP file: the reference node of each axis, and the corner that may be held. */
export const REFERENCES = ['ref_x', 'ref_y', 'ref_z'];
export const ANCHOR = 'anchor';
/** The sets of an INP file that gather others. */
export const UNIONS = {
  elements: 'all_elements',
  particles: 'particles',
  nodes: 'all_nodes',
  boundary: 'boundary',
  cohesive: 'cohesive',
};
const RESERVED = [MATRIX, PORES, ITZ, ...SIDES, ...Object.values(UNIONS)];

/** The names that only a container of this kind takes. */
const OF_CONTAINER = { box: [], periodic: [...REFERENCES, ANCHOR], cylinder: CYLINDER_SIDES };

export const reservedNames = (container: Microstructure['container']): string[] => [
  ...RESERVED,
  ...OF_CONTAINER[container],
];

/** Abaqus and CalculiX take 80 characters, which must also hold a prefix and a number. */
const MOST_LETTERS = 56;

export const interfaceName = (group: string): string => `interface_${group}`;

/** Names of ASCII letters, digits and underscores that differ, even without case, from each other and all above. */
export function groupNames(names: string[], reserved = RESERVED): string[] {
  const taken = new Set([...reserved, ...[PORES, ITZ].map(interfaceName)]);
  const isTaken = (name: string) => taken.has(name) || taken.has(interfaceName(name));
  return names.map((name, index) => {
    const words = name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[A-Za-z0-9]+/g) ?? [String(index + 1)];
    const stem = [...(/^\d/.test(words[0]) ? ['particle'] : []), ...words].join('_').slice(0, MOST_LETTERS);
    let group = stem;
    for (let copy = 2; isTaken(group.toLowerCase()); copy++) group = `${stem}_${copy}`;
    taken.add(group.toLowerCase()).add(interfaceName(group.toLowerCase()));
    return group;
  });
}
