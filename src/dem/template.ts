// A clump as solvers want it: about its centre of mass, along its principal axes, and with a mass.
import type { Clump } from '../core/clump.js';
import { RemeshError } from '../core/errors.js';
import type { FileBytes, Vector3 } from '../core/geometry.js';
import { must, type Rule } from '../core/option-rules.js';
import { isLength } from '../core/specimen.js';
import { convertLength } from '../formats/grids/units.js';
import { minus, norm, pointAt } from '../mesh/vectors.js';
import { scaled, times } from '../morphology/algebra.js';

export interface MaterialOptions {
  /** Mass per volume, in the solver's units. Default: 2,650, which is quartz in kg/m³. */
  density?: number;
  /** Multiplies all lengths: 0.001 turns millimetres into metres. Default: 1. */
  scale?: number;
}

export const DEFAULT_DENSITY = 2650;

const positive = must('a number above 0', isLength);
export const MATERIAL_RULES: Record<keyof MaterialOptions, Rule> = { density: positive, scale: positive };

export interface Sphere {
  centre: Vector3;
  radius: number;
}

export interface Template {
  /** It can stand in a comment or between quotes in any solver's script. */
  label: string;
  spheres: Sphere[];
  bonds?: Uint32Array;
  density: number;
  volume: number;
  mass: number;
  /** About x, y and z. */
  moments: Vector3;
  /** How far the spheres reach from the centre of mass. */
  reach: number;
}

/** At up to four bytes each, these fit LAMMPS's lines of 256 bytes and a file's name. */
const LONGEST_LABEL = 40;

/** Quotes, line ends, `$`, `#`, `&`, `;` and `...` all mean something to one solver or another. */
const labelOf = (name: string): string =>
  [...name.replace(/[^\p{L}\p{M}\p{N}_.-]+|\.{2,}/gu, '_')].slice(0, LONGEST_LABEL).join('') || 'particle';

const areFinite = (values: ArrayLike<number> | undefined, count: number): values is ArrayLike<number> =>
  values?.length === count && Array.from(values).every(Number.isFinite);

function isClump(clump: Clump | undefined): boolean {
  const count = (clump?.spheres?.length ?? 0) / 4;
  if (!clump?.body || count < 1 || !Number.isInteger(count) || !areFinite(clump.spheres, 4 * count)) return false;
  const { volume, centre, axes, moments } = clump.body;
  if (!Array.isArray(axes) || axes.length !== 3) return false;
  if (![centre, moments, ...axes].every((vector) => areFinite(vector, 3))) return false;
  const sizes = [volume, ...moments, ...clump.spheres.filter((_, at) => at % 4 === 3)];
  return sizes.every((size) => size > 0 && size < Infinity) && (clump.bonds ?? []).every((sphere) => sphere < count);
}

/** @throws RemeshError `invalid-input` if it is no clump. */
export function templateOf(clump: Clump, name: string, options: MaterialOptions): Template {
  if (!isClump(clump)) throw new RemeshError('invalid-input', 'It is no clump.', 'Pass what clump gave.');
  const { density = DEFAULT_DENSITY, scale = 1 } = options;
  const { body, bonds } = clump;
  const spheres = Array.from({ length: clump.spheres.length / 4 }, (_, i) => ({
    centre: scaled(times(body.axes, minus(pointAt(clump.spheres.slice(4 * i, 4 * i + 3), 0), body.centre)), scale),
    radius: scale * clump.spheres[4 * i + 3],
  }));
  const cube = scale * scale * scale;
  return {
    label: labelOf(name),
    spheres,
    bonds,
    density,
    volume: cube * body.volume,
    mass: density * cube * body.volume,
    moments: scaled(body.moments, density * cube * scale * scale),
    reach: spheres.reduce((most, { centre, radius }) => Math.max(most, norm(centre) + radius), 0),
  };
}

/** x, y, z and radius. */
export const rowOf = ({ centre, radius }: Sphere): number[] => [...centre, radius];

/** For a file's first comment. */
export const headingOf = ({ label, mass, moments, density }: Template): string[] => [
  `The clump "${label}", about its centre of mass and along its principal axes`,
  `mass ${mass} at density ${density}`,
  `principal moments ${moments.join(' ')}`,
];

export const linesToBytes = (lines: string[]): FileBytes => new TextEncoder().encode(`${lines.join('\n')}\n`);

/** Lengths are never converted unasked, so a known unit that is left as it is gets a word. */
export function unitWarnings(unit: string | undefined, { scale }: MaterialOptions): string[] {
  const inMetres = unit === undefined ? NaN : convertLength(1, unit, 'm');
  if (scale !== undefined || inMetres === 1 || Number.isNaN(inMetres)) return [];
  return [
    `The lengths are written in ${unit}, and the density is taken per ${unit}³. For SI units, give the scale ${inMetres}.`,
  ];
}
