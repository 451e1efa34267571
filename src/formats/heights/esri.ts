import type { Source } from '../../core/source.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, truncated, unsupported } from '../basics/refusals.js';
import { Scanner } from '../basics/scanner.js';
import { heightsToSource } from './height-grid.js';

const KEYS = /^(ncols|nrows|[xy]ll(corner|center)|cellsize|dx|dy|nodata(_value)?|byteorder)$/;
/** The format's own mark for a missing height. */
const NO_DATA = -9999;
/** Writers print the mark of a float32 grid with more or fewer digits than its cells. */
const SAME_MARK = 1e-6;
/** No terrain is this many times as high as it is wide, unless its width is in degrees. */
const MOST_RELIEF = 20;

function readHeader(scanner: Scanner): Map<string, number> {
  const fields = new Map<string, number>();
  while (scanner.seekWord()) {
    const start = scanner.at;
    const key = scanner.word().toLowerCase();
    if (!KEYS.test(key)) {
      scanner.at = start;
      break;
    }
    fields.set(
      key.replace('_value', ''),
      /^(nodata|byte)/.test(key) ? scanner.numberOrNaN() : scanner.number(`"${key}"`),
    );
    scanner.skipLine();
  }
  return fields;
}

/** Reads an ESRI ASCII grid as an open surface. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export function readEsriGrid(text: Uint8Array): Source {
  const scanner = new Scanner(text);
  const fields = readHeader(scanner);
  const required = (...keys: string[]) => {
    const value = keys.map((key) => fields.get(key)).find((given) => given !== undefined);
    if (value === undefined || !(value > 0)) throw malformed(`The grid's header has no positive "${keys[0]}".`);
    return value;
  };
  const size: [number, number] = [required('ncols'), required('nrows')];
  if (!size.every(Number.isInteger)) throw malformed("The grid's numbers of rows and columns are not whole.");
  const [across, up] = [required('cellsize', 'dx'), required('cellsize', 'dy')];
  const count = size[0] * size[1];
  checkLimit('pixels', count);
  const declared = `the ${count} heights that it declares`;
  if (text.length - scanner.at < 2 * count - 1) throw truncated(`it ends before ${declared}`);

  const mark = fields.get('nodata') ?? NO_DATA;
  let [lowest, highest] = [Infinity, -Infinity];
  const heights = new Float64Array(count).map(() => {
    if (!scanner.seekWord()) throw truncated(`it ends before ${declared}`);
    const height = scanner.numberOrMissing('a height');
    if (!(Math.abs(height - mark) > SAME_MARK * Math.abs(mark)) && !Number.isNaN(mark)) return NaN;
    if (height < lowest) lowest = height;
    if (height > highest) highest = height;
    return height;
  });
  if (scanner.seekWord()) throw scanner.fault(`the data goes on past ${declared}`);

  const centreOf = (axis: string, step: number) =>
    fields.get(`${axis}llcenter`) ?? (fields.get(`${axis}llcorner`) ?? 0) + step / 2;
  const [x, y] = [centreOf('x', across), centreOf('y', up)];
  if (
    Math.abs(x) <= 360 &&
    Math.abs(y) <= 90 &&
    highest - lowest > MOST_RELIEF * Math.max(size[0] * across, size[1] * up)
  ) {
    throw unsupported(
      "The grid's cells seem to be in degrees, since its heights differ by far more than its width.",
      'Project it to the unit of its heights, for instance with gdalwarp.',
    );
  }
  return heightsToSource({ size, heights, steps: [across, -up, 1], origin: [x, y + (size[1] - 1) * up] });
}
