// The step that meshes, clouds and voxels share: a solid on a grid becomes one piece without cavities or unwanted handles.
import { RemeshError } from '../../core/errors.js';
import type { Mesh } from '../../core/geometry.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import { MeshProbe } from '../../kernel/geometry.js';
import type { Job } from '../../kernel/job.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Field } from '../../kernel/volumetric.js';
import { sumOf } from '../../mesh/pieces.js';
import { counted, percent } from '../../mesh/wording.js';
import { noted } from '../log.js';
import { HandleRemover, type HandleRules } from './handles.js';

export interface SolidRules extends Omit<HandleRules, 'volume'> {
  /** Pieces this near, in cells, are parts of one body, which the grid has severed. */
  reach: number;
  /** Pieces of fewer nodes are not worth a bridge. */
  leastPiece: number;
}

/** A piece beyond reach with this share of the largest one's volume is a body of its own; a smaller one is debris. */
const SEPARATE_BODY = 0.05;
/** Each round of bridges reaches one piece further along a chain. */
const MOST_BRIDGE_ROUNDS = 16;
/** In cells: about an edge of the default mesh, which cannot pass through a narrower neck. */
const NECK_RADIUS = 3;

export const volumeOf = (kernel: Kernel, mesh: Mesh): number =>
  mesh.triangles.length > 0 ? MeshProbe.with(kernel, mesh, (probe) => probe.signedVolume()) : 0;

const describeCavities = (count: number, share: number): Repair[] =>
  weighed(
    'cavities',
    count,
    share,
    `Filled ${counted(count, 'internal cavity', 'internal cavities')} with ${percent(share)} of the volume.`,
  );

export interface Mended {
  repairs: Repair[];
  genus: number;
  /** Those of cavities and of true handles' plugs. */
  addedNodes: number;
  /** The surface before its handles were removed, if cavities or specks were. */
  outer?: Mesh;
}

/**
 * Mends the solid, which is not empty. `earlier` are the cavities that the caller has filled, to be reported with the rest.
 * @throws RemeshError `unsupported-input` for several bodies, or for a refused handle.
 */
export async function mendSolid(
  job: Job,
  field: Field,
  rules: SolidRules,
  earlier = { count: 0, nodes: 0 },
): Promise<Mended> {
  const { repairs, nodes } = joinPieces(field, rules);
  const cavities = field.fillCavities();
  const volume = nodes + cavities.nodes;
  const outer = earlier.count + cavities.count + repairs.length > 0 ? field.surface().mesh : undefined;
  const handles = new HandleRemover(field, { ...rules, volume });
  await handles.remove(job);
  // A cut leaves the rest of its ring hanging, so necks come second. A wider neck may touch another part.
  const necks = rules.handles === 'keep' ? { count: 0, nodes: 0 } : field.widenNecks(NECK_RADIUS);
  if (necks.count > 0) await handles.remove(job);
  const widened = `Widened narrow necks in ${counted(necks.count, 'place')}, adding ${percent(necks.nodes / volume)} to the volume.`;
  return {
    repairs: [
      ...repairs,
      ...describeCavities(earlier.count + cavities.count, (earlier.nodes + cavities.nodes) / volume),
      ...handles.repairs(),
      ...noted('widened-necks', necks.count, widened),
    ],
    genus: field.genus(),
    addedNodes: cavities.nodes + handles.addedNodes,
    outer,
  };
}

function joinPieces(field: Field, { leastPiece, reach, radius }: SolidRules) {
  const before = field.pieces();
  if (before.length === 1) return { repairs: [], nodes: before[0] };
  let bridges = 0;
  for (let round = 0; round < MOST_BRIDGE_ROUNDS; round++) {
    const laid = field.bridgePieces(leastPiece, reach, radius);
    if (laid === 0) break;
    bridges += laid;
  }
  const [nodes, ...others] = field.pieces(true);
  const bodies = 1 + others.filter((size) => size >= SEPARATE_BODY * nodes).length;
  if (bodies > 1) {
    const reason = `The particle's solid falls into ${bodies} separate bodies.`;
    throw new RemeshError(
      'unsupported-input',
      reason,
      'Crop away what is not part of it, or save each body on its own.',
    );
  }
  const dropped = sumOf(others, Number);
  const added = percent((nodes + dropped - sumOf(before, Number)) / nodes);
  const repairs = [
    ...noted('bridged-pieces', bridges, `Joined ${counted(bridges, 'nearby piece')}, adding ${added} to the volume.`),
    ...weighed(
      'specks',
      others.length,
      dropped / nodes,
      `Dropped ${counted(others.length, 'speck')} with ${percent(dropped / nodes)} of the volume.`,
      'Save them on their own to mesh them.',
    ),
  ];
  return { repairs, nodes };
}
