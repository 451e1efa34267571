import { type FileBytes, coordinatesOf, type Coordinates } from '../../core/geometry.js';
import { CHOICES, MOST_DEGREE } from '../../core/options.js';
import type { Repair } from '../../core/report.js';
import { type Corner, type Domain, functionCount, type Shape } from '../../core/shape.js';
import { axesOf } from './coefficients.js';
import { writeCoefficientTable, writeSpharm } from './coefficients-write.js';
import { checkFormat } from '../basics/refusals.js';
import { storedJson, toJson } from '../basics/stored-json.js';
import { formatNumber, TextWriter } from '../basics/text.js';

const SHAPE_FORMATS = ['json', 'coef', 'csv'] as const;
export type ShapeFormat = (typeof SHAPE_FORMATS)[number];

const FORMAT = 'harmonic-remesh-shape';
const VERSION = 1;
const DOMAINS: readonly Domain[] = [...CHOICES.domain, 'ellipse'];

const { check, record, list, number, vector, parse } = storedJson('shape', 'analyze');

function toCorner(value: unknown): Corner {
  const { angle, position, cut } = record(value, 'corners');
  check(cut === undefined || typeof cut === 'boolean', 'corners.cut', 'true or false');
  const corner = { angle: number(angle, 'corners.angle'), position: vector(position, 'corners.position') };
  return cut === undefined ? corner : { ...corner, cut: cut as boolean };
}

function toRepair(value: unknown): Repair {
  const { kind, count, message, share, remedy } = record(value, 'source.repairs');
  check(typeof kind === 'string' && typeof message === 'string', 'source.repairs', 'a list of repairs');
  return {
    kind: kind as string,
    count: number(count, 'source.repairs.count'),
    message: message as string,
    ...(share !== undefined && { share: number(share, 'source.repairs.share') }),
    ...(typeof remedy === 'string' && { remedy }),
  };
}

function toCoordinates({ unit, space }: Record<string, unknown>): Coordinates {
  check(unit === undefined || typeof unit === 'string', 'source.unit', 'a text');
  check(space === undefined || space === 'RAS' || space === 'LPS', 'source.space', 'RAS or LPS');
  return coordinatesOf({ unit, space } as Coordinates);
}

/** A checked copy of what claims to be a shape, with nothing else in it. Throws `invalid-input`. */
export function toShape(value: unknown): Shape {
  const fields = record(value, 'shape');
  const domain = fields.domain as Domain;
  check(DOMAINS.includes(domain), 'domain', `one of ${DOMAINS.join(', ')}`);
  const degree = number(fields.degree, 'degree');
  check(Number.isInteger(degree) && degree >= 1 && degree <= MOST_DEGREE, 'degree', `from 1 to ${MOST_DEGREE}`);
  const given =
    fields.coefficients instanceof Float64Array ? fields.coefficients : list(fields.coefficients, 'coefficients');
  const coefficients = new Float64Array(given.length);
  for (let at = 0; at < given.length; at++) coefficients[at] = number(given[at], 'coefficients');
  const count = axesOf(domain) * functionCount(domain, degree);
  check(coefficients.length === count, 'coefficients', `a list of ${count} numbers, as degree ${degree} needs`);
  const corners = list(fields.corners, 'corners').map(toCorner);
  const rising = corners.every(({ angle }, i) => i === 0 || angle >= corners[i - 1].angle);
  check(rising, 'corners', 'in rising order of angle');
  const [frame, source] = [record(fields.frame, 'frame'), record(fields.source, 'source')];
  return {
    domain,
    degree,
    aspect: number(fields.aspect, 'aspect', 'positive'),
    frame: { origin: vector(frame.origin, 'frame.origin'), scale: number(frame.scale, 'frame.scale', 'positive') },
    coefficients,
    corners,
    fitError: number(fields.fitError, 'fitError', 'non-negative'),
    source: {
      area: number(source.area, 'source.area', 'non-negative'),
      volume: number(source.volume, 'source.volume', 'non-negative'),
      rimLength: number(source.rimLength, 'source.rimLength', 'non-negative'),
      repairs: list(source.repairs, 'source.repairs').map(toRepair),
      ...toCoordinates(source),
    },
  };
}

function writeShapeFile(shape: Shape): FileBytes {
  const { coefficients, ...rest } = shape;
  const members = Object.entries({ format: FORMAT, version: VERSION, ...rest });
  const axes = axesOf(shape.domain);
  const head = members.map(([key, value]) => `  "${key}": ${toJson(value)},\n`).join('');
  const text = new TextWriter();
  text.write(`{\n${head}  "coefficients": [`);
  for (let at = 0; at < coefficients.length; at++)
    text.write((at === 0 ? '\n    ' : at % axes === 0 ? ',\n    ' : ', ') + formatNumber(coefficients[at]));
  text.write('\n  ]\n}\n');
  return text.finish();
}

/**
 * A shape as the bytes of a file: `json`, from which `readSource` gives back every bit; `coef` for SPHARM-PDM; or
 * `csv`, with a row for each basis function. docs/formats.md gives the conventions.
 * Throws `invalid-input` if it is no shape, and `invalid-option` if the format is unknown or cannot hold it.
 */
export function writeShape(shape: Shape, format: ShapeFormat = 'json'): FileBytes {
  checkFormat(format, SHAPE_FORMATS);
  return { json: writeShapeFile, coef: writeSpharm, csv: writeCoefficientTable }[format](toShape(shape));
}

/** Reads a shape file. Throws `invalid-input` for other JSON, a later version or a member that is wrong. */
export function readShapeFile(text: Uint8Array): Shape {
  return toShape(parse(text, FORMAT, VERSION));
}
