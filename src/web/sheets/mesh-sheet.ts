import { capitalised } from '../../core/terms.js';
import { degrees } from '../../mesh/wording.js';
import { descriptorLines } from '../../morphology/descriptor-table.js';
import { isSampled, type Entry } from '../entry.js';
import type { Label } from '../explanations.js';
import type { Meshed } from '../tasks/mesh.js';
import { change, rounded, whole } from '../wording.js';
import { ofDiagonal, repairNotes, runRows, type Row, type Sheet } from './sheet.js';

type Report = Meshed['report'];

const ratio = (value: number) => (value < 1000 ? value.toFixed(3) : rounded(value));
const measure = (value: number) => rounded(value, 5);

/** Makes rows that compare one figure before and after. */
function comparing<Figures>(before: Figures | undefined, after: Figures) {
  return (label: Label, key: keyof Figures, format: (value: number) => string): Row => [
    label,
    before ? format(before[key] as number) : '–',
    format(after[key] as number),
  ];
}

function qualityRows(report: Report): Row[] {
  if ('lengthChange' in report) {
    const row = comparing(report.before, report.after);
    return [
      row('Segments', 'segments', whole),
      row('Length CV', 'lengthCv', ratio),
      row('Smallest angle', 'minAngle', degrees),
      row('Perimeter', 'length', measure),
      row('Area', 'area', measure),
      ['Perimeter change', change(report.lengthChange)],
      ['Area change', change(report.areaChange)],
    ];
  }
  const row = comparing(report.before, report.after);
  const open = report.after.rimLength > 0;
  return [
    row('Faces', 'faces', whole),
    row('Area CV', 'areaCv', ratio),
    row('Smallest angle', 'minAngle', degrees),
    row('Mean smallest angle', 'meanMinAngle', degrees),
    row('Largest angle', 'maxAngle', degrees),
    row('Mean circumradius', 'meanCircumradius', ratio),
    row('Area', 'area', measure),
    open ? row('Rim length', 'rimLength', measure) : row('Volume', 'volume', measure),
    ['Area change', change(report.areaChange)],
    open ? ['Rim length change', change(report.rimLengthChange)] : ['Volume change', change(report.volumeChange)],
    ['RMS distance', ofDiagonal(report.distance.rms)],
    ['Largest distance', ofDiagonal(report.distance.max)],
  ];
}

const ROUTES = { series: 'from the series', fitted: 'fitted to the input', direct: 'on the input' };

function fitRows({ report }: Meshed): Row[] {
  const degree: Row = ['Degree', `${report.degree}, ${report.domain}`];
  const time = runRows(report);
  if (!('route' in report)) return [degree, ['Fit error', ofDiagonal(report.fitError)], ...time];
  return [['Route', ROUTES[report.route]], ...(report.route === 'direct' ? [] : [degree]), ...time];
}

function placeOf({ particle }: Entry): string[] {
  const cut = particle?.cut ? ['The border of the image cuts it.'] : [];
  return particle?.within ? [...cut, `It lies in a hole of ${particle.within}, which encloses it.`] : cut;
}

export function meshSheet(entry: Entry, result: Meshed): Sheet {
  const { report, descriptors } = result;
  const lines = descriptorLines(descriptors, (value) => rounded(value).replaceAll(',', ''));
  return {
    heading: 'Quality',
    columns: [isSampled(entry) ? 'Surface' : 'Before', 'After'],
    rows: [...qualityRows(report), ...fitRows(result)],
    warnings: report.warnings,
    notes: { ...repairNotes(report.repairs), Place: placeOf(entry) },
    descriptors: lines.map(([label, text]) => [capitalised(label) as Label, text]),
  };
}
