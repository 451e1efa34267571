import { RemeshError } from '../core/errors.js';
import type { Mesh } from '../core/geometry.js';
import { DEFAULTS, type SplitOptions } from '../core/options.js';
import type { Repair } from '../core/report.js';
import type { Piece } from '../kernel/repair.js';
import { sumOf } from '../mesh/pieces.js';
import { boxAround, type Box } from '../mesh/vectors.js';
import { counted } from '../mesh/wording.js';
import { noted } from './log.js';

/** A body under this share of the largest one's volume is a speck. */
export const SPECK_SIZE = 0.01;
/** A closed piece whose volume is under this share of area^1.5 is a doubled sheet; a flake of 1:100,000 has more. */
const LEAST_FULLNESS = 1e-7;

export type BodyChoice = Required<SplitOptions>['bodies'];

/** Grains that were asked to be parted are widely graded, and none of them is a speck. */
export const bodiesOf = ({ bodies, separate = false }: SplitOptions): BodyChoice =>
  bodies ?? (separate === false ? DEFAULTS.bodies : 'all');

export const poreName = (host: string, index: number): string => `${host && `${host}-`}pore-${index + 1}`;

export const keptCavities = (count: number): Repair[] =>
  noted(
    'kept-cavities',
    count,
    `Its outer surface encloses ${counted(count, 'cavity', 'cavities')}, meshed apart from it.`,
  );

export const enclosesVolume = ({ volume, area }: Piece): boolean => volume > LEAST_FULLNESS * area * Math.sqrt(area);

/** The pieces of a tidy mesh that make up one particle. There is just one unless gaps divide its surface. */
export interface Body extends Box {
  pieces: Piece[];
  area: number;
  /** It is closed, but perhaps for small holes and gaps. */
  isSolid: boolean;
  /** Known only if it is watertight. */
  volume?: number;
}

/** A body with a mesh of its own. */
export interface Extracted {
  body: Body;
  mesh: Mesh;
}

export function bodyOf(pieces: Piece[], isSolid: boolean): Body {
  const volume = pieces.length === 1 && pieces[0].boundaryEdges === 0 ? pieces[0].volume : undefined;
  return { pieces, area: sumOf(pieces, (piece) => piece.area), isSolid, volume, ...boxAround(pieces) };
}

/** The volume of `body` over that of `other`. Where one is not known, it is estimated from the areas. */
export function relativeSize(body: Body, other: Body): number {
  if (body.volume !== undefined && other.volume) return body.volume / other.volume;
  const ratio = body.area / other.area;
  return ratio * Math.sqrt(ratio);
}

export const severalBodies = (what: string, count: number): RemeshError =>
  new RemeshError(
    'unsupported-input',
    `The ${what} holds ${count} separate bodies.`,
    'Divide it with splitParticles, and pass each particle on its own.',
  );
