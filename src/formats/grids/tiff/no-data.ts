import type { Samples } from '../../../core/geometry.js';
import type { Repair } from '../../../core/report.js';
import { counted } from '../../../mesh/wording.js';
import { allocateSamples } from '../../basics/samples.js';
import { parseDecimal } from '../../basics/scanner.js';
import type { TiffPage } from './directory.js';

/** The samples with NaN for the value that GDAL's tag declares as no data, if any has it. Throws `too-large`. */
export function withoutNoData(page: TiffPage, samples: Samples): { samples: Samples; repairs: Repair[] } | undefined {
  const declared = parseDecimal(page.text('gdalNoData').trim());
  const isSingle = samples instanceof Float32Array;
  const mark = isSingle ? Math.fround(declared) : declared;
  if (Number.isNaN(mark) || !samples.includes(mark)) return undefined;
  const values = allocateSamples(isSingle || samples.BYTES_PER_ELEMENT < 4 ? 'float32' : 'float64', samples.length);
  let count = 0;
  for (let at = 0; at < values.length; at++) {
    values[at] = samples[at] === mark ? NaN : samples[at];
    if (samples[at] === mark) count++;
  }
  const message = `Took ${counted(count, 'value')} of ${declared} as missing, as the file declares.`;
  return { samples: values, repairs: [{ kind: 'missing-values', count, message }] };
}
