import { degrees } from '../../mesh/wording.js';
import { descriptorLines } from '../../morphology/descriptor-table.js';
import { progressText } from '../../summary/progress-text.js';
import { byId, changeDetector, create, setText } from '../dom.js';
import { isPending, isSampled, titleOf, type Entry } from '../entry.js';
import { EXPLANATIONS, type Label } from '../explanations.js';
import type { Session } from '../session.js';
import type { Meshed } from '../tasks/mesh.js';
import { capitalised, change, rounded, whole } from '../wording.js';

type Report = Meshed['report'];
type Row = [label: Label, ...cells: string[]];

const ratio = (value: number) => (value < 1000 ? value.toFixed(3) : rounded(value));
const ofDiagonal = (share: number) => `${rounded(100 * share, 2)}%`;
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
  const time: Row[] = [
    ...(report.unit ? [['Unit', report.unit] as Row] : []),
    ['Time', `${report.seconds.total.toFixed(2)} s`],
  ];
  if (!('route' in report)) return [degree, ['Fit error', ofDiagonal(report.fitError)], ...time];
  return [['Route', ROUTES[report.route]], ...(report.route === 'direct' ? [] : [degree]), ...time];
}

/** A row of figures, and the row that explains it. */
function tableRows([label, ...texts]: Row, columns: number): HTMLElement[] {
  const cells = texts.map((text) => Object.assign(create('td', '', text), { colSpan: columns / texts.length }));
  const row = create('tr', '', Object.assign(create('th', '', label), { scope: 'row' }), ...cells);
  row.title = EXPLANATIONS[label];
  return [row, create('tr', 'help', Object.assign(create('td', '', row.title), { colSpan: columns + 1 }))];
}

function noteList(heading: string, className: string, messages: string[]): HTMLElement[] {
  if (messages.length === 0) return [];
  const items = messages.map((message) => create('li', '', message));
  return [create('h3', className, heading), create('ul', className, ...items)];
}

function stateOf({ status, particle, progress }: Entry): string {
  if (status === 'done') return '';
  if (status !== 'working') return capitalised(status);
  if (!progress) return particle ? 'Starting…' : 'Reading…';
  return progressText(progress);
}

function placeOf({ particle }: Entry): string[] {
  const cut = particle?.cut ? ['The border of the image cuts it.'] : [];
  return particle?.within ? [...cut, `It lies in a hole of ${particle.within}, which encloses it.`] : cut;
}

/** All that the page says in words and numbers of the selected particle. */
export class Figures {
  private readonly resultChanged = changeDetector();

  constructor(private readonly session: Session) {}

  update(): void {
    const entry = this.session.selected;
    setText(byId('title'), entry ? titleOf(entry) : 'Open a file, or the example');
    setText(byId('state'), entry ? stateOf(entry) : '');
    setText(byId('problem'), entry?.message ? `${titleOf(entry)}: ${entry.message}` : '');
    document.body.classList.toggle('stale', entry !== undefined && (isPending(entry) || entry.status === 'cancelled'));
    if (!this.resultChanged(entry?.result)) return;

    const report = entry?.result?.report;
    byId('quality').hidden = byId('shape').hidden = !report;
    if (!report || !entry?.result) return;
    const head = create(
      'tr',
      '',
      ...['', isSampled(entry) ? 'Surface' : 'Before', 'After'].map((text) => create('th', '', text)),
    );
    byId('figures').replaceChildren(
      head,
      ...[...qualityRows(report), ...fitRows(entry.result)].flatMap((row) => tableRows(row, 2)),
    );
    const repairs = report.repairs.map(({ message }) => message);
    byId('notes').replaceChildren(
      ...noteList('Warnings', 'warned', report.warnings),
      ...noteList('Repairs', '', repairs.length > 0 ? repairs : ['None was needed.']),
      ...noteList('Place', '', placeOf(entry)),
    );
    const lines = descriptorLines(entry.result.descriptors, (value) => rounded(value).replaceAll(',', ''));
    byId('descriptors').replaceChildren(
      ...lines.flatMap(([label, text]) => tableRows([capitalised(label) as Label, text], 1)),
    );
  }
}
