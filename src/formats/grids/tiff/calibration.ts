// The size of a TIFF's voxels, and the values that its samples stand for.
import type { Samples } from '../../../core/geometry.js';
import type { Repair } from '../../../core/report.js';
import { quote } from '../../basics/refusals.js';
import { guessedSpacing, sizedAlongAxes, type Placement } from '../placement.js';
import { fromResolution, saysNothing, type Calibration } from '../resolution.js';
import { convertLength, unitNamed } from '../units.js';
import { isFloat, rescale, unusedCurve } from '../values.js';
import type { Description } from './description.js';
import type { TiffPage } from './directory.js';

const RESOLUTION_UNITS: Record<number, string | undefined> = { 2: 'in', 3: 'cm' };
const INCH = 2;
/** ImageJ's numbers for two of its calibration functions. */
const [STRAIGHT_LINE, NO_FUNCTION] = [0, 20];
/** ImageJ adds this to signed samples of 16 bits before it calibrates them. */
const SIGNED_OFFSET = 2 ** 15;

const positive = (value: number) => (value > 0 && value < Infinity ? value : NaN);

function fromOme({ fields }: Description): Placement | undefined {
  const sizes = [...'XYZ'].map((axis) => positive(Number(fields.get(`PhysicalSize${axis}`))));
  const units = [...'XYZ'].map((axis) => fields.get(`PhysicalSize${axis}Unit`) ?? 'µm');
  return sizes.some((size) => size > 0) ? sizedAlongAxes(sizes, units) : undefined;
}

/** `tagUnit` is that of the resolution tags, which ImageJ's own overrules. */
function fromImageJ({ fields }: Description, resolution: number[], tagUnit?: string): Placement | undefined {
  const unit = fields.get('unit');
  const symbol = unitNamed(unit);
  const stated = positive(Math.abs(Number(fields.get('spacing'))));
  // ImageJ takes the 72 dpi of a picture that it opens for a calibration in inches, and saves that.
  const inherited = symbol === 'in' && resolution[0] !== 1 && saysNothing(resolution);
  if (!stated && (inherited || (!symbol && (tagUnit || saysNothing(resolution))))) return undefined;
  const sizes = resolution.map((value) => positive(1 / value) || 1);
  // The one case in which ImageJ heeds both units.
  const [x, y] = tagUnit === 'cm' && unit === 'um' ? sizes.map((size) => convertLength(size, 'cm', 'µm')) : sizes;
  // ImageJ leaves out a spacing of 1. So does a script that knows none, unless the rest shows that 1 is meant.
  const meansOne = fields.has('zunit') || (x === 1 && y === 1 && fields.has('images'));
  const z = stated || (meansOne ? 1 : NaN);
  const units = [unit, fields.get('yunit') ?? unit, fields.get('zunit') ?? unit];
  const origin = [x, y, z || 1].map((size, axis) => -size * (Number(fields.get(`${'xyz'[axis]}origin`)) || 0));
  return { ...sizedAlongAxes([x, y, z], units), origin };
}

/** By OME's sizes, else by ImageJ's, else by the resolution tags. */
export function readCalibration(page: TiffPage, description: Description): Calibration {
  const { dialect, text } = description;
  const resolution = (['xResolution', 'yResolution'] as const).map(
    (tag) => (page.value(tag, 0) ?? NaN) / (page.value(tag, 1) ?? 1),
  );
  const tagUnit = RESOLUTION_UNITS[page.value('resolutionUnit') ?? INCH];
  let placement: Placement | undefined;
  if (dialect === 'OME') placement = fromOme(description);
  if (dialect === 'ImageJ') placement = fromImageJ(description, resolution, tagUnit);
  if (placement) return { placement };
  const calibration = fromResolution(resolution, tagUnit);
  // tifffile stores whatever metadata it is given, with no agreed meaning or order of axes.
  const note = /"(spacing|PhysicalSize[XYZ]|(vo|pi)xel_?size)": (\[[^\]]{0,99}\]|[^,}]+)/i.exec(text)?.[0];
  if (dialect !== 'tifffile' || !note) return calibration;
  const message = `The description has ${quote(note.replaceAll('"', ''))}, which is not used: it is neither ImageJ's nor OME's.`;
  return { ...calibration, repairs: [...(calibration.repairs ?? []), ...guessedSpacing(message)] };
}

/** Samples as ImageJ reads them back, if it calibrated them by a straight line, as it does all signed ones. */
export function calibrateValues(
  samples: Samples,
  { dialect, fields }: Description,
): { samples: Samples; repairs: Repair[] } {
  const [curve, intercept, slope] = ['cf', 'c0', 'c1'].map((key) => Number(fields.get(key)));
  if (dialect !== 'ImageJ' || !fields.has('cf') || curve === NO_FUNCTION || isFloat(samples))
    return { samples, repairs: [] };
  if (curve !== STRAIGHT_LINE || !Number.isFinite(intercept + slope) || slope === 0) {
    return { samples, repairs: unusedCurve("ImageJ's calibration of the grey values, which is no straight line,") };
  }
  const values = rescale(samples, slope, intercept + (samples instanceof Int16Array ? slope * SIGNED_OFFSET : 0));
  return {
    samples: fields.get('zeroclip') === 'true' ? values.map((value) => Math.max(0, value)) : values,
    repairs: [],
  };
}
