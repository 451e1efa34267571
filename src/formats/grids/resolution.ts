// The resolution of a TIFF or PNG, which may be the sample's scale or only a setting for screens and printers.
import type { Repair } from '../../core/report.js';
import { alongAxes, guessedSpacing, type Placement } from './placement.js';
import { convertLength, lengthText } from './units.js';

/** In dots per inch: what programs write when they know nothing, and what people choose for print. */
const SCREEN_DPI = [72, 96];
const PRINT_DPI = [100, 120, 144, 150, 180, 200, 240, 300, 350, 400, 600, 1200];
/** Those are rounded when they are stored per centimetre or metre. */
const ROUNDING = 0.003;

/** What a file says of its geometry, and what of that is not used. */
export interface Calibration {
  placement?: Placement;
  repairs?: Repair[];
}

const isNear = (value: number, other: number) => Math.abs(value - other) <= ROUNDING * other;

const isAmong = (settings: number[], resolution: number, unit = 'in') =>
  settings.some((dpi) => isNear(resolution / convertLength(1, unit, 'in'), dpi));

/** Whether pixels per `unit`, across and down, are missing or a program's default. */
export const saysNothing = (resolution: number[], unit?: string): boolean =>
  !resolution.every((value) => value > 0 && value < Infinity) ||
  resolution.every((value) => value === 1) ||
  resolution.every((value) => isAmong(SCREEN_DPI, value, unit));

/**
 * The pixel size from pixels per `unit`, where that is sure: no default is unequal in x and y, and none is given per
 * centimetre. The format chose the unit, so 1 of it means nothing, and slices are assumed a pixel's width apart.
 */
export function fromResolution([across, down]: number[], unit?: string): Calibration {
  if (saysNothing([across, down], unit)) return {};
  if (!isNear(across, down) || (unit === 'cm' && !isAmong(PRINT_DPI, across, unit))) {
    return { placement: { ...alongAxes([1 / across, 1 / down, 1 / across]), units: [unit], guessed: [2] } };
  }
  const width = unit ? lengthText(convertLength(1 / across, unit, 'mm'), 'mm') : lengthText(1 / across);
  const doubt = unit
    ? `of ${lengthText(across / convertLength(1, unit, 'in'), 'dpi')} may be a print setting`
    : 'has no unit';
  return {
    repairs: guessedSpacing(`The file's resolution ${doubt}, so a pixel's size is taken as 1 and not as ${width}.`),
  };
}
